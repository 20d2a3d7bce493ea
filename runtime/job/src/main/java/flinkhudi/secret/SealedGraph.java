package flinkhudi.secret;

import flinkhudi.Internals;
import java.io.IOException;
import java.util.Map;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.util.SerializedValue;

/**
 * Takes the secrets out of a job graph, which Flink stores for high availability. Connectors have the real values while
 * they plan, since some connect then. The operators' ids are settled by the time that this acts.
 */
final class SealedGraph {
  private SealedGraph() {
  }

  static void seal(JobGraph graph, Sealer sealer, ClassLoader loader) throws IOException {
    for (JobVertex vertex : graph.getVertices()) {
      seal(vertex, sealer, loader);
    }
    sealer.requireNoneIn(graph);
  }

  /** Its settings hold its operators, and their input and output formats, each serialized. */
  @SuppressWarnings("unchecked")
  private static void seal(JobVertex vertex, Sealer sealer, ClassLoader loader) throws IOException {
    Map<String, Object> settings = (Map<String, Object>) Internals.get(vertex.getConfiguration(), "confData");
    for (Map.Entry<String, Object> setting : settings.entrySet()) {
      if (setting.getValue() instanceof byte[]) {
        setting.setValue(sealer.seal((byte[]) setting.getValue(), loader));
      }
    }
    for (SerializedValue<?> coordinator : vertex.getOperatorCoordinators()) {
      Internals.set(coordinator, "serializedData", sealer.seal(coordinator.getByteArray(), loader));
    }
  }
}
