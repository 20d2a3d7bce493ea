package flinkhudi.table;

import static flinkhudi.hudi.HudiRelease.HUDI;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.index.bucket.BucketIdentifier;

/** Compares a declaration with what only the data files show: changelog mode, key encoding, index and buckets. */
final class FileCheck {
  /** These bound the search for the stored layout, which only serves the message. */
  private static final int MAX_COUNTS_TRIED = 4096;
  private static final int MAX_KEY_FIELDS_TRIED = 6;

  private final Declaration declared;
  private final Configuration options;
  private final Sample sample;
  private final List<StoredRow> keyed;
  private final Differences differences;

  FileCheck(Declaration declared, Sample sample, Differences differences) {
    this.declared = declared;
    this.sample = sample;
    this.differences = differences;
    options = declared.options();
    keyed = sample.rows.stream().filter(row -> !row.key.isEmpty()).collect(Collectors.toList());
  }

  /** Under another key, the stored keys say nothing about the encoding or the buckets. */
  void run(boolean sameKey) {
    boolean changelog = options.get(FlinkOptions.CHANGELOG_ENABLED);
    if (!keyed.isEmpty() && keyed.stream().noneMatch(row -> row.hasOperation == changelog)) {
      differences.add("changelog mode", !changelog, changelog);
    }
    if (sameKey) {
      compareKeyEncoding();
    }
    if (sample.fileIds.isEmpty()) {
      return;
    }
    // A bucket's number replaces the first eight characters of a random file ID, which now and then are digits too.
    boolean numbered = sample.fileIds.stream().allMatch(id -> id.matches("\\d{8}-.*"));
    boolean bucketed = numbered && sample.fileIds.stream().anyMatch(id -> id.startsWith("0000"));
    if (!declared.hasFixedBuckets()) {
      if (bucketed) {
        differences.add("index type", "bucket", "not bucket");
      }
    } else if (!numbered) {
      differences.add("index type", "not bucket", "bucket");
    } else if (sameKey && declared.option("hoodie.bucket.index.partition.expressions", "").isEmpty()) {
      compareBuckets();
    }
  }

  /** A key of one column is stored as its value or as "column:value", and an upsert finds only the same spelling. */
  private void compareKeyEncoding() {
    String generator = PropertyCheck.generatorKind(
        options.getOptional(FlinkOptions.KEYGEN_CLASS_NAME).orElse(options.get(FlinkOptions.KEYGEN_TYPE)));
    if (declared.key().size() != 1 || keyed.isEmpty() || !"upsert".equalsIgnoreCase(options.get(FlinkOptions.OPERATION))
        || !generator.matches("(?i)SIMPLE|COMPLEX|NON_PARTITION|TIMESTAMP")) {
      return;
    }
    boolean prefixes = HUDI.prefixesKeysByPartitioning()
        ? declared.partitionFields().size() > 1
            && !Boolean.parseBoolean(declared.option("hoodie.write.complex.keygen.new.encoding", "false"))
        : "COMPLEX".equalsIgnoreCase(generator);
    String prefix = declared.key().get(0) + ":";
    if (keyed.stream().noneMatch(row -> (row.key.startsWith(prefix) && !row.key.equals(row.keyColumn)) == prefixes)) {
      differences.add("key encoding", (prefixes ? "" : prefix) + "<value>", (prefixes ? prefix : "") + "<value>");
    }
  }

  private void compareBuckets() {
    int count = options.get(FlinkOptions.BUCKET_INDEX_NUM_BUCKETS);
    String stated = options.get(FlinkOptions.INDEX_KEY_FIELD);
    List<String> fields = stated.isEmpty() ? declared.key() : declared.fields(stated);
    int least = sample.fileIds.stream().mapToInt(BucketIdentifier::bucketIdFromFileId).max().orElseThrow() + 1;
    if (count >= least && fits(fields, count)) {
      return;
    }
    for (List<String> candidate : candidateFields(fields)) {
      OptionalInt found = IntStream.concat(IntStream.of(count), IntStream.range(least, least + MAX_COUNTS_TRIED))
          .filter(buckets -> buckets >= least && fits(candidate, buckets)).findFirst();
      if (found.isPresent()) {
        if (found.getAsInt() != count) {
          differences.add("bucket count", found.getAsInt() + " (the least that fits " + keyed.size() + " keys)", count);
        }
        differences.compare("hash fields", Differences.names(candidate), Differences.names(fields));
        return;
      }
    }
    differences.add("buckets", "at least " + least + ", with keys that this Hudi hashes to other buckets",
        count + " by " + Differences.names(fields));
  }

  /** The declared hash fields, then every choice of key columns. */
  private List<List<String>> candidateFields(List<String> fields) {
    List<String> key = declared.key();
    List<List<String>> candidates = new ArrayList<>(List.of(fields, key));
    int width = Math.min(key.size(), MAX_KEY_FIELDS_TRIED);
    for (int choice = 1; choice < 1 << width; choice++) {
      int bits = choice;
      candidates.add(IntStream.range(0, width).filter(at -> (bits >> at & 1) == 1).mapToObj(key::get)
          .collect(Collectors.toList()));
    }
    return candidates;
  }

  /** Hashes as the writer will, with its own Hudi's function. */
  private boolean fits(List<String> fields, int count) {
    String list = String.join(",", fields);
    return keyed.stream().allMatch(
        row -> BucketIdentifier.getBucketId(row.key, list, count) == BucketIdentifier.bucketIdFromFileId(row.fileId));
  }
}
