package flinkhudi.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.MapData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;

/**
 * 64 bits that stand for some of a row's values, in whichever form Flink holds them. A repair stores those of its keys,
 * so no release may change them.
 */
public final class RowHash implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long OF_NULL = 0x9e3779b97f4a7c15L;

  private final LogicalType[] types;
  private final RowData.FieldGetter[] getters;

  public RowHash(RowType row, int[] positions) {
    types = Arrays.stream(positions).mapToObj(row::getTypeAt).toArray(LogicalType[]::new);
    getters = Arrays.stream(positions).mapToObj(at -> RowData.createFieldGetter(row.getTypeAt(at).copy(true), at))
        .toArray(RowData.FieldGetter[]::new);
  }

  public long of(RowData row) {
    long hash = 0;
    for (int at = 0; at < types.length; at++) {
      hash = mix(hash, of(getters[at].getFieldOrNull(row), types[at]));
    }
    return hash;
  }

  private static long of(Object value, LogicalType type) {
    List<LogicalType> inner = type.getChildren();
    if (value instanceof RowData) {
      return new RowHash((RowType) type, IntStream.range(0, inner.size()).toArray()).of((RowData) value);
    } else if (value instanceof ArrayData) {
      return Arrays.stream(each((ArrayData) value, inner.get(0))).reduce(0, RowHash::mix);
    } else if (value instanceof MapData) {
      long[] keys = each(((MapData) value).keyArray(), inner.get(0));
      long[] values = each(((MapData) value).valueArray(), inner.size() > 1 ? inner.get(1) : new IntType());
      // A map has no order.
      return IntStream.range(0, keys.length).mapToLong(at -> mix(keys[at], values[at])).sum();
    }
    return value == null ? OF_NULL : ofScalar(value);
  }

  private static long[] each(ArrayData array, LogicalType type) {
    ArrayData.ElementGetter getter = ArrayData.createElementGetter(type.copy(true));
    return IntStream.range(0, array.size()).mapToLong(at -> of(getter.getElementOrNull(array, at), type)).toArray();
  }

  private static long ofScalar(Object value) {
    if (value instanceof StringData) {
      return ofBytes(((StringData) value).toBytes());
    } else if (value instanceof TimestampData) {
      return mix(((TimestampData) value).getMillisecond(), ((TimestampData) value).getNanoOfMillisecond());
    } else if (value instanceof DecimalData) {
      return ofBytes(((DecimalData) value).toUnscaledBytes());
    } else if (value instanceof Double || value instanceof Float) {
      return Double.doubleToLongBits(((Number) value).doubleValue());
    } else if (value instanceof Boolean) {
      return (Boolean) value ? 1 : 0;
    }
    return value instanceof Number ? ((Number) value).longValue() : ofBytes((byte[]) value);
  }

  /** FNV-1a. */
  private static long ofBytes(byte[] bytes) {
    long hash = 0xcbf29ce484222325L;
    for (byte each : bytes) {
      hash = (hash ^ each & 0xff) * 0x100000001b3L;
    }
    return hash;
  }

  /** SplitMix64's last step, which gives each number another. */
  private static long mix(long hash, long more) {
    long mixed = hash * 31 + more + OF_NULL;
    mixed = (mixed ^ mixed >>> 30) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ mixed >>> 27) * 0x94d049bb133111ebL;
    return mixed ^ mixed >>> 31;
  }
}
