package flinkhudi.decode;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.GenericRowData;

/** The format {@code maxwell-json}. */
final class MaxwellJson extends ChangeJson {
  private static final Set<String> WITHOUT_ROWS = Set.of("bootstrap-start", "bootstrap-complete", "table-create",
      "table-alter", "database-create", "database-alter");

  private final Shape names = shapeOf(DataTypes.ARRAY(DataTypes.STRING()).getLogicalType());

  MaxwellJson(Shape table, SourceTerms terms) {
    super(table, terms);
  }

  @Override
  void read(List<GenericRowData> rows) throws IOException {
    String type = String.valueOf(message.text("type"));
    switch (type) {
      case "insert":
      case "bootstrap-insert":
        changes.insert(row("data", Meaning.LITERAL), rows);
        break;
      case "update":
        update(row("data", Meaning.LITERAL), rows);
        break;
      case "delete":
        changes.delete(row("data", Meaning.LITERAL), rows);
        break;
      case "table-drop":
      case "database-drop":
        changes.truncate();
        break;
      default:
        if (!WITHOUT_ROWS.contains(type)) {
          throw Changes.unknown("type");
        }
    }
  }

  private void update(GenericRowData after, List<GenericRowData> rows) throws IOException {
    try (JsonParser old = message.open("old")) {
      changes.update(old == null || after == null ? null : overlaid(after, old, Meaning.LITERAL), after, rows);
    }
  }

  @Override
  public Object metadata(String key) throws IOException {
    switch (key) {
      case "database":
      case "table":
        return string(message.text(key));
      case "primary-key-columns":
        return nested("primary_key_columns", names);
      case "ingestion-timestamp":
        return instant(message.text("ts"), 1000);
      default:
        return super.metadata(key);
    }
  }
}
