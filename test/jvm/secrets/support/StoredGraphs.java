import flinkhudi.Internals;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.highavailability.HighAvailabilityServices;
import org.apache.flink.runtime.highavailability.HighAvailabilityServicesFactory;
import org.apache.flink.runtime.highavailability.nonha.embedded.EmbeddedHaServices;
import org.apache.flink.util.InstantiationUtil;

/** Stores a job's graph as Kubernetes' high availability does, for a cluster in one JVM. Flink 2 renames the store. */
public final class StoredGraphs implements HighAvailabilityServicesFactory {
  @Override
  public HighAvailabilityServices createHAServices(Configuration settings, Executor executor) {
    Path folder = Path.of(settings.getString("high-availability.storageDir", null));
    Object services = new EmbeddedHaServices(executor);
    return (HighAvailabilityServices) Internals.proxy(services, (self, getter, none) -> {
      Object store = Internals.invoke(getter, services, none);
      return !getter.getName().matches("get(JobGraph|ExecutionPlan)Store") ? store
          : Internals.proxy(store, (own, method, arguments) -> {
            if (method.getName().matches("put(JobGraph|ExecutionPlan)")) {
              Files.write(folder.resolve("submittedJobGraph" + Internals.call(arguments[0], "getJobID")),
                  InstantiationUtil.serializeObject(arguments[0]));
            }
            return Internals.invoke(method, store, arguments);
          });
    });
  }
}
