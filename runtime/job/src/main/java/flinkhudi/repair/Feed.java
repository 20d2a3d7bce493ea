package flinkhudi.repair;

import flinkhudi.flink.Operators;
import flinkhudi.flink.Subtask;
import flinkhudi.write.RowCheck;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;

/**
 * Passes a table's live rows on, and between them those of its repairs, for half of the time at most. It has no state,
 * so it comes and goes with no effect on a savepoint. After a failure it repeats the parts that were not noted as
 * applied, which changes nothing.
 */
public final class Feed extends AbstractStreamOperator<RowData> implements OneInputStreamOperator<RowData, RowData> {
  /** A repair's rows have this in place of an event time, by which the next operator knows them. */
  private static final long STAMP = Long.MIN_VALUE + 1;
  private static final long serialVersionUID = 1L;
  private static final int ROWS_A_TURN = 1000;

  private final Configuration table;
  private final RowCheck check;

  private transient Subtask subtask;
  private transient List<Repair> unfinished;
  /** The ids of those whose parts this subtask has taken its share of. */
  private transient Set<String> shared;
  private transient Deque<Part> unread;
  private transient List<Step> steps;

  public Feed(Configuration table, RowCheck check) {
    this.table = table;
    this.check = check;
    Operators.alwaysChain(this);
  }

  public static boolean isRepair(StreamRecord<?> element) {
    return element.hasTimestamp() && element.getTimestamp() == STAMP;
  }

  @Override
  public void open() throws Exception {
    super.open();
    subtask = new Subtask(getRuntimeContext());
    unfinished = new ArrayList<>(Repair.listedFor(table));
    shared = new HashSet<>();
    unread = new ArrayDeque<>();
    steps = new ArrayList<>();
  }

  @Override
  public void processElement(StreamRecord<RowData> element) {
    output.collect(element);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    steps.forEach(step -> step.checkpoint = Math.min(step.checkpoint, context.getCheckpointId()));
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    for (Step step : List.copyOf(steps)) {
      if (checkpoint >= step.checkpoint && ++step.completed == 2) {
        step.repair.note(step.note);
        steps.remove(step);
      }
    }
    for (Repair repair : List.copyOf(unfinished)) {
      follow(repair);
    }
  }

  private void follow(Repair repair) throws IOException {
    Optional<String> type = repair.read(Repair.STAGED);
    if (type.isEmpty()) {
      // An erasure also finds the rows that the backfills beside it have brought.
      boolean waits = repair.erases && unfinished.stream().anyMatch(other -> !other.erases);
      if (subtask.index == 0 && !waits && !repair.has(Repair.OPEN)) {
        // The checkpoint that has just ended is the first of two: it has the rows from before the repair.
        steps.add(new Step(repair, Repair.OPEN, 0, 1));
      }
      return;
    }
    List<String> parts = repair.list(Repair.KEYS);
    Set<String> applied = new HashSet<>(repair.list(Repair.APPLIED));
    if (applied.containsAll(parts)) {
      finish(repair);
    } else if (shared.add(repair.id)) {
      boolean isIdle = unread.isEmpty();
      IntStream.range(0, parts.size()).filter(at -> at % subtask.parallelism == subtask.index).mapToObj(parts::get)
          .filter(part -> !applied.contains(part))
          .forEach(part -> unread.add(new Part(repair, part, type.get(), check.columns.type)));
      if (isIdle) {
        takeTurnIn(0);
      }
    }
  }

  private void finish(Repair repair) throws IOException {
    if (subtask.index == 0 && !repair.isDone()) {
      repair.delete(Repair.ROWS);
      repair.note(Repair.DONE);
    }
    unfinished.remove(repair);
  }

  private void takeTurnIn(long millis) {
    if (!unread.isEmpty()) {
      getProcessingTimeService().registerTimer(System.currentTimeMillis() + millis, time -> takeTurn());
    }
  }

  private void takeTurn() throws IOException {
    long began = System.currentTimeMillis();
    Part part = unread.element();
    for (int count = 0; count < ROWS_A_TURN; count++) {
      RowData row = part.next();
      if (row == null) {
        unread.remove().close();
        steps.add(new Step(part.repair, Repair.APPLIED + "/" + part.name, Long.MAX_VALUE, 0));
        break;
      } else if (!check.isExpired(row)) {
        output.collect(new StreamRecord<>(row, STAMP));
      }
    }
    takeTurnIn(System.currentTimeMillis() - began);
  }

  @Override
  public void close() throws Exception {
    if (unread != null && !unread.isEmpty()) {
      unread.element().close();
    }
    super.close();
  }

  /**
   * A note that is due once the table has certain rows. Hudi commits them after the first checkpoint that holds them,
   * and the next checkpoint waits for that.
   */
  private static final class Step {
    final Repair repair;
    final String note;
    /** The first that holds the rows. */
    long checkpoint;
    int completed;

    Step(Repair repair, String note, long checkpoint, int completed) {
      this.repair = repair;
      this.note = note;
      this.checkpoint = checkpoint;
      this.completed = completed;
    }
  }
}
