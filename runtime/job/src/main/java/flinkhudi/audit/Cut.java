package flinkhudi.audit;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Refusal;
import flinkhudi.state.SavedOperators;
import flinkhudi.state.SavedState;
import flinkhudi.table.Snapshot;
import flinkhudi.write.HudiSinks;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.hudi.common.model.HoodieTableType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.util.StreamerUtil;

/**
 * A checkpoint of the job, and each of its tables as it is with that checkpoint's rows and no later ones. A job commits
 * only after a checkpoint, so a timeline that is read before the newest one is looked up has none of those. It may
 * lack some earlier ones, up to the last write that the checkpoint names.
 */
final class Cut {
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final long POLL_MILLIS = 1000;

  final SavedOperators checkpoint;
  /** By the table's name. */
  final Map<String, Snapshot.View> tables = new HashMap<>();

  private final Map<String, Set<String>> before = new HashMap<>();
  private final Map<String, String> lastWrites = new HashMap<>();

  private Cut(JsonNode state, Map<String, Configuration> options) throws IOException {
    options.forEach((name, table) -> before.put(name, timelineOf(StreamerUtil.createMetaClient(table))
        .getInstantsAsStream().map(HUDI::timeOf).collect(Collectors.toSet())));
    checkpoint = new SavedOperators(newestOf(state));
    ListStateDescriptor<String> written = new ListStateDescriptor<>(HudiSinks.LAST_WRITE, StringSerializer.INSTANCE);
    for (String entry : checkpoint.entries(written)) {
      String[] parts = entry.split(" ", 2);
      lastWrites.merge(parts[1], parts[0], (one, other) -> one.compareTo(other) > 0 ? one : other);
    }
  }

  /** @param state That of job.json. */
  static Cut of(JsonNode state, Map<String, Configuration> tables) throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    Cut cut = new Cut(state, tables);
    while (!cut.settles(state, tables)) {
      if (Instant.now().isAfter(deadline)) {
        throw new Refusal("The job has not committed the rows of " + cut.checkpoint.folder + " in "
            + PATIENCE.toMinutes() + " minutes. Get it to run, and try again.");
      }
      Thread.sleep(POLL_MILLIS);
      cut = cut.isOfSavepoint() ? new Cut(state, tables) : cut;
    }
    return cut;
  }

  private static String newestOf(JsonNode state) throws IOException {
    return SavedState.newest(SavedState.of(state))
        .orElseThrow(() -> new Refusal("The job has taken no checkpoint yet. Try again after one.")).folder.toString();
  }

  private static HoodieTimeline timelineOf(HoodieTableMetaClient table) {
    return table.getCommitsAndCompactionTimeline().filterCompletedAndCompactionInstants();
  }

  /** A running job does not commit a savepoint's write until it has added the next checkpoint's rows. */
  private boolean isOfSavepoint() {
    return !checkpoint.folder.matches(".*/chk-\\d+/?");
  }

  private boolean settles(JsonNode state, Map<String, Configuration> options) throws IOException {
    for (Map.Entry<String, Configuration> table : options.entrySet()) {
      HoodieTableMetaClient stored = StreamerUtil.createMetaClient(table.getValue());
      String last = lastWrites.getOrDefault(table.getValue().get(FlinkOptions.PATH), "");
      if (stored.getCommitsTimeline().filterInflightsAndRequested().containsInstant(last)) {
        return false;
      }
      tables.put(table.getKey(), viewOf(stored, before.get(table.getKey()), last));
    }
    return !isOfSavepoint() || checkpoint.folder.equals(newestOf(state));
  }

  /** A compaction planned before the last write was committed has nothing later, and that write may be on it. */
  private static Snapshot.View viewOf(HoodieTableMetaClient table, Set<String> before, String lastWrite) {
    HoodieTimeline all = timelineOf(table);
    Predicate<HoodieInstant> isIn = it -> before.contains(HUDI.timeOf(it)) || HUDI.timeOf(it).compareTo(lastWrite) <= 0;
    boolean compacts = table.getTableType() == HoodieTableType.MERGE_ON_READ;
    Predicate<HoodieInstant> isCompaction = it -> compacts && it.getAction().matches("commit|compaction");
    List<HoodieInstant> writes = all.filter(isIn.and(isCompaction.negate())).getInstants();
    String committed = writes.stream().map(HUDI::readPositionOf).max(String::compareTo).orElse("");
    return new Snapshot.View(table,
        all.filter(isIn.or(isCompaction.and(it -> HUDI.timeOf(it).compareTo(committed) <= 0))),
        writes.stream().map(HUDI::timeOf).max(String::compareTo).orElse(""));
  }
}
