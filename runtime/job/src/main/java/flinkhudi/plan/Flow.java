package flinkhudi.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows that a node emits. It is the same wherever the planner puts a filter or a projection between two stateful
 * operators, on either side of a union too.
 */
final class Flow {
  /** One for each input of a UNION ALL. */
  private final List<Branch> branches;
  /** Each after those that it reads. */
  final Set<Operator> upstream;

  private Flow(List<Branch> branches, Set<Operator> upstream) {
    this.branches = branches;
    this.upstream = upstream;
  }

  /** The rows that {@code maker} makes. It is null for constants. */
  static Flow of(Operator maker, String rows, List<Term> columns, boolean updates) {
    Set<Operator> upstream = maker == null ? Set.of() : maker.upstream();
    if (maker != null) {
      upstream.add(maker);
    }
    return new Flow(List.of(new Branch(rows, columns, updates, Set.of())), upstream);
  }

  static Flow union(List<Flow> inputs) {
    return new Flow(inputs.stream().flatMap(input -> input.branches.stream()).collect(Collectors.toList()),
        inputs.stream().flatMap(input -> input.upstream.stream()).collect(Collectors.toCollection(LinkedHashSet::new)));
  }

  /** The same rows, behind an operator that changes none of them. */
  Flow through(Operator operator) {
    Set<Operator> all = new LinkedHashSet<>(upstream);
    all.add(operator);
    return new Flow(branches, all);
  }

  Flow filtered(Function<List<Term>, Collection<Term>> conditions) {
    return each(branch -> {
      Set<String> filters = new TreeSet<>(branch.filters);
      filters.addAll(Term.ids(conditions.apply(branch.columns)));
      return new Branch(branch.rows, branch.columns, branch.updates, filters);
    });
  }

  Flow projected(UnaryOperator<List<Term>> projection) {
    return each(branch -> new Branch(branch.rows, projection.apply(branch.columns), branch.updates, branch.filters));
  }

  /** Behind a step with no state that makes any number of rows of each, as {@code how} says. */
  Flow multiplied(Function<List<Term>, String> how) {
    return each(branch ->
        new Branch(Term.hash(branch.rows, how.apply(branch.columns)), branch.columns, branch.updates, branch.filters));
  }

  private Flow each(UnaryOperator<Branch> change) {
    return new Flow(branches.stream().map(change).collect(Collectors.toList()), upstream);
  }

  /** The sources of its rows. */
  Set<String> tables() {
    return upstream.stream().flatMap(operator -> operator.tables.stream()).collect(Collectors.toSet());
  }

  /** Whether its rows are only ever added, and have passed no stateful step. */
  boolean isRaw() {
    return !updates() && upstream.stream().noneMatch(Operator::computes);
  }

  boolean updates() {
    return branches.stream().anyMatch(branch -> branch.updates);
  }

  /** Which rows they are, before any filter. */
  String rows() {
    return sorted(branch -> branch.rows);
  }

  /** The filters on its updating rows, or on the others. */
  String filters(boolean onUpdates) {
    return sorted(branch ->
        branch.updates == onUpdates && !branch.filters.isEmpty() ? branch.rows + branch.filters : "");
  }

  Term column(int at) {
    List<Term> terms = branches.stream().map(branch -> branch.columns.get(at)).collect(Collectors.toList());
    return terms.size() == 1 || terms.stream().allMatch(term -> term == Term.NULL) ? terms.get(0)
        : new Term(sorted(branch -> branch.rows + branch.columns.get(at).id), Term.storedIn(terms));
  }

  List<Term> columns() {
    return IntStream.range(0, branches.get(0).columns.size()).mapToObj(this::column)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** These columns, as a key or as the arguments of an aggregate. */
  List<Term> deciding(int... positions) {
    return IntStream.of(positions).mapToObj(at -> column(at).deciding())
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private String sorted(Function<Branch, String> text) {
    return Term.hash(branches.stream().map(text).sorted().collect(Collectors.toList()));
  }

  /** Rows that come from one source or one stateful operator. */
  private static final class Branch {
    final String rows;
    final List<Term> columns;
    final boolean updates;
    final Set<String> filters;

    Branch(String rows, List<Term> columns, boolean updates, Set<String> filters) {
      this.rows = rows;
      this.columns = columns;
      this.updates = updates;
      this.filters = filters;
    }
  }
}
