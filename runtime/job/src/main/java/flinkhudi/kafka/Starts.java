package flinkhudi.kafka;

import static org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit.COMMITTED_OFFSET;
import static org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit.EARLIEST_OFFSET;
import static org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit.NO_STOPPING_OFFSET;

import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.state.SavedOperators;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.core.io.SimpleVersionedSerialization;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;

/** Where a source with no state begins each partition. */
final class Starts {
  private final Subscription source;
  private final Logs logs;
  private final GapCheck gaps;

  Starts(Subscription source, Logs logs, GapCheck gaps) {
    this.source = source;
    this.logs = logs;
    this.gaps = gaps;
  }

  List<Bookmark> of(Set<TopicPartition> partitions) throws IOException {
    Map<TopicPartition, Long> stated = source.start.getPartitionOffsets(partitions, logs.offsets);
    boolean ofGroup = stated.containsValue(COMMITTED_OFFSET);
    Map<TopicPartition, Long> committed = ofGroup ? logs.offsets.committedOffsets(partitions) : Map.of();
    boolean resetsToEnd = source.start.getAutoOffsetResetStrategy() == OffsetResetStrategy.LATEST;
    JsonNode firstEnds = resetsToEnd && source.startTime == null ? firstEnds(partitions) : null;
    boolean continues = source.handover != null && source.handover.continues;
    // An upsert topic is read again from its start, since each key's last row was in the state too.
    Map<TopicPartition, Bookmark> saved = continues && !ofGroup ? Map.of() : handedOver(partitions);

    List<Bookmark> starts = new ArrayList<>();
    for (TopicPartition partition : partitions) {
      Bookmark start = committed.containsKey(partition) ? new Bookmark(partition, committed.get(partition))
          : resolve(new Bookmark(partition, stated.get(partition)), firstEnds);
      Bookmark before = saved.get(partition);
      if (before != null) {
        start = continues ? later(before, start) : inPlaceOf(before, start);
      }
      starts.add(start);
    }
    return starts;
  }

  /** @param firstEnds Null unless the source starts at the end. */
  private Bookmark resolve(Bookmark stated, JsonNode firstEnds) {
    if (firstEnds != null) {
      // A partition that the first attempt did not find is new, so all of it came later.
      return stated.at(firstEnds.path(keyOf(stated.partition)).asLong(0));
    } else if (stated.offset == COMMITTED_OFFSET) {
      return stated.at(withoutCommit(stated.partition));
    } else if (source.startTime != null) {
      checkTime(stated);
    }
    return stated;
  }

  private JsonNode firstEnds(Set<TopicPartition> partitions) throws IOException {
    return Json.parse(source.firstStart.orElse(() -> {
      ObjectNode ends = Json.MAPPER.createObjectNode();
      partitions.forEach(partition -> ends.put(keyOf(partition), logs.ends.get(partition)));
      return ends.toString();
    }));
  }

  private String keyOf(TopicPartition partition) {
    return partition + "/" + logs.topicId(partition);
  }

  private long withoutCommit(TopicPartition partition) {
    if (source.start.getAutoOffsetResetStrategy() == OffsetResetStrategy.NONE) {
      throw new Refusal("The source " + source.table + " starts from its group's offsets, and there is none for "
          + partition + ". Set its offsetReset to \"earliest\" or \"latest\".");
    }
    return EARLIEST_OFFSET;
  }

  /** Only a record from before the start shows that no later one has been deleted. */
  private void checkTime(Bookmark start) {
    if (start.offset > 0 && start.offset == logs.starts.get(start.partition)) {
      gaps.report(start.at(source.startTime), "time", "keeps no record from before "
          + Instant.ofEpochMilli(source.startTime) + ", so later ones may be among those deleted, up to offset "
          + (start.offset - 1));
    }
  }

  private Bookmark inPlaceOf(Bookmark saved, Bookmark start) {
    if (saved.offset != Math.max(start.offset, logs.starts.get(start.partition))) {
      gaps.report(saved, "dropped", "was read up to offset " + saved.offset + " by state that no longer fits the job,"
          + " and would be read from the source's startFrom");
    }
    return start;
  }

  /**
   * Chooses between the saved offset and the group's. The group is behind when its last commit was lost. It is ahead
   * only if something else has moved it, which is a gap.
   */
  private Bookmark later(Bookmark saved, Bookmark ofGroup) {
    if (ofGroup.offset <= saved.offset) {
      return saved;
    }
    gaps.report(saved, "group", "was read up to offset " + saved.offset + ", and its group would start it at "
        + ofGroup.offset);
    return ofGroup;
  }

  private Map<TopicPartition, Bookmark> handedOver(Set<TopicPartition> partitions) throws IOException {
    Optional<SavedOperators> state = source.handover == null ? Optional.empty() : source.handover.saved();
    Map<TopicPartition, Bookmark> saved = new HashMap<>();
    for (Bookmark each : state.isEmpty() ? List.<Bookmark>of() : bookmarksIn(state.get())) {
      if (each.offset >= 0 && partitions.contains(each.partition)) {
        each.stop = NO_STOPPING_OFFSET;
        saved.merge(each.partition, each, this::earlier);
      }
    }
    return saved;
  }

  private Bookmark earlier(Bookmark one, Bookmark other) {
    Bookmark first = one.offset <= other.offset ? one : other;
    if (one.offset != other.offset) {
      gaps.report(first, "twice", "was read by two sources, up to the offsets " + one.offset + " and " + other.offset
          + ", so the records between would be written twice");
    }
    return first;
  }

  static List<Bookmark> bookmarksIn(SavedOperators state) throws IOException {
    List<Bookmark> bookmarks = new ArrayList<>();
    for (byte[] split : state.entries(
        new ListStateDescriptor<>("SourceReaderState", BytePrimitiveArraySerializer.INSTANCE))) {
      try {
        bookmarks.add(SimpleVersionedSerialization.readVersionAndDeSerialize(new Bookmark.Serializer(), split));
      } catch (IOException | RuntimeException e) {
        // Sources of other connectors keep their splits under the same name.
        continue;
      }
    }
    return bookmarks;
  }
}
