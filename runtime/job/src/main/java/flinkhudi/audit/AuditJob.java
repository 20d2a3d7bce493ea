package flinkhudi.audit;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.KubernetesApi;
import flinkhudi.Refusal;
import flinkhudi.status.Reporter;
import java.io.IOException;
import java.time.Instant;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ArrayNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.slf4j.LoggerFactory;

/**
 * {@code AuditJob <job.json> <the audit's FlinkDeployment> [all]} is that deployment's entry class. It leaves the
 * report, or why there is none, in a ConfigMap of the audited job's.
 */
public final class AuditJob {
  static final String KEY = "audit.json";

  private AuditJob() {
  }

  public static void main(String[] args) throws IOException {
    JsonNode job = Json.read(args[0]);
    String name = Json.text(job, "name");
    String run = deployments().send("GET", "/" + args[1], null).at("/metadata/uid").asText();
    ObjectNode report;
    try {
      report = Audit.run(job, args.length > 2);
    } catch (Exception e) {
      LoggerFactory.getLogger(AuditJob.class).error("The audit has failed.", e);
      report = Json.MAPPER.createObjectNode().put("error", Errors.refusalIn(e).map(Throwable::getMessage)
          .orElse(Errors.describe(e)));
    }
    report.put("run", run).put("time", Instant.now().toString());
    ObjectNode metadata = Json.MAPPER.createObjectNode().put("name", reportNameOf(name));
    metadata.set("ownerReferences", ownerNamed(name));
    Reporter.store(configMaps(), metadata, KEY, report);
  }

  static KubernetesApi deployments() {
    return new KubernetesApi("/apis/flink.apache.org/v1beta1", "flinkdeployments",
        "get, create and delete on flinkdeployments");
  }

  static KubernetesApi configMaps() {
    return new KubernetesApi("/api/v1", "configmaps", "get, create and update on configmaps");
  }

  static String reportNameOf(String job) {
    return job + "-flink-hudi-audit";
  }

  /** What an audit leaves goes when the job does. */
  static ArrayNode ownerNamed(String job) throws IOException {
    ObjectNode found = deployments().send("GET", "/" + job, null);
    if (found == null) {
      throw new Refusal("There is no FlinkDeployment " + job + " to audit.");
    }
    String uid = found.at("/metadata/uid").asText();
    return Json.MAPPER.createArrayNode().add(found.retain("apiVersion", "kind").put("name", job).put("uid", uid));
  }
}
