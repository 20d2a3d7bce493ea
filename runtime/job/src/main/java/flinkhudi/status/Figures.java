package flinkhudi.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;

/** Asks Flink's REST API how its one job is doing. lib/formats/job-report.ts describes the result. */
final class Figures {
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final int MAX_CAUSE_LENGTH = 2_000;
  private static final Pattern OF_SOURCE = Pattern.compile(".*\\.(pending|skipped|rescued)Records");
  private static final Pattern OF_TABLE =
      Pattern.compile("table\\.([^.]+)\\.(lastCommitTime|waitingLogFiles|pendingPlans|oldestPlanTime|repair_.+)");

  private final String address;

  Figures(String address) {
    this.address = address;
  }

  /** Null until a job has been submitted. */
  ObjectNode read() throws IOException {
    JsonNode id = get("/jobs").at("/jobs/0/id");
    if (id.isMissingNode()) {
      return null;
    }
    String path = "/jobs/" + id.asText();
    JsonNode job = get(path);
    ObjectNode report = Json.MAPPER.createObjectNode().put("version", 1).put("time", job.path("now").asLong())
        .put("state", job.path("state").asText()).put("started", job.path("start-time").asLong());
    JsonNode checkpoint = get(path + "/checkpoints").at("/latest/completed/latest_ack_timestamp");
    if (checkpoint.isNumber()) {
      report.set("lastCheckpoint", checkpoint);
    }
    JsonNode failure = get(path + "/exceptions?maxExceptions=1").at("/exceptionHistory/entries/0");
    if (failure.isObject()) {
      report.putObject("lastFailure").put("time", failure.path("timestamp").asLong())
          .put("cause", causeIn(failure.path("stacktrace").asText()));
    }
    addRecords(report.putObject("records"), path, job);
    ObjectNode tables = report.putObject("tables");
    metrics(path + "/metrics", OF_TABLE, "value").forEach((name, value) -> {
      if (value >= 0) {
        tables.with(name.group(1)).put(name.group(2), value);
      }
    });
    return report;
  }

  private void addRecords(ObjectNode records, String path, JsonNode job) throws IOException {
    for (JsonNode vertex : job.path("vertices")) {
      if (vertex.path("name").asText().startsWith("Source")) {
        metrics(path + "/vertices/" + vertex.path("id").asText() + "/subtasks/metrics", OF_SOURCE, "sum")
            .forEach((name, sum) -> records.put(name.group(1), records.path(name.group(1)).asLong() + sum));
      }
    }
  }

  /** The runner's own exception, which quotes its root cause, or else the innermost. */
  static String causeIn(String trace) {
    String[] causes = trace.split("\nCaused by: ");
    String cause =
        Arrays.stream(causes).filter(it -> it.startsWith("flinkhudi.")).findFirst().orElse(causes[causes.length - 1]);
    String message = cause.split("\n\t", 2)[0].replaceFirst("^flinkhudi\\.\\S+: ", "");
    return message.length() > MAX_CAUSE_LENGTH ? message.substring(0, MAX_CAUSE_LENGTH) + "..." : message;
  }

  private Map<Matcher, Long> metrics(String path, Pattern wanted, String field) throws IOException {
    Map<Matcher, Long> values = new LinkedHashMap<>();
    for (JsonNode metric : get(path)) {
      Matcher name = wanted.matcher(metric.path("id").asText());
      if (name.matches()) {
        for (JsonNode found : get(path + "?get=" + URLEncoder.encode(name.group(), UTF_8))) {
          values.put(name, (long) found.path(field).asDouble());
        }
      }
    }
    return values;
  }

  private JsonNode get(String path) throws IOException {
    URLConnection connection = new URL(address + path).openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    try (InputStream in = connection.getInputStream()) {
      return Json.MAPPER.readTree(in);
    }
  }
}
