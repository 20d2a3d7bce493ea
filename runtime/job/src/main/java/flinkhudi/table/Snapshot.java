package flinkhudi.table;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Internals;
import flinkhudi.hudi.HudiCalls;
import flinkhudi.nested.NestedColumns;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.api.common.io.InputFormat;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.TableDescriptor;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.Projection;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.utils.TypeConversions;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.model.HoodieLogFile;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.table.view.HoodieTableFileSystemView;
import org.apache.hudi.common.util.Option;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.table.HoodieTableFactory;
import org.apache.hudi.table.HoodieTableSource;
import org.apache.hudi.table.format.mor.MergeOnReadInputFormat;
import org.apache.hudi.table.format.mor.MergeOnReadInputSplit;

/** A table's rows, read in this thread with Hudi's own reader and merge. */
public final class Snapshot implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Configuration options;
  private final RowType type;
  private final List<String> partitionedBy;
  private final int[] wanted;
  /** Null for a table with no files. */
  private final MergeOnReadInputFormat format;

  /** Gets a row that holds the wanted columns alone, and that the next one may overwrite. */
  public interface Finder {
    void find(RowData row, String fileId) throws Exception;
  }

  /** A table with only some of its commits. */
  public static final class View {
    /** The time of the last of them that wrote rows. Empty if there is none. */
    public final String lastWrite;
    private final HoodieTableMetaClient table;
    private final HoodieTimeline commits;

    public View(HoodieTableMetaClient table, HoodieTimeline commits, String lastWrite) {
      this.table = table;
      this.commits = commits;
      this.lastWrite = lastWrite;
    }
  }

  /** @param options Those of the table's sink. */
  public Snapshot(Configuration options, RowType type, List<String> partitionedBy, int[] wanted) {
    this.options = options;
    this.type = type;
    this.partitionedBy = partitionedBy;
    this.wanted = wanted;
    InputFormat<RowData, ?> any = format();
    format = any instanceof MergeOnReadInputFormat ? (MergeOnReadInputFormat) any : null;
  }

  public Snapshot(Configuration options, RowType type, List<String> partitionedBy) {
    this(options, type, partitionedBy, IntStream.range(0, type.getFieldCount()).toArray());
  }

  /** The table as it is now. */
  public void forEach(Finder finder) throws Exception {
    for (MergeOnReadInputSplit split : format == null ? new MergeOnReadInputSplit[0] : format.createInputSplits(1)) {
      forEach(split, finder);
    }
  }

  public void forEach(MergeOnReadInputSplit split, Finder finder) throws Exception {
    MergeOnReadInputFormat exact = NestedColumns.exact(format, type);
    exact.open(split);
    try {
      while (!exact.reachedEnd()) {
        finder.find(exact.nextRecord(null), split.getFileId());
      }
    } finally {
      exact.close();
    }
  }

  /** One for each file group. */
  public List<MergeOnReadInputSplit> splitsOf(View view) throws IOException {
    if (format == null || view.lastWrite.isEmpty()) {
      return List.of();
    }
    String last = view.commits.getInstantsAsStream().map(HUDI::timeOf).max(String::compareTo).get();
    org.apache.hadoop.conf.Configuration hadoop = HadoopConfigurations.getHadoopConf(options);
    HoodieTableFileSystemView files = HUDI.listedFilesOf(view.table, view.commits, hadoop);
    MergeOnReadInputSplit[] current = format.createInputSplits(1);
    String root = new Path(options.get(FlinkOptions.PATH)).toUri().getPath();
    // The splits of now are only asked for their partitions, since a partition outlives its files.
    return Stream.of(current).map(split -> split.getBasePath().orElseGet(() -> split.getLogPaths().get().get(0)))
        .map(file -> StringUtils.strip(new Path(file).getParent().toUri().getPath().substring(root.length()), "/"))
        .distinct().flatMap(partition -> files.getLatestMergedFileSlicesBeforeOrOn(partition, last))
        .filter(slice -> !slice.isEmpty()).map(slice -> splitOf(slice, current[0], view.lastWrite))
        .collect(Collectors.toList());
  }

  private static MergeOnReadInputSplit splitOf(FileSlice slice, MergeOnReadInputSplit like, String lastWrite) {
    MergeOnReadInputSplit split = SerializationUtils.clone(like);
    Internals.set(split, "basePath", slice.getBaseFile().map(file -> file.getPath()));
    Internals.set(split, "logPaths", Option.of(slice.getLogFiles().sorted(HoodieLogFile.getLogFileComparator())
        .map(log -> HudiCalls.call(log, "getPath").toString()).filter(path -> !path.endsWith(".cdc"))
        .collect(Collectors.toList())));
    Internals.set(split, "latestCommit", lastWrite);
    Internals.set(split, "fileId", slice.getFileId());
    if (Internals.has(split, "partitionPath")) {
      Internals.set(split, "partitionPath", slice.getPartitionPath());
    }
    return split;
  }

  @SuppressWarnings("deprecation")
  private InputFormat<RowData, ?> format() {
    Map<String, String> reading = new HashMap<>(options.toMap());
    reading.keySet().removeIf(key -> key.startsWith("read.") && !key.contains("timezone"));
    reading.put(FlinkOptions.QUERY_TYPE.key(), FlinkOptions.QUERY_TYPE_SNAPSHOT);
    // Hudi would deflate each record that it spills on its own, which takes longer than all else.
    reading.putIfAbsent("hoodie.common.diskmap.compression.enabled", "false");
    ResolvedSchema schema = ResolvedSchema.physical(type.getFieldNames(),
        type.getChildren().stream().map(TypeConversions::fromLogicalToDataType).collect(Collectors.toList()));
    CatalogTable table = TableDescriptor.forConnector("hudi")
        .schema(Schema.newBuilder().fromResolvedSchema(schema).build())
        .partitionedBy(partitionedBy.toArray(new String[0])).build().toCatalogTable().copy(reading);
    ObjectIdentifier name = ObjectIdentifier.of("stored", "rows", options.get(FlinkOptions.TABLE_NAME));
    HoodieTableSource source = (HoodieTableSource) new HoodieTableFactory().createDynamicTableSource(
        new FactoryUtil.DefaultDynamicTableContext(name, new ResolvedCatalogTable(table, schema), Map.of(),
            new Configuration(), Snapshot.class.getClassLoader(), false));
    NestedColumns.readByFileGroup(source);
    Projection projection = Projection.of(wanted);
    source.applyProjection(projection.toNestedIndexes(), projection.project(schema.toPhysicalRowDataType()));
    return source.getInputFormat();
  }
}
