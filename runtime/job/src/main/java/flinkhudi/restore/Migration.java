package flinkhudi.restore;

import flinkhudi.Internals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.functions.util.FunctionUtils;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.CompositeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.MapSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.state.KeyedStateFunction;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.AbstractUdfStreamOperator;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;
import org.apache.flink.util.FlinkRuntimeException;

/**
 * Makes one of Flink's operators, whose stored rows may have other columns. Flink cannot change a state's type. So as
 * the operator opens, each such row moves to a new state, whose name has one more "+" at its end. The old state stays
 * behind empty, and after the next checkpoint there is nothing more to move.
 */
final class Migration<T> extends SimpleOperatorFactory<T> {
  private static final long serialVersionUID = 1L;

  /** The serializer of each stored state, by its name. */
  private final HashMap<String, TypeSerializer<?>> stored;
  /** For each input and each of its columns, where the stored rows have it, or -1. */
  private final ArrayList<int[]> origins;

  Migration(StreamOperator<T> operator, Map<String, TypeSerializer<?>> stored, List<int[]> origins) {
    super(operator);
    this.stored = new HashMap<>(stored);
    this.origins = new ArrayList<>(origins);
  }

  @Override
  public <O extends StreamOperator<T>> O createStreamOperator(StreamOperatorParameters<T> parameters) {
    O operator = super.createStreamOperator(parameters);
    Context context =
        new Context((AbstractStreamOperator<?>) operator, parameters.getContainingTask().getEnvironment());
    Internals.set(operator, "runtimeContext", context);
    if (operator instanceof AbstractUdfStreamOperator) {
      FunctionUtils.setFunctionRuntimeContext(((AbstractUdfStreamOperator<?, ?>) operator).getUserFunction(), context);
    }
    return operator;
  }

  /** The operator asks this for its states. */
  private final class Context extends StreamingRuntimeContext {
    private final AbstractStreamOperator<?> operator;

    Context(AbstractStreamOperator<?> operator, Environment task) {
      super(task, task.getAccumulatorRegistry().getUserMap(), operator.getMetricGroup(), operator.getOperatorID(),
          operator.getProcessingTimeService(), null, task.getExternalResourceInfoProvider());
      this.operator = operator;
    }

    @Override
    public <V> ValueState<V> getState(ValueStateDescriptor<V> wanted) {
      return PassedRows.of(migrated(wanted), operator);
    }

    @SuppressWarnings("unchecked")
    private <V> ValueState<V> migrated(ValueStateDescriptor<V> wanted) {
      TypeSerializer<?> old = findStored(wanted);
      UnaryOperator<Object> value =
          old == null ? null : Conversion.of(withoutTtl(old), wanted.getSerializer(), originsOf(wanted));
      if (value == null) {
        return super.getState(wanted);
      }
      ValueStateDescriptor<V> from = new ValueStateDescriptor<>(wanted.getName(), (TypeSerializer<V>) withoutTtl(old));
      ValueState<V> target = super.getState(renamed(wanted, from));
      forEachKey(from, super.getState(from), (key, state) -> {
        V found = state.value();
        target.update(found == null ? null : (V) value.apply(found));
        state.clear();
      });
      return target;
    }

    @Override
    @SuppressWarnings("unchecked")
    public <K, V> MapState<K, V> getMapState(MapStateDescriptor<K, V> wanted) {
      MapSerializer<K, V> old = (MapSerializer<K, V>) findStored(wanted);
      if (old == null) {
        return super.getMapState(wanted);
      }
      TypeSerializer<V> values = (TypeSerializer<V>) withoutTtl(old.getValueSerializer());
      // A join whose input has no key keeps each row as a key, with a count.
      boolean counts = !Conversion.holdsRow(values);
      UnaryOperator<Object> key =
          Conversion.of(old.getKeySerializer(), wanted.getKeySerializer(), counts ? originsOf(wanted) : null);
      UnaryOperator<Object> value = Conversion.of(values, wanted.getValueSerializer(), originsOf(wanted));
      if (key == null && value == null) {
        return super.getMapState(wanted);
      }
      MapStateDescriptor<K, V> from = new MapStateDescriptor<>(wanted.getName(), old.getKeySerializer(), values);
      MapState<K, V> target = super.getMapState(renamed(wanted, from));
      forEachKey(from, super.getMapState(from), (any, state) -> {
        for (Map.Entry<K, V> entry : state.entries()) {
          K now = key == null ? entry.getKey() : (K) key.apply(entry.getKey());
          Object moved = value == null ? entry.getValue() : value.apply(entry.getValue());
          target.put(now, (V) (counts ? sum(moved, target.get(now)) : moved));
        }
        state.clear();
      });
      return target;
    }

    /** Gives {@code wanted} the name under which its rows are stored, and returns their serializer, or null. */
    private TypeSerializer<?> findStored(StateDescriptor<?, ?> wanted) {
      wanted.initializeSerializerUnlessSet(new ExecutionConfig());
      stored.keySet().stream().filter(name -> name.replace("+", "").equals(wanted.getName()))
          .max(Comparator.naturalOrder()).ifPresent(name -> Internals.set(wanted, "name", name));
      return stored.get(wanted.getName());
    }

    private <D extends StateDescriptor<?, ?>> D renamed(D wanted, D from) {
      if (wanted.getTtlConfig().isEnabled()) {
        from.enableTimeToLive(wanted.getTtlConfig());
      }
      Internals.set(wanted, "name", wanted.getName() + "+");
      return wanted;
    }

    private int[] originsOf(StateDescriptor<?, ?> wanted) {
      return origins.get(origins.size() > 1 && wanted.getName().toLowerCase(Locale.ROOT).contains("right") ? 1 : 0);
    }

    /** @param state That of {@code from}, which Flink must have registered before it lists the keys. */
    private <S extends State> void forEachKey(StateDescriptor<S, ?> from, S state, KeyedStateFunction<Object, S> move) {
      try {
        operator.getKeyedStateBackend().applyToAllKeys(VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, from,
            (key, any) -> move.process(key, state));
      } catch (Exception e) {
        throw new FlinkRuntimeException("cannot give the rows of " + from.getName() + " their new columns", e);
      }
    }
  }

  /** Rows that differed only in a column which is gone are now one. An outer join counts their matches too. */
  private static Object sum(Object count, Object other) {
    if (other == null) {
      return count;
    } else if (count instanceof Tuple2) {
      return Tuple2.of(sum(((Tuple2<?, ?>) count).f0, ((Tuple2<?, ?>) other).f0), ((Tuple2<?, ?>) count).f1);
    }
    return (Integer) count + (Integer) other;
  }

  /** With a TTL, Flink stores a time before each value. */
  private static TypeSerializer<?> withoutTtl(TypeSerializer<?> serializer) {
    return serializer instanceof CompositeSerializer
        ? ((TypeSerializer<?>[]) Internals.get(serializer, "fieldSerializers"))[1] : serializer;
  }
}
