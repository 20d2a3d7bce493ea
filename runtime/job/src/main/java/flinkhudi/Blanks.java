package flinkhudi;

import java.util.Map;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;

/** Zero, the empty string and 1970: what stands in a NOT NULL column of a delete that carries only its key. */
public final class Blanks {
  private Blanks() {
  }

  /** NULL is blank too. */
  public static boolean isBlank(Object value) {
    if (value instanceof Number) {
      return ((Number) value).doubleValue() == 0;
    } else if (value instanceof TimestampData) {
      return ((TimestampData) value).getMillisecond() == 0;
    } else if (value instanceof DecimalData) {
      return ((DecimalData) value).toBigDecimal().signum() == 0;
    } else if (value instanceof byte[]) {
      return ((byte[]) value).length == 0;
    }
    return value == null || Boolean.FALSE.equals(value) || value instanceof StringData && value.toString().isEmpty();
  }

  /** Null if the type allows it. */
  public static Object of(LogicalType type) {
    if (type.isNullable()) {
      return null;
    } else if (type.is(LogicalTypeFamily.NUMERIC)) {
      return zero(type);
    } else if (type.is(LogicalTypeFamily.CONSTRUCTED)) {
      return nested(type);
    } else if (type.is(LogicalTypeFamily.CHARACTER_STRING)) {
      return StringData.fromString("");
    } else if (type.is(LogicalTypeFamily.BINARY_STRING)) {
      return new byte[0];
    } else if (type.is(LogicalTypeFamily.TIMESTAMP)) {
      return TimestampData.fromEpochMillis(0);
    }
    return type.is(LogicalTypeFamily.DATETIME) ? (Object) 0 : (Object) false;
  }

  private static Object zero(LogicalType type) {
    switch (type.getTypeRoot()) {
      case DECIMAL:
        return DecimalData.zero(((DecimalType) type).getPrecision(), ((DecimalType) type).getScale());
      case TINYINT:
        return (byte) 0;
      case SMALLINT:
        return (short) 0;
      case INTEGER:
        return 0;
      case BIGINT:
        return 0L;
      case FLOAT:
        return 0F;
      default:
        return 0D;
    }
  }

  private static Object nested(LogicalType type) {
    switch (type.getTypeRoot()) {
      case ARRAY:
        return new GenericArrayData(new Object[0]);
      case ROW:
        return GenericRowData.of(type.getChildren().stream().map(Blanks::of).toArray());
      default:
        return new GenericMapData(Map.of());
    }
  }
}
