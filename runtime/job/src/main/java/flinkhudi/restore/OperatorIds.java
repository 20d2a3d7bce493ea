package flinkhudi.restore;

import flinkhudi.Internals;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.OperatorIDPair;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamGraphHasher;
import org.apache.flink.streaming.api.graph.StreamGraphHasherV2;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.graph.StreamingJobGraphGenerator;
import org.apache.flink.util.StringUtils;
import org.apache.flink.util.concurrent.Executors;

/**
 * The IDs by which Flink finds each node's state. They begin as Flink's own, which follow from the node's place in the
 * graph. A node that goes on from stored state takes that state's ID, so no savepoint is ever rewritten, and a
 * checkpoint in the HA data is restored in the same way.
 */
final class OperatorIds {
  private final StreamGraph graph;
  private final Map<Integer, OperatorID> ids = new HashMap<>();
  private final Map<Integer, OperatorID> inherited = new HashMap<>();

  OperatorIds(StreamGraph graph) {
    this.graph = graph;
    new StreamGraphHasherV2().traverseStreamGraphAndGenerateHashes(graph)
        .forEach((node, hash) -> ids.put(node, new OperatorID(hash)));
  }

  static OperatorID parse(String hex) {
    return new OperatorID(StringUtils.hexStringToByte(hex));
  }

  OperatorID of(StreamNode node) {
    return ids.get(node.getId());
  }

  Collection<OperatorID> all() {
    return ids.values();
  }

  void inherit(StreamNode node, OperatorID id) {
    inherited.put(node.getId(), id);
  }

  /** Gives every other node an ID under which it finds nothing that is not its own. */
  void settle(Predicate<OperatorID> foreign) {
    Set<OperatorID> taken = Set.copyOf(inherited.values());
    ids.replaceAll((node, own) -> inherited.getOrDefault(node, firstFree(own, foreign.or(taken::contains))));
  }

  /** Gives the node that has this ID one that is not taken. */
  void giveUp(OperatorID id, Predicate<OperatorID> taken) {
    ids.replaceAll((node, own) -> own.equals(id) ? firstFree(own, taken) : own);
  }

  private static OperatorID firstFree(OperatorID own, Predicate<OperatorID> taken) {
    return Stream.iterate(own, OperatorIds::another).filter(taken.negate()).findFirst().get();
  }

  private static OperatorID another(OperatorID id) {
    UUID hash = UUID.nameUUIDFromBytes(id.getBytes());
    return new OperatorID(hash.getLeastSignificantBits(), hash.getMostSignificantBits());
  }

  /** Flink's own setUidHash would lose the state of a source's coordinator, which then hands out its splits again. */
  JobGraph jobGraph(ClassLoader loader, JobID job) throws ReflectiveOperationException {
    Constructor<?> constructor = StreamingJobGraphGenerator.class
        .getDeclaredConstructor(ClassLoader.class, StreamGraph.class, JobID.class, Executor.class);
    constructor.setAccessible(true);
    Object generator = constructor.newInstance(loader, graph, job, Executors.directExecutor());
    Map<Integer, byte[]> hashes =
        ids.entrySet().stream().collect(Collectors.toMap(Map.Entry::getKey, id -> id.getValue().getBytes()));
    Internals.set(generator, "defaultStreamGraphHasher", (StreamGraphHasher) any -> hashes);
    // In Flink 2 the constructor has asked the hasher already.
    if (Internals.has(generator, "jobVertexBuildContext")) {
      Internals.set(Internals.get(generator, "jobVertexBuildContext"), "hashes", hashes);
    }
    return (JobGraph) MethodUtils.invokeMethod(generator, true, "createJobGraph");
  }

  /**
   * Has Flink pass over stored state that no node takes. For a checkpoint in the HA data it has no setting for that.
   * So a vertex lists that state as an older ID of one of its operators, ahead of the real entry, which then wins.
   *
   * @param checked Whether Flink will compare the state's max parallelism with that of the vertex.
   */
  static void passOver(JobGraph job, OperatorState state, boolean checked) {
    for (JobVertex vertex : job.getVertices()) {
      if (!checked || vertex.getMaxParallelism() == state.getMaxParallelism() || vertex.getMaxParallelism() < 0) {
        List<OperatorIDPair> pairs = new ArrayList<>(vertex.getOperatorIDs());
        pairs.add(0, OperatorIDPair.generatedIDOnly(pairs.get(0).getGeneratedOperatorID()));
        Internals.set(pairs.get(0), "userDefinedOperatorID", state.getOperatorID());
        Internals.set(vertex, "operatorIDs", pairs);
        return;
      }
    }
  }
}
