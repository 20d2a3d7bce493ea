package flinkhudi.restore;

import flinkhudi.plan.Operator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;

/** Finds the nodes of Flink's graph that an operator consists of. A Hudi sink has up to ten. */
final class Parts {
  private Parts() {
  }

  /** By role, which stays the same across edits. */
  static Map<String, StreamNode> of(Operator operator, StreamGraph graph) {
    List<StreamNode> nodes = nodesOf(operator, graph);
    if (Operator.SINK.equals(operator.kind) || Operator.MATERIALIZER.equals(operator.kind)) {
      nodes.removeIf(node -> isMaterializer(node) == Operator.SINK.equals(operator.kind));
    }
    String prefix = operator.node.transformation().getName() + ": ";
    Map<String, StreamNode> parts = new LinkedHashMap<>();
    Map<String, Integer> counts = new HashMap<>();
    for (StreamNode node : nodes) {
      String role = roleOf(operator, node, prefix);
      parts.put(role + counts.merge(role, 1, Integer::sum), node);
    }
    return parts;
  }

  private static String roleOf(Operator operator, StreamNode node, String prefix) {
    String name = node.getOperatorName();
    if (node.getInEdges().isEmpty()) {
      return "source";
    } else if (operator.computes()) {
      return node.getStateKeySerializer() == null ? "plain" : "keyed";
    } else if (String.valueOf(node.getTransformationUID()).startsWith("flink-hudi-keys:")) {
      return "keys";
    }
    return name.substring(name.startsWith(prefix) ? prefix.length() : 0).replaceFirst("(?s)[^A-Za-z_].*", "");
  }

  private static boolean isMaterializer(StreamNode node) {
    return node.getOperatorName().startsWith("SinkMaterializer");
  }

  private static List<StreamNode> nodesOf(Operator operator, StreamGraph graph) {
    Transformation<?> last = operator.node.transformation();
    Set<Transformation<?>> inputs =
        operator.node.inputs().stream().map(input -> input.transformation()).collect(Collectors.toSet());
    Set<Integer> ids = new HashSet<>();
    List<Transformation<?>> pending = new ArrayList<>(List.of(last));
    while (!pending.isEmpty()) {
      Transformation<?> next = pending.remove(0);
      if (!inputs.contains(next) && ids.add(next.getId())) {
        pending.addAll(next.getInputs());
      }
    }
    // Flink expands a sink such as Kafka's into a writer and a committer, which it names after that sink.
    return graph.getStreamNodes().stream()
        .filter(node -> ids.contains(node.getId()) || Operator.SINK.equals(operator.kind)
            && node.getOperatorName().startsWith(last.getName() + ": "))
        .sorted(Comparator.comparing(StreamNode::getId)).collect(Collectors.toList());
  }
}
