package flinkhudi.kafka;

import java.io.IOException;
import java.io.Serializable;
import java.util.Objects;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitSerializer;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.TopicPartition;

/** A source's place in one partition. An offset means something in one topic only, so it has the topic's id with it. */
final class Bookmark implements SourceSplit, Serializable {
  private static final long serialVersionUID = 1L;

  final TopicPartition partition;
  /** The next one to read. Flink's connector saves a negative one for a partition that has given it no record. */
  long offset;
  long stop = KafkaPartitionSplit.NO_STOPPING_OFFSET;
  /** Empty where it is not known: in state that Flink's connector saved, and from brokers that have no ids. */
  String clusterId = "";
  String topicId = "";
  /** When the source last had nothing left to read, or began. 0 where that is not known. */
  long caughtUpAt;
  /** The topic was deleted while the source watched it and had nothing left to read. */
  boolean exhausted;
  /** For an audit: whose it is, what the job makes of its records, and from which offset it has done so. */
  String source = "";
  String query = "";
  long since;

  Bookmark(TopicPartition partition, long offset) {
    this.partition = partition;
    this.offset = offset;
  }

  Bookmark at(long other) {
    Bookmark copy = new Bookmark(partition, other);
    copy.stop = stop;
    copy.clusterId = clusterId;
    copy.topicId = topicId;
    copy.caughtUpAt = caughtUpAt;
    copy.exhausted = exhausted;
    copy.source = source;
    copy.query = query;
    copy.since = Math.min(since, Math.max(other, 0));
    return copy;
  }

  /** Notes that this source reads on from here. */
  void beginFor(Subscription reader) {
    String now = Objects.toString(reader.query, "");
    since = query.equals(now) && source.equals(reader.table) ? since : Math.max(offset, 0);
    source = reader.table;
    query = now;
  }

  static boolean differ(String id, String other) {
    return !id.isEmpty() && !other.isEmpty() && !id.equals(other);
  }

  KafkaPartitionSplit asSplit() {
    return new KafkaPartitionSplit(partition, offset, stop);
  }

  @Override
  public String splitId() {
    return KafkaPartitionSplit.toSplitId(partition);
  }

  /** A stored format: the connector's bytes, which is all that its own version has, and then the rest. */
  static final class Serializer implements SimpleVersionedSerializer<Bookmark> {
    /** Far above the connector's. */
    static final int VERSION = 100;

    private final KafkaPartitionSplitSerializer connectors = new KafkaPartitionSplitSerializer();

    @Override
    public int getVersion() {
      return VERSION;
    }

    @Override
    public byte[] serialize(Bookmark bookmark) throws IOException {
      byte[] split = connectors.serialize(bookmark.asSplit());
      DataOutputSerializer out = new DataOutputSerializer(128);
      out.writeInt(split.length);
      out.write(split);
      out.writeUTF(bookmark.clusterId);
      out.writeUTF(bookmark.topicId);
      out.writeLong(bookmark.caughtUpAt);
      out.writeBoolean(bookmark.exhausted);
      if (!bookmark.query.isEmpty()) {
        out.writeUTF(bookmark.source);
        out.writeUTF(bookmark.query);
        out.writeLong(bookmark.since);
      }
      return out.getCopyOfBuffer();
    }

    @Override
    public Bookmark deserialize(int version, byte[] bytes) throws IOException {
      if (version != VERSION) {
        KafkaPartitionSplit split = connectors.deserialize(version, bytes);
        Bookmark bookmark = new Bookmark(split.getTopicPartition(), split.getStartingOffset());
        bookmark.stop = split.getStoppingOffset().orElse(bookmark.stop);
        return bookmark;
      }
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      byte[] split = new byte[in.readInt()];
      in.readFully(split);
      Bookmark bookmark = deserialize(0, split);
      bookmark.clusterId = in.readUTF();
      bookmark.topicId = in.readUTF();
      bookmark.caughtUpAt = in.readLong();
      bookmark.exhausted = in.readBoolean();
      if (in.available() > 0) {
        bookmark.source = in.readUTF();
        bookmark.query = in.readUTF();
        bookmark.since = in.readLong();
      }
      return bookmark;
    }
  }
}
