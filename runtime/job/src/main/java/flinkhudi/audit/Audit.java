package flinkhudi.audit;

import flinkhudi.Errors;
import flinkhudi.Internals;
import flinkhudi.JobContext;
import flinkhudi.Json;
import flinkhudi.Load;
import flinkhudi.NoRateLimit;
import flinkhudi.Refusal;
import flinkhudi.SqlRunner;
import flinkhudi.Submission;
import flinkhudi.connector.ConnectorModule;
import flinkhudi.connector.Connectors;
import flinkhudi.kafka.KafkaSources;
import flinkhudi.kafka.Replay;
import flinkhudi.secret.Secrets;
import flinkhudi.table.Declaration;
import flinkhudi.write.RowCheck;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ArrayNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.data.RowData;

/**
 * Compares a job's tables with Kafka. It plans the job's own INSERTs as the job does, so that they give the same
 * changes, and runs that plan as a batch job: the sources end at a checkpoint's offsets, and {@link TableAudit} takes
 * each writer's place. lib/formats/audit-report.ts describes the result.
 */
public final class Audit implements ConnectorModule {
  private final JsonNode job;
  private final Map<String, JsonNode> plans = new LinkedHashMap<>();
  private Connectors connectors;
  private Cut cut;
  private Replay replay;

  private Audit(JsonNode job) {
    this.job = job;
    job.path("audit").path("tables").forEach(plan -> plans.put(Json.text(plan, "name"), plan));
  }

  /** @param all Also reads the records from before the job began its present query. */
  public static ObjectNode run(JsonNode job, boolean all) throws Exception {
    if (job.path("audit").path("tables").isEmpty()) {
      throw new Refusal("The job has no table that can be audited.");
    }
    Secrets secrets = new Secrets(job);
    try {
      return new Audit(job).run(secrets, all);
    } catch (RuntimeException e) {
      throw secrets.masked(e);
    }
  }

  private ObjectNode run(Secrets secrets, boolean all) throws Exception {
    Instant began = Instant.now();
    TableEnvironment environment = SqlRunner.createEnvironment(job, new Configuration(), tables -> {
      connectors = new Connectors(tables, new JobContext(job), this::sink);
      return this;
    });
    environment.getConfig().set("table.exec.state.ttl", "0");
    Submission.asBatch(job, secrets, TableAudit::sortInputs).intercept(environment);
    SqlRunner.declare(environment, job, secrets, NoRateLimit::in);

    Map<String, Configuration> tables = new HashMap<>();
    plans.keySet().forEach(name -> tables.put(name,
        Configuration.fromMap(new Declaration(environment, name).table().getOptions())));
    cut = Cut.of(job.get("state"), tables);
    replay = new Replay(cut.checkpoint, all);
    List<String> inserts = Json.texts(job, "inserts");
    TableResult result = SqlRunner.submit(environment,
        plans.values().stream().map(plan -> inserts.get(plan.path("insert").asInt())).collect(Collectors.toList()));
    Load.await(result);
    return report(result.getJobClient().orElseThrow().getJobExecutionResult().get())
        .put("seconds", Duration.between(began, Instant.now()).toMillis() / 1000.0);
  }

  private ObjectNode report(JobExecutionResult result) {
    ObjectNode report = Json.MAPPER.createObjectNode().put("checkpoint", cut.checkpoint.folder);
    ArrayNode tables = report.putArray("tables");
    for (JsonNode table : job.path("tables")) {
      String name = Json.text(table, "name");
      if (plans.containsKey(name)) {
        Comparer.report(result.getAccumulatorResult(name), tables.addObject()
            .put("name", Json.text(table, "database") + "." + name).put("commit", cut.tables.get(name).lastWrite));
      }
    }
    report.set("ranges", replay.ranges);
    job.path("audit").path("refused").forEach(report.putArray("refused")::add);
    return report;
  }

  private DataStreamSink<?> sink(DataStream<RowData> rows, Configuration options, RowCheck check, String name) {
    JsonNode plan = plans.get(name);
    boolean isWhole =
        !plan.path("forgets").asBoolean() && Json.texts(plan, "sources").stream().allMatch(replay::isWhole);
    try {
      return TableAudit.sink(rows, options, check, plan, cut.tables.get(name), isWhole);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot list the files of " + name + ": " + Errors.describe(e), e);
    }
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    DynamicTableSource source = connectors.createDynamicTableSource(context);
    return context.getCatalogTable().getOptions().containsKey(KafkaSources.SETTINGS)
        ? Internals.afterProducing(source, made -> replay.limit(made)) : source;
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    return connectors.createDynamicTableSink(context);
  }

  @Override
  public String factoryIdentifier() {
    return connectors.factoryIdentifier();
  }
}
