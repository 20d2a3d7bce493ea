package flinkhudi.restore;

import static flinkhudi.plan.Term.plain;

import flinkhudi.Internals;
import flinkhudi.plan.Widening;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.ListSerializer;
import org.apache.flink.api.java.tuple.Tuple;
import org.apache.flink.api.java.typeutils.runtime.TupleSerializer;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;

/** Turns a stored value into one that an operator's present serializer takes. */
public final class Conversion {
  private Conversion() {
  }

  /**
   * Null where the value has no row that differs.
   *
   * @param origins For each column of a row, where the stored rows have it, or -1. Null for a key, whose columns stay.
   */
  static UnaryOperator<Object> of(TypeSerializer<?> stored, TypeSerializer<?> now, int[] origins) {
    if (stored instanceof RowDataSerializer && now instanceof RowDataSerializer) {
      return ofRow(stored, (RowDataSerializer) now, origins);
    } else if (stored instanceof ListSerializer && now instanceof ListSerializer) {
      UnaryOperator<Object> each = of(inside(stored), inside(now), origins);
      return each == null ? null
          : list -> ((List<?>) list).stream().map(each).collect(Collectors.toCollection(ArrayList::new));
    } else if (stored instanceof TupleSerializer && now instanceof TupleSerializer) {
      UnaryOperator<Object> first = of(inside(stored), inside(now), origins);
      return first == null ? null : value -> {
        Tuple copy = ((Tuple) value).copy();
        copy.setField(first.apply(copy.getField(0)), 0);
        return copy;
      };
    }
    return null;
  }

  private static UnaryOperator<Object> ofRow(TypeSerializer<?> stored, RowDataSerializer now, int[] origins) {
    LogicalType[] before = typesOf(stored);
    LogicalType[] after = typesOf(now);
    int[] same = IntStream.range(0, before.length).toArray();
    int[] from = origins == null ? same : origins;
    boolean fits = from.length == after.length && IntStream.range(0, from.length)
        .allMatch(at -> from[at] < 0
            || from[at] < before.length && Widening.holds(plain(before[from[at]]), plain(after[at])));
    // Flink refuses rows that do not fit, as it would with no conversion.
    if (!fits || Arrays.equals(from, same) && Arrays.equals(before, after)) {
      return null;
    }
    List<RowData.FieldGetter> getters = IntStream.range(0, from.length)
        .mapToObj(at -> from[at] < 0 ? (RowData.FieldGetter) any -> null : getter(before, from[at], after[at]))
        .collect(Collectors.toList());
    return value -> now.toBinaryRow(GenericRowData.ofKind(((RowData) value).getRowKind(),
        getters.stream().map(getter -> getter.getFieldOrNull((RowData) value)).toArray())).copy();
  }

  private static RowData.FieldGetter getter(LogicalType[] stored, int at, LogicalType now) {
    RowData.FieldGetter own = RowData.createFieldGetter(stored[at].copy(true), at);
    return row -> row.isNullAt(at) ? null : widened(own.getFieldOrNull(row), now);
  }

  public static Object widened(Object value, LogicalType type) {
    switch (type.getTypeRoot()) {
      case SMALLINT:
        return ((Number) value).shortValue();
      case INTEGER:
        return ((Number) value).intValue();
      case BIGINT:
        return ((Number) value).longValue();
      case DOUBLE:
        return ((Number) value).doubleValue();
      case DECIMAL:
        DecimalType wider = (DecimalType) type;
        return DecimalData.fromBigDecimal(((DecimalData) value).toBigDecimal(), wider.getPrecision(), wider.getScale());
      default:
        return value;
    }
  }

  static boolean holdsRow(TypeSerializer<?> serializer) {
    return serializer instanceof RowDataSerializer
        || (serializer instanceof ListSerializer || serializer instanceof TupleSerializer)
        && holdsRow(inside(serializer));
  }

  /** Where Flink's operators keep a row with a count or a flag, the row comes first. */
  private static TypeSerializer<?> inside(TypeSerializer<?> container) {
    return container instanceof ListSerializer ? ((ListSerializer<?>) container).getElementSerializer()
        : ((TupleSerializer<?>) container).getFieldSerializers()[0];
  }

  static boolean haveSameBytes(TypeSerializer<?> one, TypeSerializer<?> other) {
    return one instanceof RowDataSerializer && other instanceof RowDataSerializer
        && Stream.of(one, other).map(each -> plain(Arrays.asList(typesOf(each)))).distinct().count() == 1;
  }

  static LogicalType[] typesOf(TypeSerializer<?> rows) {
    return (LogicalType[]) Internals.get(rows, "types");
  }
}
