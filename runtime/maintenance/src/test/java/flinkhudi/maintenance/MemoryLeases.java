package flinkhudi.maintenance;

import flinkhudi.Json;
import java.io.IOException;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;

/** One Lease, kept as the API server keeps it: a write succeeds only over the version that the writer has seen. */
final class MemoryLeases implements LeaseApi {
  /** Runs before each read. */
  volatile Runnable beforeGet = () -> { };
  /** How many of the next creations succeed, and then lose their answer. */
  volatile int lostAnswers;

  private ObjectNode stored;
  private int version;

  /** Puts another run's claim there. */
  synchronized void holdAs(String holder, int seconds) {
    ObjectNode lease = Json.MAPPER.createObjectNode();
    lease.putObject("metadata");
    lease.putObject("spec").put("holderIdentity", holder).put("leaseDurationSeconds", seconds)
        .put("renewTime", "renewal " + version);
    store(lease);
  }

  synchronized void clear() {
    stored = null;
  }

  private ObjectNode store(ObjectNode lease) {
    stored = lease.deepCopy();
    ((ObjectNode) stored.get("metadata")).put("uid", "lease-uid").put("resourceVersion", String.valueOf(++version));
    return stored;
  }

  private boolean isCurrent(ObjectNode lease) {
    return stored != null && stored.at("/metadata/resourceVersion").equals(lease.at("/metadata/resourceVersion"));
  }

  @Override
  public String podName() {
    return "pod";
  }

  @Override
  public String podUid() {
    return "pod-uid";
  }

  @Override
  public synchronized ObjectNode get(String name) {
    beforeGet.run();
    return stored;
  }

  @Override
  public synchronized ObjectNode create(ObjectNode lease) throws IOException {
    ObjectNode created = stored == null ? store(lease) : null;
    if (lostAnswers-- > 0) {
      throw new IOException("timed out");
    }
    return created;
  }

  @Override
  public synchronized ObjectNode update(String name, ObjectNode lease) {
    return isCurrent(lease) ? store(lease) : null;
  }

  @Override
  public synchronized void delete(String name, ObjectNode lease) {
    stored = isCurrent(lease) ? null : stored;
  }
}
