package flinkhudi.restore;

import flinkhudi.Internals;
import flinkhudi.plan.Operator;
import flinkhudi.plan.Operator.Column;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyedBackendSerializationProxy;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot.BackendStateType;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot.CommonSerializerKeys;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.table.runtime.operators.sink.SinkUpsertMaterializer;

/** Prepares a keyed node for stored keys and rows whose columns, or whose NOT NULLs, are not the ones that it has. */
final class StoredRows {
  private StoredRows() {
  }

  /**
   * @param old Null if it is not known. Its columns are then taken to be the same.
   * @param state Null if there is none.
   */
  static void fit(Operator now, Operator old, StreamNode node, OperatorState state) throws IOException {
    Optional<KeyedStateHandle> handle = state == null || !now.computes() ? Optional.empty()
        : state.getStates().stream().flatMap(subtask -> subtask.getManagedKeyedState().stream()).findFirst();
    if (handle.isEmpty() || node.getStateKeySerializer() == null) {
      return;
    }
    List<int[]> origins = IntStream.range(0, now.rows.size())
        .mapToObj(at -> origins((old == null ? now : old).rows.get(at), now.rows.get(at))).collect(Collectors.toList());
    KeyedBackendSerializationProxy<?> header = headerOf(handle.get());
    if (header == null) {
      if (old != null && !idsOf(old).equals(idsOf(now))) {
        throw new IOException("the rows of " + now.name + " cannot be given other columns in the changelog backend");
      }
      return;
    }
    // NOT NULL makes no difference to a key's bytes, but Flink refuses any other serializer for them.
    TypeSerializer<?> key = header.getKeySerializerSnapshot().restoreSerializer();
    if (Conversion.haveSameBytes(key, node.getStateKeySerializer())) {
      node.setStateKeySerializer(key);
    }
    if (!origins.isEmpty()) {
      Migration<?> migration = new Migration<>(operatorOf(node, old, now), statesIn(header), origins);
      migration.setChainingStrategy(node.getOperatorFactory().getChainingStrategy());
      Internals.set(node, "operatorFactory", migration);
    }
  }

  private static StreamOperator<?> operatorOf(StreamNode node, Operator old, Operator now) {
    StreamOperator<?> flinks = ((SimpleOperatorFactory<?>) node.getOperatorFactory()).getOperator();
    return flinks instanceof SinkUpsertMaterializer && old != null
        ? lenient((SinkUpsertMaterializer) flinks, old.rows.get(0), now.rows.get(0)) : flinks;
  }

  private static List<List<String>> idsOf(Operator operator) {
    return operator.rows.stream()
        .map(row -> row.stream().map(column -> column.id + column.type).collect(Collectors.toList()))
        .collect(Collectors.toList());
  }

  /** For each column, where the stored rows have it, or -1. */
  private static int[] origins(List<Column> stored, List<Column> now) {
    return IntStream.range(0, now.size())
        .map(at -> IntStream.concat(IntStream.of(at), IntStream.range(0, stored.size()))
            .filter(place -> place < stored.size() && now.get(at).follows(stored.get(place))).findFirst().orElse(-1))
        .toArray();
  }

  private static StreamOperator<?> lenient(SinkUpsertMaterializer flinks, List<Column> old, List<Column> now) {
    int[] origins = origins(old, now);
    for (int at = 0; at < now.size(); at++) {
      Column before = origins[at] < 0 ? null : old.get(origins[at]);
      now.get(at).edited = before == null || before.edited || !Objects.equals(before.value, now.get(at).value);
    }
    int[] steady = IntStream.range(0, now.size()).filter(at -> !now.get(at).edited).toArray();
    return steady.length == now.size() ? flinks : new LenientMaterializer(flinks, steady);
  }

  /** Null for the changelog state backend. */
  private static KeyedBackendSerializationProxy<?> headerOf(KeyedStateHandle handle) throws IOException {
    Object file =
        handle instanceof IncrementalRemoteKeyedStateHandle ? Internals.get(handle, "metaStateHandle") : handle;
    if (!(file instanceof StreamStateHandle)) {
      return null;
    }
    KeyedBackendSerializationProxy<?> header = new KeyedBackendSerializationProxy<>(StoredRows.class.getClassLoader());
    try (InputStream in = ((StreamStateHandle) file).openInputStream()) {
      header.read(new DataInputViewStreamWrapper(in));
    }
    return header;
  }

  private static Map<String, TypeSerializer<?>> statesIn(KeyedBackendSerializationProxy<?> header) {
    Map<String, TypeSerializer<?>> states = new HashMap<>();
    for (StateMetaInfoSnapshot state : header.getStateMetaInfoSnapshots()) {
      if (state.getBackendStateType() == BackendStateType.KEY_VALUE) {
        states.put(state.getName(),
            state.getTypeSerializerSnapshot(CommonSerializerKeys.VALUE_SERIALIZER).restoreSerializer());
      }
    }
    return states;
  }
}
