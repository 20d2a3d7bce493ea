package flinkhudi.maintenance;

import flinkhudi.Json;
import flinkhudi.KubernetesApi;
import java.io.IOException;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;

/** The Kubernetes API for the Leases of this pod's namespace. A call that loses a race returns null. */
final class LeaseApi {
  final String podName = KubernetesApi.env("POD_NAME");
  final String podUid = KubernetesApi.env("POD_UID");

  private final KubernetesApi leases = new KubernetesApi("/apis/coordination.k8s.io/v1", "leases",
      "get, create, update and delete on leases.coordination.k8s.io");

  private LeaseApi() {
  }

  static LeaseApi inCluster() {
    return new LeaseApi();
  }

  ObjectNode get(String name) throws IOException {
    return leases.send("GET", "/" + name, null);
  }

  ObjectNode create(ObjectNode lease) throws IOException {
    return leases.send("POST", "", lease);
  }

  /** Succeeds only if the Lease is still at the resourceVersion that {@code lease} carries. */
  ObjectNode update(String name, ObjectNode lease) throws IOException {
    return leases.send("PUT", "/" + name, lease);
  }

  /** Deletes the Lease only if it is still {@code lease}. */
  void delete(String name, ObjectNode lease) throws IOException {
    ObjectNode options = Json.MAPPER.createObjectNode();
    options.putObject("preconditions")
        .put("uid", lease.at("/metadata/uid").asText())
        .put("resourceVersion", lease.at("/metadata/resourceVersion").asText());
    leases.send("DELETE", "/" + name, options);
  }
}
