package flinkhudi.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Walks a plan from its sources to its sinks, and lists its stateful operators. */
final class PlanReader {
  private final Map<Node, Flow> flows = new HashMap<>();
  private final boolean firesEarly;
  /** The source whose branches are all that a union of raw rows is read as. Null for the plan as it is. */
  private final String only;
  /** The sources that are in such a union. */
  private final Set<String> united = new HashSet<>();

  PlanReader(boolean firesEarly) {
    this(firesEarly, null);
  }

  private PlanReader(boolean firesEarly, String only) {
    this.firesEarly = firesEarly;
    this.only = only;
  }

  /** Each comes after those that it reads. */
  List<Operator> read(List<Node> sinks) {
    Set<Operator> all = new LinkedHashSet<>();
    for (Node sink : sinks) {
      Set<Operator> ofSink = flowOf(sink).upstream;
      // A table with the old option connector.type has a sink of another class, whose state goes by its place.
      String table = "Sink".equals(sink.type()) ? Node.nameOf(sink.get("tableSinkSpec", "contextResolvedTable")) : "";
      ofSink.forEach(operator -> operator.sinks.add(table));
      Names.give(ofSink, table);
      all.addAll(ofSink);
    }
    Names.choose(all);
    for (String table : united) {
      PlanReader alone = new PlanReader(firesEarly, table);
      // A window or an interval would take a new branch's earlier rows for those of its own time.
      all.stream().filter(it -> it.node.type().matches("(Global)?GroupAggregate|Join|Deduplicate|Rank")
              || Operator.MATERIALIZER.equals(it.kind))
          .forEach(alone::noteBranch);
    }
    return new ArrayList<>(all);
  }

  private void noteBranch(Operator whole) {
    flowOf(whole.node).upstream.stream().filter(it -> it.node.equals(whole.node) && it.kind.equals(whole.kind))
        .filter(it -> it.tables.contains(only))
        .map(Operator::signature).filter(signature -> !signature.equals(whole.signature()))
        .forEach(signature -> whole.branches.put(only, signature));
  }

  private Flow union(List<Flow> inputs) {
    if (!inputs.stream().allMatch(Flow::isRaw)) {
      return Flow.union(inputs);
    }
    inputs.forEach(input -> united.addAll(input.tables()));
    List<Flow> own = inputs.stream().filter(input -> input.tables().contains(only)).collect(Collectors.toList());
    return Flow.union(own.isEmpty() ? inputs : own);
  }

  private Flow flowOf(Node node) {
    if (!flows.containsKey(node)) {
      flows.put(node, read(node, node.inputs().stream().map(this::flowOf).collect(Collectors.toList())));
    }
    return flows.get(node);
  }

  private Flow read(Node node, List<Flow> inputs) {
    String type = node.type();
    if (inputs.isEmpty()) {
      return "TableSourceScan".equals(type) ? Connector.source(node)
          : Flow.of(null, type, made(node, 0, Settings.of(node.execNode), List.of()), false);
    } else if (type.matches("Exchange|WatermarkAssigner|MiniBatchAssigner|DropUpdateBefore|LegacySink")) {
      return Flow.union(inputs);
    } else if ("Union".equals(type)) {
      return union(inputs);
    } else if ("Sink".equals(type)) {
      return Connector.sink(node, inputs.get(0));
    }
    Flow stateless = stateless(node, inputs.get(0));
    return stateless != null ? stateless : new Stateful(node, inputs).read(firesEarly);
  }

  /** Null for a node that has state. */
  private static Flow stateless(Node node, Flow input) {
    switch (node.type()) {
      case "Calc":
        Object condition = node.get("condition");
        return input.filtered(terms -> new Expressions(terms).conditions(condition))
            .projected(terms -> new Expressions(terms).projected(node.get("projection"), condition));
      case "Correlate":
        return correlated(node, input);
      case "LookupJoin":
        return Lookup.hasState(node) ? null : Lookup.read(node, input);
      case "LocalGroupAggregate":
        List<Term> keys = input.deciding(node.<int[]>get("grouping"));
        keys.addAll(made(node, keys.size(), "partial", Stateful.calls(node, input)));
        return input.projected(any -> keys);
      case "WindowTableFunction":
        return windowed(node, input);
      case "Expand":
      case "LocalWindowAggregate":
        String settings = Settings.of(node.execNode);
        return input.multiplied(any -> settings).projected(terms -> made(node, 0, settings, terms));
      default:
        return null;
    }
  }

  private static Flow correlated(Node node, Flow input) {
    Object invocation = node.get("invocation");
    String how = node.get("joinType") + " " + node.get("condition");
    return input.multiplied(terms -> new Expressions(terms).of(invocation).deciding().id + how)
        .projected(terms -> extended(node, terms, how, List.of(new Expressions(terms).of(invocation))));
  }

  private static Flow windowed(Node node, Flow input) {
    String window = Settings.of(node.get("windowingStrategy", "window"));
    int time = node.get("windowingStrategy", "timeAttributeIndex");
    return window.startsWith("Session") ? null
        : input.multiplied(any -> window).projected(terms -> extended(node, terms, window, List.of(terms.get(time))));
  }

  /** The input's columns, and then those that the node adds. */
  private static List<Term> extended(Node node, List<Term> columns, String how, List<Term> arguments) {
    List<Term> all = new ArrayList<>(columns);
    all.addAll(made(node, columns.size(), how, arguments));
    return all;
  }

  /** The node's columns from {@code first} on. */
  private static List<Term> made(Node node, int first, String how, List<Term> arguments) {
    return IntStream.range(0, node.output().getFieldCount() - first)
        .mapToObj(at -> Term.of(List.of(how, at), arguments)).collect(Collectors.toList());
  }
}
