package flinkhudi.plan;

import flinkhudi.Internals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a lookup join, which is a filter that adds columns. */
final class Lookup {
  private Lookup() {
  }

  /** An asynchronous lookup stores the rows that wait for an answer, and a materialized one stores its answers. */
  static boolean hasState(Node node) {
    return node.get("asyncLookupOptions") != null || node.<Boolean>get("upsertMaterialize");
  }

  static Flow read(Node node, Flow input) {
    List<?> names = (List<?>) Internals.call(node.get("temporalTableSourceSpec", "outputType"), "getFieldNames");
    Map<Integer, ?> keys = node.get("lookupKeys");
    List<?> projection = node.get("projectionOnTemporalTable");
    Term matching = Term.of(
        Arrays.<Object>asList(tableOf(node), node.get("joinType"), node.get("filterOnTemporalTable")), List.of());
    return input.projected(terms -> {
      Set<String> key = new TreeSet<>();
      keys.forEach((at, value) -> key.add(names.get(at) + "=" + (value.getClass().getName().contains("FieldRef")
          ? terms.get((Integer) Internals.get(value, "index")).deciding().id : Settings.of(value))));
      List<Term> found = names.stream().map(name -> Term.of(List.of(tableOf(node), name, key), List.of()))
          .collect(Collectors.toList());
      List<Term> all = new ArrayList<>(terms);
      all.addAll(projection == null ? found : new Expressions(found).projected(projection, null));
      return all;
    }).filtered(terms -> Stream.concat(Stream.of(matching),
        conditions(node).flatMap(each -> new Expressions(terms).conditions(each).stream()))
        .collect(Collectors.toList()));
  }

  static String settings(Node node) {
    return Settings.of(Arrays.<Object>asList(tableOf(node), node.get("joinType"), node.get("lookupKeys"),
        node.get("projectionOnTemporalTable"), node.get("filterOnTemporalTable"), conditions(node).toArray()));
  }

  private static String tableOf(Node node) {
    return Node.nameOf(node.get("temporalTableSourceSpec", "tableSourceSpec", "contextResolvedTable"));
  }

  /** Flink 1.17 has the first of these fields, and later releases the other two. Each may be null. */
  private static Stream<Object> conditions(Node node) {
    return Stream.of("joinCondition", "preFilterCondition", "remainingJoinCondition")
        .filter(field -> Internals.has(node.execNode, field)).map(node::get);
  }
}
