package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.configuration.Configuration;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.sink.event.WriteMetadataEvent;
import org.apache.hudi.util.StreamerUtil;

/** A table's timeline at one moment. */
final class Commits {
  private final String path;
  private final HoodieTimeline timeline;

  Commits(Configuration options) {
    path = options.get(FlinkOptions.PATH);
    timeline = StreamerUtil.createMetaClient(options).getActiveTimeline();
  }

  /** Whether the write is still to be committed. Refuses one whose rows the table has discarded. */
  boolean awaits(WriteMetadataEvent write) {
    String time = write.getInstantTime();
    for (HoodieInstant instant : timeline.getInstants()) {
      if (instant.getAction().endsWith("commit") && HUDI.timeOf(instant).equals(time)) {
        return !instant.isCompleted();
      }
    }
    // Otherwise it has been archived.
    if (!write.getWriteStatuses().isEmpty() && timeline.getInstants().stream().anyMatch(it -> rollsBack(it, time))) {
      throw new Refusal("The table at " + path + " has rolled back the write " + time + ", whose rows the job's state"
          + " takes for written. Restore the job from a savepoint or a time before that write, to read them again.");
    }
    return false;
  }

  private boolean rollsBack(HoodieInstant instant, String time) {
    if (!instant.isCompleted() || !HoodieTimeline.ROLLBACK_ACTION.equals(instant.getAction())) {
      return false;
    }
    try {
      return HUDI.readRollback(timeline, instant).getCommitsRollback().contains(time);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
