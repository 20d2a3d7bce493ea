package flinkhudi.connector;

import flinkhudi.Json;
import flinkhudi.RowJudge;
import flinkhudi.kafka.KafkaSources;
import flinkhudi.nested.NestedColumns;
import flinkhudi.table.Declaration;
import flinkhudi.write.HudiSinks;
import flinkhudi.write.RowCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.module.Module;

/**
 * Makes every source and sink of a job, since Flink asks a module before it looks for a connector. Each is the
 * connector's own. Those of components get the runtime's checks, inside the operators that they have anyway: Flink
 * finds an operator's state by its place in the graph, so one more operator would make a savepoint useless.
 */
public final class Connectors implements Module, DynamicTableSourceFactory, DynamicTableSinkFactory {
  private final TableEnvironment environment;

  public Connectors(TableEnvironment environment) {
    this.environment = environment;
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    ResolvedCatalogTable table = context.getCatalogTable();
    Function<ResolvedCatalogTable, DynamicTableSource> flinks = given -> FactoryUtil.createDynamicTableSource(null,
        context.getObjectIdentifier(), given, context.getEnrichmentOptions(), context.getConfiguration(),
        context.getClassLoader(), context.isTemporary());
    Map<String, String> options = table.getOptions();
    if (options.containsKey(KafkaSources.SETTINGS)) {
      return KafkaSources.create(table, flinks, checksOfCopies(table, context));
    }
    DynamicTableSource source = flinks.apply(table);
    return "hudi".equals(options.get("connector")) ? NestedColumns.reading(table, source) : source;
  }

  /** A table that is behind a shuffle cannot tell which record a bad value came from, so its source looks first. */
  private List<RowJudge> checksOfCopies(ResolvedCatalogTable source, Context context) {
    List<RowJudge> checks = new ArrayList<>();
    for (JsonNode copy : Json.parse(source.getOptions().get(KafkaSources.SETTINGS)).path("copies")) {
      Declaration target = new Declaration(environment, Json.text(copy, "table"));
      checks.add(new RowCheck(target.options(), target.table(), context.getConfiguration())
          .ofCopies(source, copy.path("columns")));
    }
    return checks;
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    ResolvedCatalogTable table = context.getCatalogTable();
    Function<ResolvedCatalogTable, DynamicTableSink> flinks = given -> FactoryUtil.createDynamicTableSink(null,
        context.getObjectIdentifier(), given, context.getEnrichmentOptions(), context.getConfiguration(),
        context.getClassLoader(), context.isTemporary());
    return table.getOptions().containsKey(HudiSinks.SETTINGS)
        ? HudiSinks.create(table, flinks, context.getConfiguration()) : flinks.apply(table);
  }

  @Override
  public Optional<DynamicTableSourceFactory> getTableSourceFactory() {
    return Optional.of(this);
  }

  @Override
  public Optional<DynamicTableSinkFactory> getTableSinkFactory() {
    return Optional.of(this);
  }

  @Override
  public String factoryIdentifier() {
    return "flink-hudi";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Set.of();
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Set.of();
  }
}
