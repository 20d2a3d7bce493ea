package flinkhudi.kafka;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumStateSerializer;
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
        KafkaSourceEnumState state = new KafkaSourceEnumStateSerializer().deserialize(version, bytes);
        boolean started = state.initialDiscoveryFinished() && state.unassignedInitialPartitions().isEmpty();
        return new Assignment(state.assignedPartitions(), started ? "" : null);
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
