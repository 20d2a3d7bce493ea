package flinkhudi.decode;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonToken;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.GenericRowData;

/** The format {@code canal-json}. A message has any number of rows, and every value is text. */
final class CanalJson extends ChangeJson {
  private final Schemas schemas = new Schemas("mysqlType", CanalJson::meaningOf);
  private final Shape types = shapeOf(DataTypes.MAP(DataTypes.STRING(), DataTypes.INT()).getLogicalType());
  private final Shape names = shapeOf(DataTypes.ARRAY(DataTypes.STRING()).getLogicalType());
  /** The fields by which messages are chosen. */
  private final Map<String, Pattern> included = new HashMap<>();

  CanalJson(Shape table, SourceTerms terms, Map<String, String> options) {
    super(table, terms);
    for (String field : List.of("database", "table")) {
      if (options.containsKey(field + ".include")) {
        included.put(field, Pattern.compile(options.get(field + ".include")));
      }
    }
  }

  private static Meaning meaningOf(JsonNode mysqlTypes) {
    Map<String, Meaning> binary = new HashMap<>();
    mysqlTypes.fields().forEachRemaining(column -> {
      if (column.getValue().asText().matches("(?i)\\w*(blob|binary)\\b.*")) {
        binary.put(column.getKey(), Meaning.LATIN_1);
      }
    });
    return Meaning.ofFields(binary);
  }

  @Override
  void read(List<GenericRowData> rows) throws IOException {
    String type = message.text("type");
    if (type == null) {
      throw Changes.unknown("type");
    }
    for (Map.Entry<String, Pattern> field : included.entrySet()) {
      if (!field.getValue().matcher(Objects.toString(message.text(field.getKey()), "")).matches()) {
        return;
      }
    }
    // ERASE is a DROP TABLE.
    if ("TRUNCATE".equals(type) || "ERASE".equals(type)) {
      changes.truncate();
    } else if (!"true".equals(message.text("isDdl")) && !"CREATE".equals(type) && !"QUERY".equals(type)) {
      try (JsonParser data = message.open("data"); JsonParser old = message.open("old")) {
        readRows(type, data, old, rows);
      }
    }
  }

  private void readRows(String type, JsonParser data, JsonParser old, List<GenericRowData> rows) throws IOException {
    if (data == null || !data.hasToken(JsonToken.START_ARRAY)) {
      throw Changes.unknown("data");
    }
    Meaning meaning = Objects.requireNonNullElse(schemas.of(message), Meaning.LITERAL);
    while (data.nextToken() != JsonToken.END_ARRAY) {
      GenericRowData row = row(data, meaning);
      switch (type) {
        case "INSERT":
        case "INIT":
          changes.insert(row, rows);
          break;
        case "UPDATE":
          boolean hasOld = old != null && old.nextToken() == JsonToken.START_OBJECT;
          changes.update(hasOld ? overlaid(row, old, meaning) : null, row, rows);
          break;
        case "DELETE":
          changes.delete(row, rows);
          break;
        default:
          throw Changes.unknown("type");
      }
    }
  }

  @Override
  public Object metadata(String key) throws IOException {
    switch (key) {
      case "database":
      case "table":
        return string(message.text(key));
      case "sql-type":
        return nested("sqlType", types);
      case "pk-names":
        return nested("pkNames", names);
      case "ingestion-timestamp":
        return instant(message.text("ts"), 1);
      case "event-timestamp":
        return instant(message.text("es"), 1);
      default:
        return super.metadata(key);
    }
  }
}
