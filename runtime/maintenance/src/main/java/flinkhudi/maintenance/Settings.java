package flinkhudi.maintenance;

import flinkhudi.Gaps;
import flinkhudi.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** The contents of maintenance.json. */
final class Settings {
  final int threads;
  final int tableTimeoutSeconds;
  /** Null without Kerberos. */
  final JsonNode kerberos;
  /** Spark's settings. Null where the engine is Flink. */
  final Map<String, String> spark;
  final List<Table> tables = new ArrayList<>();

  private Settings(JsonNode root) {
    threads = positive(root, "threads");
    tableTimeoutSeconds = positive(root, "tableTimeoutSeconds");
    kerberos = root.get("kerberos");
    spark = root.has("spark") ? texts(root, "spark") : null;
    Json.field(root, "tables", JsonNode::isArray, "a list").forEach(table -> tables.add(new Table(table, spark)));
  }

  static Settings read(String file) {
    return new Settings(Json.read(file));
  }

  private static int positive(JsonNode parent, String name) {
    return Json.field(parent, name, value -> value.isInt() && value.asInt() > 0, "a whole number above 0").asInt();
  }

  private static Map<String, String> texts(JsonNode parent, String name) {
    Map<String, String> texts = new LinkedHashMap<>();
    JsonNode given = Json.field(parent, name, JsonNode::isObject, "an object");
    given.fieldNames().forEachRemaining(key -> texts.put(key,
        Json.field(given, key, value -> value.isValueNode() && !value.isNull(), "a string").asText()));
    return texts;
  }

  /** One table and what to do to it. */
  static final class Table {
    final String name;
    final String path;
    final String lease;
    final boolean compact;
    final boolean clean;
    final boolean archive;
    final boolean cluster;
    /** Where expired partitions are dropped too. Null for a table in no catalog. */
    final JsonNode catalog;
    /** Its writer is stopped for good, so nothing else will plan for the log files that are left. */
    final boolean drain;
    final Gaps gaps;
    /** The writer's options, as the engine reads them. Hudi stores neither retention nor codec in the table. */
    final Map<String, String> options;
    final Map<String, String> spark;
    /** Where the table's owner publishes its retention. Null where that in the options holds. */
    final JsonNode retention;

    private Table(JsonNode node, Map<String, String> spark) {
      this.spark = spark;
      name = Json.text(node, "name");
      path = Json.text(node, "path");
      lease = Json.field(node, "lease", value -> value.asText().matches("[a-z0-9]([a-z0-9.-]*[a-z0-9])?")
          && value.isTextual(), "a Kubernetes name").asText();
      compact = Json.flag(node, "compact");
      clean = Json.flag(node, "clean");
      archive = Json.flag(node, "archive");
      cluster = node.path("cluster").asBoolean();
      catalog = node.get("catalog");
      drain = node.has("drain") && Json.flag(node, "drain");
      gaps = new Gaps(Json.textsOrNone(node, "acceptGaps"));
      options = texts(node, "options");
      retention = node.get("retention");
    }
  }
}
