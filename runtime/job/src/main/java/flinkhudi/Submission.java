package flinkhudi;

import flinkhudi.secret.Secrets;
import flinkhudi.write.HudiOperators;
import java.util.List;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.table.api.TableEnvironment;

/** The last changes to a job, between its planning and its submission. */
final class Submission {
  private Submission() {
  }

  @SuppressWarnings("unchecked")
  static void intercept(TableEnvironment environment, Secrets secrets) {
    Object executor = Internals.get(environment, "execEnv");
    Internals.set(environment, "execEnv", Internals.proxy(executor, (self, method, arguments) -> {
      if ("createPipeline".equals(method.getName())) {
        HudiOperators.keepIdentities((List<Transformation<?>>) arguments[0]);
      } else if ("executeAsync".equals(method.getName())) {
        arguments[0] = secrets.sealed((StreamGraph) arguments[0]);
      }
      return Internals.invoke(method, executor, arguments);
    }));
  }
}
