package flinkhudi.kafka;

import flinkhudi.Errors;
import flinkhudi.Internals;
import flinkhudi.Refusal;
import flinkhudi.kafka.Coordinator.Bookmarks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitState;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.table.data.RowData;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** The connector's reader of one subtask. It gets only bookmarks that the {@link Coordinator} has checked. */
@SuppressWarnings("try")
final class Reader implements SourceReader<RowData, Bookmark> {
  private final SourceReader<RowData, KafkaPartitionSplit> kafka;
  private final SourceReaderContext context;
  private final Subscription source;
  private final BadRecords badRecords;
  private final boolean commits;
  private final List<Bookmark> unchecked = new ArrayList<>();
  private final Map<TopicPartition, Bookmark> bookmarks = new ConcurrentHashMap<>();
  private final NavigableMap<Long, Map<TopicPartition, OffsetAndMetadata>> checkpoints = new TreeMap<>();

  private volatile Map<TopicPartition, OffsetAndMetadata> checkpointed = Map.of();
  private boolean started;

  Reader(SourceReader<RowData, KafkaPartitionSplit> kafka, SourceReaderContext context, Subscription source,
      BadRecords badRecords) {
    this.kafka = kafka;
    this.context = context;
    this.source = source;
    this.badRecords = badRecords;
    commits = (Boolean) Internals.get(kafka, "commitOffsetsOnCheckpoint");
    Properties strict = new Properties();
    // A consumer would otherwise create a deleted topic again.
    strict.put("allow.auto.create.topics", "false");
    strict.putAll(source.client);
    // An offset that is gone fails the task, and its restart finds the gap.
    strict.put("auto.offset.reset", "none");
    KafkaSourceReaderMetrics metrics = (KafkaSourceReaderMetrics) Internals.get(kafka, "kafkaSourceReaderMetrics");
    Supplier<Fetcher> fetcher = () -> new Fetcher(strict, context, metrics, bookmarks, () -> checkpointed);
    Internals.set(Internals.get(kafka, "splitFetcherManager"), "splitReaderFactory", fetcher);
  }

  /** Those that come before the start are restored ones. */
  @Override
  public void addSplits(List<Bookmark> added) {
    if (!started) {
      unchecked.addAll(added);
    } else if (!added.isEmpty()) {
      added.forEach(bookmark -> bookmark.beginFor(source));
      added.forEach(bookmark -> bookmarks.put(bookmark.partition, bookmark));
      kafka.addSplits(added.stream().map(Bookmark::asSplit).collect(Collectors.toList()));
    }
  }

  @Override
  public void start() {
    started = true;
    kafka.start();
    context.sendSourceEventToCoordinator(new Bookmarks(unchecked, null));
  }

  @Override
  public void handleSourceEvents(SourceEvent event) {
    Bookmarks answer = (Bookmarks) event;
    if (answer.refusal != null) {
      throw new Refusal(answer.refusal);
    }
    unchecked.clear();
    addSplits(answer.bookmarks);
  }

  @Override
  public InputStatus pollNext(ReaderOutput<RowData> output) throws Exception {
    try {
      InputStatus status = kafka.pollNext(output);
      if (status == InputStatus.END_OF_INPUT) {
        badRecords.confirm();
      }
      return status;
    } catch (IOException e) {
      throw Errors.refusalIn(e).orElseThrow(() -> e);
    }
  }

  /** Has the skips confirmed before the offsets move past them for good. */
  @Override
  public List<Bookmark> snapshotState(long checkpoint) {
    badRecords.confirm();
    for (Object split : ((Map<?, ?>) Internals.get(kafka, "splitStates")).values()) {
      KafkaPartitionSplitState state = (KafkaPartitionSplitState) Internals.get(split, "state");
      state.setCurrentOffset(Math.max(state.getCurrentOffset(), bookmarks.get(state.getTopicPartition()).offset));
    }
    List<Bookmark> all = new ArrayList<>(unchecked);
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (KafkaPartitionSplit split : kafka.snapshotState(checkpoint)) {
      all.add(bookmarks.get(split.getTopicPartition()).at(split.getStartingOffset()));
      offsets.put(split.getTopicPartition(), new OffsetAndMetadata(split.getStartingOffset()));
    }
    checkpoints.put(checkpoint, commits ? offsets : Map.of());
    return all;
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    checkpointed = checkpoints.getOrDefault(checkpoint, checkpointed);
    checkpoints.headMap(checkpoint, true).clear();
    kafka.notifyCheckpointComplete(checkpoint);
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return kafka.isAvailable();
  }

  @Override
  public void notifyNoMoreSplits() {
    kafka.notifyNoMoreSplits();
  }

  @Override
  public void pauseOrResumeSplits(Collection<String> toPause, Collection<String> toResume) {
    kafka.pauseOrResumeSplits(toPause, toResume);
  }

  @Override
  public void close() throws Exception {
    try {
      kafka.close();
    } finally {
      badRecords.close();
    }
  }
}
