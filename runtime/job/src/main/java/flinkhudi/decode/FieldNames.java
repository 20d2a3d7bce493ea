package flinkhudi.decode;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonToken;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.io.SerializedString;

/**
 * Reads the names in objects of one kind. A producer writes them in the same order each time, and Jackson confirms an
 * expected name much faster than it looks one up.
 */
final class FieldNames {
  /** Of the names that are not wanted. A producer may use data as names. */
  private static final int MAX_REMEMBERED = 1000;

  private final Field start = new Field("", -1);
  private final Map<String, Field> known = new HashMap<>();
  private final int limit;

  /** A name that has been met, or is wanted. */
  static final class Field {
    final String name;
    /** Among the wanted names, or -1. */
    final int position;
    private final SerializedString written;
    private Field follower;

    Field(String name, int position) {
      this.name = name;
      this.position = position;
      written = new SerializedString(StandardCharsets.UTF_8.newEncoder().canEncode(name) ? name : "");
    }
  }

  FieldNames(List<String> wanted) {
    wanted.forEach(name -> known.put(name, new Field(name, wanted.indexOf(name))));
    limit = wanted.size() + MAX_REMEMBERED;
  }

  Field first(JsonParser parser) throws IOException {
    return after(start, parser);
  }

  /** Moves the parser to the next field's value. Null at the object's end. */
  Field after(Field last, JsonParser parser) throws IOException {
    Field field = last.follower;
    if (field == null) {
      parser.nextToken();
    }
    if (field == null || !parser.nextFieldName(field.written)) {
      if (!parser.hasToken(JsonToken.FIELD_NAME)) {
        return null;
      }
      field = met(parser.currentName(), last);
    }
    parser.nextToken();
    return field;
  }

  private Field met(String name, Field last) {
    Field field = known.get(name);
    if (field == null) {
      field = new Field(name, -1);
      if (known.size() >= limit) {
        return field;
      }
      known.put(name, field);
    }
    last.follower = name.equals(field.written.getValue()) ? field : null;
    return field;
  }
}
