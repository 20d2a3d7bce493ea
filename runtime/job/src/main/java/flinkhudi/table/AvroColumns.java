package flinkhudi.table;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.table.HoodieTableMetaClient;

/** The columns of an Avro schema, in order, each with its type as SQL. */
final class AvroColumns {
  static final String NOT_NULL = " NOT NULL";
  /** Avro's types as a Flink user declares them. */
  private static final Map<String, String> SQL_NAMES = Map.of(
      "long", "BIGINT",
      "time-millis", "TIME(3)",
      "time-micros", "TIME(6)",
      "timestamp-millis", "TIMESTAMP(3)",
      "timestamp-micros", "TIMESTAMP(6)",
      "local-timestamp-millis", "TIMESTAMP_LTZ(3)",
      "local-timestamp-micros", "TIMESTAMP_LTZ(6)");

  private AvroColumns() {
  }

  /** Those of a table's latest commit. */
  static Map<String, String> of(HoodieTableMetaClient table) throws IOException {
    return in(HUDI.schemaOf(table));
  }

  /** The two Hudi versions have different classes for a schema, and both print it as Avro's JSON. */
  static Map<String, String> in(Object schema) throws IOException {
    Map<String, String> columns = fields(Json.MAPPER.readTree(schema.toString()), new LinkedHashMap<>());
    columns.keySet().removeAll(HoodieRecord.HOODIE_META_COLUMNS_WITH_OPERATION);
    return columns;
  }

  /** {@code named} collects the types that Avro spells out once and refers to by name after that. */
  private static Map<String, String> fields(JsonNode record, Map<String, String> named) {
    Map<String, String> fields = new LinkedHashMap<>();
    record.path("fields").forEach(field -> fields.put(field.path("name").asText(), type(field.path("type"), named)));
    return fields;
  }

  private static String type(JsonNode type, Map<String, String> named) {
    if (!type.isArray()) {
      return nonNullType(type, named) + NOT_NULL;
    }
    List<String> branches = new ArrayList<>();
    type.forEach(branch -> branches.add(nonNullType(branch, named)));
    boolean nullable = branches.remove("NULL");
    return String.join(" | ", branches) + (nullable ? "" : NOT_NULL);
  }

  private static String nonNullType(JsonNode type, Map<String, String> named) {
    if (type.isTextual()) {
      return named.getOrDefault(type.asText(), sqlName(type.asText()));
    }
    String text = compoundType(type, named);
    if (type.has("name")) {
      String name = type.get("name").asText();
      named.put(name, text);
      named.put(type.path("namespace").asText() + "." + name, text);
    }
    return text;
  }

  private static String compoundType(JsonNode type, Map<String, String> named) {
    String kind = type.path(type.has("logicalType") ? "logicalType" : "type").asText();
    switch (kind) {
      case "record":
        return fields(type, named).entrySet().stream()
            .map(field -> "`" + field.getKey() + "` " + field.getValue())
            .collect(Collectors.joining(", ", "ROW<", ">"));
      case "array":
        return "ARRAY<" + type(type.path("items"), named) + ">";
      case "map":
        return "MAP<STRING, " + type(type.path("values"), named) + ">";
      case "decimal":
        return "DECIMAL(" + type.path("precision").asInt() + ", " + type.path("scale").asInt() + ")";
      default:
        return sqlName(kind);
    }
  }

  private static String sqlName(String avro) {
    return SQL_NAMES.getOrDefault(avro, avro.toUpperCase(Locale.ROOT));
  }
}
