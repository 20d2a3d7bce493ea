package flinkhudi.maintenance;

import java.io.IOException;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;

/** Where Leases are kept. A call returns null if the Lease is missing, or if another writer came first. */
interface LeaseApi {
  /** Of the pod that this runs in. */
  String podName();

  String podUid();

  ObjectNode get(String name) throws IOException;

  ObjectNode create(ObjectNode lease) throws IOException;

  /** Succeeds only if the Lease is still at the resourceVersion that {@code lease} carries. */
  ObjectNode update(String name, ObjectNode lease) throws IOException;

  /** Deletes the Lease only if it is still {@code lease}. */
  void delete(String name, ObjectNode lease) throws IOException;
}
