package flinkhudi.write;

import flinkhudi.flink.Operators;
import flinkhudi.flink.Subtask;
import flinkhudi.hudi.HudiCalls;
import flinkhudi.repair.Feed;
import flinkhudi.repair.Repair;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractUdfStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.hudi.configuration.FlinkOptions;

/**
 * Replaces the operator that turns rows into Hudi's records, and passes each row through {@link KeyRules} first, with a
 * state for each key. If it has no state, or the table has commits that the state does not know, it begins by reading
 * the table's keys.
 */
final class KeyOrder<R> extends AbstractUdfStreamOperator<R, MapFunction<RowData, R>>
    implements OneInputStreamOperator<RowData, R>, BoundedOneInput, Triggerable<RowData, VoidNamespace> {
  private static final long serialVersionUID = 1L;
  /** Savepoints hold these names. */
  private static final String KEYS = "keys";
  /** Not every key is there, so an operator that needs them all must not find it. */
  private static final String RECENT_KEYS = "recent-keys";
  private static final String WAITING = "waiting";
  private static final String POSITION = "position";
  private static final long CHECKPOINT = 0;

  private final KeyRules rules;
  private final StoredKeys stored;
  private final KeySelector<RowData, RowData> selector;
  private final boolean hasStateIndex;
  private final boolean namedByValue;
  private final long ttlMillis;

  private transient KeyState.Codec codec;
  private transient ValueState<byte[]> states;
  private transient ListState<String> position;
  /**
   * The keys with a delete or a move that waits for the checkpoint. They are kept as timers, which the state backend
   * can hold on disk, however many there are.
   */
  private transient InternalTimerService<VoidNamespace> waiting;
  /**
   * The key of the last row, if that has begun to wait, and its state. Neither is stored yet, since the row is mostly
   * the old half of an update, whose new half comes next and ends the wait.
   */
  private transient Object heldKey;
  private transient byte[] heldState;
  private transient IndexRecords index;
  private transient Subtask subtask;
  /** Set once the erasures are done, if they were all that it was there for. */
  private transient boolean isIdle;

  KeyOrder(MapFunction<RowData, R> toRecord, KeyRules rules, StoredKeys stored,
      KeySelector<RowData, RowData> selector) {
    super(toRecord);
    this.rules = rules;
    this.stored = stored;
    this.selector = selector;
    hasStateIndex = "FLINK_STATE".equalsIgnoreCase(stored.options.get(FlinkOptions.INDEX_TYPE));
    namedByValue = PartitionPaths.areValues(stored.options);
    double days = hasStateIndex ? stored.options.get(FlinkOptions.INDEX_STATE_TTL) : 0;
    ttlMillis = (long) (days * Duration.ofDays(1).toMillis());
    Operators.alwaysChain(this);
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    ValueStateDescriptor<byte[]> keys =
        new ValueStateDescriptor<>(rules.onlyForErasures ? RECENT_KEYS : KEYS, BytePrimitiveArraySerializer.INSTANCE);
    if (ttlMillis > 0) {
      keys.enableTimeToLive(Operators.ttlOf(Duration.ofMillis(ttlMillis)));
    }
    states = context.getKeyedStateStore().getState(keys);
    position = context.getOperatorStateStore()
        .getUnionListState(new ListStateDescriptor<>(POSITION, StringSerializer.INSTANCE));
  }

  @Override
  public void open() throws Exception {
    super.open();
    subtask = new Subtask(getRuntimeContext());
    codec = new KeyState.Codec(rules.columns, rules.versionAt);
    waiting = getInternalTimerService(WAITING, VoidNamespaceSerializer.INSTANCE, this);
    index = hasStateIndex ? new IndexRecords(stored.options, rules.columns.type) : null;
    if (rules.onlyForErasures) {
      isIdle = haveErasuresEnded();
      return;
    }
    boolean knowsKeys;
    try (Stream<Object> keys = getKeyedStateBackend().getKeys(KEYS, VoidNamespace.INSTANCE)) {
      knowsKeys = keys.findAny().isPresent();
    }
    if (!knowsKeys || stored.hasPassed(position.get())) {
      stored.forEach(this::find);
    }
  }

  private boolean haveErasuresEnded() throws IOException {
    for (Repair repair : Repair.listedFor(stored.options)) {
      if (repair.erases && !repair.isDone()) {
        return false;
      }
    }
    return true;
  }

  private void find(RowData row, String fileId) throws Exception {
    RowData key = selector.getKey(row);
    int owner = KeyGroupRangeAssignment.assignKeyToParallelOperator(key, subtask.maxParallelism, subtask.parallelism);
    if (owner == subtask.index) {
      setCurrentKey(key);
      KeyState state = codec.decode(states.value());
      rules.find(state, row, hasStateIndex ? fileId : null);
      states.update(codec.encode(state));
      locate(row, fileId);
    }
  }

  @Override
  public void processElement(StreamRecord<RowData> element) throws Exception {
    if (isIdle) {
      write(element.getValue(), null);
      return;
    }
    Object key = getCurrentKey();
    boolean isHeld = key.equals(heldKey);
    if (heldKey != null && !isHeld) {
      storeHeld();
      setCurrentKey(key);
    }
    KeyState state = codec.decode(isHeld ? heldState : states.value());
    boolean hasTimer = !isHeld && KeyRules.isWaiting(state);
    boolean isTwice = state.places.size() > 1;
    KeyRules.Writer writer = (row, fileId) -> write(row, isTwice ? fileId : null);
    if (Feed.isRepair(element)) {
      rules.repair(state, element.getValue(), writer);
    } else {
      rules.take(state, element.getValue(), writer);
    }
    heldKey = !hasTimer && KeyRules.isWaiting(state) ? key : null;
    if (heldKey == null) {
      states.update(codec.encode(state));
    } else {
      heldState = codec.encode(state);
    }
  }

  private void storeHeld() throws IOException {
    setCurrentKey(heldKey);
    waiting.registerEventTimeTimer(VoidNamespace.INSTANCE, CHECKPOINT);
    states.update(heldState);
    heldKey = null;
  }

  /** A row that moves into an expired partition is still deleted from its old one. */
  private void write(RowData row, String fileId) throws Exception {
    if (rules.check.isExpired(row)) {
      return;
    }
    locate(row, fileId);
    output.collect(new StreamRecord<>(userFunction.map(row)));
  }

  private Object folderOf(RowData row) throws Exception {
    return namedByValue ? Arrays.asList(rules.columns.get(row, rules.columns.partition))
        : HudiCalls.call(userFunction.map(row), "getPartitionPath");
  }

  @SuppressWarnings("unchecked")
  private void locate(RowData row, String fileId) throws Exception {
    if (index != null && fileId != null) {
      output.collect(new StreamRecord<>((R) index.of(row, fileId)));
    }
  }

  @Override
  public void onEventTime(InternalTimer<RowData, VoidNamespace> timer) throws Exception {
    KeyState state = codec.decode(states.value());
    if (KeyRules.isWaiting(state)) {
      rules.release(state, this::write, this::folderOf);
      states.update(codec.encode(state));
    }
  }

  @Override
  public void onProcessingTime(InternalTimer<RowData, VoidNamespace> timer) {
    throw new IllegalStateException("No such timer is set.");
  }

  /** The timers go by checkpoints, and not by the job's event time. */
  @Override
  public void processWatermark(Watermark mark) {
    output.emitWatermark(mark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
    endInput();
    isIdle = isIdle || rules.onlyForErasures && haveErasuresEnded();
  }

  @Override
  public void endInput() throws Exception {
    if (heldKey != null) {
      storeHeld();
    }
    getTimeServiceManager().orElseThrow().advanceWatermark(new Watermark(CHECKPOINT));
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    position.update(subtask.index == 0 && !rules.onlyForErasures ? List.of(stored.position()) : List.of());
  }
}
