package flinkhudi.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A part of a job that keeps state, described by what it does. Checkpoints hold the fields that are not transient, so
 * none is ever renamed or given another meaning.
 */
public final class Operator {
  public static final String SOURCE = "source";
  public static final String SINK = "sink";
  public static final String MATERIALIZER = "materializer";

  public String kind;
  /** The shortest of {@link #names} that no other operator of the job has. */
  public String name;
  /** The sinks that its rows reach. */
  public Set<String> sinks = new TreeSet<>();
  /** For a source or a sink: a hash of each topic or path. */
  public Set<String> places = new TreeSet<>();
  /** By {@link Aspect}, a hash of all that its state depends on. No alias and no place in the graph is in it. */
  public Map<String, String> meaning = new TreeMap<>();
  /** A hash of the filters on append-only rows ahead of it, which may change. */
  public String filters = "";
  /** For each input, the columns of the rows that it stores. A sink has its own columns here. */
  public List<List<Column>> rows = new ArrayList<>();
  /** The sources of its rows. */
  public Set<String> tables = new TreeSet<>();
  /** By each source in a union ahead of it: the {@link #signature} that it would have with that source alone. */
  public Map<String, String> branches = new TreeMap<>();
  /** The ID of each of Flink's operators that it consists of, by its role. */
  public Map<String, String> parts = new TreeMap<>();

  /** Every name by which {@code restore.drop} can mean it, from the shortest to the most exact. */
  public final transient Set<String> names = new LinkedHashSet<>();
  public transient Node node;
  /** For each input, the operators ahead of it. */
  final transient List<Set<Operator>> inputs = new ArrayList<>();
  /** For each input, what it does with stored rows. */
  final transient List<Holding> holdings = new ArrayList<>();

  Set<Operator> upstream() {
    Set<Operator> all = new LinkedHashSet<>();
    inputs.forEach(all::addAll);
    return all;
  }

  /** A hash of its meaning and its stored columns. */
  String signature() {
    return Term.hash(meaning, rows.stream()
        .map(row -> row.stream().map(column -> column.id).collect(Collectors.toList())).collect(Collectors.toList()));
  }

  /** Whether it does the same as the other, but for the branches of a union that only one of them has. */
  boolean isRebranched(Operator other) {
    List<String> common = Stream.of(this, other).flatMap(each -> each.branches.keySet().stream())
        .filter(tables::contains).filter(other.tables::contains).collect(Collectors.toList());
    return !common.isEmpty() && common.stream().allMatch(table ->
        branches.getOrDefault(table, signature()).equals(other.branches.getOrDefault(table, other.signature())));
  }

  /** Whether it is a part of a query, and no connector. */
  public boolean computes() {
    return !SOURCE.equals(kind) && !SINK.equals(kind);
  }

  /** What an operator does with a row that it has stored. That decides whether the row may gain a NULL column. */
  enum Holding {
    /** Only takes it back, when a newer row replaces it. */
    RETRACTS,
    /** May pass it on again, as a join does when the other side changes. */
    REPEATS,
    /** Finds it by all its values, when the input takes it back. */
    MATCHES
  }

  /** One column of a stored row. */
  public static final class Column {
    /** A hash of where its values come from. For a sink and a materializer it is the sink's column. */
    public String id;
    /** For a plain copy of a source's column, which may be widened: a hash of that column's name. */
    public String origin;
    public String type;
    /** For a sink and a materializer: a hash of what fills it, or null for a column that the query leaves NULL. */
    public String value;
    /** For a materializer: whether stored rows may have a value that the query no longer gives. */
    public boolean edited;

    transient String label;
    transient boolean nullable;
    /** The sink columns that it helps to fill, each as its sink and its name. */
    final transient Set<List<String>> fills = new HashSet<>();
    /** Whether one of those cannot be NULL. */
    transient boolean required;
    /** Whether a later condition, key or aggregate reads it. */
    transient boolean decides;

    /** Whether stored values of the old column are values of this one. */
    public boolean follows(Column old) {
      return id.equals(old.id) || origin != null && origin.equals(old.origin) && Widening.holds(old.type, type);
    }
  }
}
