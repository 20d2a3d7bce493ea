package flinkhudi.samples;

import flinkhudi.Internals;
import flinkhudi.NoRateLimit;
import flinkhudi.plan.Plan;
import flinkhudi.planner.StandInCatalog;
import flinkhudi.write.HudiOperators;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.internal.TableEnvironmentImpl;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.delegation.Executor;
import org.apache.flink.table.delegation.Planner;
import org.apache.flink.table.operations.ModifyOperation;
import org.apache.flink.table.operations.Operation;
import org.apache.flink.table.operations.ddl.CreateTableOperation;

/** A job's tables and settings in a Flink session of its own, in which nothing happens by the clock. */
public final class SampleJob {
  private static final String NEVER = "73000 d";
  private static final Pattern TIMED = Pattern.compile(
      "table\\.exec\\.(mini-batch\\..*|source\\.idle-timeout|resource\\.default-parallelism)");
  private static final Map<String, String> OWN = Map.of(
      "parallelism.default", "1",
      "restart-strategy.type", "none",
      "execution.batch.adaptive.auto-parallelism.enabled", "false");
  private static final Map<String, String> IN_A_STREAM = Map.of(
      "execution.checkpointing.interval", NEVER,
      "pipeline.auto-watermark-interval", NEVER,
      "execution.buffer-timeout", NEVER,
      "execution.buffer-timeout.interval", NEVER);

  final TableEnvironmentImpl flink;
  final boolean isBatch;

  SampleJob(JsonNode deployed, Path scratch) {
    Map<String, String> settings = new HashMap<>(OWN);
    deployed.fieldNames().forEachRemaining(key -> {
      if (!TIMED.matcher(key).matches()) {
        settings.put(key, deployed.get(key).asText());
      }
    });
    isBatch = "batch".equalsIgnoreCase(settings.get("execution.runtime-mode"));
    if (!isBatch) {
      settings.putAll(IN_A_STREAM);
      settings.put("state.checkpoints.dir", "file:" + scratch.resolve("checkpoints").toUri().getPath());
    }
    flink = (TableEnvironmentImpl) TableEnvironment.create(
        EnvironmentSettings.newInstance().withConfiguration(Configuration.fromMap(settings)).build());
  }

  /** A Hudi sink enters the catalog with its scratch path, since the runner's sources look at it there. */
  void define(String statement, HudiTables hudi) {
    for (Operation operation : flink.getParser().parse(NoRateLimit.in(statement))) {
      // These two methods return other types in Flink 2.
      CatalogTable table = operation instanceof CreateTableOperation
          ? (CatalogTable) Internals.call(operation, "getCatalogTable") : null;
      if (table != null && HudiTables.isOne(table.getOptions())) {
        ObjectIdentifier name = ((CreateTableOperation) operation).getTableIdentifier();
        Internals.call(flink.getCatalogManager(), "createTable",
            table.copy(hudi.redirected(name.getObjectName(), table.getOptions())), name, false);
      } else {
        StandInCatalog.execute(flink, operation);
      }
    }
  }

  /** Plans the inserts as the runner does. */
  JobGraph plan(List<String> inserts) throws ReflectiveOperationException {
    List<ModifyOperation> writes = inserts.stream().flatMap(sql -> flink.getParser().parse(sql).stream())
        .map(ModifyOperation.class::cast).collect(Collectors.toList());
    Planner planner = flink.getPlanner();
    List<Transformation<?>> sinks =
        isBatch ? planner.translate(writes) : new Plan(planner, writes, List.of()).translate();
    HudiOperators.keepIdentities(sinks);
    Executor executor = (Executor) Internals.get(flink, "execEnv");
    return ((StreamGraph) executor.createPipeline(sinks, flink.getConfig().getConfiguration(), "samples"))
        .getJobGraph(getClass().getClassLoader(), null);
  }
}
