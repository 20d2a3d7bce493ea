package flinkhudi.planner;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.plan.Comparison;
import flinkhudi.plan.Operator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/**
 * {@code States <edits.json> <results.json>} says what the runner would do with each operator's state. An edit has the
 * job {@code before} and {@code after}, each with its {@code statements}, {@code inserts} and {@code settings}, and the
 * names to {@code drop}. Its result has the {@code outcomes}, or the {@code failure} to plan a job.
 */
public final class States {
  private States() {
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Planner.answerEach(args, States::compare);
  }

  private static Object compare(JsonNode edit, Path scratch) {
    List<String> drop = Json.textsOrNone(edit, "drop");
    try {
      List<Operator> before = operatorsOf(edit.get("before"), List.of(), scratch);
      Comparison comparison = new Comparison(before, operatorsOf(edit.get("after"), before, scratch),
          operator -> drop.stream().anyMatch(operator.names::contains), false);
      return Map.of("outcomes", comparison.outcomes.stream().map(each -> Map.of("operator", each.name(),
          "outcome", each.fate.name().toLowerCase(Locale.ROOT), "reason", each.reason)).collect(Collectors.toList()));
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      // Flink lists a table's options in its messages.
      return Map.of("failure", Errors.describe(e).replaceFirst("(?s)\\s*Table options are:.*", ""));
    }
  }

  private static List<Operator> operatorsOf(JsonNode job, List<Operator> before, Path scratch)
      throws ReflectiveOperationException {
    OfflineConnectors connectors = new OfflineConnectors(scratch);
    Session session = new Session(connectors);
    session.configure(job.get("settings"));
    for (String statement : Json.texts(job, "statements")) {
      session.apply(statement);
    }
    List<Operator> operators = session.plan(Json.texts(job, "inserts"), before).operators;
    // A stand-in does not know which changes its connector gives or takes, and the operators follow from that.
    connectors.takeStandIns().stream().findFirst().ifPresent(standIn -> {
      throw new Refusal("the connector of " + standIn.get("table") + " cannot be made here ("
          + standIn.get("cause") + ": " + standIn.get("name") + ")");
    });
    return operators;
  }
}
