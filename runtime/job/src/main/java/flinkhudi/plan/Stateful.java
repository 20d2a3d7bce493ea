package flinkhudi.plan;

import static flinkhudi.Internals.call;

import flinkhudi.Internals;
import flinkhudi.plan.Operator.Column;
import flinkhudi.plan.Operator.Holding;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.table.types.logical.RowType;

/** Describes one stateful node of a query, and gives the rows that it emits. */
final class Stateful {
  private final Operator operator = new Operator();
  private final Node node;
  private final List<Flow> inputs;
  private final Flow first;

  Stateful(Node node, List<Flow> inputs) {
    this.node = node;
    this.inputs = inputs;
    first = inputs.get(0);
    operator.node = node;
    inputs.forEach(input -> operator.inputs.add(input.upstream));
    inputs.forEach(input -> operator.tables.addAll(input.tables()));
    operator.filters = Term.hash(inputs.stream().map(input -> input.filters(false)).collect(Collectors.toList()));
    state(Aspect.INPUT, inputs.stream().map(Flow::rows).collect(Collectors.toList()));
    state(Aspect.FILTER, inputs.stream().map(input -> input.filters(true)).collect(Collectors.toList()));
  }

  /** @param firesEarly Whether the job's settings make a window emit before it closes. */
  Flow read(boolean firesEarly) {
    switch (node.type()) {
      case "GroupAggregate":
        return aggregate(calls(node, first));
      case "GlobalGroupAggregate":
        int keys = node.<int[]>get("grouping").length;
        List<Term> partial = first.columns();
        return aggregate(IntStream.range(0, node.<Object[]>get("aggCalls").length)
            .mapToObj(at -> Term.of(at, partial.subList(keys, partial.size()))).collect(Collectors.toList()));
      case "Join":
        return regularJoin();
      case "IntervalJoin":
        return intervalJoin();
      case "TemporalJoin":
        state(Aspect.ORDER, Term.ids(first.deciding(node.<Integer>get("leftTimeAttributeIndex"))),
            Term.ids(inputs.get(1).deciding(Math.max(0, node.<Integer>get("rightTimeAttributeIndex")))));
        return join(node.get("joinSpec"), Holding.REPEATS, Holding.REPEATS, first.updates());
      case "Deduplicate":
        return deduplication();
      case "Rank":
        return rank();
      case "ChangelogNormalize":
        return normalization();
      default:
        return other(firesEarly);
    }
  }

  /** The results of a node's aggregate functions. */
  static List<Term> calls(Node node, Flow input) {
    List<Term> results = new ArrayList<>();
    for (Object each : node.<Object[]>get("aggCalls")) {
      List<Term> arguments = input.deciding(((List<?>) call(each, "getArgList")).stream()
          .mapToInt(Integer.class::cast).toArray());
      int filter = (Integer) Internals.get(each, "filterArg");
      Object function = List.of(call(call(each, "getAggregation"), "getName"), call(each, "isDistinct"),
          filter < 0 ? "" : input.column(filter).deciding().id);
      results.add(Term.of(function, arguments));
    }
    return results;
  }

  private Flow aggregate(List<Term> calls) {
    operator.kind = "aggregate";
    List<Term> columns = first.deciding(node.<int[]>get("grouping"));
    state(Aspect.KEYS, Term.ids(columns));
    state(Aspect.VALUES, Term.ids(calls));
    state(Aspect.FORM, node.type(), node.get("needRetraction"), Settings.of(node.get("aggCallNeedRetractions")));
    columns.addAll(calls);
    return emitted(columns, true);
  }

  private Flow regularJoin() {
    List<List<?>> forms = new ArrayList<>();
    List<Holding> holdings = new ArrayList<>();
    for (String side : List.of("left", "right")) {
      Flow input = inputs.get(forms.size());
      List<int[]> keys = node.get(side + "UpsertKeys");
      forms.add(keys == null ? List.of() : keys.stream().map(key -> Term.ids(input.deciding(key)).toString()).sorted()
          .collect(Collectors.toList()));
      holdings.add(input.updates() && (keys == null || keys.isEmpty()) ? Holding.MATCHES : Holding.REPEATS);
    }
    state(Aspect.FORM, forms);
    boolean pads = !node.get("joinSpec", "joinType").toString().matches("INNER|SEMI");
    return join(node.get("joinSpec"), holdings.get(0), holdings.get(1), pads || updates());
  }

  private Flow intervalJoin() {
    Object bounds = node.get("intervalJoinSpec", "windowBounds");
    state(Aspect.ORDER, call(bounds, "isEventTime"), call(bounds, "getLeftLowerBound"),
        call(bounds, "getLeftUpperBound"), Term.ids(first.deciding((Integer) call(bounds, "getLeftTimeIdx"))),
        Term.ids(inputs.get(1).deciding((Integer) call(bounds, "getRightTimeIdx"))));
    return join(node.get("intervalJoinSpec", "joinSpec"), Holding.REPEATS, Holding.REPEATS, false);
  }

  private Flow join(Object spec, Holding left, Holding right, boolean updates) {
    operator.kind = "join";
    String type = Internals.get(spec, "joinType").toString();
    state(Aspect.KIND, node.type(), type);
    state(Aspect.KEYS, Term.ids(first.deciding((int[]) Internals.get(spec, "leftKeys"))),
        Term.ids(inputs.get(1).deciding((int[]) Internals.get(spec, "rightKeys"))),
        Settings.of(Internals.get(spec, "filterNulls")));
    List<Term> columns = new ArrayList<>();
    stored(0, left).forEach(term -> columns.add(term.onSide("left")));
    stored(1, right).forEach(term -> columns.add(term.onSide("right")));
    Object condition = Internals.get(spec, "nonEquiCondition");
    if ("INNER".equals(type)) {
      // An inner join stores no count of matches, so the rest of its condition is only a filter on its result.
      return emitted(columns, updates).filtered(terms -> new Expressions(terms).conditions(condition));
    }
    state(Aspect.CONDITION, Term.ids(new Expressions(columns).conditions(condition)));
    return emitted(columns.subList(0, node.output().getFieldCount()), updates);
  }

  private Flow deduplication() {
    operator.kind = "deduplication";
    boolean byEventTime = node.get("isRowtime");
    boolean keepsLast = node.get("keepLastRow");
    state(Aspect.KIND, node.type());
    state(Aspect.KEYS, Term.ids(first.deciding(node.<int[]>get("uniqueKeys"))));
    RowType row = node.inputs().get(0).output();
    int[] times = IntStream.range(0, row.getFieldCount())
        .filter(at -> byEventTime && row.getTypeAt(at).asSummaryString().contains("*ROWTIME*")).toArray();
    state(Aspect.ORDER, keepsLast, Term.ids(first.deciding(times)));
    // To keep the first row by processing time, Flink stores only that it has seen the key.
    boolean storesRows = byEventTime || keepsLast;
    // For the first row by event time, Flink 2 holds a row back until the watermark, and then emits it once.
    boolean waits = byEventTime && Boolean.TRUE.equals(node.getIfAny("outputInsertOnly"));
    if (waits) {
      state(Aspect.FORM, "waits");
    }
    return emitted(storesRows ? stored(0, waits ? Holding.REPEATS : Holding.RETRACTS) : first.columns(),
        storesRows && !waits);
  }

  private Flow rank() {
    Object range = node.get("rankRange");
    boolean constant = "ConstantRankRange".equals(range.getClass().getSimpleName());
    boolean single = constant && call(range, "getRankEnd").equals(1L);
    operator.kind = single ? "deduplication" : "top-n";
    state(Aspect.KIND, node.type(), node.get("rankType"));
    state(Aspect.KEYS, Term.ids(first.deciding(node.<int[]>get("partitionSpec", "fields"))));
    Object sort = node.get("sortSpec");
    state(Aspect.ORDER, Term.ids(first.deciding((int[]) call(sort, "getFieldIndices"))),
        Settings.of(call(sort, "getAscendingOrders")), Settings.of(call(sort, "getNullsIsLast")),
        constant ? range : Term.ids(first.deciding((Integer) call(range, "getRankEndIndex"))));
    Object strategy = node.get("rankStrategy");
    String form = strategy.getClass().getSimpleName();
    state(Aspect.FORM, form,
        form.startsWith("Update") ? Term.ids(first.deciding((int[]) call(strategy, "getPrimaryKeys"))) : "");
    List<Term> columns = stored(0, first.updates() ? Holding.MATCHES : single ? Holding.RETRACTS : Holding.REPEATS);
    columns.add(Term.of("rank", List.of()));
    return emitted(columns.subList(0, node.output().getFieldCount()), true);
  }

  /**
   * The planner puts only filters on the key ahead of it, and those leave every other key's state as it is. Flink 2
   * moves other filters into it, and it then stores the rows that it has passed on.
   */
  private Flow normalization() {
    operator.kind = "normalization";
    operator.meaning.remove(Aspect.FILTER.name());
    state(Aspect.KEYS, Term.ids(first.deciding(node.<int[]>get("uniqueKeys"))));
    List<Term> columns = stored(0, Holding.RETRACTS);
    Object condition = node.getIfAny("filterCondition");
    return first.projected(any -> columns).through(operator)
        .filtered(terms -> new Expressions(terms).conditions(condition));
  }

  /** Its state fits only the same settings over the same columns. */
  private Flow other(boolean firesEarly) {
    String type = node.type();
    operator.kind = Map.of("Over.*", "over", "(?!Over).*Aggregate", "aggregate", "WindowJoin", "join", "LookupJoin",
            "lookup", "WindowRank", "top-n", "WindowDeduplicate", "deduplication", "Match", "match").entrySet().stream()
        .filter(entry -> type.matches(entry.getKey())).map(Map.Entry::getValue).findFirst().orElse("query");
    state(Aspect.KIND, type);
    state(Aspect.VALUES, "LookupJoin".equals(type) ? Lookup.settings(node) : Settings.of(node.execNode),
        inputs.stream().map(input -> input.columns().stream().map(term -> term.deciding().id)
            .collect(Collectors.toList())).collect(Collectors.toList()));
    List<Term> columns = IntStream.range(0, node.output().getFieldCount())
        .mapToObj(at -> Term.of(List.of(operator.meaning, at), List.of())).collect(Collectors.toList());
    boolean closes = type.matches(".*Window.*|Over.*|Match|TemporalSort|LookupJoin") && !firesEarly;
    return emitted(columns, updates() || !closes);
  }

  private boolean updates() {
    return inputs.stream().anyMatch(Flow::updates);
  }

  private void state(Aspect aspect, Object... parts) {
    operator.meaning.put(aspect.name(), Term.hash(parts));
  }

  /** Notes that the operator stores an input's rows, and gives their columns. */
  private List<Term> stored(int input, Holding holding) {
    RowType type = node.inputs().get(input).output();
    List<Column> columns = new ArrayList<>();
    List<Term> terms = new ArrayList<>();
    for (Term term : inputs.get(input).columns()) {
      Column column = new Column();
      column.id = term.id;
      // A row that is found by all its values has to have the very same ones, which a wider FLOAT has not.
      column.origin = holding == Holding.MATCHES ? null : term.origin;
      column.type = Term.plain(type.getTypeAt(columns.size()));
      column.label = type.getFieldNames().get(columns.size());
      column.nullable = type.getTypeAt(columns.size()).isNullable();
      columns.add(column);
      terms.add(term.storedAs(column));
    }
    operator.rows.add(columns);
    operator.holdings.add(holding);
    return terms;
  }

  private Flow emitted(List<Term> columns, boolean updates) {
    Map<String, String> meaning = new TreeMap<>(operator.meaning);
    meaning.remove(Aspect.FORM.name());
    return Flow.of(operator, Term.hash(operator.kind, meaning), columns, updates);
  }
}
