package flinkhudi.plan;

import flinkhudi.Internals;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.table.catalog.ContextResolvedTable;
import org.apache.flink.table.types.logical.RowType;

/** One of the planner's ExecNodes. Flink hides the planner's classes from a job, so it is read by reflection. */
public final class Node {
  /** What a rate limit adds to the name of its table. */
  private static final String UNLIMITED = "__unlimited$";

  final Object execNode;

  Node(Object execNode) {
    this.execNode = execNode;
  }

  /** Such as "Join", for StreamExecJoin. */
  String type() {
    return execNode.getClass().getSimpleName().replace("StreamExec", "");
  }

  /** Follows a path of fields. */
  @SuppressWarnings("unchecked")
  <T> T get(String... path) {
    Object value = execNode;
    for (String field : path) {
      value = Internals.get(value, field);
    }
    return (T) value;
  }

  /** Null in a release that lacks the field. */
  <T> T getIfAny(String field) {
    return Internals.has(execNode, field) ? get(field) : null;
  }

  public List<Node> inputs() {
    List<?> edges = get("inputEdges");
    return edges.stream().map(edge -> new Node(Internals.call(edge, "getSource"))).collect(Collectors.toList());
  }

  RowType output() {
    return get("outputType");
  }

  /** The last of those that it was translated to. */
  public Transformation<?> transformation() {
    return get("transformation");
  }

  static String nameOf(ContextResolvedTable table) {
    return table.getIdentifier().getObjectName().replaceFirst(UNLIMITED, "");
  }

  static Map<String, String> optionsOf(ContextResolvedTable table) {
    return table.getResolvedTable().getOptions();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Node && ((Node) other).execNode == execNode;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(execNode);
  }
}
