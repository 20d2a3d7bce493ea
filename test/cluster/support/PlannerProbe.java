import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.StatementSet;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.catalog.CatalogBaseTable;
import org.apache.flink.table.catalog.ObjectPath;

/** Plans each job of one JSON file, and writes to another what Flink's catalog then holds, or the error. */
public final class PlannerProbe {
  public static void main(String[] args) throws Exception {
    ObjectMapper json = new ObjectMapper();
    List<Object> results = new ArrayList<>();
    for (JsonNode job : json.readTree(new File(args[0]))) {
      try {
        results.add(Map.of("tables", plan(job)));
      } catch (Exception | AssertionError e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
          cause = cause.getCause();
        }
        results.add(Map.of("error", cause.toString()));
      }
    }
    json.writeValue(new File(args[1]), results);
    System.exit(0);
  }

  private static Map<String, Object> plan(JsonNode job) throws Exception {
    TableEnvironment flink = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
    flink.getConfig().set("execution.checkpointing.interval", "1 min");
    job.get("statements").forEach(statement -> flink.executeSql(statement.asText()));
    StatementSet set = flink.createStatementSet();
    job.get("inserts").forEach(insert -> set.addInsertSql(insert.asText()));
    set.explain();

    Map<String, Object> tables = new LinkedHashMap<>();
    for (String name : flink.listTables()) {
      CatalogBaseTable table = flink.getCatalog("default_catalog").get().getTable(new ObjectPath("default_database", name));
      List<Object> columns = new ArrayList<>();
      for (Schema.UnresolvedColumn column : table.getUnresolvedSchema().getColumns()) {
        columns.add(Map.of("name", column.getName(), "comment", column.getComment().orElse("")));
      }
      String comment = table.getComment() == null ? "" : table.getComment();
      tables.put(name, Map.of("comment", comment, "columns", columns, "options", table.getOptions()));
    }
    return tables;
  }
}
