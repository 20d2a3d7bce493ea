package flinkhudi.decode;

import flinkhudi.BadValue;
import java.io.IOException;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.GenericRowData;

/** The format {@code debezium-json}, with or without Kafka Connect's schema envelope. */
final class DebeziumJson extends ChangeJson {
  private final Schemas schemas = new Schemas("schema", Meaning::ofConnect);
  private final Shape text = shapeOf(DataTypes.STRING().getLogicalType());
  private final Shape properties = shapeOf(DataTypes.MAP(DataTypes.STRING(), DataTypes.STRING()).getLogicalType());
  private Meaning guess;
  private GenericRowData before;
  private GenericRowData after;

  DebeziumJson(Shape table, SourceTerms terms) {
    super(table, terms);
  }

  /** Reads the rows in passing, on the guess that this message means what the last one did. */
  @Override
  Envelope open(byte[] bytes) throws IOException {
    before = null;
    after = null;
    try {
      return new Envelope(bytes, true, this::pass);
    } catch (BadValue e) {
      guess = null;
      return super.open(bytes);
    }
  }

  private void pass(String name, JsonParser parser) throws IOException {
    if (guess != null && "before".equals(name)) {
      before = row(parser, guess.field(name));
    } else if (guess != null && "after".equals(name)) {
      after = row(parser, guess.field(name));
    } else {
      parser.skipChildren();
    }
  }

  @Override
  void read(List<GenericRowData> rows) throws IOException {
    String connector = message.text("source", "connector");
    Meaning meaning = schemas.of(message);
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
        return nested("schema", text);
      case "ingestion-timestamp":
        return instant(message.text("ts_ms"), 1);
      case "source.timestamp":
        return instant(message.text("source", "ts_ms"), 1);
      case "source.database":
        return string(message.text("source", "db"));
      case "source.schema":
        return string(message.text("source", "schema"));
      case "source.table":
        return string(message.text("source", "table"));
      case ExactFormatFactory.POSITION:
        return changes.position(message.text("op"), message.texts("source"));
      case "source.properties":
        return nested("source", properties);
      default:
        return super.metadata(key);
    }
  }
}
