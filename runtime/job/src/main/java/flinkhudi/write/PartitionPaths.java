package flinkhudi.write;

import flinkhudi.BadValue;
import flinkhudi.Errors;
import flinkhudi.hudi.StoredTable;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.hudi.common.util.PartitionPathEncodeUtils;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;

/** How a table names its partitions' folders. Readers take a partition's value from that name, and not from the row. */
public final class PartitionPaths implements Serializable {
  private static final long serialVersionUID = 1L;
  /** What HDFS and most file systems allow a name. */
  private static final int MAX_NAME_BYTES = 255;
  /** S3 allows a key 1,024 bytes, and Hudi needs some of them for its markers' folder and for a file's name. */
  private static final int MAX_PATH_BYTES = 1024 - 200;
  private static final String MOVE = "A new table can hold it: give this one a new path, and backfill it.";

  private final boolean namedByValue;
  private final boolean hiveStyle;
  private final boolean encoded;
  private final String nameOfNull;
  /** Each partition column gets an equal share of the path. */
  private final int maxBytes;

  PartitionPaths(Configuration options, int columns) {
    namedByValue = areValues(options);
    hiveStyle = options.get(FlinkOptions.HIVE_STYLE_PARTITIONING);
    encoded = options.get(FlinkOptions.URL_ENCODE_PARTITIONING);
    nameOfNull = options.get(FlinkOptions.PARTITION_DEFAULT_NAME);
    maxBytes =
        Math.min(MAX_NAME_BYTES, (MAX_PATH_BYTES - bytesOf(options.get(FlinkOptions.PATH))) / Math.max(columns, 1));
  }

  /** False under a key generator that makes something else of the value. */
  static boolean areValues(Configuration options) {
    return options.getOptional(FlinkOptions.KEYGEN_CLASS_NAME).orElse(options.get(FlinkOptions.KEYGEN_TYPE))
        .matches("(?i)|simple|complex|org\\.apache\\.hudi\\.keygen\\.(simple|complex).*");
  }

  /**
   * A component's options, with the style that it does not state: the stored table's, or for a new table
   * {@code column=value} with the value escaped, which holds any value.
   */
  public static Map<String, String> settled(ResolvedCatalogTable table) {
    Map<String, String> options = new HashMap<>(table.getOptions());
    boolean isPartitioned = table.isPartitioned() || options.containsKey(FlinkOptions.PARTITION_PATH_FIELD.key());
    if (!isPartitioned || !options.containsKey(HudiSinks.SETTINGS)) {
      return options;
    }
    String path = options.get(FlinkOptions.PATH.key());
    try {
      StoredTable stored = StoredTable.read(path, HadoopConfigurations.getHadoopConf(Configuration.fromMap(options)));
      for (String key :
          List.of(FlinkOptions.HIVE_STYLE_PARTITIONING.key(), FlinkOptions.URL_ENCODE_PARTITIONING.key())) {
        options.putIfAbsent(key, String.valueOf(stored == null || Boolean.parseBoolean(stored.get(key))));
      }
      return options;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the table at " + path + ": " + Errors.describe(e), e);
    }
  }

  /** Null if the value comes back from its folder's name. */
  BadValue faultOf(String column, String value) {
    return namedByValue ? faultOfName(column, value) : null;
  }

  private BadValue faultOfName(String column, String value) {
    if (value.isEmpty() || value.equals(nameOfNull) || PartitionPathEncodeUtils.DEFAULT_PARTITION_PATH.equals(value)) {
      return new BadValue("is a partition column, and is empty or Hudi's name for NULL, so it would be read as NULL",
          "Have the query put NULL or a word in its place.");
    }
    if (!encoded && needsEscaping(value)) {
      return new BadValue("is a partition column, and has a character that this table's folders do not escape", MOVE);
    }
    if (!hiveStyle && (".".equals(value) || "..".equals(value) || value.startsWith(".hoodie"))) {
      return new BadValue("is a partition column, and names a folder that cannot be a partition of this table", MOVE);
    }
    return lengthFault(column, value);
  }

  private boolean needsEscaping(String value) {
    return value.indexOf('/') >= 0 || value.indexOf('\\') >= 0 || value.indexOf(':') >= 0
        || hiveStyle && value.indexOf('=') >= 0
        || value.indexOf('%') >= 0 && !PartitionPathEncodeUtils.unescapePathName(value).equals(value);
  }

  private BadValue lengthFault(String column, String value) {
    // No character takes more than three bytes, escaped or not.
    if (3 * (column.length() + 1 + value.length()) <= maxBytes) {
      return null;
    }
    String name = (hiveStyle ? column + "=" : "") + (encoded ? PartitionPathEncodeUtils.escapePathName(value) : value);
    return bytesOf(name) <= maxBytes ? null
        : new BadValue("is a partition column, and its folder's name would be over " + maxBytes + " bytes",
            "Have the query shorten it.");
  }

  private static int bytesOf(String text) {
    return text.getBytes(StandardCharsets.UTF_8).length;
  }
}
