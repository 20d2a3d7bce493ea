package flinkhudi.status;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.KubernetesApi;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ArrayNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.slf4j.LoggerFactory;

/**
 * Keeps a streaming job's {@link Figures} in a ConfigMap, where {@code flink-hudi status} reads them. Flink's own API
 * can also cancel the job, so reaching that takes more than the right to read.
 */
public final class Reporter {
  private static final long EVERY_SECONDS = 15;

  private final String name;
  private final Callable<ArrayNode> owners;
  /** These three are made for the first report, where a failure is tried again and cannot stop the job. */
  private KubernetesApi configMaps;
  private ObjectNode metadata;
  private Figures figures;
  private long skipped;
  private long lastSkip;
  private String lastWarning = "";

  /** @param owners Of the ConfigMap, which goes when they do. */
  public Reporter(String job, Callable<ArrayNode> owners) {
    name = job + "-flink-hudi-status";
    this.owners = owners;
  }

  /** Whatever goes wrong here leaves the job alone. */
  public void start() {
    Executors.newSingleThreadScheduledExecutor(new ExecutorThreadFactory("flink-hudi-status")).scheduleWithFixedDelay(
        () -> {
          try {
            report();
          } catch (Exception e) {
            String warning = Errors.describe(e);
            if (!warning.equals(lastWarning)) {
              LoggerFactory.getLogger(Reporter.class).warn("The job's status cannot be reported. {}", warning);
            }
            lastWarning = warning;
          }
        }, EVERY_SECONDS, EVERY_SECONDS, TimeUnit.SECONDS);
  }

  private static String restAddress() {
    String host = KubernetesApi.env("_POD_IP_ADDRESS");
    int port = GlobalConfiguration.loadConfiguration().get(RestOptions.PORT);
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }

  private void report() throws Exception {
    if (figures == null) {
      configMaps = new KubernetesApi("/api/v1", "configmaps", "create and update on configmaps");
      metadata = Json.MAPPER.createObjectNode().put("name", name).set("ownerReferences", owners.call());
      figures = new Figures(restAddress());
    }
    ObjectNode report = figures.read();
    if (report == null) {
      return;
    }
    long count = report.at("/records/skipped").asLong(skipped);
    lastSkip = count > skipped ? report.get("time").asLong() : lastSkip;
    skipped = count;
    if (lastSkip > 0) {
      report.put("lastSkip", lastSkip);
    }
    store(configMaps, metadata, "status.json", report);
  }

  /** Creates or replaces a ConfigMap that has this one entry. */
  public static void store(KubernetesApi configMaps, ObjectNode metadata, String key, ObjectNode report)
      throws IOException {
    ObjectNode configMap = Json.MAPPER.createObjectNode().set("metadata", metadata);
    configMap.putObject("data").put(key, report.toString());
    if (configMaps.send("PUT", "/" + metadata.path("name").asText(), configMap) == null) {
      configMaps.send("POST", "", configMap);
    }
  }
}
