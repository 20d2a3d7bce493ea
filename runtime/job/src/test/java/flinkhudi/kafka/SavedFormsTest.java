package flinkhudi.kafka;

import static org.apache.flink.util.StringUtils.byteToHexString;
import static org.apache.flink.util.StringUtils.hexStringToByte;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** Savepoints hold these bytes, so they never change. */
class SavedFormsTest {
  private static final TopicPartition PARTITION = new TopicPartition("t", 2);
  private static final String SPLIT = "000174" + "00000002" + "0000000000000007" + "8000000000000000";

  private static List<Object> partsOf(Bookmark it) {
    return List.of(it.partition, it.offset, it.stop, it.clusterId, it.topicId, it.caughtUpAt, it.exhausted);
  }

  @Test
  void writesAndReadsABookmark() throws IOException {
    Bookmark bookmark = new Bookmark(PARTITION, 7);
    bookmark.clusterId = "c";
    bookmark.topicId = "i";
    bookmark.caughtUpAt = 9;
    bookmark.exhausted = true;
    String hex = "00000017" + SPLIT + "000163" + "000169" + "0000000000000009" + "01";
    assertEquals(hex, byteToHexString(new Bookmark.Serializer().serialize(bookmark)));
    assertEquals(partsOf(bookmark), partsOf(new Bookmark.Serializer().deserialize(100, hexStringToByte(hex))));
  }

  @Test
  void writesAndReadsWhatAnAuditNeedsAfterThat() throws IOException {
    String hex = "00000017" + SPLIT + "0000" + "0000" + "0000000000000000" + "00"
        + "000173" + "000171" + "0000000000000005";
    Bookmark read = new Bookmark.Serializer().deserialize(100, hexStringToByte(hex));
    assertEquals(List.of("s", "q", 5L), List.of(read.source, read.query, read.since));
    assertEquals(hex, byteToHexString(new Bookmark.Serializer().serialize(read)));
  }

  @Test
  void readsTheSplitOfFlinksOwnConnector() throws IOException {
    assertEquals(List.of(PARTITION, 7L, Long.MIN_VALUE, "", "", 0L, false),
        partsOf(new Bookmark.Serializer().deserialize(0, hexStringToByte(SPLIT))));
  }

  @Test
  void writesAndReadsAnAssignment() throws IOException {
    Assignment.Serializer serializer = new Assignment.Serializer();
    String hex = "00000001" + "000174" + "00000002";
    assertEquals(hex + "000173", byteToHexString(serializer.serialize(new Assignment(Set.of(PARTITION), "s"))));
    assertEquals("s", serializer.deserialize(100, hexStringToByte(hex + "000173")).settled);
    assertNull(serializer.deserialize(100, hexStringToByte(hex)).settled);
    assertEquals(Set.of(PARTITION), serializer.deserialize(100, hexStringToByte(hex)).partitions);
  }
}
