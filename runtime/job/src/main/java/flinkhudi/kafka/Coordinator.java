package flinkhudi.kafka;

import flinkhudi.Errors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.common.TopicPartition;

/**
 * Hands a source's partitions to its readers, in the place of the connector's enumerator. A reader that is restored
 * sends its bookmarks here, and reads nothing until they have passed a {@link Survey} together with all the others.
 * Flink calls every method in one thread.
 */
final class Coordinator implements SplitEnumerator<Bookmark, Assignment> {
  private final Subscription source;
  private final SplitEnumeratorContext<Bookmark> context;
  private final boolean bounded;
  private final Set<TopicPartition> assigned = new HashSet<>();
  private final Map<TopicPartition, Bookmark> unassigned = new HashMap<>();
  /** The readers that have yet to send their bookmarks, and the bookmarks that have had no answer. */
  private final Set<Integer> awaited = new HashSet<>();
  private final Map<Integer, List<Bookmark>> restored = new HashMap<>();
  private final Set<String> restoredTopics = new HashSet<>();

  private AdminClient admin;
  /** As in the last completed checkpoint. */
  private String settled;
  private long settlingCheckpoint = Long.MAX_VALUE;
  private boolean hasCheckpoints;
  /** Counts the readers' restarts, each of which outdates a survey that is under way. */
  private int round;
  private boolean surveying;
  /** Whether a survey has ended since the last restart, and what it has refused. */
  private boolean surveyed;
  private String refusal;

  /** @param saved Null for a source with no state. */
  Coordinator(Subscription source, SplitEnumeratorContext<Bookmark> context, boolean bounded, Assignment saved) {
    this.source = source;
    this.context = context;
    this.bounded = bounded;
    if (saved != null) {
      hasCheckpoints = true;
      settled = saved.settled;
      assigned.addAll(saved.partitions);
      assigned.forEach(partition -> restoredTopics.add(partition.topic()));
      IntStream.range(0, context.currentParallelism()).forEach(awaited::add);
    }
  }

  @Override
  public void start() {
    Properties client = new Properties();
    client.putAll(source.client);
    client.put("client.id", client.getProperty(KafkaSourceOptions.CLIENT_ID_PREFIX.key()) + "-enumerator-admin-client");
    admin = AdminClient.create(client);
    long interval =
        KafkaSourceOptions.getOption(client, KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS, Long::parseLong);
    if (interval > 0 && !bounded) {
      context.callAsync(() -> null, (nothing, error) -> survey(), interval, interval);
    }
    survey();
  }

  private void survey() {
    if (surveying || !awaited.isEmpty()) {
      return;
    }
    Set<TopicPartition> known = new HashSet<>(assigned);
    known.addAll(unassigned.keySet());
    List<Bookmark> toVerify = restored.values().stream().flatMap(List::stream).collect(Collectors.toList());
    Predicate<String> wasSubscribed = source.id.equals(settled) ? topic -> true : restoredTopics::contains;
    Survey survey = new Survey(source, known, toVerify, settled == null ? null : wasSubscribed);
    int begunIn = round;
    surveying = true;
    context.callAsync(() -> survey.run(admin), (result, error) -> {
      surveying = false;
      if (begunIn == round) {
        conclude(result, error);
      } else {
        survey();
      }
    });
  }

  private void conclude(Survey survey, Throwable error) {
    surveyed = true;
    refusal = error == null ? null : Errors.refusalIn(error).map(Throwable::getMessage).orElseThrow(
        () -> new FlinkRuntimeException("cannot look up the partitions of the source " + source.table, error));
    if (refusal == null) {
      survey.found.forEach(bookmark -> unassigned.put(bookmark.partition, bookmark));
      assigned.removeIf(it -> survey.verified.containsKey(it) && survey.verified.get(it) == null);
      restored.forEach((reader, bookmarks) -> context.sendEventToSourceReader(reader, new Bookmarks(bookmarks.stream()
          .map(it -> survey.verified.get(it.partition)).filter(Objects::nonNull).collect(Collectors.toList()), null)));
      restored.clear();
    }
    context.registeredReaders().keySet().forEach(this::addReader);
  }

  /** The readers throw a refusal, since the operator shows a task's error, and buries a coordinator's in its causes. */
  @Override
  public void addReader(int reader) {
    if (!surveyed) {
      return;
    }
    if (refusal != null) {
      context.sendEventToSourceReader(reader, new Bookmarks(List.of(), refusal));
      return;
    }
    for (Bookmark bookmark : new ArrayList<>(unassigned.values())) {
      if (ownerOf(bookmark.partition) == reader) {
        context.assignSplit(unassigned.remove(bookmark.partition), reader);
        assigned.add(bookmark.partition);
      }
    }
    if (bounded) {
      context.signalNoMoreSplits(reader);
    }
  }

  /** A topic's partitions go to the readers in turn, and each topic begins at another one. */
  private int ownerOf(TopicPartition partition) {
    return Math.floorMod((long) partition.topic().hashCode() + partition.partition(), context.currentParallelism());
  }

  /** Flink calls this for each reader that restarts. What no checkpoint has is found again. */
  @Override
  public void addSplitsBack(List<Bookmark> bookmarks, int reader) {
    bookmarks.forEach(bookmark -> assigned.remove(bookmark.partition));
    restored.remove(reader);
    round++;
    surveyed = false;
    // A batch job's readers restore nothing, and may not all run at once.
    if (hasCheckpoints) {
      awaited.add(reader);
    }
    survey();
  }

  @Override
  public void handleSourceEvent(int reader, SourceEvent event) {
    if (awaited.remove(reader)) {
      restored.put(reader, ((Bookmarks) event).bookmarks);
      survey();
    }
  }

  @Override
  public void handleSplitRequest(int reader, String host) {
  }

  @Override
  public Assignment snapshotState(long checkpoint) {
    hasCheckpoints = true;
    boolean settles = surveyed && refusal == null && unassigned.isEmpty();
    settlingCheckpoint = settles ? Math.min(checkpoint, settlingCheckpoint) : Long.MAX_VALUE;
    return new Assignment(assigned, settles ? source.id : settled);
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws IOException {
    if (checkpoint >= settlingCheckpoint) {
      settled = source.id;
      source.firstStart.release();
    }
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close();
    }
  }

  /** A reader's restored bookmarks, and the answer to them: where to go on, or why not. */
  static final class Bookmarks implements SourceEvent {
    private static final long serialVersionUID = 1L;

    final List<Bookmark> bookmarks;
    final String refusal;

    Bookmarks(List<Bookmark> bookmarks, String refusal) {
      this.bookmarks = new ArrayList<>(bookmarks);
      this.refusal = refusal;
    }
  }
}
