package flinkhudi.kafka;

import flinkhudi.Internals;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaPartitionSplitReader;
import org.apache.kafka.clients.Metadata;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.internals.SubscriptionState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.LoggerFactory;

/**
 * The connector's consumer of one reader, which also keeps the reader's bookmarks. The connector itself only notes the
 * last record. That leaves an offset before a transaction's marker, which would look like a gap once it has expired.
 */
final class Fetcher extends KafkaPartitionSplitReader {
  private static final Duration LAST_COMMIT = Duration.ofSeconds(5);

  private final Map<TopicPartition, Bookmark> bookmarks;
  private final Supplier<Map<TopicPartition, OffsetAndMetadata>> checkpointed;
  private final Consumer<?, ?> kafka = (Consumer<?, ?>) Internals.get(this, "consumer");
  private final Object inner = Internals.has(kafka, "delegate") ? Internals.get(kafka, "delegate") : kafka;
  // The consumer's own methods for these may wait for the brokers.
  private final SubscriptionState positions = (SubscriptionState) Internals.get(inner, "subscriptions");
  private final Metadata metadata = (Metadata) Internals.get(inner, "metadata");
  private final IsolationLevel isolation = (IsolationLevel) Internals.get(inner, "isolationLevel");
  private final Set<TopicPartition> ended = new HashSet<>();

  /** @param bookmarks Shared with the reader's thread, which alone changes them. */
  Fetcher(Properties client, SourceReaderContext context, KafkaSourceReaderMetrics metrics,
      Map<TopicPartition, Bookmark> bookmarks, Supplier<Map<TopicPartition, OffsetAndMetadata>> checkpointed) {
    super(client, context, metrics);
    this.bookmarks = bookmarks;
    this.checkpointed = checkpointed;
  }

  @Override
  public RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetch() throws IOException {
    Batch batch = new Batch(super.fetch());
    for (TopicPartition partition : kafka.assignment()) {
      Bookmark bookmark = bookmarks.get(partition);
      if (Bookmark.differ(bookmark.topicId, Logs.textOf(metadata.topicIds().get(partition.topic())))) {
        throw new IOException("The topic " + partition.topic() + " is no longer the one that the source has read.");
      }
      SubscriptionState.FetchPosition position = positions.position(partition);
      if (position == null) {
        continue;
      }
      Bookmark reached = bookmark.at(position.offset);
      boolean atEnd = Long.valueOf(0).equals(positions.partitionLag(partition, isolation));
      reached.exhausted = atEnd && metadata.fetch().partition(partition) == null;
      reached.caughtUpAt = atEnd ? System.currentTimeMillis() : 0;
      batch.reached.add(reached);
      // Connector 3.1 waits for ever for a record at the last offset, where there may be a marker.
      if (bookmark.stop >= 0 && position.offset >= bookmark.stop && ended.add(partition)) {
        kafka.pause(List.of(partition));
        batch.finishedSplits().add(bookmark.splitId());
      }
    }
    return batch;
  }

  /** The connector commits in the background, and so may not have when a job stops right after its savepoint. */
  @Override
  public void close() throws Exception {
    try {
      commitLast();
    } catch (KafkaException e) {
      LoggerFactory.getLogger(Fetcher.class)
          .warn("The group lacks the offsets of the last checkpoint: {}", e.toString());
    } finally {
      super.close();
    }
  }

  private void commitLast() {
    try {
      if (!checkpointed.get().isEmpty()) {
        kafka.commitSync(checkpointed.get(), LAST_COMMIT);
      }
    } catch (WakeupException e) {
      // The call that was meant to end the last poll.
      commitLast();
    }
  }

  private final class Batch implements RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> {
    private final RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> records;
    private final List<Bookmark> reached = new ArrayList<>();

    Batch(RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> records) {
      this.records = records;
    }

    @Override
    public String nextSplit() {
      return records.nextSplit();
    }

    @Override
    public ConsumerRecord<byte[], byte[]> nextRecordFromSplit() {
      return records.nextRecordFromSplit();
    }

    @Override
    public Set<String> finishedSplits() {
      return records.finishedSplits();
    }

    /** The reader's thread calls this when it has passed on every record. */
    @Override
    public void recycle() {
      for (Bookmark bookmark : reached) {
        bookmark.caughtUpAt = Math.max(bookmark.caughtUpAt, bookmarks.get(bookmark.partition).caughtUpAt);
        bookmarks.put(bookmark.partition, bookmark);
      }
    }
  }
}
