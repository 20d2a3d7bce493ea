package flinkhudi.read;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.avro.model.HoodieSliceInfo;
import org.apache.hudi.common.fs.FSUtils;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.util.ClusteringUtils;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.util.StreamerUtil;

/**
 * A clustering moves rows into the files of a later commit. A read that goes up to the newest commit finds them there.
 * One that ends sooner passes over them, with no error.
 */
public final class Clusterings {
  private final Configuration options;
  private final HoodieTableMetaClient table;
  private final HoodieTimeline commits;

  Clusterings(Configuration options) {
    this.options = options;
    table = StreamerUtil.createMetaClient(options);
    commits = table.getCommitsTimeline().filterCompletedInstants();
  }

  /** Refuses a read that has an end commit, if it would lack rows. */
  public static void checkEnd(Map<String, String> source, String name) {
    Configuration options = Configuration.fromMap(source);
    String end = options.get(FlinkOptions.READ_END_COMMIT);
    if (end != null && StreamerUtil.tableExists(options.get(FlinkOptions.PATH),
        HadoopConfigurations.getHadoopConf(options)) && new Clusterings(options).hideRowsAt(end)) {
      throw new Refusal("The source " + name + " cannot be read up to " + end + ", since a clustering has merged the"
          + " files of that time with later ones. Leave the end out and filter by a column, or name a later end. To"
          + " read further back in future, raise the table's retention.");
    }
  }

  private Stream<HoodieInstant> after(String position) {
    return commits.getInstantsAsStream().filter(it -> HoodieTimeline.REPLACE_COMMIT_ACTION.equals(it.getAction())
        && HUDI.readPositionOf(it).compareTo(position) > 0);
  }

  /** Whether a reader at this position may have one before it. */
  boolean follow(String position) {
    String from = Character.isDigit(position.charAt(0)) ? position : "0";
    return after(commits.isBeforeTimelineStarts(from) ? "0" : from).findAny().isPresent();
  }

  private boolean hideRowsAt(String end) {
    return after(end).anyMatch(instant -> ClusteringUtils.getClusteringPlan(table, instant)
        .map(plan -> HUDI.timeOf(instant).compareTo(end) <= 0 || commits.isBeforeTimelineStarts(end)
            || plan.getRight().getInputGroups().stream().flatMap(group -> group.getSlices().stream())
                .anyMatch(slice -> isGone(slice, end)))
        .orElse(false));
  }

  private boolean isGone(HoodieSliceInfo slice, String end) {
    if (slice.getDataFilePath().isEmpty()) {
      return false;
    }
    Path file = new Path(slice.getDataFilePath());
    try {
      return FSUtils.getCommitTime(file.getName()).compareTo(end) <= 0
          && !file.getFileSystem(HadoopConfigurations.getHadoopConf(options)).exists(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
