package flinkhudi;

import flinkhudi.plan.Plan;
import flinkhudi.restore.Fitting;
import flinkhudi.restore.StoredRegister;
import flinkhudi.secret.Secrets;
import flinkhudi.state.StartingPoint;
import flinkhudi.write.HudiOperators;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.delegation.Planner;

/** The last changes to a job, between its planning and its submission. */
public final class Submission {
  private final JsonNode job;
  private final Secrets secrets;
  /** One of the two is null: see {@link #asBatch}. */
  private final StoredRegister stored;
  private final Consumer<StreamGraph> finishBatch;
  /** Null for a batch job. */
  private Plan plan;

  Submission(JsonNode job, Secrets secrets, StartingPoint start) {
    this(job, secrets, new StoredRegister(start, job.path("state")), null);
  }

  private Submission(JsonNode job, Secrets secrets, StoredRegister stored, Consumer<StreamGraph> finishBatch) {
    this.job = job;
    this.secrets = secrets;
    this.stored = stored;
    this.finishBatch = finishBatch;
  }

  /**
   * For a stream's plan that is run once over bounded sources, stage after stage. Flink's own batch planner takes
   * no updates, and its batch runtime would sort each operator's input, which loses their order.
   */
  public static Submission asBatch(JsonNode job, Secrets secrets, Consumer<StreamGraph> finish) {
    return new Submission(job, secrets, null, finish);
  }

  @SuppressWarnings("unchecked")
  public void intercept(TableEnvironment environment) {
    Planner planner = (Planner) Internals.get(environment, "planner");
    if ("StreamPlanner".equals(planner.getClass().getSimpleName())) {
      Internals.set(environment, "planner", Proxy.newProxyInstance(getClass().getClassLoader(),
          new Class<?>[] {Planner.class}, (self, method, arguments) -> {
            if (!"translate".equals(method.getName())) {
              return Internals.invoke(method, planner, arguments);
            }
            plan = new Plan(planner, (List<?>) arguments[0], stored == null ? List.of() : stored.operators());
            return plan.translate();
          }));
    }
    if (hasSecrets()) {
      // A batch job on Flink 2 would choose these joins as it runs, from the planned graph, which is not submitted.
      environment.getConfig().set("table.optimizer.adaptive-broadcast-join.strategy", "none")
          .set("table.optimizer.skewed-join-optimization.strategy", "none");
    }
    Object executor = Internals.get(environment, "execEnv");
    Internals.set(environment, "execEnv", Internals.proxy(executor, (self, method, arguments) -> {
      if ("createPipeline".equals(method.getName())) {
        HudiOperators.keepIdentities((List<Transformation<?>>) arguments[0]);
        arguments[1] = finishBatch == null ? arguments[1] : batchSettings(environment);
      } else if ("executeAsync".equals(method.getName())) {
        Object flink = Internals.get(executor, "executionEnvironment");
        OwnGraph.submitAsJobGraph(Internals.get(flink, "executorServiceLoader"));
        arguments[0] = finished((StreamGraph) arguments[0], (Configuration) Internals.get(flink, "configuration"));
      }
      return Internals.invoke(method, executor, arguments);
    }));
  }

  private static Configuration batchSettings(TableEnvironment environment) {
    Configuration settings = new Configuration(environment.getConfig().getConfiguration());
    settings.setString("execution.batch.adaptive.auto-parallelism.enabled", "false");
    return settings.set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.BATCH)
        .set(ExecutionOptions.SORT_INPUTS, false).set(ExecutionOptions.USE_BATCH_STATE_BACKEND, false);
  }

  private boolean hasSecrets() {
    return !job.path("secrets").isEmpty();
  }

  private StreamGraph finished(StreamGraph planned, Configuration settings) {
    if (finishBatch != null) {
      finishBatch.accept(planned);
    }
    Fitting fitting = plan == null || stored == null ? null : new Fitting(job, plan.operators, planned, stored);
    if (fitting == null && !hasSecrets()) {
      return planned;
    }
    if (fitting != null) {
      fitting.addTo(settings);
    }
    return OwnGraph.of(planned, (loader, id) -> {
      JobGraph graph = fitting == null ? planned.getJobGraph(loader, id) : fitting.jobGraph(loader, id);
      secrets.seal(graph, loader);
      if (fitting != null) {
        fitting.addHook(graph);
      }
      return graph;
    });
  }
}
