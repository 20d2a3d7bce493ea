package flinkhudi.decode;

import flinkhudi.BadValue;
import java.io.IOException;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.GenericRowData;

/** The format {@code ogg-json}, of Oracle GoldenGate. */
final class OggJson extends ChangeJson {
  private final Shape names = shapeOf(DataTypes.ARRAY(DataTypes.STRING()).getLogicalType());
  private final Shape time = shapeOf(DataTypes.TIMESTAMP(6).getLogicalType());

  OggJson(Shape table, SourceTerms terms) {
    super(table, terms);
  }

  @Override
  void read(List<GenericRowData> rows) throws IOException {
    switch (String.valueOf(message.text("op_type"))) {
      case "I":
        changes.insert(row("after", Meaning.LITERAL), rows);
        break;
      case "U":
        update(row("before", Meaning.LITERAL), rows);
        break;
      case "D":
        changes.delete(row("before", Meaning.LITERAL), rows);
        break;
      case "T":
        changes.truncate();
        break;
      default:
        throw Changes.unknown("op_type");
    }
  }

  /** GoldenGate leaves a column out of the new row if it has not changed, and writes a NULL out. */
  private void update(GenericRowData before, List<GenericRowData> rows) throws IOException {
    try (JsonParser after = message.open("after")) {
      if (after == null) {
        throw new BadValue("is a change without its row");
      }
      changes.update(before, before == null ? row(after, Meaning.LITERAL) : overlaid(before, after, Meaning.LITERAL),
          rows);
    }
  }

  @Override
  public Object metadata(String key) throws IOException {
    switch (key) {
      case "table":
        return string(message.text(key));
      case "primary-keys":
        return nested("primary_keys", names);
      case "ingestion-timestamp":
        return timeOf(message.text("current_ts"));
      case "event-timestamp":
        return timeOf(message.text("op_ts"));
      default:
        return super.metadata(key);
    }
  }

  private Object timeOf(String text) {
    return text == null ? null : time.scalar.text(text, Meaning.LITERAL);
  }
}
