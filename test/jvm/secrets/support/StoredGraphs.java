import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.highavailability.HighAvailabilityServices;
import org.apache.flink.runtime.highavailability.HighAvailabilityServicesFactory;
import org.apache.flink.runtime.highavailability.nonha.embedded.EmbeddedHaServices;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmanager.JobGraphStore;
import org.apache.flink.runtime.jobmanager.StandaloneJobGraphStore;
import org.apache.flink.util.InstantiationUtil;

/** Stores a job's graph as Kubernetes' high availability does, for a cluster in one JVM. */
public final class StoredGraphs implements HighAvailabilityServicesFactory {
  @Override
  public HighAvailabilityServices createHAServices(Configuration settings, Executor executor) {
    Path folder = Path.of(settings.getString("high-availability.storageDir", null));
    return new EmbeddedHaServices(executor) {
      @Override
      public JobGraphStore getJobGraphStore() {
        return new StandaloneJobGraphStore() {
          @Override
          public void putJobGraph(JobGraph graph) {
            try {
              Files.write(folder.resolve("submittedJobGraph" + graph.getJobID()),
                  InstantiationUtil.serializeObject(graph));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        };
      }
    };
  }
}
