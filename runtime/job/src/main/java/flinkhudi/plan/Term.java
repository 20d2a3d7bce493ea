package flinkhudi.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/** A column of a query at some step, known by where its values come from and not by its name. */
public final class Term {
  static final Term NULL = new Term("null", Set.of());

  final String id;
  /** The stored columns that its values have passed through. */
  final Set<Operator.Column> stored;
  /** For a plain copy of a source's column: the same as its ID, but whatever that column's type. Otherwise null. */
  final String origin;

  Term(String id, Set<Operator.Column> stored) {
    this(id, stored, null);
  }

  private Term(String id, Set<Operator.Column> stored, String origin) {
    this.id = id;
    this.stored = stored;
    this.origin = origin;
  }

  static Term ofSource(String table, String column, Object type) {
    return new Term(hash(table, column, plain(type)), Set.of(), hash(table, column));
  }

  /** The same values, as one side of a join emits them. */
  Term onSide(String side) {
    return new Term(hash(side, id), stored, origin == null ? null : hash(side, origin));
  }

  /** What {@code operation} makes of other terms. */
  static Term of(Object operation, Collection<Term> parts) {
    return new Term(hash(operation, ids(parts)), storedIn(parts));
  }

  static Set<Operator.Column> storedIn(Collection<Term> terms) {
    return terms.stream().flatMap(term -> term.stored.stream()).collect(Collectors.toSet());
  }

  static List<String> ids(Collection<Term> terms) {
    return terms.stream().map(term -> term.id).collect(Collectors.toList());
  }

  static String hash(Object... parts) {
    return UUID.nameUUIDFromBytes(List.of(parts).toString().getBytes(UTF_8)).toString().replace("-", "")
        .substring(0, 20);
  }

  /** A type's text, without what makes no difference to its values. */
  public static String plain(Object type) {
    return type.toString().replaceAll(" NOT NULL| \\*(ROW|PROC)TIME\\*", "");
  }

  Term storedAs(Operator.Column column) {
    Set<Operator.Column> all = new HashSet<>(stored);
    all.add(column);
    return new Term(id, all, origin);
  }

  /** Notes that a condition, a key or an aggregate reads it. */
  Term deciding() {
    stored.forEach(column -> column.decides = true);
    return this;
  }
}
