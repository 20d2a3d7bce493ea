package flinkhudi.kafka;

import flinkhudi.Errors;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumerator.PartitionOffsetsRetrieverImpl;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer.PartitionOffsetsRetriever;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Some partitions, as the brokers have them now. */
final class Logs {
  final PartitionOffsetsRetriever offsets;
  final String clusterId;
  /** Both lack a partition that does not exist. */
  final Map<TopicPartition, Long> starts;
  final Map<TopicPartition, Long> ends;

  private final AdminClient admin;
  private final Map<String, TopicDescription> topics = new HashMap<>();
  private final Map<String, Long> tombstoneLives = new HashMap<>();

  Logs(AdminClient admin, String groupId, Collection<TopicPartition> partitions)
      throws ExecutionException, InterruptedException {
    this.admin = admin;
    offsets = new PartitionOffsetsRetrieverImpl(admin, groupId);
    clusterId = Objects.toString(admin.describeCluster().clusterId().get(), "");
    Set<String> names = partitions.stream().map(TopicPartition::topic).collect(Collectors.toSet());
    for (KafkaFuture<TopicDescription> topic : admin.describeTopics(names).topicNameValues().values()) {
      try {
        topics.put(topic.get().name(), topic.get());
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
    Set<TopicPartition> existing = partitions.stream()
        .filter(it -> topics.containsKey(it.topic()) && it.partition() < topics.get(it.topic()).partitions().size())
        .collect(Collectors.toSet());
    starts = offsets.beginningOffsets(existing);
    ends = offsets.endOffsets(existing);
  }

  String topicId(TopicPartition partition) {
    return topics.containsKey(partition.topic()) ? textOf(topics.get(partition.topic()).topicId()) : "";
  }

  /** Empty for the brokers before Kafka 2.8. */
  static String textOf(Uuid id) {
    return id == null || Uuid.ZERO_UUID.equals(id) ? "" : id.toString();
  }

  /** For how many milliseconds compaction is sure to keep a delete. */
  long tombstoneLife(String topic) throws ExecutionException, InterruptedException {
    if (!tombstoneLives.containsKey(topic)) {
      ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
      try {
        Config config = admin.describeConfigs(List.of(resource)).all().get().get(resource);
        tombstoneLives.put(topic, config.get("cleanup.policy").value().contains("compact")
            ? Long.parseLong(config.get("delete.retention.ms").value()) : Long.MAX_VALUE);
      } catch (ExecutionException e) {
        if (Errors.chain(e).stream().noneMatch(AuthorizationException.class::isInstance)) {
          throw e;
        }
        // A reader seldom has the right to see them. An upsert topic is mostly compacted, with Kafka's default.
        tombstoneLives.put(topic, TimeUnit.DAYS.toMillis(1));
      }
    }
    return tombstoneLives.get(topic);
  }
}
