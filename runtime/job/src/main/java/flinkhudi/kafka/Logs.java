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

  private final Map<String, String> topicIds;
  private final TombstoneLives lives;
  private final Map<String, Long> knownLives = new HashMap<>();

  /** Finds for how many milliseconds a topic's compaction is sure to keep a delete. */
  interface TombstoneLives {
    long of(String topic) throws ExecutionException, InterruptedException;
  }

  Logs(PartitionOffsetsRetriever offsets, String clusterId, Map<String, String> topicIds, Set<TopicPartition> existing,
      TombstoneLives lives) {
    this.offsets = offsets;
    this.clusterId = clusterId;
    this.topicIds = topicIds;
    this.lives = lives;
    starts = offsets.beginningOffsets(existing);
    ends = offsets.endOffsets(existing);
  }

  static Logs read(AdminClient admin, String groupId, Collection<TopicPartition> partitions)
      throws ExecutionException, InterruptedException {
    String clusterId = Objects.toString(admin.describeCluster().clusterId().get(), "");
    Set<String> names = partitions.stream().map(TopicPartition::topic).collect(Collectors.toSet());
    Map<String, TopicDescription> topics = new HashMap<>();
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
    Map<String, String> topicIds =
        topics.values().stream().collect(Collectors.toMap(TopicDescription::name, topic -> textOf(topic.topicId())));
    return new Logs(new PartitionOffsetsRetrieverImpl(admin, groupId), clusterId, topicIds, existing,
        topic -> readTombstoneLife(admin, topic));
  }

  String topicId(TopicPartition partition) {
    return topicIds.getOrDefault(partition.topic(), "");
  }

  /** Empty for the brokers before Kafka 2.8. */
  static String textOf(Uuid id) {
    return id == null || Uuid.ZERO_UUID.equals(id) ? "" : id.toString();
  }

  long tombstoneLife(String topic) throws ExecutionException, InterruptedException {
    if (!knownLives.containsKey(topic)) {
      knownLives.put(topic, lives.of(topic));
    }
    return knownLives.get(topic);
  }

  private static long readTombstoneLife(AdminClient admin, String topic)
      throws ExecutionException, InterruptedException {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try {
      Config config = admin.describeConfigs(List.of(resource)).all().get().get(resource);
      return config.get("cleanup.policy").value().contains("compact")
          ? Long.parseLong(config.get("delete.retention.ms").value()) : Long.MAX_VALUE;
    } catch (ExecutionException e) {
      if (Errors.chain(e).stream().noneMatch(AuthorizationException.class::isInstance)) {
        throw e;
      }
      // A consumer seldom may read a topic's settings. Most upsert topics are compacted, with Kafka's default of a day.
      return TimeUnit.DAYS.toMillis(1);
    }
  }
}
