package flinkhudi.table;

import static flinkhudi.hudi.HudiRelease.HUDI;
import static flinkhudi.table.Differences.names;

import flinkhudi.hudi.StoredTable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.hudi.configuration.FlinkOptions;

/** Compares a declaration with hoodie.properties. */
final class PropertyCheck {
  private static final String MODEL = "org.apache.hudi.common.model.";
  private static final String LAST_WRITE_WINS = MODEL + "OverwriteWithLatestAvroPayload";
  /** Hudi 1.x replaces the first with the second when it upgrades a table. */
  private static final Set<String> HIGHEST_WINS =
      Set.of(MODEL + "EventTimeAvroPayload", MODEL + "DefaultHoodieRecordPayload");
  /** These differ only in what the key fields, the partition fields and the stored keys show. */
  private static final Set<String> PLAIN_GENERATORS = Set.of("SIMPLE", "COMPLEX", "NON_PARTITION");

  private final Declaration declared;
  private final Configuration options;
  private final StoredTable stored;
  private final Differences differences;

  PropertyCheck(Declaration declared, StoredTable stored, Differences differences) {
    this.declared = declared;
    this.stored = stored;
    this.differences = differences;
    options = declared.options();
  }

  void run(boolean allowUpgrade) {
    compareVersion(allowUpgrade);
    differences.compare("table type", Objects.requireNonNullElse(stored.get("hoodie.table.type"), "COPY_ON_WRITE"),
        options.get(FlinkOptions.TABLE_TYPE));
    differences.compare("record key", names(storedKey()), names(declared.key()));
    differences.compare("precombine field", names(storedOrdering()), names(declared.orderingFields()));
    List<String> partitionFields = declared.fields(stored.get("hoodie.table.partition.fields"));
    differences.compare("partition fields", names(partitionFields), names(declared.partitionFields()));
    if (!partitionFields.isEmpty()) {
      compareFlag("hive-style partition paths", "hoodie.datasource.write.hive_style_partitioning",
          options.get(FlinkOptions.HIVE_STYLE_PARTITIONING));
      compareFlag("URL-encoded partition paths", "hoodie.datasource.write.partitionpath.urlencode",
          options.get(FlinkOptions.URL_ENCODE_PARTITIONING));
    }
    compareMerging();
    compareKeyGenerator();
    boolean keepsMetadata = Boolean.parseBoolean(
        declared.option("hoodie.metadata.enable", options.get(FlinkOptions.METADATA_ENABLED).toString()));
    if (stored.hasMetadataTable() && !keepsMetadata) {
      differences.add("metadata table", "on", "off. The writer would delete it; set 'metadata.enabled' to 'true'");
    }
  }

  int storedVersion() {
    return Integer.parseInt(stored.get("hoodie.table.version").strip());
  }

  boolean hasSameKey() {
    return storedKey().equals(declared.key());
  }

  private List<String> storedKey() {
    return declared.fields(stored.get("hoodie.table.recordkey.fields"));
  }

  private List<String> storedOrdering() {
    return declared.fields(first("hoodie.table.ordering.fields", "hoodie.table.precombine.field"));
  }

  private void compareVersion(boolean allowUpgrade) {
    int written = StoredTable.versionWritten(options.toMap());
    if (storedVersion() > written) {
      differences.add("table version", storedVersion(),
          written + ". A newer Hudi wrote it; set the table's `versions` to that Hudi's");
    } else if (storedVersion() < written && !allowUpgrade) {
      differences.add("table version", storedVersion(), written + ". An upgrade cannot be undone; set the table's"
          + " `versions`, to the old ones to stay or to the new ones to upgrade");
    }
  }

  /** Old tables do not record these. */
  private void compareFlag(String property, String key, boolean value) {
    if (stored.get(key) != null) {
      differences.compare(property, Boolean.parseBoolean(stored.get(key)), value);
    }
  }

  private void compareMerging() {
    String mode = stored.get("hoodie.record.merge.mode");
    String declaredMode = HUDI.hasMergeModes() ? declared.option("hoodie.write.record.merge.mode", null) : null;
    if (mode != null && declaredMode != null) {
      differences.compare("merge mode", mode, declaredMode);
    }
    boolean mergesOtherwise =
        declaredMode != null || HUDI.hasMergeModes() && options.containsKey("record.merger.impls");
    if (mergesOtherwise && !options.contains(FlinkOptions.PAYLOAD_CLASS_NAME)) {
      return;
    }
    String payload = storedPayload(mode);
    String declaredPayload = options.get(FlinkOptions.PAYLOAD_CLASS_NAME);
    if (payload != null && !mergeAlike(payload, declaredPayload)) {
      differences.add("payload class", payload, declaredPayload);
    }
  }

  /** Hudi 1.x may store a merge mode alone. Null if that stands for no payload class. */
  private String storedPayload(String mode) {
    String payload = first("hoodie.compaction.payload.class", "hoodie.table.legacy.payload.class");
    if (payload != null || mode == null || "CUSTOM".equals(mode)) {
      return payload;
    }
    return "COMMIT_TIME_ORDERING".equals(mode) ? LAST_WRITE_WINS : MODEL + "DefaultHoodieRecordPayload";
  }

  private boolean mergeAlike(String payload, String declaredPayload) {
    // With no ordering field the last write always wins. The upgrade to Hudi 1.x also replaces that payload.
    boolean upgraded = storedVersion() > 6 && "6".equals(stored.get("hoodie.table.initial.version"));
    boolean lastWins = storedOrdering().isEmpty();
    return payload.equals(declaredPayload)
        || mergesByOrder(payload, lastWins) && mergesByOrder(declaredPayload, lastWins || upgraded);
  }

  private static boolean mergesByOrder(String payload, boolean orByArrival) {
    return HIGHEST_WINS.contains(payload) || orByArrival && LAST_WRITE_WINS.equals(payload);
  }

  private void compareKeyGenerator() {
    String generator = first("hoodie.table.keygenerator.class", "hoodie.table.keygenerator.type");
    if (generator == null) {
      return;
    }
    String kind = generatorKind(generator);
    String declaredKind = generatorKind(options.getOptional(FlinkOptions.KEYGEN_CLASS_NAME).orElse("SIMPLE"));
    if (!PLAIN_GENERATORS.contains(kind) || !PLAIN_GENERATORS.contains(declaredKind)) {
      differences.compare("key generator", kind, declaredKind);
    }
  }

  /** One name for a generator's Spark class, its Avro class, and the types that Hudi 1.x stores for them. */
  static String generatorKind(String generator) {
    switch (generator.replaceAll("^org\\.apache\\.hudi\\.keygen\\.|(Avro)?KeyGenerator$|_AVRO$", "")) {
      case "Simple":
      case "":
        return "SIMPLE";
      case "Complex":
        return "COMPLEX";
      case "Nonpartitioned":
        return "NON_PARTITION";
      case "TimestampBased":
        return "TIMESTAMP";
      case "Custom":
        return "CUSTOM";
      default:
        return generator.replaceFirst("_AVRO$", "");
    }
  }

  private String first(String... keys) {
    return Stream.of(keys).map(stored::get).filter(Objects::nonNull).findFirst().orElse(null);
  }
}
