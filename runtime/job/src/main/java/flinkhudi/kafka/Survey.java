package flinkhudi.kafka;

import static org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit.EARLIEST_OFFSET;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.common.TopicPartition;

/**
 * One round of requests to the brokers: it finds the partitions that no reader has, and checks the offsets that readers
 * have restored.
 */
final class Survey {
  /** The new partitions. */
  final List<Bookmark> found = new ArrayList<>();
  /** Where each restored one goes on. It lacks those that are gone. */
  final Map<TopicPartition, Bookmark> verified = new HashMap<>();

  private final Subscription source;
  private final Set<TopicPartition> known;
  private final List<Bookmark> restored;
  private final Predicate<String> wasSubscribed;

  /** @param wasSubscribed Whether the source would have read a topic's partition, had it existed. Null at first. */
  Survey(Subscription source, Set<TopicPartition> known, List<Bookmark> restored, Predicate<String> wasSubscribed) {
    this.source = source;
    this.known = known;
    this.restored = restored;
    this.wasSubscribed = wasSubscribed;
  }

  /** Throws a Refusal at a gap. */
  Survey run(AdminClient admin) throws IOException, ExecutionException, InterruptedException {
    Set<TopicPartition> fresh = new HashSet<>(source.subscriber.getSubscribedTopicPartitions(admin));
    fresh.removeAll(known);
    Set<TopicPartition> all = new HashSet<>(fresh);
    restored.forEach(bookmark -> all.add(bookmark.partition));
    Logs logs = Logs.read(admin, source.client.getProperty("group.id"), all);
    fresh.retainAll(logs.starts.keySet());

    GapCheck gaps = new GapCheck(source, logs);
    Map<TopicPartition, Long> stops = source.stop.getPartitionOffsets(fresh, logs.offsets);
    for (Bookmark start : wasSubscribed == null ? new Starts(source, logs, gaps).of(fresh) : beginnings(fresh)) {
      start.stop = stops.getOrDefault(start.partition, start.stop);
      found.add(gaps.verify(start));
    }
    for (Bookmark bookmark : restored) {
      verified.put(bookmark.partition, gaps.verify(bookmark));
    }
    gaps.conclude();
    return this;
  }

  /**
   * A partition that is added to a topic must be read from offset 0, and anything missing there is a gap. A topic that
   * the user adds is read from its oldest record.
   */
  private List<Bookmark> beginnings(Set<TopicPartition> partitions) {
    return partitions.stream().map(it -> new Bookmark(it, wasSubscribed.test(it.topic()) ? 0 : EARLIEST_OFFSET))
        .collect(Collectors.toList());
  }
}
