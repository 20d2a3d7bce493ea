package flinkhudi.audit;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.KubernetesApi;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * {@code ScheduledAudit <job> <audit.json> <seconds>} is the program of an audit's CronJob. It deploys the audit that
 * the file holds, prints its report, and deletes it. It exits with 1 on a difference, or with no report in that time.
 */
public final class ScheduledAudit {
  private static final long POLL_SECONDS = 5;

  private ScheduledAudit() {
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    ObjectNode audit = (ObjectNode) Json.read(args[1]);
    audit.with("metadata").set("ownerReferences", AuditJob.ownerNamed(args[0]));
    String path = "/" + audit.at("/metadata/name").asText();
    Instant deadline = Instant.now().plusSeconds(Long.parseLong(args[2]));
    KubernetesApi deployments = AuditJob.deployments();
    // One that is there was left by a run that died.
    ObjectNode created;
    while ((created = deployments.send("POST", "", audit)) == null) {
      deployments.send("DELETE", path, null);
      TimeUnit.SECONDS.sleep(POLL_SECONDS);
    }
    JsonNode report;
    try {
      report = await(args[0], created.at("/metadata/uid").asText(), deadline);
    } finally {
      deployments.send("DELETE", path, null);
    }
    System.out.println(report);
    boolean differs = report.findValues("count").stream().anyMatch(count -> count.asLong() > 0);
    System.exit(differs || report.has("error") ? 1 : 0);
  }

  private static JsonNode await(String job, String run, Instant deadline) throws InterruptedException {
    KubernetesApi configMaps = AuditJob.configMaps();
    while (Instant.now().isBefore(deadline)) {
      TimeUnit.SECONDS.sleep(POLL_SECONDS);
      try {
        JsonNode found = configMaps.send("GET", "/" + AuditJob.reportNameOf(job), null);
        JsonNode report = Json.parse(found == null ? "{}" : found.path("data").path(AuditJob.KEY).asText("{}"));
        if (run.equals(report.path("run").asText())) {
          return report;
        }
      } catch (IOException e) {
        System.err.println("Asking again, after: " + Errors.describe(e));
      }
    }
    return Json.MAPPER.createObjectNode().put("error", "The audit has not ended in time. Check that its pods start.");
  }
}
