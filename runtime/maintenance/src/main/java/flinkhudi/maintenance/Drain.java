package flinkhudi.maintenance;

import flinkhudi.Gaps;
import flinkhudi.Refusal;
import flinkhudi.hudi.LastWrites;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.util.Option;

/**
 * Makes a last compaction plan, for the log files that a stopped writer has left. A plan that is made beside a live
 * writer can miss what that writer is adding to the same file groups, so the table must first have been quiet for two
 * heartbeat intervals.
 */
final class Drain {
  /** A plan for every log file, whatever the writer's trigger and limits are. */
  private static final Map<String, String> EVERYTHING = Map.of(
      "hoodie.compact.inline.trigger.strategy", "NUM_COMMITS",
      "hoodie.compact.inline.max.delta.commits", "0",
      "hoodie.compaction.strategy", "org.apache.hudi.table.action.compact.strategy.UnBoundedCompactionStrategy",
      "hoodie.table.services.incremental.enabled", "false");
  /** An instant's heartbeat, and that of a Flink writer that shares its table. */
  private static final List<String> HEARTBEAT_FOLDERS = List.of(".hoodie/.heartbeat", ".hoodie/.aux/.ids");
  private static final long POLL_MILLIS = 2000;

  private final WriteClients clients;
  private final Fence fence;
  private final long quietMillis;
  private final Set<String> writesAtStart;
  private final long quietAt;

  /** Takes note of the writes so far. */
  Drain(WriteClients clients, Fence fence) throws IOException {
    this.clients = clients;
    this.fence = fence;
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      quietMillis = 2 * client.getConfig().getHoodieClientHeartbeatIntervalInMs();
    }
    List<FileStatus> writes = writes();
    writesAtStart = writes.stream().map(file -> file.getPath().getName()).collect(Collectors.toSet());
    long lastWrite = writes.stream().mapToLong(FileStatus::getModificationTime).max().orElse(0);
    quietAt = Math.min(lastWrite, System.currentTimeMillis()) + quietMillis;
  }

  /**
   * Whether the writer of a table with purgeWithin has stopped. While it runs it commits at each checkpoint,
   * with rows or without, and plans a compaction in half of the time that this waits.
   */
  static boolean isOverdue(WriteClients clients, Map<String, String> options) {
    Instant limit = Instant.now().minusMillis(Long.parseLong(options.get("flink-hudi.purge-unplanned")));
    List<HoodieInstant> commits = Timelines.active(clients.timeline()).filterCompletedInstants().getInstants();
    return commits.stream().filter(it -> HoodieTimeline.DELTA_COMMIT_ACTION.equals(it.getAction()))
        .map(Timelines::completionOf).max(Instant::compareTo).filter(limit::isAfter).isPresent();
  }

  /** Returns the plan's instant time, or nothing if no committed log file is left. */
  Option<String> plan(Gaps gaps) throws IOException, InterruptedException {
    requireNoWriter();
    // A writer on Hudi 0.14 has no heartbeat, so after a recent write only watching shows whether more follow.
    while (System.currentTimeMillis() < quietAt) {
      Thread.sleep(POLL_MILLIS);
      fence.check();
      requireNoWriter();
    }
    requireFinished(clients, gaps);
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      EVERYTHING.forEach(client.getConfig()::setValue);
      fence.confirm();
      String time = Timelines.afterLastCommit(clients.timeline());
      return client.scheduleCompactionAtInstant(time, Option.empty()) ? Option.of(time) : Option.empty();
    }
  }

  /** A writer that died between a checkpoint and its commit has moved its offsets past rows that the table lacks. */
  static void requireFinished(WriteClients clients, Gaps gaps) throws IOException {
    List<String> unfinished = new LastWrites(clients.path, clients.hadoop).unfinished();
    if (!unfinished.isEmpty()) {
      gaps.stopAt(Gaps.hash(clients.path, unfinished), "the table is not drained, because its writer has not committed"
          + " the rows of the write " + unfinished.get(0) + ". Run its job again from \"last-savepoint\", and then"
          + " suspend it.", "To leave those rows out");
    }
  }

  void requireNoWriter() throws IOException {
    for (FileStatus write : writes()) {
      if (!writesAtStart.contains(write.getPath().getName())) {
        throw live(write.getPath().getName() + " appeared on the timeline during this run");
      }
    }
    for (String folder : HEARTBEAT_FOLDERS) {
      for (FileStatus heartbeat : clients.list(folder)) {
        long age = System.currentTimeMillis() - heartbeat.getModificationTime();
        if (age < quietMillis) {
          throw live("the heartbeat " + folder + "/" + heartbeat.getPath().getName() + " is " + age / 1000 + " s old");
        }
      }
    }
  }

  private Refusal live(String sign) {
    return new Refusal("the table is not drained, because its writer seems to be running: " + sign
        + ". Stop the writer; a run that starts " + quietMillis / 1000 + " s after that drains the table.");
  }

  /** The timeline's files for writes in any state. Maintenance makes none of these during a drain. */
  private List<FileStatus> writes() throws IOException {
    return clients.list(clients.stored.timelineFolder()).stream()
        .filter(file -> file.getPath().getName().matches("[\\d_]+\\.(deltacommit|replacecommit)(\\.\\w+)?"))
        .collect(Collectors.toList());
  }
}
