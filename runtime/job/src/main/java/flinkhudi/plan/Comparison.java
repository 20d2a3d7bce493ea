package flinkhudi.plan;

import flinkhudi.plan.Operator.Column;
import flinkhudi.plan.Operator.Holding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides which stored state each operator of an edited job goes on from. */
public final class Comparison {
  /** What becomes of an operator's state. */
  public enum Fate { KEPT, NEW, DROPPED, INCOMPATIBLE }

  /** One for each operator of the job, and then one for each that it no longer has. */
  public final List<Outcome> outcomes = new ArrayList<>();
  private final List<Operator> before;
  private final Predicate<Operator> dropped;
  private final Set<String> oldSinks = new HashSet<>();
  private final Set<List<String>> oldColumns = new HashSet<>();
  private final Map<Operator, Operator> pairs = new HashMap<>();
  private final Map<Operator, Outcome> decided = new LinkedHashMap<>();
  private final List<Operator> unpaired;

  /**
   * @param dropped Whether the user has chosen to empty an operator.
   * @param byName For the same SQL on another Flink, whose plans cannot be compared.
   */
  public Comparison(List<Operator> before, List<Operator> after, Predicate<Operator> dropped, boolean byName) {
    this.before = before;
    this.dropped = dropped;
    unpaired = new ArrayList<>(before);
    before.forEach(old -> oldSinks.addAll(old.sinks));
    before.stream().filter(old -> Operator.SINK.equals(old.kind)).forEach(sink -> sink.sinks.forEach(name ->
        sink.rows.get(0).stream().filter(it -> it.value != null).forEach(it -> oldColumns.add(List.of(name, it.id)))));
    // Two operators can do the same for different sinks, and have seen different rows. Each keeps its own.
    after.forEach(now -> pair(now, old -> shares(old, now) && (byName ? old.name.equals(now.name) : isLike(old, now))));
    after.forEach(now -> pair(now, old -> isLike(old, now)));
    after.forEach(now -> pair(now, old -> shares(old, now) && old.kind.equals(now.kind) && now.isRebranched(old)));
    after.forEach(now -> decided.put(now, byName && pairs.containsKey(now) && !dropped.test(now)
        ? new Outcome(Fate.KEPT, "", now, pairs.get(now), false) : decide(now)));
    outcomes.addAll(decided.values());
    unpaired.forEach(old -> outcomes.add(new Outcome(Fate.DROPPED, "the job no longer has it", null, old, false)));
  }

  private void pair(Operator now, Predicate<Operator> fits) {
    Comparator<Operator> likeness = Comparator.<Operator, Boolean>comparing(old -> !old.places.equals(now.places))
        .thenComparing(old -> misfit(old, now).isPresent()).thenComparing(old -> !old.filters.equals(now.filters));
    if (!pairs.containsKey(now)) {
      unpaired.stream().filter(fits).sorted(likeness).findFirst().ifPresent(old -> {
        pairs.put(now, old);
        unpaired.remove(old);
      });
    }
  }

  private static boolean isLike(Operator old, Operator now) {
    return old.kind.equals(now.kind) && old.meaning.equals(now.meaning);
  }

  private static boolean shares(Operator old, Operator now) {
    return !Collections.disjoint(old.sinks, now.sinks);
  }

  private Outcome decide(Operator now) {
    Operator old = pairs.get(now);
    boolean materializes = Operator.MATERIALIZER.equals(now.kind);
    Optional<String> fault = old == null ? faultOfNew(now) : faultOf(old, now);
    if (dropped.test(now) || materializes && followsEmptied(now)) {
      return new Outcome(old == null && fault.isEmpty() ? Fate.NEW : Fate.DROPPED, "it starts empty", now, old, false);
    } else if (fault.isEmpty()) {
      return old == null ? new Outcome(Fate.NEW, "it starts empty", now, null, false)
          : new Outcome(Fate.KEPT, "", now, old, isLike(old, now) || materializes);
    }
    // A query that only feeds new sinks has no results to get wrong.
    return now.computes() && Collections.disjoint(now.sinks, oldSinks)
        ? new Outcome(Fate.NEW, "it starts empty", now, null, false)
        : new Outcome(Fate.INCOMPATIBLE, fault.get(), now, old, false);
  }

  /** Whether a part of the query ahead of it loses its state, or is new as it is. */
  private boolean followsEmptied(Operator now) {
    return now.upstream().stream().filter(Operator::computes).map(each -> decided.get(each).fate)
        .anyMatch(fate -> fate == Fate.DROPPED || fate == Fate.INCOMPATIBLE
            || fate == Fate.NEW && !pairs.containsKey(now));
  }

  private Optional<String> faultOf(Operator old, Operator now) {
    if (unpaired.stream().anyMatch(other -> isLike(other, now)
        && other.sinks.stream().anyMatch(sink -> now.sinks.contains(sink) && !old.sinks.contains(sink)))) {
      return Optional.of("Flink now plans one operator where there were two, whose states differ");
    } else if (!now.computes()) {
      return Optional.empty();
    } else if (Operator.MATERIALIZER.equals(now.kind)) {
      return now.rows.get(0).stream().flatMap(column -> misfitOfResult(old, column).stream()).findFirst();
    }
    boolean rebranched = !isLike(old, now);
    return now.upstream().stream().filter(each -> decided.get(each).fate != Fate.KEPT)
        .filter(each -> !rebranched || each.computes() || decided.get(each).fate != Fate.NEW).findFirst()
        .map(each -> "it holds rows of " + each.name + ", which does not keep its state")
        .or(() -> rebranched ? Optional.empty() : misfit(old, now));
  }

  /** Why the rows that a materializer has stored cannot be given this column of its sink. */
  private static Optional<String> misfitOfResult(Operator old, Column column) {
    Optional<Column> stored = old.rows.get(0).stream().filter(column::follows).findFirst();
    return stored.isEmpty()
        ? Optional.of("its stored rows lack " + column.label + ", which cannot be NULL").filter(any -> !column.nullable)
        : stored.filter(it -> it.type != null && !Widening.holds(it.type, column.type))
            .map(it -> "its stored rows have " + column.label + " as " + it.type);
  }

  /** Why the stored rows cannot be given the columns that the operator now stores. */
  private Optional<String> misfit(Operator old, Operator now) {
    for (int input = 0; input < Math.min(now.holdings.size(), old.rows.size()); input++) {
      List<Column> stored = old.rows.get(input);
      Holding holding = now.holdings.get(input);
      Optional<String> fault = now.rows.get(input).stream().filter(column -> stored.stream().noneMatch(column::follows))
          .flatMap(column -> whyNotNull(column, holding)
              .map(why -> "its stored rows lack " + column.label + ", " + why))
          .findFirst();
      if (fault.isPresent()) {
        return fault;
      }
    }
    return Optional.empty();
  }

  private Stream<String> whyNotNull(Column column, Holding holding) {
    if (!column.nullable || column.required) {
      return Stream.of("which cannot be NULL");
    } else if (holding == Holding.MATCHES) {
      return Stream.of("and its input takes rows back by all their values");
    } else if (holding == Holding.RETRACTS) {
      return Stream.empty();
    }
    return column.decides ? Stream.of("which the query tests")
        : column.fills.stream().filter(oldColumns::contains).map(it -> "which " + String.join(".", it) + " needs");
  }

  /** Why an operator with no state of its own must not simply start empty. */
  private Optional<String> faultOfNew(Operator now) {
    if (!now.computes()) {
      return before.stream().filter(old -> old.kind.equals(now.kind) && !Collections.disjoint(old.places, now.places)
              && (Operator.SINK.equals(now.kind) ? unpaired.contains(old) : shares(old, now))).findFirst()
          .map(old -> "it takes the place of " + old.name + ", and would not go on where that stopped");
    }
    Optional<Operator> replaced = unpaired.stream().filter(old -> old.kind.equals(now.kind) && shares(old, now))
        .min(Comparator.comparingLong(old -> differences(old, now).count()));
    List<Boolean> running = now.inputs.stream()
        .map(input -> input.stream().anyMatch(each -> decided.get(each).fate == Fate.KEPT))
        .collect(Collectors.toList());
    if (Collections.disjoint(now.sinks, oldSinks) || !running.contains(true)) {
      return Optional.empty();
    }
    replaced.ifPresent(unpaired::remove);
    return replaced
        .map(old -> old.tables.equals(now.tables) ? differences(old, now).findFirst().orElseThrow()
            : Aspect.INPUT.difference)
        .or(() -> Optional.of("it would start empty in a query that has results already")
            .filter(any -> !running.contains(false)));
  }

  private static Stream<String> differences(Operator old, Operator now) {
    return Stream.of(Aspect.values())
        .filter(aspect -> !Objects.equals(old.meaning.get(aspect.name()), now.meaning.get(aspect.name())))
        .map(aspect -> aspect.difference);
  }

  /** What becomes of one operator. {@code now} is null for one that is gone, and {@code old} for one with no state. */
  public static final class Outcome {
    public final Fate fate;
    public final String reason;
    public final Operator now;
    public final Operator old;
    /** Whether the two operators' columns can be matched by their IDs. */
    public final boolean compared;

    Outcome(Fate fate, String reason, Operator now, Operator old, boolean compared) {
      this.fate = fate;
      this.reason = reason;
      this.now = now;
      this.old = old;
      this.compared = compared;
    }

    public String name() {
      return (now == null ? old : now).name;
    }
  }
}
