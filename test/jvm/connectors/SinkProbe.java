import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.connector.jdbc.statement.FieldNamedPreparedStatement;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.internal.TableEnvironmentInternal;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.RowType;

/**
 * Asks the real connectors about each case of one JSON file, and writes to another the errors, or null for none. No
 * connection is opened. A case creates its tables, then plans an `insert`, or has the JDBC table `t` `read` or `write`.
 */
public final class SinkProbe {
  private static final ClassLoader LOADER = SinkProbe.class.getClassLoader();

  public static void main(String[] args) throws Exception {
    ObjectMapper json = new ObjectMapper();
    TableEnvironment flink = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
    flink.getConfig().set("execution.checkpointing.interval", "1 min");
    List<String> errors = new ArrayList<>();
    for (JsonNode each : json.readTree(new File(args[0]))) {
      String database = "d" + errors.size();
      flink.executeSql("CREATE DATABASE " + database);
      flink.useDatabase(database);
      each.get("tables").forEach(statement -> flink.executeSql(statement.asText()));
      try {
        if (each.has("insert")) {
          flink.explainSql(each.get("insert").asText());
        } else {
          useJdbc(flink, ObjectIdentifier.of("default_catalog", database, "t"), each.get("use").asText());
        }
        errors.add(null);
      } catch (Exception e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
          cause = cause.getCause();
        }
        errors.add(cause.toString());
      }
    }
    json.writeValue(new File(args[1]), errors);
    System.exit(0);
  }

  /** The factory checks the types, and the row converter, which a sink makes only as it opens, checks them again. */
  private static void useJdbc(TableEnvironment flink, ObjectIdentifier name, String use) throws Exception {
    ResolvedCatalogTable table =
        ((TableEnvironmentInternal) flink).getCatalogManager().getTableOrError(name).getResolvedTable();
    Object sink = FactoryUtil.createDynamicTableSink(null, name, table, Map.of(), flink.getConfig(), LOADER, false);
    Field options = sink.getClass().getDeclaredField("jdbcOptions");
    options.setAccessible(true);
    RowType row = (RowType) table.getResolvedSchema().toPhysicalRowDataType().getLogicalType();
    Object converter = call(call(options.get(sink), "getDialect"), "getRowConverter", row);
    if (use.equals("write")) {
      boolean array = row.getTypeAt(0).is(LogicalTypeRoot.ARRAY);
      Class<?>[] statement = {FieldNamedPreparedStatement.class};
      call(
          converter,
          "toExternal",
          GenericRowData.of(array ? new GenericArrayData(new Object[0]) : null),
          Proxy.newProxyInstance(LOADER, statement, (proxy, method, values) -> null));
    }
  }

  /** The connector's releases keep these classes in different packages. */
  private static Object call(Object target, String name, Object... args) throws Exception {
    Method method =
        Arrays.stream(target.getClass().getMethods()).filter(each -> each.getName().equals(name)).findFirst().get();
    method.setAccessible(true);
    return method.invoke(target, args);
  }
}
