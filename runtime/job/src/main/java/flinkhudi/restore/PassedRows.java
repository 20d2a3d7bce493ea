package flinkhudi.restore;

import flinkhudi.Internals;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.table.runtime.generated.GeneratedClass;

/**
 * The state of a normalization into which Flink 2 has moved a filter. Flink takes each stored row for one that it has
 * passed on. State from Flink 1, or from a time when another query shared the step, has the other rows too. To take one
 * of those back would make a sum wrong, so they are forgotten as they are met.
 */
final class PassedRows<V> implements ValueState<V> {
  private final ValueState<V> stored;
  private final Object function;
  private Object filter;
  private Method apply;

  private PassedRows(ValueState<V> stored, Object function) {
    this.stored = stored;
    this.function = function;
  }

  /** The state as it is, for any other operator. */
  static <V> ValueState<V> of(ValueState<V> stored, Object operator) {
    for (String field : new String[] {"userFunction", "function"}) {
      Object function = Internals.has(operator, field) ? Internals.get(operator, field) : operator;
      GeneratedClass<?> filter = Internals.has(function, "genFilterCondition")
          ? (GeneratedClass<?>) Internals.get(function, "genFilterCondition") : null;
      // A filter that asks its context for the watermark says nothing of a stored row.
      if (filter != null && !filter.getCode().contains("ctx.")) {
        return new PassedRows<>(stored, function);
      }
    }
    return stored;
  }

  @Override
  public V value() throws IOException {
    V row = stored.value();
    if (row == null || passes(row)) {
      return row;
    }
    stored.clear();
    return null;
  }

  private boolean passes(V row) throws IOException {
    if (filter == null) {
      // The function makes it after it has asked for its state.
      filter = Internals.get(function, "filterCondition");
      apply = Arrays.stream(filter.getClass().getMethods()).filter(it -> "apply".equals(it.getName())).findAny().get();
    }
    try {
      return (Boolean) Internals.invoke(apply, filter, null, row);
    } catch (Exception e) {
      throw new IOException("cannot apply the query's filter to a stored row", e);
    }
  }

  @Override
  public void update(V row) throws IOException {
    stored.update(row);
  }

  @Override
  public void clear() {
    stored.clear();
  }
}
