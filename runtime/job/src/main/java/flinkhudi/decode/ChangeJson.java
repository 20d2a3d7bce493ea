package flinkhudi.decode;

import flinkhudi.BadValue;
import java.io.IOException;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.LogicalType;

/** What the JSON change formats share. Their metadata has the keys and the types that Flink's own formats give it. */
abstract class ChangeJson implements Decoder {
  final Changes changes;
  final Shape table;
  final JsonRows json = new JsonRows(false, false);
  final FieldNames names = new FieldNames(List.of());
  Envelope message;
  private final Decoding decoding;

  ChangeJson(Shape table, SourceTerms terms) {
    this.table = table;
    decoding = terms.decoding;
    changes = new Changes(table, terms);
  }

  Envelope open(byte[] bytes) throws IOException {
    return new Envelope(bytes, names, true);
  }

  abstract void read(List<GenericRowData> rows) throws IOException;

  @Override
  public final void decode(byte[] bytes, List<GenericRowData> rows) throws IOException {
    message = open(bytes);
    if (!message.isEmpty()) {
      read(rows);
    }
  }

  /** Null if the message has no such object. */
  final GenericRowData row(String field, Meaning meaning) throws IOException {
    try (JsonParser parser = message.open(field)) {
      return parser == null ? null : row(parser, meaning);
    }
  }

  final GenericRowData row(JsonParser parser, Meaning meaning) throws IOException {
    GenericRowData row = json.row(parser, table, meaning);
    if (row == null) {
      throw Shape.matchesNone();
    }
    return row;
  }

  /** A copy of a row with an object's columns over it, for a format that gives only the columns that changed. */
  final GenericRowData overlaid(GenericRowData row, JsonParser changed, Meaning meaning) throws IOException {
    GenericRowData copy = new GenericRowData(row.getArity());
    for (int at = 0; at < row.getArity(); at++) {
      copy.setField(at, row.getField(at));
    }
    json.fill(copy, changed, table, meaning);
    return copy;
  }

  final Shape shapeOf(LogicalType type) {
    return new Shape(type, decoding, "");
  }

  final Object nested(String field, Shape shape) throws IOException {
    try (JsonParser parser = message.open(field)) {
      return parser == null ? null : json.value(parser, shape, Meaning.LITERAL);
    }
  }

  static Object string(String text) {
    return StringData.fromString(text);
  }

  static Object instant(String count, int millisEach) {
    try {
      return count == null ? null : TimestampData.fromEpochMillis(Long.parseLong(count) * millisEach);
    } catch (NumberFormatException e) {
      throw new BadValue("has a time of the change that is no whole number");
    }
  }
}
