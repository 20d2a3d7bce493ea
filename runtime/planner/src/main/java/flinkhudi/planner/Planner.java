package flinkhudi.planner;

import flinkhudi.Errors;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;

/**
 * {@code Planner <jobs.json> <results.json>} plans jobs and runs none. Each job is a list of steps, each with its
 * {@code sql} and the {@code settings} then in force. Each step's result has the {@code causes} of its failure,
 * outermost first, and the {@code standIns} that it needed.
 */
public final class Planner {
  /** Calcite recurses once for each operand of a long condition. */
  private static final long STACK_BYTES = 256L << 20;

  private Planner() {
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    answerEach(args, Planner::plan);
  }

  /** Exits with 0 when it has written the results, whatever they say. */
  static void answerEach(String[] args, BiFunction<JsonNode, Path, Object> answer)
      throws IOException, InterruptedException {
    ObjectMapper json = new ObjectMapper();
    JsonNode jobs = json.readTree(new File(args[0]));
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
    Sandbox.install(scratch);
    List<Object> results = new ArrayList<>();
    Runnable planAll = () -> jobs.forEach(job -> results.add(answer.apply(job, scratch)));
    Thread worker = new Thread(null, planAll, "planner", STACK_BYTES);
    worker.start();
    worker.join();
    json.writeValue(new File(args[1]), results);
    // Connectors leave threads behind.
    System.exit(results.size() == jobs.size() ? 0 : 1);
  }

  private static List<Object> plan(JsonNode steps, Path scratch) {
    OfflineConnectors connectors = new OfflineConnectors(scratch);
    Session session = new Session(connectors);
    List<Object> results = new ArrayList<>();
    for (JsonNode step : steps) {
      // A Flink that cannot start is no fault of the statement's, so that ends the run.
      session.configure(step.get("settings"));
      List<Object> causes = new ArrayList<>();
      try {
        session.apply(step.get("sql").asText());
      } catch (Exception | LinkageError | AssertionError | VirtualMachineError e) {
        for (Throwable link : Errors.chain(e)) {
          causes.add(Map.of("type", link.getClass().getName(), "message", messageOf(link)));
        }
      }
      results.add(Map.of("causes", causes, "standIns", connectors.takeStandIns()));
    }
    return results;
  }

  static String messageOf(Throwable error) {
    return error.getMessage() == null ? "" : error.getMessage();
  }
}
