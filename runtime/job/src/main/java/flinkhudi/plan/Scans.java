package flinkhudi.plan;

import flinkhudi.Internals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.flink.table.catalog.ContextResolvedTable;

/**
 * Makes one scan of all that read the same. Flink 1.17 reads a table with a watermark and a computed column once or
 * twice, by what its queries select. An edit could then part one source in two, and the second would have no offsets.
 */
final class Scans {
  /** By what they read: the edges that start at a scan. */
  private final Map<List<Object>, List<Object>> edges = new LinkedHashMap<>();
  private final Set<Node> seen = new HashSet<>();

  private Scans() {
  }

  /** @param mayMerge By a table's name. */
  static void merge(List<Node> sinks, Predicate<String> mayMerge) {
    Scans scans = new Scans();
    sinks.forEach(scans::visit);
    scans.edges.forEach((read, all) -> {
      // The scans differ in which column counts as the event time, which only a Calc is sure not to ask.
      Object kept = all.stream().min(Comparator.comparing(Scans::endsAtCalc)).get();
      all.stream().filter(edge -> endsAtCalc(edge) && mayMerge.test((String) read.get(0)))
          .forEach(edge -> Internals.set(edge, "source", Internals.get(kept, "source")));
    });
  }

  private static boolean endsAtCalc(Object edge) {
    return "Calc".equals(new Node(Internals.get(edge, "target")).type());
  }

  private void visit(Node node) {
    for (Object edge : seen.add(node) ? node.<List<?>>get("inputEdges") : List.of()) {
      Node input = new Node(Internals.get(edge, "source"));
      if ("TableSourceScan".equals(input.type())) {
        ContextResolvedTable table = input.get("tableSourceSpec", "contextResolvedTable");
        edges.computeIfAbsent(List.of(Node.nameOf(table), table.getIdentifier(), new TreeMap<>(Node.optionsOf(table)),
            Term.plain(input.output()), Settings.of(input.get("tableSourceSpec", "sourceAbilities"))),
            any -> new ArrayList<>()).add(edge);
      }
      visit(input);
    }
  }
}
