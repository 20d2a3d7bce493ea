package flinkhudi.kafka;

import flinkhudi.BadValue;
import flinkhudi.Handover;
import flinkhudi.Internals;
import flinkhudi.JobContext;
import flinkhudi.Json;
import flinkhudi.RowJudge;
import flinkhudi.decode.ExactFormatFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.transformations.SourceTransformation;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;

/** Makes the source of a KafkaSource: Flink's connector, with our formats and with checks for bad records and gaps. */
public final class KafkaSources {
  /** The connector takes any option under {@code properties.}, so the DDL stays one that plain Flink accepts. */
  public static final String SETTINGS = "properties.flink-hudi";
  private static final String PROPERTY = "properties.";

  private KafkaSources() {
  }

  /**
   * @param flinks Makes Flink's own source of a table.
   * @param ofTables What the tables that get every record ask of its values.
   * @param handover Null unless the job leaves saved state that it is meant to go on from.
   */
  @SuppressWarnings("unchecked")
  public static DynamicTableSource create(ResolvedCatalogTable table,
      Function<ResolvedCatalogTable, DynamicTableSource> flinks, List<RowJudge> ofTables, JobContext job,
      Handover handover) {
    Map<String, String> options = new HashMap<>(table.getOptions());
    String settings = options.remove(SETTINGS);
    JsonNode source = Json.parse(settings);
    Map<String, String> properties = new HashMap<>();
    options.keySet().stream().filter(key -> key.startsWith(PROPERTY))
        .forEach(key -> properties.put(key.substring(PROPERTY.length()), options.get(key)));
    List<RowJudge> judges = new ArrayList<>(ofTables);
    judges.add(0,
        requiredColumns(source, (RowType) table.getResolvedSchema().toPhysicalRowDataType().getLogicalType()));

    DynamicTableSource kafka = flinks.apply(table.copy(ExactFormatFactory.replacing(options, source)));
    return Internals.afterProducing(kafka, made -> {
      KafkaSource<RowData> own = (KafkaSource<RowData>) ((SourceTransformation<RowData, ?, ?>) made).getSource();
      Subscription subscription = new Subscription(Json.text(source, "table"), options, own, job, handover);
      Internals.set(made, "source", new CheckedSource(own, subscription, settings, properties, judges));
    });
  }

  /**
   * Every row needs its key. Other NOT NULL columns are checked only in a source that skips bad records. One that fails
   * on them leaves the check to its tables, since the query may filter such rows out.
   */
  private static RowJudge requiredColumns(JsonNode source, RowType columns) {
    List<String> key = Json.textsOrNone(source, "key");
    List<String> notNull =
        "skip".equals(source.path("badRecords").asText()) ? Json.textsOrNone(source, "notNull") : List.of();
    String[] names = columns.getFieldNames().toArray(new String[0]);
    int[] ofOld = IntStream.range(0, names.length).filter(at -> key.contains(names[at])).toArray();
    int[] ofNew = IntStream.range(0, names.length)
        .filter(at -> key.contains(names[at]) || notNull.contains(names[at])).toArray();
    return row -> {
      RowKind kind = row.getRowKind();
      for (int at : kind == RowKind.DELETE || kind == RowKind.UPDATE_BEFORE ? ofOld : ofNew) {
        if (row.isNullAt(at)) {
          return new BadValue("is NULL, and is declared NOT NULL").in(names[at]);
        }
      }
      return null;
    };
  }
}
