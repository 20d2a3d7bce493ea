package flinkhudi;

import flinkhudi.connector.ConnectorModule;
import flinkhudi.connector.Connectors;
import flinkhudi.hudi.InstantTimes;
import flinkhudi.repair.Staging;
import flinkhudi.secret.Secrets;
import flinkhudi.state.MaxParallelism;
import flinkhudi.state.StartCheck;
import flinkhudi.state.StartingPoint;
import flinkhudi.table.TableCheck;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.StatementSet;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;

/**
 * {@code SqlRunner <job.json>} is a job's entry class: it executes {@code statements} in order, then all
 * {@code inserts} as one job. The file lists them one by one, because splitting SQL text corrupts hints and literals.
 * Nothing is written until {@code state} has passed {@link StartCheck} and {@code tables} {@link TableCheck}.
 */
public final class SqlRunner {
  private SqlRunner() {
  }

  /** Returns once a streaming job is submitted, or a batch job has ended. The cluster lives as long as the job. */
  public static void main(String[] args) {
    if (args.length != 1) {
      throw new Refusal("usage: SqlRunner <job.json>");
    }
    JsonNode job = Json.read(args[0]);
    // Only a job that writes Hudi is sure to have its jar.
    if (!job.path("tables").isEmpty()) {
      InstantTimes.avoidMisreadOnes();
    }
    Secrets secrets = new Secrets(job);
    try {
      run(job, secrets);
    } catch (RuntimeException e) {
      throw secrets.masked(e);
    }
  }

  private static void run(JsonNode job, Secrets secrets) {
    List<String> inserts = Json.texts(job, "inserts");
    Configuration restore = job.has("state") ? new StartCheck(job.get("state")).run() : new Configuration();
    StartingPoint start = new StartingPoint(restore, job.path("state"));
    if (job.has("maxParallelism")) {
      MaxParallelism.addTo(restore, start, job.get("maxParallelism").asInt());
    }
    TableEnvironment environment =
        createEnvironment(job, restore, tables -> new Connectors(tables, new JobContext(job)));
    new Submission(job, secrets, start).intercept(environment);

    declare(environment, job, secrets, text -> text);
    if (job.has("stage")) {
      Staging.run(environment, job.get("stage"), () -> submit(environment, inserts));
      return;
    }
    TableCheck tables = new TableCheck(environment, job);
    if (job.has("load")) {
      new Load(job).run(environment, tables, () -> submit(environment, inserts));
      return;
    }
    tables.run();
    if (!inserts.isEmpty()) {
      submit(environment, inserts);
    }
  }

  /** Executes the statements, each after {@code edit}. */
  public static void declare(TableEnvironment environment, JsonNode job, Secrets secrets, UnaryOperator<String> edit) {
    List<String> statements = Json.texts(job, "statements");
    forEach("statement", statements,
        index -> environment.executeSql(secrets.fill(index, edit.apply(statements.get(index)))));
  }

  public static TableResult submit(TableEnvironment environment, List<String> inserts) {
    StatementSet set = environment.createStatementSet();
    forEach("insert", inserts, index -> set.addInsertSql(inserts.get(index)));
    try {
      return set.execute();
    } catch (RuntimeException e) {
      throw SqlFailure.ofInserts(inserts, e);
    }
  }

  /** Sets no mode, so that every other setting comes from the cluster's configuration. */
  public static TableEnvironment createEnvironment(JsonNode job, Configuration restore,
      Function<TableEnvironment, ConnectorModule> connectors) {
    EnvironmentSettings settings = EnvironmentSettings.newInstance().withConfiguration(restore).build();
    TableEnvironment tables = TableEnvironment.create(settings);
    tables.loadModule("flink-hudi", connectors.apply(tables));
    if (tables.getConfig().getOptional(PipelineOptions.NAME).isEmpty()) {
      tables.getConfig().set(PipelineOptions.NAME, Json.text(job, "name"));
    }
    return tables;
  }

  private static void forEach(String kind, List<String> statements, IntConsumer action) {
    for (int index = 0; index < statements.size(); index++) {
      try {
        action.accept(index);
      } catch (RuntimeException | LinkageError | AssertionError e) {
        // Besides exceptions, a missing jar gives a LinkageError, and Calcite throws AssertionErrors.
        throw SqlFailure.of(kind, index, statements, e);
      }
    }
  }
}
