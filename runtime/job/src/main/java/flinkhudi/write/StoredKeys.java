package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Blanks;
import flinkhudi.nested.NestedColumns;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.common.io.InputFormat;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.TableDescriptor;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.Projection;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.types.utils.TypeConversions;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.table.HoodieTableFactory;
import org.apache.hudi.table.HoodieTableSource;
import org.apache.hudi.table.format.mor.MergeOnReadInputFormat;
import org.apache.hudi.table.format.mor.MergeOnReadInputSplit;
import org.apache.hudi.util.StreamerUtil;
import org.slf4j.LoggerFactory;

/** The keys that a table has, each with its partition and version, read with Hudi's own reader. */
final class StoredKeys implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long RECOMMIT_SECONDS = 60;
  private static final String OPEN = " open";

  /** Gets a row in which the other columns are blank. */
  interface Finder {
    void find(RowData row, String fileId) throws Exception;
  }

  final Configuration options;
  private final Columns columns;
  private final int[] needed;
  private final boolean streams;

  StoredKeys(Configuration options, KeyRules rules, boolean streams) {
    this.options = options;
    this.streams = streams;
    columns = rules.columns;
    needed = IntStream.concat(IntStream.concat(Arrays.stream(columns.key), Arrays.stream(columns.partition)),
        IntStream.of(rules.versionAt)).filter(at -> at >= 0).distinct().sorted().toArray();
  }

  /** Those of writers, oldest first. A compaction changes no key. */
  private List<HoodieInstant> writes() {
    HoodieTableMetaClient table = StreamerUtil.createMetaClient(options);
    boolean compacts = "MERGE_ON_READ".equals(table.getTableType().name());
    return table.getCommitsTimeline().getInstants().stream()
        .filter(instant -> !compacts || !"commit".equals(instant.getAction())).collect(Collectors.toList());
  }

  /**
   * What a checkpoint records of the table: the time of its last write, and whether that is still open. If it is not,
   * the write that holds this checkpoint's rows has not begun yet.
   */
  String position() {
    List<HoodieInstant> writes = writes();
    HoodieInstant last = writes.isEmpty() ? null : writes.get(writes.size() - 1);
    return last == null ? "" : HUDI.timeOf(last) + (last.isCompleted() ? "" : OPEN);
  }

  /** Whether the table has a write that the checkpoint with this position does not know of. */
  boolean hasPassed(Iterable<String> positions) {
    String position = positions.iterator().hasNext() ? positions.iterator().next() : "";
    String time = position.replace(OPEN, "");
    long later = writes().stream()
        .filter(instant -> instant.isCompleted() && HUDI.timeOf(instant).compareTo(time) > 0).count();
    return later > (position.endsWith(OPEN) ? 0 : 1);
  }

  void forEach(Finder finder) throws Exception {
    if (streams) {
      awaitRecommit();
    }
    if (writes().stream().noneMatch(HoodieInstant::isCompleted)) {
      return;
    }
    LoggerFactory.getLogger(StoredKeys.class).info("Reading the keys of {}.", options.get(FlinkOptions.PATH));
    InputFormat<RowData, ?> any = format();
    if (!(any instanceof MergeOnReadInputFormat)) {
      // Hudi's answer for a table with no files.
      return;
    }
    MergeOnReadInputFormat format = NestedColumns.exact((MergeOnReadInputFormat) any, columns.type);
    RowData.FieldGetter[] getters = IntStream.range(0, needed.length)
        .mapToObj(index -> RowData.createFieldGetter(columns.type.getTypeAt(needed[index]).copy(true), index))
        .toArray(RowData.FieldGetter[]::new);
    Object[] blanks = columns.type.getChildren().stream().map(Blanks::of).toArray();
    for (MergeOnReadInputSplit split : format.createInputSplits(1)) {
      format.open(split);
      try {
        while (!format.reachedEnd()) {
          RowData found = format.nextRecord(null);
          GenericRowData row = GenericRowData.of(blanks);
          for (int index = 0; index < needed.length; index++) {
            Object value = getters[index].getFieldOrNull(found);
            row.setField(needed[index], value == null ? blanks[needed[index]] : value);
          }
          finder.find(row, split.getFileId());
        }
      } finally {
        format.close();
      }
    }
  }

  /** A restored writer commits what it had written for its checkpoint, or rolls it back, as the job starts. */
  private void awaitRecommit() throws IOException, InterruptedException {
    Path markers = new Path(options.get(FlinkOptions.PATH), HoodieTableMetaClient.TEMPFOLDER_NAME);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(RECOMMIT_SECONDS);
    List<HoodieInstant> unfinished = writes();
    unfinished.removeIf(HoodieInstant::isCompleted);
    for (HoodieInstant open : unfinished) {
      Path written = new Path(markers, HUDI.timeOf(open));
      while (written.getFileSystem(HadoopConfigurations.getHadoopConf(options)).exists(written)
          && System.nanoTime() - deadline < 0) {
        TimeUnit.SECONDS.sleep(1);
      }
    }
  }

  @SuppressWarnings("deprecation")
  private InputFormat<RowData, ?> format() {
    Map<String, String> reading = new HashMap<>(options.toMap());
    reading.keySet().removeIf(key -> key.startsWith("read.") && !key.contains("timezone"));
    reading.put(FlinkOptions.QUERY_TYPE.key(), FlinkOptions.QUERY_TYPE_SNAPSHOT);
    ResolvedSchema schema = ResolvedSchema.physical(columns.type.getFieldNames(),
        columns.type.getChildren().stream().map(TypeConversions::fromLogicalToDataType).collect(Collectors.toList()));
    CatalogTable table = TableDescriptor.forConnector("hudi")
        .schema(Schema.newBuilder().fromResolvedSchema(schema).build())
        .partitionedBy(
            Arrays.stream(columns.partition).mapToObj(columns.type.getFieldNames()::get).toArray(String[]::new))
        .build().toCatalogTable().copy(reading);
    ObjectIdentifier name = ObjectIdentifier.of("stored", "keys", options.get(FlinkOptions.TABLE_NAME));
    HoodieTableSource source = (HoodieTableSource) new HoodieTableFactory().createDynamicTableSource(
        new FactoryUtil.DefaultDynamicTableContext(name, new ResolvedCatalogTable(table, schema), Map.of(),
            new Configuration(), getClass().getClassLoader(), false));
    NestedColumns.readByFileGroup(source);
    Projection wanted = Projection.of(needed);
    source.applyProjection(wanted.toNestedIndexes(), wanted.project(schema.toPhysicalRowDataType()));
    return source.getInputFormat();
  }
}
