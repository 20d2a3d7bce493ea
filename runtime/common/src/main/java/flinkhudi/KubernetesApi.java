package flinkhudi;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;

/** One kind of object in one namespace, by default this pod's, reached with the pod's service account. */
public final class KubernetesApi {
  private static final Path ACCOUNT =
      Path.of(System.getProperty("flinkhudi.serviceAccountDir", "/var/run/secrets/kubernetes.io/serviceaccount"));
  private static final int TIMEOUT_MILLIS = 5_000;

  private final String collection;
  private final String resource;
  private final String rights;
  private final SSLSocketFactory sockets;

  /** {@code group} is a path such as {@code /apis/apps/v1}; {@code rights} says in words what a denied call lacks. */
  public KubernetesApi(String group, String resource, String rights) {
    this(group, env("POD_NAMESPACE"), resource, rights);
  }

  public KubernetesApi(String group, String namespace, String resource, String rights) {
    String host = env("KUBERNETES_SERVICE_HOST");
    this.collection = "https://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + env("KUBERNETES_SERVICE_PORT")
        + group + "/namespaces/" + namespace + "/" + resource;
    this.resource = resource;
    this.rights = rights;
    try {
      sockets = Tls.trusting(ACCOUNT.resolve("ca.crt"), false);
    } catch (IOException | GeneralSecurityException e) {
      throw new Refusal("cannot read the cluster's certificate: " + Errors.describe(e)
          + ". The pod needs its service account's token mounted.");
    }
  }

  /** A variable that Kubernetes, or the pod's spec, sets. */
  public static String env(String name) {
    String value = System.getenv(name);
    if (value == null || value.isEmpty()) {
      throw new Refusal(name + " is not set. This runs in a pod only, since it needs the Kubernetes API;"
          + " start maintenance with: kubectl create job --from=cronjob/<name> <job>");
    }
    return value;
  }

  /** Returns null for an object that is missing, and for a call that loses a race. */
  public ObjectNode send(String method, String path, ObjectNode body) throws IOException {
    HttpsURLConnection connection = (HttpsURLConnection) new URL(collection + path).openConnection(Proxy.NO_PROXY);
    connection.setSSLSocketFactory(sockets);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setRequestMethod(method);
    connection.setRequestProperty("Accept", "application/json");
    // The kubelet rotates the token.
    connection.setRequestProperty("Authorization", "Bearer " + Files.readString(ACCOUNT.resolve("token")).strip());
    if (body != null) {
      connection.setRequestProperty("Content-Type", "application/json");
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(Json.MAPPER.writeValueAsBytes(body));
      }
    }
    int status = connection.getResponseCode();
    String answer;
    try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      answer = in == null ? "" : new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    if (status / 100 == 2) {
      return Json.MAPPER.readValue(answer, ObjectNode.class);
    }
    if (status == 409 || status == 404 && !"POST".equals(method)) {
      return null;
    }
    String fault = "the API server answered " + status + " to " + method + " " + resource + path + ": "
        + (answer.startsWith("{") ? Json.MAPPER.readTree(answer).path("message").asText() : answer.strip());
    if (status == 403) {
      throw new Refusal(fault + ". The pod's service account needs " + rights + ".");
    }
    throw new IOException(fault);
  }
}
