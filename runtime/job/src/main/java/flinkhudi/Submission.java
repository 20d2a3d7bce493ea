package flinkhudi;

import flinkhudi.plan.Plan;
import flinkhudi.restore.Fitting;
import flinkhudi.restore.StoredRegister;
import flinkhudi.secret.Secrets;
import flinkhudi.state.StartingPoint;
import flinkhudi.write.HudiOperators;
import java.lang.reflect.Proxy;
import java.util.List;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.delegation.Planner;

/** The last changes to a job, between its planning and its submission. */
final class Submission {
  private final JsonNode job;
  private final Secrets secrets;
  private final StoredRegister stored;
  /** Null for a batch job. */
  private Plan plan;

  Submission(JsonNode job, Secrets secrets, StartingPoint start) {
    this.job = job;
    this.secrets = secrets;
    stored = new StoredRegister(start, job.path("state"));
  }

  @SuppressWarnings("unchecked")
  void intercept(TableEnvironment environment) {
    Planner planner = (Planner) Internals.get(environment, "planner");
    if ("StreamPlanner".equals(planner.getClass().getSimpleName())) {
      Internals.set(environment, "planner", Proxy.newProxyInstance(getClass().getClassLoader(),
          new Class<?>[] {Planner.class}, (self, method, arguments) -> {
            if (!"translate".equals(method.getName())) {
              return Internals.invoke(method, planner, arguments);
            }
            plan = new Plan(planner, (List<?>) arguments[0], stored.operators());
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
      } else if ("executeAsync".equals(method.getName())) {
        Object flink = Internals.get(executor, "executionEnvironment");
        OwnGraph.submitAsJobGraph(Internals.get(flink, "executorServiceLoader"));
        arguments[0] = finished((StreamGraph) arguments[0], (Configuration) Internals.get(flink, "configuration"));
      }
      return Internals.invoke(method, executor, arguments);
    }));
  }

  private boolean hasSecrets() {
    return !job.path("secrets").isEmpty();
  }

  private StreamGraph finished(StreamGraph planned, Configuration settings) {
    if (plan == null && !hasSecrets()) {
      return planned;
    }
    Fitting fitting = plan == null ? null : new Fitting(job, plan.operators, planned, stored);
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
