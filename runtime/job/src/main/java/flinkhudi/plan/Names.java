package flinkhudi.plan;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Names operators for people, as the preview does: {@code join:customers+orders}, and where that is not enough
 * {@code join:customers+orders>enriched} or {@code join:customers+orders>enriched#2}.
 */
final class Names {
  private Names() {
  }

  /** @param ofSink The operators of one INSERT, each after those that it reads. */
  static void give(Set<Operator> ofSink, String sink) {
    Map<String, Integer> counts = new HashMap<>();
    for (Operator operator : ofSink) {
      String name =
          operator.names.stream().findFirst().orElseGet(() -> operator.kind + ":" + String.join("+", operator.tables));
      String exact = name + ">" + sink;
      operator.names.addAll(List.of(name, exact, exact + "#" + counts.merge(name, 1, Integer::sum)));
    }
  }

  static void choose(Collection<Operator> all) {
    Map<String, Long> counts = all.stream().flatMap(operator -> operator.names.stream())
        .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    for (Operator operator : all) {
      operator.name = operator.names.stream().filter(name -> counts.get(name) == 1).findFirst()
          .orElse(operator.names.iterator().next());
    }
  }
}
