package flinkhudi;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.dispatcher.DispatcherGateway;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.function.BiFunctionWithException;
import org.objenesis.ObjenesisStd;

/**
 * A planned job whose job graph the runner makes. Flink 1 asks for that before it submits the job. Flink 2 would submit
 * and store the planned graph itself, with its secrets and without its fitting, so it is handed the job graph instead.
 */
final class OwnGraph extends StreamGraph {
  private StreamGraph planned;
  private BiFunctionWithException<ClassLoader, JobID, JobGraph, Exception> maker;

  /** Never runs, since the superclass's constructor differs between Flink's releases. Objenesis makes the instance. */
  private OwnGraph() {
    super(null, null, null);
  }

  static StreamGraph of(StreamGraph planned, BiFunctionWithException<ClassLoader, JobID, JobGraph, Exception> maker) {
    OwnGraph own = new ObjenesisStd().newInstance(OwnGraph.class);
    copy(planned, own);
    own.planned = planned;
    own.maker = maker;
    return own;
  }

  private static void copy(StreamGraph from, StreamGraph to) {
    for (Field field : StreamGraph.class.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        Internals.set(to, field.getName(), Internals.get(from, field.getName()));
      }
    }
  }

  /** @param executors The loader of the job's executors. That of a JobManager passes a job to its own dispatcher. */
  static void submitAsJobGraph(Object executors) {
    if (Internals.has(executors, "dispatcherGateway")) {
      Object dispatcher = Internals.get(executors, "dispatcherGateway");
      InvocationHandler handler = (self, method, arguments) -> {
        if ("submitJob".equals(method.getName()) && arguments[0] instanceof OwnGraph) {
          arguments[0] = ((OwnGraph) arguments[0]).writeReplace();
        }
        return Internals.invoke(method, dispatcher, arguments);
      };
      Internals.set(executors, "dispatcherGateway", Internals.proxyOf(Stream.of(DispatcherGateway.class), handler));
    }
  }

  /** Java's serialization calls this, as a job goes to any other cluster. */
  private Object writeReplace() {
    JobGraph made = getJobGraph(OwnGraph.class.getClassLoader(), (JobID) Internals.get(this, "jobId"));
    ((List<?>) Internals.get(this, "userJars")).forEach(jar -> made.addJar((Path) jar));
    return made;
  }

  @Override
  public JobGraph getJobGraph(ClassLoader loader, JobID id) {
    // Flink 2 has added the savepoint and the jars since the copy was made.
    copy(this, planned);
    try {
      return maker.apply(loader, id);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot make the job's graph", e);
    }
  }
}
