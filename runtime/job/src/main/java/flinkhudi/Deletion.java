package flinkhudi;

import java.io.IOException;
import java.util.Set;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets the operator delete a job of which it can take no savepoint. It would otherwise try for ever: it waits for the
 * job to run or to end, and a JobManager that exits at start does neither. The job's checkpoints stay in storage.
 */
final class Deletion {
  private static final Logger LOG = LoggerFactory.getLogger(Deletion.class);
  private static final String SAVEPOINT_ON_DELETION = "kubernetes.operator.job.savepoint-on-deletion";
  /**
   * The JobManager's statuses under which the operator looks for the job. It stores no new status once a deletion has
   * begun, so with any other it never sees the job.
   */
  private static final Set<String> OBSERVED = Set.of("READY", "DEPLOYED_NOT_READY");
  private static final long POLL_MILLIS = 10_000;

  private final String name;

  Deletion(String name) {
    this.name = name;
  }

  /** For a deletion that begins while this JobManager starts. */
  void watch() {
    Thread watcher = new Thread(() -> {
      try {
        while (release(false)) {
          Thread.sleep(POLL_MILLIS);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }, "flink-hudi-deletion");
    watcher.setDaemon(true);
    watcher.start();
  }

  /** For a JobManager that is about to exit. */
  void releaseBeforeExit() {
    release(true);
  }

  /** Returns false when asking again is of no use. */
  private boolean release(boolean exiting) {
    try {
      KubernetesApi deployments = new KubernetesApi(
          "/apis/flink.apache.org/v1beta1", "flinkdeployments", "get and update on flinkdeployments.flink.apache.org");
      ObjectNode deployment = deployments.send("GET", "/" + name, null);
      if (deployment != null && waitsInVain(deployment, exiting)) {
        LOG.warn("The job is being deleted, and no savepoint can be taken. Its checkpoints stay in storage.");
        ((ObjectNode) deployment.at("/spec/flinkConfiguration")).put(SAVEPOINT_ON_DELETION, "false");
        deployments.send("PUT", "/" + name, deployment);
      }
      return true;
    } catch (IOException | RuntimeException e) {
      LOG.warn("Cannot tell whether the job is being deleted. {}", Errors.describe(e));
      return e instanceof IOException;
    }
  }

  private static boolean waitsInVain(ObjectNode deployment, boolean exiting) {
    return deployment.path("metadata").has("deletionTimestamp")
        && deployment.at("/spec/flinkConfiguration").path(SAVEPOINT_ON_DELETION).asBoolean()
        && (exiting || !OBSERVED.contains(deployment.at("/status/jobManagerDeploymentStatus").asText()));
  }
}
