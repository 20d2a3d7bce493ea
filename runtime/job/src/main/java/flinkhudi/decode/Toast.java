package flinkhudi.decode;

import flinkhudi.BadValue;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.binary.BinaryStringData;

/** PostgreSQL does not log a large value that an update leaves as it was, and Debezium sends a placeholder for it. */
final class Toast {
  private static final String TEXT = "__debezium_unavailable_value";
  private static final byte[] BYTES = TEXT.getBytes(StandardCharsets.UTF_8);
  private static final String HSTORE = "{\"" + TEXT + "\":\"" + TEXT + "\"}";
  private static final Set<String> ELEMENTS = Set.of(TEXT, UUID.nameUUIDFromBytes(BYTES).toString());

  private Toast() {
  }

  /** Takes each such value from the old row, which has it under REPLICA IDENTITY FULL. */
  static void restore(GenericRowData after, GenericRowData before) {
    for (int at = 0; at < after.getArity(); at++) {
      if (isPlaceholder(after.getField(at)) && !before.isNullAt(at)) {
        after.setField(at, before.getField(at));
      }
    }
  }

  static void requireNone(GenericRowData row, Shape table) {
    for (int at = 0; at < row.getArity(); at++) {
      if (isPlaceholder(row.getField(at))) {
        throw BadValue.unsettled("holds Debezium's placeholder for an unchanged TOAST value, not the value",
            Changes.LOG_OLD_ROWS).in(table.names.get(at));
      }
    }
  }

  private static boolean isPlaceholder(Object value) {
    // Every value comes here, and a test for a class is much faster than one for an interface.
    if (value instanceof BinaryStringData) {
      String text = value.toString();
      return TEXT.equals(text) || HSTORE.equals(text);
    } else if (value instanceof GenericArrayData) {
      return isPlaceholderArray(((GenericArrayData) value).toObjectArray());
    } else if (value instanceof GenericMapData) {
      return ((GenericMapData) value).size() == 1 && ((GenericMapData) value).get(StringData.fromString(TEXT)) != null;
    }
    return value instanceof byte[] && Arrays.equals((byte[]) value, BYTES);
  }

  /** An array of numbers gets the placeholder's bytes. */
  private static boolean isPlaceholderArray(Object[] elements) {
    if (elements.length == 1) {
      return isPlaceholder(elements[0])
          || elements[0] instanceof StringData && ELEMENTS.contains(elements[0].toString());
    }
    return elements.length == BYTES.length && IntStream.range(0, BYTES.length)
        .allMatch(at -> elements[at] instanceof Number && ((Number) elements[at]).longValue() == BYTES[at]);
  }
}
