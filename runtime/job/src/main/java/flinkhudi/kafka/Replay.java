package flinkhudi.kafka;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Origin;
import flinkhudi.Refusal;
import flinkhudi.state.SavedOperators;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ArrayNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.flink.streaming.api.transformations.SourceTransformation;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.common.TopicPartition;

/** Reads again, for an audit, the records that a checkpoint of the job has passed and Kafka still has. */
public final class Replay {
  /** What is read of each partition, for the report. */
  public final ArrayNode ranges = Json.MAPPER.createArrayNode();

  private final List<Bookmark> saved;
  private final boolean all;
  private final Set<String> partial = new HashSet<>();

  /** @param all Also the records from before the job began its present query. */
  public Replay(SavedOperators checkpoint, boolean all) throws IOException {
    this.all = all;
    saved = Starts.bookmarksIn(checkpoint);
    saved.sort(Comparator.<Bookmark, String>comparing(it -> it.partition.topic())
        .thenComparing(it -> it.partition.partition()));
  }

  /** Whether every record that the source's topics ever had is read. Known once the source is made. */
  public boolean isWhole(String source) {
    return !partial.contains(source);
  }

  /** Has a {@link CheckedSource} read its ranges. */
  public void limit(Transformation<?> made) {
    CheckedSource source = (CheckedSource) ((SourceTransformation<?, ?, ?>) made).getSource();
    String name = source.subscription.table;
    Map<TopicPartition, Bookmark> ends = new LinkedHashMap<>();
    for (Bookmark end : saved) {
      if (end.source.equals(name) && ends.computeIfAbsent(end.partition, any -> end).offset != end.offset) {
        throw new Refusal("The job reads " + name + " twice, up to different offsets, so its tables have no one place"
            + " in Kafka. Declare a source for each.");
      }
    }
    if (ends.isEmpty() || !ends.values().stream().allMatch(end -> end.query.equals(source.subscription.query))) {
      throw new Refusal("The job has taken no checkpoint of " + name + " as it is deployed now. Try again after one.");
    }
    Properties client = new Properties();
    client.putAll(source.subscription.client);
    try (AdminClient admin = AdminClient.create(client)) {
      Logs logs = Logs.read(admin, null, ends.keySet());
      source.replay(ends.values().stream().map(end -> rangeOf(end, logs)).filter(Objects::nonNull)
          .collect(Collectors.toList()));
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException("cannot look up the partitions of " + name + ": " + Errors.describe(e), e);
    }
  }

  /** Null if Kafka has none of its records. */
  private Bookmark rangeOf(Bookmark end, Logs logs) {
    long to = Math.max(end.offset, 0);
    boolean isSame = logs.starts.containsKey(end.partition) && logs.ends.get(end.partition) >= to
        && !Bookmark.differ(end.topicId, logs.topicId(end.partition));
    long oldest = isSame ? logs.starts.get(end.partition) : to;
    long from = Math.min(to, Math.max(oldest, all ? 0 : end.since));
    ObjectNode range = Json.MAPPER.createObjectNode().put("source", end.source).put("topic", end.partition.topic())
        .put("partition", end.partition.partition()).put("oldest", oldest).put("from", from).put("to", to);
    if (IntStream.range(0, ranges.size()).mapToObj(ranges::get).noneMatch(range::equals)) {
      ranges.add(range);
    }
    if (from > 0) {
      partial.add(end.source);
    }
    // Retention may move the oldest on before its turn comes.
    Bookmark read = end.at(from == oldest ? KafkaPartitionSplit.EARLIEST_OFFSET : from);
    read.stop = to;
    return from < to ? read : null;
  }

  /** The topic and partition of the record that this thread works on, as a number. 0 behind a shuffle. */
  public static int lane() {
    Origin origin = Origin.CURRENT.get();
    return origin instanceof RecordReading ? ((RecordReading) origin).lane() : 0;
  }

  /** Gives each reader its share, at each of its attempts. */
  static final class Enumerator implements SplitEnumerator<Bookmark, Assignment> {
    private final SplitEnumeratorContext<Bookmark> context;
    private final List<Bookmark> ranges;

    Enumerator(SplitEnumeratorContext<Bookmark> context, List<Bookmark> ranges) {
      this.context = context;
      this.ranges = ranges;
    }

    @Override
    public void addReader(int reader) {
      for (int at = reader; at < ranges.size(); at += context.currentParallelism()) {
        context.assignSplit(ranges.get(at), reader);
      }
      context.signalNoMoreSplits(reader);
    }

    @Override
    public void start() {
    }

    @Override
    public void handleSplitRequest(int reader, String host) {
    }

    @Override
    public void addSplitsBack(List<Bookmark> splits, int reader) {
    }

    @Override
    public Assignment snapshotState(long checkpoint) {
      throw new IllegalStateException("An audit takes no checkpoints.");
    }

    @Override
    public void close() {
    }
  }
}
