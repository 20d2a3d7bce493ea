package flinkhudi.kafka;

import flinkhudi.Internals;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.connector.kafka.source.enumerator.AssignmentStatus;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumStateSerializer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.TopicPartition;

/** What a {@link Coordinator} saves in a checkpoint. */
final class Assignment {
  /** Those that a reader has, or has finished. */
  final Set<TopicPartition> partitions;
  /**
   * The {@link Subscription#id} under which every partition has been handed out, so that any other is known to be new.
   * Null until the first start is over.
   */
  final String settled;

  Assignment(Set<TopicPartition> partitions, String settled) {
    this.partitions = Set.copyOf(partitions);
    this.settled = settled;
  }

  private static Assignment of(KafkaSourceEnumState state) {
    // Connector 5 has a whole split where earlier ones have a partition.
    boolean hasSplits = Internals.has(state, "splits");
    Collection<?> all = (Collection<?>) Internals.get(state, hasSplits ? "splits" : "partitions");
    Set<TopicPartition> assigned = all.stream()
        .filter(each -> Internals.call(each, "assignmentStatus") == AssignmentStatus.ASSIGNED)
        .map(each -> hasSplits ? ((KafkaPartitionSplit) Internals.call(each, "split")).getTopicPartition()
            : (TopicPartition) Internals.call(each, "topicPartition"))
        .collect(Collectors.toSet());
    return new Assignment(assigned, state.initialDiscoveryFinished() && assigned.size() == all.size() ? "" : null);
  }

  /** A stored format. It also reads the connector's own, which does not say what was subscribed to. */
  static final class Serializer implements SimpleVersionedSerializer<Assignment> {
    @Override
    public int getVersion() {
      return Bookmark.Serializer.VERSION;
    }

    @Override
    public byte[] serialize(Assignment assignment) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(256);
      out.writeInt(assignment.partitions.size());
      for (TopicPartition partition : assignment.partitions) {
        out.writeUTF(partition.topic());
        out.writeInt(partition.partition());
      }
      if (assignment.settled != null) {
        out.writeUTF(assignment.settled);
      }
      return out.getCopyOfBuffer();
    }

    @Override
    public Assignment deserialize(int version, byte[] bytes) throws IOException {
      if (version != getVersion()) {
        return of(new KafkaSourceEnumStateSerializer().deserialize(version, bytes));
      }
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      Set<TopicPartition> partitions = new HashSet<>();
      for (int left = in.readInt(); left > 0; left--) {
        partitions.add(new TopicPartition(in.readUTF(), in.readInt()));
      }
      return new Assignment(partitions, in.available() > 0 ? in.readUTF() : null);
    }
  }
}
