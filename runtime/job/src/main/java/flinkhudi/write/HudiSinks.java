package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Internals;
import flinkhudi.Json;
import flinkhudi.nested.NestedColumns;
import flinkhudi.repair.Staging;
import flinkhudi.table.StoredLayout;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.sink.DataStreamSinkProvider;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.data.RowData;
import org.apache.hudi.table.HoodieTableSink;

/** Makes the sink of a HudiSinkTable: Hudi's connector, behind {@link Admission} and, if need be, {@link KeyOrder}. */
public final class HudiSinks {
  /** Hudi takes any option, so the DDL stays one that plain Flink accepts. */
  public static final String SETTINGS = "flink-hudi";
  /**
   * Under this option Hudi 0.14.2 refuses any table with one key column and several partition columns, since 0.14.1
   * spelled such a key in another way. It can be off, because the runner compares the stored keys' spelling itself.
   */
  private static final String KEY_CHECK = "hoodie.write.complex.keygen.validation.enable";
  /** The lists in which a checkpoint keeps the writes that are to be committed. */
  public static final List<String> SAVED_WRITES = List.of(Writer.HUDIS, Writer.UNCOMMITTED);
  /** The list in which it keeps the time of each write task's last write, with the table's path after a space. */
  public static final String LAST_WRITE = "flink-hudi-last-write";

  /** Gets the rows that a table's writer would, in its place. */
  public interface StandIn {
    DataStreamSink<?> take(DataStream<RowData> rows, Configuration options, RowCheck check, String table);
  }

  private HudiSinks() {
  }

  /**
   * @param flinks Makes Hudi's own sink of a table.
   * @param standIn Null to write the table.
   */
  public static DynamicTableSink create(String name, ResolvedCatalogTable declared,
      Function<ResolvedCatalogTable, DynamicTableSink> flinks, ReadableConfig jobSettings, StandIn standIn) {
    ResolvedCatalogTable table = StoredLayout.of(declared);
    JsonNode settings = Json.parse(table.getOptions().get(SETTINGS));
    Configuration derived = ((HoodieTableSink) flinks.apply(table.copy(PartitionPaths.settled(table)))).getConf();
    Configuration options = NestedColumns.writing(derived, Columns.typeOf(table));
    if (HUDI.hasFalseKeySpellingCheck()) {
      options.setString(KEY_CHECK, "false");
    }
    ResolvedSchema written = WrittenTypes.of(table.getResolvedSchema(), options);
    return (DynamicTableSink) Internals.changing(new HoodieTableSink(options, written), "getSinkRuntimeProvider",
        (hudi, context) -> new DataStreamSinkProvider() {
          @Override
          public DataStreamSink<?> consumeDataStream(ProviderContext provider, DataStream<RowData> rows) {
            if (settings.has("stage")) {
              return Staging.sink(rows, options, new RowCheck(options, declared, jobSettings),
                  Json.text(settings, "stage"));
            }
            RowCheck check = new RowCheck(options, table, jobSettings);
            RowCheck ofDeclared = table == declared ? null : new RowCheck(options, declared, jobSettings);
            SinkGraph graph =
                new SinkGraph((HoodieTableSink) hudi, (DynamicTableSink.Context) context, check, settings);
            return standIn == null ? graph.build(provider, rows, ofDeclared)
                : standIn.take(graph.admitted(rows, ofDeclared, true), options, check, name);
          }
        });
  }
}
