package flinkhudi.plan;

import static flinkhudi.Internals.call;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads Calcite's expressions over a row of terms. */
final class Expressions {
  private static final String RATE_LIMIT = "flink_hudi_rate_limit";

  private final List<Term> columns;

  Expressions(List<Term> columns) {
    this.columns = columns;
  }

  Term of(Object expression) {
    switch (kindOf(expression)) {
      case "INPUT_REF":
        return columns.get((Integer) call(expression, "getIndex"));
      case "LITERAL":
        return call(expression, "getValue") == null ? Term.NULL : Term.of(expression, List.of());
      case "FIELD_ACCESS":
        return field(expression);
      case "CORREL_VARIABLE":
        return Term.of("row", columns);
      default:
        return ofCall(expression);
    }
  }

  /** A table function reads its arguments as fields of the whole row. */
  private Term field(Object access) {
    Object row = call(access, "getReferenceExpr");
    Object field = call(access, "getField");
    return "CORREL_VARIABLE".equals(kindOf(row)) ? columns.get((Integer) call(field, "getIndex"))
        : Term.of("." + call(field, "getName"), List.of(of(row)));
  }

  private Term ofCall(Object expression) {
    List<?> operands = operandsOf(expression);
    List<Term> parts = operands.stream().map(this::of).collect(Collectors.toList());
    String name = nameOf(expression);
    boolean casts = "CAST".equals(name);
    // The planner adds these where a time attribute or a NOT NULL ends.
    if (name.matches("PROCTIME_MATERIALIZE|Reinterpret")
        || casts && (parts.get(0) == Term.NULL || typeOf(expression).equals(typeOf(operands.get(0))))) {
      return parts.get(0);
    }
    return Term.of(name + (name.endsWith("CAST") ? typeOf(expression) : ""), parts);
  }

  /** The parts of a condition, which may be null, that must all hold. A rate limit lets every row through. */
  List<Term> conditions(Object condition) {
    return conjuncts(condition).filter(part -> !isCall(part) || !RATE_LIMIT.equalsIgnoreCase(nameOf(part)))
        .map(part -> of(part).deciding()).collect(Collectors.toList());
  }

  /**
   * The terms of a projection. Behind {@code WHERE status = 'paid'} the planner selects that text in place of the
   * column, which is the same column still.
   */
  List<Term> projected(List<?> projection, Object condition) {
    List<Term> terms = new ArrayList<>();
    for (Object item : projection) {
      Object constant = "CAST".equals(kindOf(item)) ? operandsOf(item).get(0) : item;
      List<Object> pinned = !"LITERAL".equals(kindOf(constant)) ? List.of()
          : conjuncts(condition).flatMap(part -> pinnedTo(constant, part))
              .filter(column -> typeOf(column).equals(typeOf(item))).collect(Collectors.toList());
      terms.add(of(pinned.size() == 1 ? pinned.get(0) : item));
    }
    return terms;
  }

  /** What the condition holds to this literal, if anything. */
  private static Stream<Object> pinnedTo(Object literal, Object condition) {
    Object value = call(literal, "getValue2");
    if ("IS_NULL".equals(kindOf(condition)) && value == null) {
      return Stream.of(operandsOf(condition).get(0));
    } else if (!"EQUALS".equals(kindOf(condition))) {
      return Stream.empty();
    }
    List<?> sides = operandsOf(condition);
    return Stream.of(0, 1).filter(at -> "LITERAL".equals(kindOf(sides.get(at)))
        && Objects.equals(call(sides.get(at), "getValue2"), value)).map(at -> sides.get(1 - at));
  }

  private static Stream<Object> conjuncts(Object condition) {
    return condition == null ? Stream.empty()
        : "AND".equals(kindOf(condition)) ? operandsOf(condition).stream().flatMap(Expressions::conjuncts)
        : Stream.of(condition);
  }

  private static boolean isCall(Object expression) {
    return !kindOf(expression).matches("INPUT_REF|LITERAL|FIELD_ACCESS");
  }

  private static String kindOf(Object expression) {
    return call(expression, "getKind").toString();
  }

  private static String nameOf(Object expression) {
    return call(call(expression, "getOperator"), "getName").toString();
  }

  private static String typeOf(Object expression) {
    return Term.plain(call(expression, "getType"));
  }

  private static List<?> operandsOf(Object expression) {
    return (List<?>) call(expression, "getOperands");
  }
}
