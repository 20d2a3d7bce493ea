package flinkhudi.connector;

import flinkhudi.Appends;
import flinkhudi.Handover;
import flinkhudi.JobContext;
import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.RowJudge;
import flinkhudi.flink.Deletes;
import flinkhudi.kafka.KafkaSources;
import flinkhudi.kafka.TransactionalSink;
import flinkhudi.nested.NestedColumns;
import flinkhudi.read.Clusterings;
import flinkhudi.read.CommitMonitor;
import flinkhudi.table.Declaration;
import flinkhudi.table.StoredLayout;
import flinkhudi.write.HudiSinks;
import flinkhudi.write.RowCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.FactoryUtil;

/**
 * Makes every source and sink of a job, since Flink asks a module before it looks for a connector. Each is the
 * connector's own. Those of components get the runtime's checks, inside the operators that they have anyway: Flink
 * finds an operator's state by its place in the graph, so one more operator would make a savepoint useless.
 */
public final class Connectors implements ConnectorModule {
  private final TableEnvironment environment;
  private final JobContext job;
  /** Null for a job that writes its Hudi tables. */
  private final HudiSinks.StandIn forWriters;

  public Connectors(TableEnvironment environment, JobContext job) {
    this(environment, job, null);
  }

  public Connectors(TableEnvironment environment, JobContext job, HudiSinks.StandIn forWriters) {
    this.forWriters = forWriters;
    this.environment = environment;
    this.job = job;
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    return Deletes.byKey(sourceOf(context));
  }

  private DynamicTableSource sourceOf(Context context) {
    ResolvedCatalogTable table = context.getCatalogTable();
    Function<ResolvedCatalogTable, DynamicTableSource> flinks = given -> FactoryUtil.createDynamicTableSource(null,
        context.getObjectIdentifier(), given, context.getEnrichmentOptions(), context.getConfiguration(),
        context.getClassLoader(), context.isTemporary());
    Map<String, String> options = table.getOptions();
    if (options.containsKey(KafkaSources.SETTINGS)) {
      requireKafkaClient(context);
      return KafkaSources.create(table, flinks, checksOfCopies(table, context), job,
          Handover.in(context.getConfiguration()).orElse(null));
    }
    if (!"hudi".equals(options.get("connector"))) {
      return flinks.apply(table);
    }
    Clusterings.checkEnd(options, context.getObjectIdentifier().getObjectName());
    DynamicTableSource source =
        StoredLayout.reading(table, stored -> NestedColumns.reading(stored, flinks.apply(stored)));
    return Boolean.parseBoolean(options.get("read.streaming.enabled"))
        ? CommitMonitor.watching(source, context.getObjectIdentifier().getObjectName(), job) : source;
  }

  /** An image may have been built with a connector that hides its client, and whose release loses rows. */
  private static void requireKafkaClient(Context context) {
    if (context.getClassLoader().getResource("org/apache/kafka/clients/admin/AdminClient.class") == null) {
      throw new Refusal("The job's image lacks the Kafka connector and client that this package lists. Build the image"
          + " again from the package's runtime/Dockerfile.");
    }
  }

  /**
   * The checks of the tables that copy this source's columns. They run in the source, since a sink behind a shuffle
   * cannot tell which record a bad value came from.
   */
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
    return Deletes.whole(sinkOf(context));
  }

  private DynamicTableSink sinkOf(Context context) {
    ResolvedCatalogTable table = context.getCatalogTable();
    Function<ResolvedCatalogTable, DynamicTableSink> flinks = given -> FactoryUtil.createDynamicTableSink(null,
        context.getObjectIdentifier(), given, context.getEnrichmentOptions(), context.getConfiguration(),
        context.getClassLoader(), context.isTemporary());
    Map<String, String> options = table.getOptions();
    ReadableConfig settings = context.getConfiguration();
    Optional<Handover> handover = Handover.in(settings).filter(it -> it.continues);
    if (options.containsKey(HudiSinks.SETTINGS)) {
      handover.ifPresent(it -> it.checkHudiSink(options, job.gaps));
      Handover.checkCopied(options, settings, job.gaps);
      String name = context.getObjectIdentifier().getObjectName();
      return Appends.once(HudiSinks.create(name, table, flinks, settings, forWriters), options, settings, job.gaps);
    } else if (!options.getOrDefault("connector", "").matches("(upsert-)?kafka")) {
      return flinks.apply(table);
    }
    requireKafkaClient(context);
    if (!"exactly-once".equalsIgnoreCase(options.get("sink.delivery-guarantee"))) {
      return flinks.apply(table);
    }
    handover.ifPresent(it -> it.checkTransactions(options.get("topic"), job.gaps));
    return TransactionalSink.around(flinks.apply(table), options.get("topic"), job,
        settings.get(PipelineOptions.OPERATOR_CHAINING)
            && settings.get(ExecutionOptions.RUNTIME_MODE) == RuntimeExecutionMode.STREAMING);
  }

  @Override
  public String factoryIdentifier() {
    return "flink-hudi";
  }
}
