import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.ExplainDetail;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.LookupTableSource;
import org.apache.flink.table.connector.source.lookup.LookupFunctionProvider;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.factories.Factory;
import org.apache.flink.table.functions.LookupFunction;
import org.apache.flink.table.functions.TableFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;

/**
 * Plans each case of one JSON file, and writes to another its physical plan, or the error. A case is a list of
 * statements, of which the last is planned, and the first may be a SET. Cases with one setting share a session, so each
 * names its own tables and views, or calls one "t", which is dropped after it.
 */
public final class QueryProbe {
  public static void main(String[] args) throws Exception {
    ObjectMapper json = new ObjectMapper();
    JsonNode input = json.readTree(new File(args[0]));
    Map<String, TableEnvironment> sessions = new HashMap<>();
    List<Object> results = new ArrayList<>();
    for (JsonNode statements : input.get("cases")) {
      String first = statements.get(0).asText();
      boolean sets = first.startsWith("SET ");
      TableEnvironment flink = sessions.computeIfAbsent(sets ? first : "", setting -> session(setting, input));
      try {
        for (int at = sets ? 1 : 0; at < statements.size() - 1; at++) {
          flink.executeSql(statements.get(at).asText());
        }
        String plans = flink.explainSql(statements.get(statements.size() - 1).asText(), ExplainDetail.CHANGELOG_MODE);
        results.add(Map.of("plan", plans.split("== Optimized \\w+ Plan ==")[1].trim()));
      } catch (Exception | AssertionError e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
          cause = cause.getCause();
        }
        results.add(Map.of("error", cause.toString()));
      }
      if (List.of(flink.listTables()).contains("t")) {
        flink.executeSql(List.of(flink.listViews()).contains("t") ? "DROP VIEW t" : "DROP TABLE t");
      }
    }
    json.writeValue(new File(args[1]), results);
    System.exit(0);
  }

  private static TableEnvironment session(String setting, JsonNode input) {
    String[] parts = setting.split("'");
    Configuration settings = Configuration.fromMap(parts.length > 3 ? Map.of(parts[1], parts[3]) : Map.of());
    settings.setString("execution.checkpointing.interval", "1 min");
    TableEnvironment flink = TableEnvironment.create(
        EnvironmentSettings.newInstance().withConfiguration(settings).withClassLoader(withLookups()).build());
    flink.createTemporarySystemFunction("words", Words.class);
    input.get("tables").forEach(statement -> flink.executeSql(statement.asText()));
    return flink;
  }

  /** Flink ships no connector that takes lookups, so the probe brings one, which is only ever planned. */
  private static ClassLoader withLookups() {
    try {
      Path root = Files.createTempDirectory("services");
      Path services = Files.createDirectories(root.resolve("META-INF/services"));
      Files.writeString(services.resolve(Factory.class.getName()), Lookups.class.getName());
      return new URLClassLoader(new URL[] {root.toUri().toURL()}, QueryProbe.class.getClassLoader());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static final class Lookups implements DynamicTableSourceFactory, LookupTableSource {
    public String factoryIdentifier() {
      return "lookups";
    }

    public Set<ConfigOption<?>> requiredOptions() {
      return Set.of();
    }

    public Set<ConfigOption<?>> optionalOptions() {
      return Set.of();
    }

    public DynamicTableSource createDynamicTableSource(DynamicTableSourceFactory.Context context) {
      return this;
    }

    public LookupRuntimeProvider getLookupRuntimeProvider(LookupContext context) {
      return LookupFunctionProvider.of(new NoRows());
    }

    public DynamicTableSource copy() {
      return this;
    }

    public String asSummaryString() {
      return factoryIdentifier();
    }
  }

  public static final class NoRows extends LookupFunction {
    public List<RowData> lookup(RowData key) {
      return List.of();
    }
  }

  public static final class Words extends TableFunction<String> {
    public void eval(String text) {
      List.of(text.split(" ")).forEach(this::collect);
    }

    /** Flink would read the types from a class file, and a program that is run from source has none. */
    public TypeInference getTypeInference(DataTypeFactory types) {
      return TypeInference.newBuilder().outputTypeStrategy(TypeStrategies.explicit(DataTypes.STRING())).build();
    }
  }
}
