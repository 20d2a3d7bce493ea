package flinkhudi.nested;

import flinkhudi.Refusal;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.apache.flink.table.types.logical.utils.LogicalTypeUtils;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** Turns Parquet's values into Flink's, in each of the forms that Hudi's writers give them. */
final class ParquetValues {
  private static final long JULIAN_1970 = 2_440_588;

  /** Reads a row from its group. */
  interface RowReader {
    RowData read(Group group);
  }

  /** Reads one repetition of one of a group's fields. */
  private interface Reader {
    Object read(Group group, int field, int index);
  }

  private ParquetValues() {
  }

  static RowReader rowOf(GroupType stored, RowType wanted) {
    List<Function<Group, Object>> fields = wanted.getFields().stream()
        .map(field -> stored.containsField(field.getName())
            ? optional(stored, stored.getFieldIndex(field.getName()), field.getType())
            : (Function<Group, Object>) group -> null)
        .collect(Collectors.toList());
    return group -> {
      GenericRowData row = new GenericRowData(fields.size());
      for (int at = 0; at < fields.size(); at++) {
        row.setField(at, fields.get(at).apply(group));
      }
      return row;
    };
  }

  private static Function<Group, Object> optional(GroupType parent, int field, LogicalType type) {
    Reader reader = readerOf(parent.getType(field), type);
    return group -> group.getFieldRepetitionCount(field) == 0 ? null : reader.read(group, field, 0);
  }

  private static Reader readerOf(Type stored, LogicalType type) {
    switch (type.getTypeRoot()) {
      case ROW:
        RowReader row = rowOf(stored.asGroupType(), (RowType) type);
        return (group, field, index) -> row.read(group.getGroup(field, index));
      case ARRAY:
        return array(stored.asGroupType(), type.getChildren().get(0));
      case MAP:
      case MULTISET:
        return map(stored.asGroupType().getType(0).asGroupType(), type.getChildren());
      case DECIMAL:
        return decimal(stored, (DecimalType) type);
      case CHAR:
      case VARCHAR:
        return (group, field, index) -> StringData.fromBytes(group.getBinary(field, index).getBytes());
      case BINARY:
      case VARBINARY:
        return (group, field, index) -> group.getBinary(field, index).getBytes();
      case BOOLEAN:
        return Group::getBoolean;
      default:
        return type.is(LogicalTypeFamily.TIMESTAMP) ? timestamp(stored, type) : number(stored, type);
    }
  }

  /** In the old form the repeated field is the element, and is named "array". In the standard one it holds that. */
  private static Reader array(GroupType list, LogicalType element) {
    Type repeated = list.getType(0);
    Reader each;
    if (repeated.isPrimitive() || "array".equals(repeated.getName())) {
      each = readerOf(repeated, element);
    } else {
      Function<Group, Object> held = optional(repeated.asGroupType(), 0, element);
      each = (group, field, index) -> held.apply(group.getGroup(field, index));
    }
    Class<?> elementClass = LogicalTypeUtils.toInternalConversionClass(element);
    return (group, field, index) -> {
      Group items = group.getGroup(field, index);
      Object[] elements = (Object[]) Array.newInstance(elementClass, items.getFieldRepetitionCount(0));
      for (int at = 0; at < elements.length; at++) {
        elements[at] = each.read(items, 0, at);
      }
      return new GenericArrayData(elements);
    };
  }

  private static Reader map(GroupType entry, List<LogicalType> types) {
    Function<Group, Object> key = optional(entry, 0, types.get(0));
    Function<Group, Object> value = optional(entry, 1, types.size() > 1 ? types.get(1) : new IntType());
    return (group, field, index) -> {
      Group items = group.getGroup(field, index);
      Map<Object, Object> entries = new HashMap<>();
      for (int at = 0; at < items.getFieldRepetitionCount(0); at++) {
        entries.put(key.apply(items.getGroup(0, at)), value.apply(items.getGroup(0, at)));
      }
      return new GenericMapData(entries);
    };
  }

  private static Reader decimal(Type stored, DecimalType type) {
    int scale = ((DecimalLogicalTypeAnnotation) stored.getLogicalTypeAnnotation()).getScale();
    Reader raw = raw(stored);
    return (group, field, index) -> {
      Object value = raw.read(group, field, index);
      BigInteger unscaled =
          value instanceof Number ? BigInteger.valueOf(((Number) value).longValue()) : new BigInteger((byte[]) value);
      DecimalData exact =
          DecimalData.fromBigDecimal(new BigDecimal(unscaled, scale), type.getPrecision(), type.getScale());
      if (exact == null) {
        throw new Refusal("The column " + stored.getName() + " has a number that is too long for " + type
            + ". Declare the column as the table now has it.");
      }
      return exact;
    };
  }

  private static Reader timestamp(Type stored, LogicalType type) {
    if (stored.asPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
      return (group, field, index) -> {
        NanoTime time = NanoTime.fromBinary(group.getInt96(field, index));
        return TimestampData.fromInstant(
            Instant.EPOCH.plus(time.getJulianDay() - JULIAN_1970, ChronoUnit.DAYS).plusNanos(time.getTimeOfDayNanos()));
      };
    }
    // Hudi 0.14's Parquet has no annotation for a TIMESTAMP_LTZ.
    ChronoUnit declared = LogicalTypeChecks.getPrecision(type) <= 3 ? ChronoUnit.MILLIS : ChronoUnit.MICROS;
    ChronoUnit unit = stored.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation
        ? ChronoUnit.valueOf(((TimestampLogicalTypeAnnotation) stored.getLogicalTypeAnnotation()).getUnit().name())
        : declared;
    return (group, field, index) -> TimestampData.fromInstant(Instant.EPOCH.plus(group.getLong(field, index), unit));
  }

  /** A file may be older than a widening of its column. */
  private static Reader number(Type stored, LogicalType type) {
    Reader raw = raw(stored);
    switch (type.getTypeRoot()) {
      case TINYINT:
        return (group, field, index) -> ((Number) raw.read(group, field, index)).byteValue();
      case SMALLINT:
        return (group, field, index) -> ((Number) raw.read(group, field, index)).shortValue();
      case BIGINT:
        return (group, field, index) -> ((Number) raw.read(group, field, index)).longValue();
      case FLOAT:
        return (group, field, index) -> ((Number) raw.read(group, field, index)).floatValue();
      case DOUBLE:
        return (group, field, index) -> ((Number) raw.read(group, field, index)).doubleValue();
      default:
        return Group::getInteger;
    }
  }

  private static Reader raw(Type stored) {
    switch (stored.asPrimitiveType().getPrimitiveTypeName()) {
      case INT32:
        return Group::getInteger;
      case INT64:
        return Group::getLong;
      case FLOAT:
        return Group::getFloat;
      case DOUBLE:
        return Group::getDouble;
      default:
        return (group, field, index) -> group.getBinary(field, index).getBytes();
    }
  }
}
