package flinkhudi.decode;

import flinkhudi.BadValue;
import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeUtils;

/** A declared type, made ready for reading. It has a scalar, an element or fields. */
final class Shape {
  final LogicalType type;
  final Scalar scalar;
  /** An array's elements or a map's values. */
  final Shape element;
  final List<Shape> fields;
  final List<String> names;
  final FieldNames order;
  /** Whether the fields are a table's columns, whose NOT NULL the source judges. */
  final boolean isTable;
  /** Set for the row of a table that keeps the fields which it does not declare. */
  Rescue rescue;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<String, Integer> lowerCase = new HashMap<>();

  /** {@code column} is the table's column that the type is in, or null for the table's own row. */
  Shape(LogicalType type, Decoding decoding, String column) {
    this.type = type;
    isTable = column == null;
    names = type instanceof RowType ? ((RowType) type).getFieldNames() : List.of();
    fields = names.isEmpty() ? List.of() : ((RowType) type).getFields().stream()
        .map(field -> new Shape(field.getType(), decoding, isTable ? field.getName() : column))
        .collect(Collectors.toList());
    order = type instanceof RowType ? new FieldNames(names) : null;
    for (int at = 0; at < names.size(); at++) {
      positions.put(names.get(at), at);
      lowerCase.put(names.get(at).toLowerCase(Locale.ROOT), at);
    }
    boolean isNested = type.is(LogicalTypeFamily.CONSTRUCTED);
    element = isNested && !(type instanceof RowType) ? new Shape(elementOf(type), decoding, column) : null;
    Scalar own = isNested ? null : scalarOf(type, decoding, column);
    scalar = own != null && decoding.numbers.has(column) ? new DatabaseNumbers(type, own, decoding, column) : own;
  }

  private static LogicalType elementOf(LogicalType type) {
    LogicalType first = type.getChildren().get(0);
    if (type.is(LogicalTypeRoot.ARRAY)) {
      return first;
    }
    if (!first.is(LogicalTypeFamily.CHARACTER_STRING)) {
      throw new ValidationException("A record's maps have strings as keys, so it cannot hold " + type);
    }
    return type.is(LogicalTypeRoot.MAP) ? type.getChildren().get(1) : new IntType(false);
  }

  private static Scalar scalarOf(LogicalType type, Decoding decoding, String column) {
    if (type.is(LogicalTypeFamily.CHARACTER_STRING)) {
      return new Texts.Text(type);
    } else if (type.is(LogicalTypeFamily.BINARY_STRING)) {
      return new Texts.Bytes(type);
    } else if (type.is(LogicalTypeFamily.APPROXIMATE_NUMERIC)) {
      return new Numbers.Floating(type, decoding);
    } else if (type.is(LogicalTypeFamily.TIMESTAMP)) {
      return new Times.Stamp(type, decoding, column);
    } else if (type.is(LogicalTypeFamily.INTEGER_NUMERIC)) {
      return new Numbers.Whole(type);
    }
    switch (type.getTypeRoot()) {
      case BOOLEAN:
        return new Texts.Flag(type);
      case DECIMAL:
        return new Numbers.Fixed((DecimalType) type, decoding);
      case DATE:
        return new Times.Day(type, decoding, column);
      case TIME_WITHOUT_TIME_ZONE:
        return new Times.Clock(type, decoding, column);
      default:
        throw new ValidationException("A record cannot hold " + type);
    }
  }

  boolean rescues(String field) {
    return rescue != null && rescue.wants(field);
  }

  boolean isArray() {
    return type.is(LogicalTypeRoot.ARRAY);
  }

  boolean isMap() {
    return element != null && !isArray();
  }

  /** The field of this very name, or -1. */
  int positionOf(String name) {
    return positions.getOrDefault(name, -1);
  }

  /** Throws if a field that the record lacks differs only in case from one that it has. */
  void requireSameCase(List<String> undeclared, boolean[] found) {
    for (String name : undeclared) {
      Integer at = lowerCase.get(name.toLowerCase(Locale.ROOT));
      if (at != null && !found[at]) {
        throw new BadValue("is missing, and the record has \"" + name + "\", which differs in letter case",
            "Spell the column as the record does.").in(names.get(at));
      }
    }
  }

  static BadValue matchesNone() {
    return new BadValue("has none of the source's columns", "Check the source's format and its columns' names.");
  }

  BadValue unfit(String what) {
    return scalar != null ? scalar.unfit(what)
        : new BadValue((isTable ? "is " : "is declared " + type.getTypeRoot() + ", and holds ") + what);
  }

  /** Flink does not look for NULL in a nested NOT NULL, and would read something else in its place. */
  Object present(Object value) {
    if (value == null && !type.isNullable()) {
      throw new BadValue("holds NULL where it is declared NOT NULL");
    }
    return value;
  }

  /** Flink's generated code casts the array to that of its element's class. */
  GenericArrayData arrayOf(List<Object> elements) {
    Class<?> elementClass = LogicalTypeUtils.toInternalConversionClass(element.type);
    return new GenericArrayData(elements.toArray((Object[]) Array.newInstance(elementClass, elements.size())));
  }

  void put(Map<Object, Object> entries, String key, Object value) {
    int before = entries.size();
    entries.put(Texts.string(key), element.present(value));
    if (entries.size() == before) {
      throw unfit("one key twice");
    }
  }

  GenericRowData complete(GenericRowData row) {
    for (int at = 0; !isTable && at < fields.size(); at++) {
      try {
        fields.get(at).present(row.getField(at));
      } catch (BadValue e) {
        throw e.in(names.get(at));
      }
    }
    return row;
  }
}
