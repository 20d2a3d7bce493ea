package flinkhudi.decode;

import flinkhudi.BadValue;
import flinkhudi.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonFactory;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonGenerator;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonToken;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.json.JsonReadFeature;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;

/** Reads values straight from Jackson's tokens, which alone have a number's digits as they were written. */
final class JsonRows {
  static final JsonFactory JSON = JsonFactory.builder()
      .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private static final int DIGITS_OF_ANY_LONG = 18;

  private final boolean needsAllFields;
  /** CSV writes a nested row as it writes an array. */
  private final boolean rowsAreLists;

  JsonRows(boolean needsAllFields, boolean rowsAreLists) {
    this.needsAllFields = needsAllFields;
    this.rowsAreLists = rowsAreLists;
  }

  static void requireEnd(JsonParser parser) throws IOException {
    if (parser.nextToken() != null) {
      throw new BadValue("goes on after its first row", "Have the producer send each row as a message of its own.");
    }
  }

  /** A table's row, from the value that the parser is at. Null if it has fields and none is a column. */
  GenericRowData row(JsonParser parser, Shape table, Meaning meaning) throws IOException {
    GenericRowData row = new GenericRowData(table.fields.size());
    return fill(row, parser, table, meaning) ? row : null;
  }

  /** Sets the fields that the object has. Returns false if it has fields, and none of them is declared. */
  boolean fill(GenericRowData row, JsonParser parser, Shape shape, Meaning meaning) throws IOException {
    if (!parser.isExpectedStartObjectToken()) {
      throw shape.unfit(kindOf(parser.currentToken()));
    }
    boolean[] found = new boolean[row.getArity()];
    int count = 0;
    List<String> undeclared = new ArrayList<>();
    for (FieldNames.Field each = shape.order.first(parser); each != null; each = shape.order.after(each, parser)) {
      String name = each.name;
      int at = each.position;
      if (at < 0) {
        undeclared.add(name);
        pass(row, parser, shape, name);
      } else if (found[at]) {
        throw new BadValue("is in the record twice").in(name);
      } else {
        row.setField(at, field(parser, shape, at, meaning));
        found[at] = true;
        count++;
      }
    }
    boolean matches = count > 0 || undeclared.isEmpty();
    if (count < found.length) {
      shape.requireSameCase(undeclared, found);
      requireAll(shape, found, matches);
    }
    return matches;
  }

  private static void pass(GenericRowData row, JsonParser parser, Shape shape, String name) throws IOException {
    if (shape.rescues(name) && !parser.hasToken(JsonToken.VALUE_NULL)) {
      shape.rescue.keep(row, name, written(parser));
    } else {
      parser.skipChildren();
    }
  }

  private void requireAll(Shape shape, boolean[] found, boolean matches) {
    for (int at = 0; needsAllFields && (matches || !shape.isTable) && at < found.length; at++) {
      if (!found[at]) {
        throw new BadValue("is missing from the record").in(shape.names.get(at));
      }
    }
  }

  private Object field(JsonParser parser, Shape row, int at, Meaning meaning) throws IOException {
    String name = row.names.get(at);
    try {
      return value(parser, row.fields.get(at), meaning.field(name));
    } catch (BadValue e) {
      throw e.in(name);
    }
  }

  Object value(JsonParser parser, Shape shape, Meaning meaning) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.VALUE_NULL) {
      return null;
    } else if (shape.scalar != null) {
      return token.isStructStart() ? flattened(parser, shape.scalar, meaning) : scalar(parser, shape.scalar, meaning);
    } else if (shape.isArray()) {
      return array(parser, shape, meaning.element());
    } else if (shape.isMap()) {
      return map(parser, shape, meaning.element());
    } else if (rowsAreLists) {
      return listedRow(parser, shape);
    }
    GenericRowData row = new GenericRowData(shape.fields.size());
    fill(row, parser, shape, meaning);
    return shape.complete(row);
  }

  private static Object scalar(JsonParser parser, Scalar scalar, Meaning meaning) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.VALUE_STRING) {
      return meaning.kind == Meaning.Kind.DECIMAL && !(scalar instanceof Texts.Bytes)
          ? scalar.decimal(Scalar.unscaled(Scalar.base64In(parser.getText()), meaning.scale), Meaning.LITERAL)
          : scalar.text(parser.getText(), meaning);
    } else if (token.isBoolean()) {
      return scalar.bool(token == JsonToken.VALUE_TRUE);
    }
    boolean isLong = token == JsonToken.VALUE_NUMBER_INT && parser.getTextLength() <= DIGITS_OF_ANY_LONG;
    return isLong ? scalar.integer(parser.getLongValue(), meaning) : scalar.number(parser.getText(), meaning);
  }

  /** An object or an array in a scalar column: Debezium's decimal with a scale of its own, or JSON as a string. */
  private static Object flattened(JsonParser parser, Scalar scalar, Meaning meaning) throws IOException {
    JsonToken token = parser.currentToken();
    if (scalar instanceof Texts.Text && meaning.kind != Meaning.Kind.SCALED_DECIMAL) {
      return Texts.string(written(parser));
    }
    if (meaning.kind == Meaning.Kind.SCALED_DECIMAL || meaning.followsDeclaration()) {
      JsonNode struct = Json.MAPPER.readTree(parser);
      if (struct.size() == 2 && struct.path("scale").isInt() && struct.path("value").isTextual()) {
        BigDecimal value = Scalar.unscaled(Scalar.base64In(struct.get("value").asText()), struct.get("scale").asInt());
        return scalar.decimal(value, Meaning.LITERAL);
      }
    }
    throw scalar.unfit(kindOf(token));
  }

  /** The value with no white space, and with each number as it came. */
  private static String written(JsonParser parser) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text)) {
      do {
        if (parser.currentToken().isNumeric()) {
          out.writeNumber(parser.getText());
        } else {
          out.copyCurrentEvent(parser);
        }
      } while (!out.getOutputContext().inRoot() && parser.nextToken() != null);
    }
    return text.toString();
  }

  private Object array(JsonParser parser, Shape shape, Meaning meaning) throws IOException {
    if (!parser.hasToken(JsonToken.START_ARRAY)) {
      throw shape.unfit(kindOf(parser.currentToken()));
    }
    List<Object> elements = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      elements.add(shape.element.present(value(parser, shape.element, meaning)));
    }
    return shape.arrayOf(elements);
  }

  private Object map(JsonParser parser, Shape shape, Meaning meaning) throws IOException {
    if (!parser.isExpectedStartObjectToken()) {
      throw shape.unfit(kindOf(parser.currentToken()));
    }
    Map<Object, Object> entries = new HashMap<>();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      shape.put(entries, key, value(parser, shape.element, meaning));
    }
    return new GenericMapData(entries);
  }

  private Object listedRow(JsonParser parser, Shape shape) throws IOException {
    GenericRowData row = new GenericRowData(shape.fields.size());
    int count = 0;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (count < row.getArity()) {
        row.setField(count, field(parser, shape, count, Meaning.LITERAL));
      }
      count++;
    }
    if (count != 0 && count != row.getArity()) {
      throw shape.unfit(count + " fields in place of " + row.getArity());
    }
    return count == 0 ? null : shape.complete(row);
  }

  private static String kindOf(JsonToken token) {
    if (token.isStructStart()) {
      return token == JsonToken.START_OBJECT ? "an object" : "an array";
    }
    return "a single value";
  }
}
