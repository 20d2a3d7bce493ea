package flinkhudi.plan;

import flinkhudi.plan.Operator.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.table.catalog.ContextResolvedTable;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;

/** Describes a source or a sink. Its state fits any query, as long as it is the same table. */
final class Connector {
  private Connector() {
  }

  static Flow source(Node node) {
    ContextResolvedTable table = node.get("tableSourceSpec", "contextResolvedTable");
    Operator source = of(Operator.SOURCE, node, table);
    boolean updates =
        !node.<ScanTableSource>get("tableSourceSpec", "tableSource").getChangelogMode().containsOnly(RowKind.INSERT);
    List<Term> columns = node.output().getFields().stream()
        .map(field -> Term.ofSource(Node.nameOf(table), field.getName(), field.getType()))
        .collect(Collectors.toList());
    source.tables.add(Node.nameOf(table));
    // This tells two scans of one table apart.
    source.filters = Term.hash(Term.ids(columns));
    return Flow.of(source, Term.hash(source.meaning, updates), columns, updates);
  }

  /** Gives the sink, behind its materializer if it has one. */
  static Flow sink(Node node, Flow input) {
    ContextResolvedTable table = node.get("tableSinkSpec", "contextResolvedTable");
    Flow rows = input;
    if (node.<Boolean>get("upsertMaterialize")) {
      rows = rows.through(writing(Operator.MATERIALIZER, node, table, rows));
    }
    return rows.through(writing(Operator.SINK, node, table, rows));
  }

  private static Operator writing(String kind, Node node, ContextResolvedTable table, Flow input) {
    Operator operator = of(kind, node, table);
    operator.inputs.add(input.upstream);
    operator.filters = Term.hash(input.filters(false), input.filters(true));
    ResolvedCatalogTable declared = table.getResolvedTable();
    RowType physical = (RowType) declared.getResolvedSchema().toPhysicalRowDataType().getLogicalType();
    List<Column> columns = new ArrayList<>();
    for (Term term : input.columns()) {
      // The metadata columns come last, in an order of the connector's.
      int metadata = columns.size() - physical.getFieldCount();
      boolean required = metadata < 0 && !physical.getTypeAt(columns.size()).isNullable();
      Column column = new Column();
      column.id = metadata < 0 ? physical.getFieldNames().get(columns.size()) : "metadata " + metadata;
      column.label = column.id;
      column.type = Term.plain(metadata < 0 ? physical.getTypeAt(columns.size()) : "");
      column.nullable = !required;
      column.value = term == Term.NULL ? null : term.id;
      columns.add(column);
      for (Column stored : term.stored) {
        stored.fills.add(List.of(Node.nameOf(table), column.id));
        stored.required |= required || declared.getPartitionKeys().contains(column.id);
      }
    }
    operator.rows.add(columns);
    if (Operator.MATERIALIZER.equals(kind)) {
      // It would pass a stored row of another query on again, when the newer rows of that key are taken back.
      operator.meaning.put(Aspect.INPUT.name(), Term.hash(Node.nameOf(table), input.rows()));
      operator.tables.addAll(input.tables());
      operator.meaning.put(Aspect.KEYS.name(), Term.hash(IntStream.of(declared.getResolvedSchema()
          .getPrimaryKeyIndexes()).mapToObj(columns::get).map(it -> it.id + it.type + it.value).toArray()));
    }
    return operator;
  }

  private static Operator of(String kind, Node node, ContextResolvedTable table) {
    Map<String, String> options = Node.optionsOf(table);
    Operator operator = new Operator();
    operator.kind = kind;
    operator.node = node;
    operator.names.add(kind + ":" + Node.nameOf(table));
    operator.meaning.put(Aspect.KIND.name(), Term.hash(options.getOrDefault("connector", "")));
    operator.meaning.put(Aspect.INPUT.name(), Term.hash(Node.nameOf(table)));
    Stream.of("topic", "topic-pattern", "path").filter(options::containsKey)
        .flatMap(key -> Stream.of(options.get(key).split(";"))).forEach(place -> operator.places.add(Term.hash(place)));
    return operator;
  }
}
