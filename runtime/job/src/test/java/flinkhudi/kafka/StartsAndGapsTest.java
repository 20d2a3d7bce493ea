package flinkhudi.kafka;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flinkhudi.JobContext;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.serialization.SimpleStringSchema;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Where a source reads a partition from. The brokers have its offsets 10 to 19. */
class StartsAndGapsTest {
  private static final TopicPartition PARTITION = new TopicPartition("orders", 0);
  private static final long DAY = 86_400_000;

  @TempDir
  Path state;

  private final List<String> accepted = new ArrayList<>();
  private Map<String, String> options = Map.of("topic", "orders");
  private Map<TopicPartition, Long> committed = Map.of();
  private long end = 20;
  private long firstAfterTime;

  private Subscription source(OffsetsInitializer start) {
    ObjectNode job = Json.MAPPER.createObjectNode().set("acceptGaps", Json.MAPPER.valueToTree(accepted));
    job.putObject("state").put("folder", state.toUri().toString());
    KafkaSource<String> kafka = KafkaSource.<String>builder().setBootstrapServers("127.0.0.1:1").setTopics("orders")
        .setGroupId("group").setStartingOffsets(start).setValueOnlyDeserializer(new SimpleStringSchema()).build();
    return new Subscription("t", options, kafka, new JobContext(job), null);
  }

  private Logs logs() {
    return new Logs(new Offsets(), "cluster", Map.of("orders", "id"), Set.of(PARTITION), topic -> DAY);
  }

  private long startOf(OffsetsInitializer start) throws Exception {
    Subscription source = source(start);
    GapCheck gaps = new GapCheck(source, logs());
    Bookmark first = gaps.verify(new Starts(source, logs(), gaps).of(Set.of(PARTITION)).get(0));
    gaps.conclude();
    return first.offset;
  }

  private Bookmark resumed(Bookmark saved) throws Exception {
    GapCheck gaps = new GapCheck(source(OffsetsInitializer.earliest()), logs());
    Bookmark next = gaps.verify(saved);
    gaps.conclude();
    return next;
  }

  private static Bookmark at(long offset, String clusterId, String topicId) {
    Bookmark bookmark = new Bookmark(PARTITION, offset);
    bookmark.clusterId = clusterId;
    bookmark.topicId = topicId;
    return bookmark;
  }

  /** What the refusal says is missing. From then on, that gap is accepted. */
  private String gapOf(Executable call) {
    String message = assertThrows(Refusal.class, call).getMessage();
    accepted.add(message.replaceFirst(".*acceptGaps: \\[\"(\\w+)\"]$", "$1"));
    return message.replaceFirst(".* stopped at a gap: partition \\d of orders (.*)\\. Undo the cause.*", "$1");
  }

  @Test
  void startsWhereItIsTold() throws Exception {
    assertEquals(10, startOf(OffsetsInitializer.earliest()));
    assertEquals(15, startOf(OffsetsInitializer.offsets(Map.of(PARTITION, 15L))));
    assertEquals(10, startOf(OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST)));
    committed = Map.of(PARTITION, 17L);
    assertEquals(17, startOf(OffsetsInitializer.committedOffsets()));
  }

  @Test
  void startsAtTheEndThatItsFirstAttemptFound() throws Exception {
    assertEquals(20, startOf(OffsetsInitializer.latest()));
    end = 30;
    assertEquals(20, startOf(OffsetsInitializer.latest()));
  }

  @Test
  void refusesAGroupWithNoOffsetOrAnExpiredOne() {
    assertEquals("The source t starts from its group's offsets, and there is none for orders-0. Set its offsetReset to"
        + " \"earliest\" or \"latest\".",
        assertThrows(Refusal.class, () -> startOf(OffsetsInitializer.committedOffsets())).getMessage());
    committed = Map.of(PARTITION, 3L);
    assertEquals("no longer has the offsets 3 to 9", gapOf(() -> startOf(OffsetsInitializer.committedOffsets())));
  }

  @Test
  void startsFromATimeOnlyIfAnOlderRecordIsLeft() throws Exception {
    options = Map.of("scan.startup.mode", "timestamp", "scan.startup.timestamp-millis", "1000");
    firstAfterTime = 11;
    assertEquals(11, startOf(OffsetsInitializer.timestamp(1000)));
    firstAfterTime = 10;
    assertEquals("keeps no record from before 1970-01-01T00:00:01Z, so later ones may be among those deleted, up to"
        + " offset 9", gapOf(() -> startOf(OffsetsInitializer.timestamp(1000))));
  }

  @Test
  void resumesAtEitherEndAndLearnsTheIds() throws Exception {
    assertEquals(10, resumed(at(10, "cluster", "id")).offset);
    Bookmark next = resumed(at(20, "", ""));
    assertEquals(List.of(20L, "cluster", "id"), List.of(next.offset, next.clusterId, next.topicId));
  }

  @Test
  void passesAnAcceptedGapAndNoOther() throws Exception {
    assertEquals("no longer has the offsets 9 to 9", gapOf(() -> resumed(at(9, "", ""))));
    assertEquals(List.of("56c18f60f6ce"), accepted);
    assertEquals(10, resumed(at(9, "", "")).offset);
    assertEquals("no longer has the offsets 8 to 9", gapOf(() -> resumed(at(8, "", ""))));
    assertEquals("is of a topic that was created again, and the old one's records from offset 9 on are gone",
        gapOf(() -> resumed(at(9, "cluster", "old"))));
  }

  @Test
  void stopsWhereTheOffsetIsOfAnotherLog() throws Exception {
    assertEquals("ends at offset 20, before the job's offset 21", gapOf(() -> resumed(at(21, "", ""))));
    assertEquals("is on the cluster cluster, and the job's offset 15 is one of the cluster old",
        gapOf(() -> resumed(at(15, "old", "id"))));
    assertEquals(10, resumed(at(15, "old", "id")).offset);
  }

  @Test
  void dropsADeletedPartitionOnlyIfItWasReadToItsEnd() throws Exception {
    Bookmark gone = new Bookmark(new TopicPartition("orders", 1), 5);
    gone.exhausted = true;
    assertNull(resumed(gone));
    gone.exhausted = false;
    assertEquals("is deleted, with any records from offset 5 on", gapOf(() -> resumed(gone)));
  }

  @Test
  void stopsWhereCompactionMayHaveDroppedDeletes() throws Exception {
    Bookmark stale = at(15, "", "");
    stale.caughtUpAt = DAY;
    assertEquals(15, resumed(stale).offset);
    options = Map.of("connector", "upsert-kafka");
    assertEquals(20, resumed(stale.at(20)).offset);
    assertEquals("may have lost deletes from offset 15 on: it was last read to its end at 1970-01-02T00:00:00Z, longer"
        + " ago than its delete.retention.ms", gapOf(() -> resumed(stale)));
  }

  private final class Offsets implements OffsetsInitializer.PartitionOffsetsRetriever {
    @Override
    public Map<TopicPartition, Long> committedOffsets(Collection<TopicPartition> partitions) {
      return committed;
    }

    @Override
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
      return Map.of(PARTITION, end);
    }

    @Override
    public Map<TopicPartition, Long> beginningOffsets(Collection<TopicPartition> partitions) {
      return Map.of(PARTITION, 10L);
    }

    @Override
    public Map<TopicPartition, OffsetAndTimestamp> offsetsForTimes(Map<TopicPartition, Long> times) {
      return Map.of(PARTITION, new OffsetAndTimestamp(firstAfterTime, 2000));
    }
  }
}
