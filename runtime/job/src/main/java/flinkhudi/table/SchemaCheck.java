package flinkhudi.table;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Json;
import flinkhudi.hudi.HudiCalls;
import flinkhudi.plan.Term;
import flinkhudi.plan.Widening;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.configuration.OptionsResolver;
import org.apache.hudi.util.StreamerUtil;

/** Compares the Avro schema that the writer would commit with the latest commit's. */
final class SchemaCheck {
  private static final String NOT_NULL = " NOT NULL";
  /** Avro's types as a Flink user declares them. */
  private static final Map<String, String> SQL_NAMES = Map.of(
      "long", "BIGINT",
      "time-millis", "TIME(3)",
      "time-micros", "TIME(6)",
      "timestamp-millis", "TIMESTAMP(3)",
      "timestamp-micros", "TIMESTAMP(6)",
      "local-timestamp-millis", "TIMESTAMP_LTZ(3)",
      "local-timestamp-micros", "TIMESTAMP_LTZ(6)");

  private SchemaCheck() {
  }

  /** The only changes that pass are nullable columns at the end, and longer decimals. */
  static void run(Declaration declared, HoodieTableMetaClient table, Differences differences) throws IOException {
    Map<String, String> before = columns(HUDI.schemaOf(table));
    Map<String, String> after =
        columns(HudiCalls.invoke(StreamerUtil.class, null, "getSourceSchema", declared.options()));
    before.forEach((name, type) -> {
      String declaredType = after.getOrDefault(name, "none");
      // Flink makes a key column NOT NULL, where other engines leave it nullable.
      boolean isKeyed = declared.key().contains(name) && (type + NOT_NULL).equals(declaredType);
      if (!isKeyed && !mayGrow(declared, name, type, declaredType)) {
        differences.compare("column " + name, type, declaredType);
      }
    });
    after.forEach((name, type) -> {
      if (!before.containsKey(name) && type.endsWith(NOT_NULL)) {
        differences.add("column " + name, "none", type + ". A new column must be nullable");
      }
    });
    List<String> kept = before.keySet().stream().filter(after::containsKey).collect(Collectors.toList());
    List<String> order = new ArrayList<>(after.keySet());
    if (!order.subList(0, kept.size()).equals(kept)) {
      differences.add("column order", Differences.names(new ArrayList<>(before.keySet())),
          Differences.names(order) + ". A new column must come last");
    }
  }

  /** Hudi's reader for Flink takes no other wider type than a longer decimal. */
  private static boolean mayGrow(Declaration declared, String name, String from, String to) {
    boolean isLonger = from.startsWith("DECIMAL") && from.endsWith(NOT_NULL) == to.endsWith(NOT_NULL)
        && Widening.holds(Term.plain(from), Term.plain(to));
    return isLonger
        && Stream.of(declared.key(), declared.orderingFields(), declared.partitionFields())
            .noneMatch(columns -> columns.contains(name))
        && (HUDI.readsShorterDecimalsInLogs() || OptionsResolver.isCowTable(declared.options())
            || bytesOf(from) == bytesOf(to));
  }

  /** How many bytes Avro stores a decimal in. */
  private static int bytesOf(String decimal) {
    return BigInteger.TEN.pow(Integer.parseInt(decimal.split("[(,]")[1])).bitLength() / Byte.SIZE + 1;
  }

  /** The two Hudi versions have different classes for a schema, and both print it as Avro's JSON. */
  private static Map<String, String> columns(Object schema) throws IOException {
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
        return fields(type, named).entrySet().stream().map(field -> field.getKey() + " " + field.getValue())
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
