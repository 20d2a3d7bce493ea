package flinkhudi.decode;

import flinkhudi.BadValue;
import flinkhudi.EventSource;
import flinkhudi.EventSource.Part;
import java.io.IOException;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonToken;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.StringData;

/** The format {@code debezium-json}, with or without Kafka Connect's schema envelope. */
final class DebeziumJson extends ChangeJson {
  private final Schemas schemas = new Schemas("schema", Meaning::ofConnect);
  private final Shape text = shapeOf(DataTypes.STRING().getLogicalType());
  private final Shape properties = shapeOf(DataTypes.MAP(DataTypes.STRING(), DataTypes.STRING()).getLogicalType());
  private final FieldNames sourceNames = new FieldNames(EventSource.FIELDS);
  private final EventSource source = new EventSource();
  private byte[] whole;
  /** Whether the message was opened without its schema, which is the last one's. */
  private boolean repeatsSchema;
  private Meaning guess;
  private GenericRowData before;
  private GenericRowData after;
  private StringData position;

  DebeziumJson(Shape table, SourceTerms terms) {
    super(table, terms);
  }

  @Override
  Envelope open(byte[] bytes) throws IOException {
    whole = bytes;
    byte[] rest = schemas.withoutLast(bytes);
    Envelope opened = rest == null ? null : guessing(rest);
    repeatsSchema = opened != null && opened.bytes("schema") == null;
    return repeatsSchema ? opened : guessing(bytes);
  }

  /** Reads the rows in passing, on the guess that this message means what the last one did. */
  private Envelope guessing(byte[] bytes) throws IOException {
    before = null;
    after = null;
    position = null;
    source.clear();
    try {
      return new Envelope(bytes, names, true, this::pass);
    } catch (BadValue e) {
      guess = null;
      return new Envelope(bytes, names, true, this::pass);
    }
  }

  private void pass(String name, JsonParser parser) throws IOException {
    if (guess != null && "before".equals(name)) {
      before = row(parser, guess.field(name));
    } else if (guess != null && "after".equals(name)) {
      after = row(parser, guess.field(name));
    } else if ("source".equals(name) && parser.isExpectedStartObjectToken()) {
      readSource(parser);
    } else {
      parser.skipChildren();
    }
  }

  private void readSource(JsonParser parser) throws IOException {
    for (FieldNames.Field each = sourceNames.first(parser); each != null; each = sourceNames.after(each, parser)) {
      JsonToken token = parser.currentToken();
      if (token.isStructStart()) {
        parser.skipChildren();
      } else if (each.position >= 0 && token != JsonToken.VALUE_NULL) {
        source.set(each.position, parser.getText());
      }
    }
  }

  @Override
  void read(List<GenericRowData> rows) throws IOException {
    String connector = source.get(Part.CONNECTOR);
    Meaning meaning = repeatsSchema ? schemas.lastMeaning() : schemas.of(message);
    if (meaning == null) {
      meaning = "mysql".equals(connector) || "mariadb".equals(connector) ? Meaning.MYSQL : Meaning.DEBEZIUM;
    }
    if (meaning != guess) {
      guess = meaning;
      before = row("before", meaning.field("before"));
      after = row("after", meaning.field("after"));
    }
    changes.debezium(message.text("op"), before, after, connector, rows);
  }

  @Override
  public Object metadata(String key) throws IOException {
    switch (key) {
      case "schema":
        message = repeatsSchema ? new Envelope(whole, names, true) : message;
        return nested("schema", text);
      case "ingestion-timestamp":
        return instant(message.text("ts_ms"), 1);
      case "source.timestamp":
        return instant(source.get(Part.TS_MS), 1);
      case "source.database":
        return string(source.get(Part.DB));
      case "source.schema":
        return string(source.get(Part.SCHEMA));
      case "source.table":
        return string(source.get(Part.TABLE));
      case ExactFormatFactory.POSITION:
        position = position == null ? changes.position(message.text("op"), source) : position;
        return position;
      case "source.properties":
        return nested("source", properties);
      default:
        return super.metadata(key);
    }
  }
}
