package flinkhudi.secret;

import flinkhudi.Internals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.SerializedValue;
import org.objenesis.ObjenesisStd;

/**
 * A planned job whose job graph, which Flink stores for high availability, holds no secret. Connectors have the real
 * values while they plan, since some connect then. The operators' ids are settled by the time that this acts.
 */
final class SealedGraph extends StreamGraph {
  private Sealer sealer;

  /** Never runs, since the superclass's constructor differs between Flink's releases. Objenesis makes the instance. */
  private SealedGraph() {
    super(null, null, null);
  }

  static StreamGraph of(StreamGraph planned, Sealer sealer) {
    SealedGraph copy = new ObjenesisStd().newInstance(SealedGraph.class);
    for (Field field : StreamGraph.class.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        Internals.set(copy, field.getName(), Internals.get(planned, field.getName()));
      }
    }
    copy.sealer = sealer;
    return copy;
  }

  @Override
  public JobGraph getJobGraph(ClassLoader loader, JobID id) {
    JobGraph graph = super.getJobGraph(loader, id);
    try {
      for (JobVertex vertex : graph.getVertices()) {
        seal(vertex, loader);
      }
      sealer.requireNoneIn(graph);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot keep the Secrets' values out of the job's graph", e);
    }
    return graph;
  }

  /** Its settings hold its operators, and their input and output formats, each serialized. */
  @SuppressWarnings("unchecked")
  private void seal(JobVertex vertex, ClassLoader loader) throws IOException {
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
