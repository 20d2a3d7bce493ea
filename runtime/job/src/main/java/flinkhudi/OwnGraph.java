package flinkhudi;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.function.BiFunctionWithException;
import org.objenesis.ObjenesisStd;

/** A planned job whose job graph the runner makes, when Flink asks for it. */
final class OwnGraph extends StreamGraph {
  private BiFunctionWithException<ClassLoader, JobID, JobGraph, Exception> maker;

  /** Never runs, since the superclass's constructor differs between Flink's releases. Objenesis makes the instance. */
  private OwnGraph() {
    super(null, null, null);
  }

  static StreamGraph of(StreamGraph planned, BiFunctionWithException<ClassLoader, JobID, JobGraph, Exception> maker) {
    OwnGraph copy = new ObjenesisStd().newInstance(OwnGraph.class);
    for (Field field : StreamGraph.class.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        Internals.set(copy, field.getName(), Internals.get(planned, field.getName()));
      }
    }
    copy.maker = maker;
    return copy;
  }

  @Override
  public JobGraph getJobGraph(ClassLoader loader, JobID id) {
    try {
      return maker.apply(loader, id);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot make the job's graph", e);
    }
  }
}
