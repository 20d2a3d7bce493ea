package flinkhudi.maintenance;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.KubernetesApi;
import flinkhudi.Refusal;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** The retention of another stack's table, which may have changed since this CronJob was deployed. */
final class OwnerRetention {
  private OwnerRetention() {
  }

  /** The table's options, with the retention that its owner has published. Throws a Refusal if that is not known. */
  static Map<String, String> optionsOf(Settings.Table table) {
    JsonNode published = read(table.retention).path("metadata").path("annotations")
        .path("flink-hudi/retention." + (table.spark == null ? "flink" : "spark"));
    if (!published.isTextual()) {
      throw unknown(table.retention, "Deploy that stack with this release of the package, and then the CronJob's.");
    }
    Map<String, String> options = new LinkedHashMap<>(table.options);
    options.keySet().removeAll(Json.texts(table.retention, "replaces"));
    Json.parse(published.asText()).fields()
        .forEachRemaining(option -> options.put(option.getKey(), option.getValue().asText()));
    return options;
  }

  private static JsonNode read(JsonNode source) {
    JsonNode lease = source.path("lease");
    JsonNode found = null;
    if (!lease.isMissingNode()) {
      try {
        found = new KubernetesApi("/apis/coordination.k8s.io/v1", Json.text(lease, "namespace"), "leases",
            "get on that Lease").send("GET", "/" + Json.text(lease, "name"), null);
      } catch (IOException | Refusal e) {
        throw unknown(source, "Reading it failed: " + Errors.describe(e));
      }
    }
    return found == null ? Json.MAPPER.missingNode() : found;
  }

  private static Refusal unknown(JsonNode source, String remedy) {
    return new Refusal("nothing was cleaned or archived, since the retention that the stack "
        + Json.text(source, "stack") + " asks for is not known. " + remedy);
  }
}
