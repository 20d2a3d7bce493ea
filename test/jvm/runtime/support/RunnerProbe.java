import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.SqlRunner;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.client.program.StreamContextEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.DefaultExecutorServiceLoader;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.JobListener;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** Calls SqlRunner for one job after another, in the context that Flink's client gives a main, to share one JVM. */
public final class RunnerProbe implements JobListener {
  /** table.dml-sync asks a failed job's cluster for its status, and may find that cluster gone. */
  private static volatile JobClient submitted;

  @Override
  public void onJobSubmitted(JobClient job, Throwable error) {
    submitted = job;
  }

  @Override
  public void onJobExecuted(JobExecutionResult result, Throwable error) {
  }

  public static void main(String[] files) {
    Thread.currentThread().setContextClassLoader(RunnerProbe.class.getClassLoader());
    for (String file : files) {
      JsonNode settings = Json.read(file).path("settings");
      Configuration cluster = new Configuration();
      settings.fieldNames().forEachRemaining(key -> cluster.setString(key, settings.get(key).asText()));
      StreamContextEnvironment.setAsContext(
          new DefaultExecutorServiceLoader(), cluster, RunnerProbe.class.getClassLoader(), false, true);
      Map<String, String> end = new HashMap<>(Map.of("status", "ok", "error", ""));
      try {
        submitted = null;
        SqlRunner.main(new String[] {file});
        if (submitted != null) {
          submitted.getJobExecutionResult().join();
        }
      } catch (RuntimeException e) {
        end = Map.of("status", e instanceof Refusal ? "refused" : "failed", "error", Errors.describe(e));
        e.printStackTrace(System.out);
      }
      System.out.println("\nEND OF JOB " + Json.MAPPER.valueToTree(end));
    }
    System.exit(0);
  }
}
