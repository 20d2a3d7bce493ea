package flinkhudi.write;

import flinkhudi.Refusal;
import java.util.List;
import java.util.function.Predicate;
import org.apache.flink.configuration.Configuration;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.sink.event.WriteMetadataEvent;
import org.apache.hudi.util.StreamerUtil;

/** A table's timeline at one moment. */
final class Commits {
  private final String path;
  private final List<HoodieInstant> instants;

  Commits(Configuration options) {
    path = options.get(FlinkOptions.PATH);
    HoodieTimeline timeline = StreamerUtil.createMetaClient(options).getActiveTimeline();
    instants = timeline.getInstants();
  }

  /** Whether the write is still to be committed. Refuses one whose rows the table has discarded. */
  boolean awaits(WriteMetadataEvent write) {
    String time = write.getInstantTime();
    if (has("commit", time::equals)) {
      return instants.stream().noneMatch(instant -> instant.isCompleted() && StoredKeys.timeOf(instant).equals(time));
    }
    boolean archived = instants.stream().anyMatch(each -> each.isCompleted() && each.getAction().endsWith("commit"))
        && !has("commit", other -> other.compareTo(time) < 0);
    if (!archived && !write.getWriteStatuses().isEmpty() && has("rollback", other -> other.compareTo(time) > 0)) {
      throw new Refusal("The table at " + path + " has rolled back the write " + time + ", whose rows the job's state"
          + " takes for written. Restore the job from a savepoint or a time before that write, to read them again.");
    }
    return false;
  }

  private boolean has(String action, Predicate<String> time) {
    return instants.stream().anyMatch(each -> each.getAction().endsWith(action) && time.test(StoredKeys.timeOf(each)));
  }
}
