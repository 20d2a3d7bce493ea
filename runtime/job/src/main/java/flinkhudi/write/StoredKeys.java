package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Blanks;
import flinkhudi.table.Snapshot;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.util.StreamerUtil;
import org.slf4j.LoggerFactory;

/** The keys that a table has, each with its partition and version, read with Hudi's own reader. */
final class StoredKeys implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long RECOMMIT_SECONDS = 60;
  private static final String OPEN = " open";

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

  /** @param finder Gets rows in which the other columns are blank. */
  void forEach(Snapshot.Finder finder) throws Exception {
    if (streams) {
      awaitRecommit();
    }
    if (writes().stream().noneMatch(HoodieInstant::isCompleted)) {
      return;
    }
    LoggerFactory.getLogger(StoredKeys.class).info("Reading the keys of {}.", options.get(FlinkOptions.PATH));
    RowData.FieldGetter[] getters = IntStream.range(0, needed.length)
        .mapToObj(index -> RowData.createFieldGetter(columns.type.getTypeAt(needed[index]).copy(true), index))
        .toArray(RowData.FieldGetter[]::new);
    Object[] blanks = columns.type.getChildren().stream().map(Blanks::of).toArray();
    new Snapshot(options, columns.type, columns.partitionNames(), needed).forEach((found, fileId) -> {
      GenericRowData row = GenericRowData.of(blanks);
      for (int index = 0; index < needed.length; index++) {
        Object value = getters[index].getFieldOrNull(found);
        row.setField(needed[index], value == null ? blanks[needed[index]] : value);
      }
      finder.find(row, fileId);
    });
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
}
