package flinkhudi.kafka;

import flinkhudi.Gaps;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/**
 * Compares a source's bookmarks with the brokers' logs. All that it finds is reported as one gap, so that the user
 * decides once.
 */
final class GapCheck {
  /** The operator cuts a longer message off. */
  private static final int LISTED = 6;

  private final Subscription source;
  private final Logs logs;
  /** What is missing, keyed by the partition, the offset and the kind of gap. */
  private final Map<String, String> found = new TreeMap<>();

  GapCheck(Subscription source, Logs logs) {
    this.source = source;
    this.logs = logs;
  }

  /**
   * Reports any gap, and returns where to read from if that is accepted: never past a record that Kafka still has. Null
   * if the partition is gone.
   */
  Bookmark verify(Bookmark saved) throws ExecutionException, InterruptedException {
    TopicPartition partition = saved.partition;
    if (!logs.starts.containsKey(partition)) {
      if (!saved.exhausted) {
        report(saved, "deleted", "is deleted, with any records from offset " + Math.max(saved.offset, 0) + " on");
      }
      return null;
    }
    Bookmark next = saved.at(offsetFor(saved));
    next.clusterId = logs.clusterId;
    next.topicId = logs.topicId(partition);
    next.exhausted = false;
    if (saved.caughtUpAt == 0 || hasLostDeletes(saved)) {
      next.caughtUpAt = System.currentTimeMillis();
    }
    return next;
  }

  private long offsetFor(Bookmark saved) {
    TopicPartition partition = saved.partition;
    long start = logs.starts.get(partition);
    long offset = saved.offset != KafkaPartitionSplit.COMMITTED_OFFSET ? saved.offset
        : logs.offsets.committedOffsets(List.of(partition)).getOrDefault(partition, start);
    if (Bookmark.differ(saved.clusterId, logs.clusterId)) {
      report(saved, "moved", "is on the cluster " + logs.clusterId + ", and the job's offset " + offset
          + " is one of the cluster " + saved.clusterId);
    } else if (Bookmark.differ(saved.topicId, logs.topicId(partition))) {
      report(saved, "recreated", "is of a topic that was created again, and the old one's records from offset "
          + offset + " on are gone");
    } else if (offset > logs.ends.get(partition)) {
      report(saved, "behind", "ends at offset " + logs.ends.get(partition) + ", before the job's offset " + offset);
    } else if (offset >= start) {
      return offset;
    } else if (offset >= 0) {
      report(saved.at(offset), "expired", "no longer has the offsets " + offset + " to " + (start - 1));
    }
    return start;
  }

  /** Compaction drops a delete after a while, and leaves no trace of it. */
  private boolean hasLostDeletes(Bookmark saved) throws ExecutionException, InterruptedException {
    boolean may = source.hasTombstones && saved.offset < logs.ends.get(saved.partition)
        && System.currentTimeMillis() - saved.caughtUpAt > logs.tombstoneLife(saved.partition.topic());
    if (may) {
      report(saved, "compacted", "may have lost deletes from offset " + saved.offset + " on: it was last read to its"
          + " end at " + Instant.ofEpochMilli(saved.caughtUpAt) + ", longer ago than its delete.retention.ms");
    }
    return may;
  }

  /** @param kind Part of the gap's name, so that a decision covers no other kind of gap at the same place. */
  void report(Bookmark at, String kind, String what) {
    found.put(List.of(at.partition, at.offset, kind, logs.topicId(at.partition)).toString(),
        "partition " + at.partition.partition() + " of " + at.partition.topic() + " " + what);
  }

  /** Throws unless nothing was found, or just this is accepted. */
  void conclude() {
    if (found.isEmpty()) {
      return;
    }
    List<String> all = new ArrayList<>(found.values());
    String listed = String.join("; ", all.subList(0, Math.min(LISTED, all.size())));
    if (all.size() > LISTED) {
      LoggerFactory.getLogger(GapCheck.class).warn("The whole gap of {}: {}", source.table, String.join("; ", all));
      listed += "; and " + (all.size() - LISTED) + " more, which the JobManager's log lists";
    }
    source.job.gaps.stopAt(Gaps.hash(found.keySet()), "The source " + source.table + " stopped at a gap: " + listed
        + ". Undo the cause, load the missing rows otherwise, or reset the job.",
        "To go on with the oldest unread record that Kafka has, which in another topic or cluster is its first");
  }
}
