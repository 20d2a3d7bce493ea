package flinkhudi.maintenance;

import flinkhudi.Json;
import flinkhudi.KubernetesApi;
import java.io.IOException;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;

/** The Leases of this pod's namespace. */
final class KubernetesLeases implements LeaseApi {
  private final String podName = KubernetesApi.env("POD_NAME");
  private final String podUid = KubernetesApi.env("POD_UID");

  private final KubernetesApi leases = new KubernetesApi("/apis/coordination.k8s.io/v1", "leases",
      "get, create, update and delete on leases.coordination.k8s.io");

  @Override
  public String podName() {
    return podName;
  }

  @Override
  public String podUid() {
    return podUid;
  }

  @Override
  public ObjectNode get(String name) throws IOException {
    return leases.send("GET", "/" + name, null);
  }

  @Override
  public ObjectNode create(ObjectNode lease) throws IOException {
    return leases.send("POST", "", lease);
  }

  @Override
  public ObjectNode update(String name, ObjectNode lease) throws IOException {
    return leases.send("PUT", "/" + name, lease);
  }

  @Override
  public void delete(String name, ObjectNode lease) throws IOException {
    ObjectNode options = Json.MAPPER.createObjectNode();
    options.putObject("preconditions")
        .put("uid", lease.at("/metadata/uid").asText())
        .put("resourceVersion", lease.at("/metadata/resourceVersion").asText());
    leases.send("DELETE", "/" + name, options);
  }
}
