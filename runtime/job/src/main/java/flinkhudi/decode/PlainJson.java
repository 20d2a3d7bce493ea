package flinkhudi.decode;

import java.io.IOException;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonToken;
import org.apache.flink.table.data.GenericRowData;

/** The format {@code json}: an object, alone or as the payload of Kafka Connect's schema envelope. */
final class PlainJson implements Decoder {
  private final Shape table;
  private final JsonRows json;
  private final FieldNames names = new FieldNames(List.of());
  private final Schemas schemas = new Schemas("schema", Meaning::ofConnect);

  PlainJson(Shape table, boolean needsAllFields) {
    this.table = table;
    json = new JsonRows(needsAllFields, false);
  }

  @Override
  public void decode(byte[] message, List<GenericRowData> rows) throws IOException {
    try (JsonParser parser = JsonRows.JSON.createParser(message)) {
      JsonToken first = parser.nextToken();
      if (first != null && first != JsonToken.VALUE_NULL) {
        GenericRowData row = json.row(parser, table, Meaning.LITERAL);
        if (row == null) {
          unwrap(new Envelope(message, names, false), rows);
        } else {
          rows.add(row);
        }
      }
      JsonRows.requireEnd(parser);
    }
  }

  private void unwrap(Envelope message, List<GenericRowData> rows) throws IOException {
    if (message.isEmpty()) {
      return;
    }
    Meaning meaning = schemas.of(message);
    try (JsonParser payload = message.open("payload")) {
      GenericRowData row = meaning == null || payload == null ? null : json.row(payload, table, meaning);
      if (row == null) {
        throw Shape.matchesNone();
      }
      rows.add(row);
    }
  }
}
