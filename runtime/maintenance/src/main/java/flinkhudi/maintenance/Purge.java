package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Refusal;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.model.HoodieFileGroup;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.table.view.SyncableFileSystemView;

/**
 * A table's purgeWithin: finds the files that hold replaced or deleted rows, by their age. Hudi's cleaner counts
 * commits, so it stops with the writer, and it keeps the last change log of a file group and what failed writes left.
 */
final class Purge {
  private static final Pattern TIME_IN_NAME = Pattern.compile("_(\\d{14,})\\.");

  private final Duration within;
  /** For how long readers may need a file that has been replaced. */
  private final Duration history;
  private final Instant now = Instant.now();
  private final TreeMap<String, HoodieInstant> commits = new TreeMap<>();
  private final Set<String> rolledBack = new HashSet<>();

  Purge(Map<String, String> options, HoodieTableMetaClient table) throws IOException {
    within = Duration.ofMillis(Long.parseLong(options.get("flink-hudi.purge-within")));
    history = Duration.ofMillis(Long.parseLong(options.get("flink-hudi.purge-history")));
    HoodieTimeline timeline = Timelines.active(table);
    for (HoodieInstant instant : timeline.getInstants()) {
      if (instant.getAction().matches(".*commit|compaction|clustering")) {
        commits.put(HUDI.timeOf(instant), instant);
      } else if (instant.isCompleted() && HoodieTimeline.ROLLBACK_ACTION.equals(instant.getAction())) {
        rolledBack.addAll(HUDI.readRollback(timeline, instant).getCommitsRollback());
      }
    }
    // A compaction is rolled back to be done again.
    rolledBack.removeAll(commits.keySet());
  }

  static boolean isAskedFor(Map<String, String> options) {
    return options.containsKey("flink-hudi.purge-within");
  }

  /** Whether the commit was completed longer ago than the history lasts. One that is archived was. */
  private boolean isPast(String time) {
    HoodieInstant commit = commits.get(time);
    return commit == null ? time.compareTo(commits.firstKey()) < 0
        : commit.isCompleted() && Timelines.completionOf(commit).isBefore(now.minus(history));
  }

  Stream<String> filesIn(Partition partition, SyncableFileSystemView view) {
    String lastPast = commits.values().stream()
        .filter(it -> HoodieTimeline.REPLACE_COMMIT_ACTION.equals(it.getAction()))
        .map(HUDI::timeOf).takeWhile(this::isPast).reduce("0", (earlier, later) -> later);
    return Stream.of(
        view.getAllFileGroups(partition.path).flatMap(this::outdatedIn),
        view.getReplacedFileGroupsBeforeOrOn(lastPast, partition.path).flatMap(HoodieFileGroup::getAllRawFileSlices)
            .flatMap(Partition::filesOf),
        partition.files.keySet().stream().filter(this::isLeftOver)).flatMap(files -> files);
  }

  /** Slices come newest first. A base file has all that those before it hold. */
  private Stream<String> outdatedIn(HoodieFileGroup group) {
    return group.getAllFileSlices()
        .dropWhile(slice -> !slice.getBaseFile().isPresent() || !isPast(slice.getBaseInstantTime()))
        .skip(1).flatMap(Partition::filesOf);
  }

  private boolean isLeftOver(String file) {
    Matcher time = TIME_IN_NAME.matcher(file);
    return time.find() && (rolledBack.contains(time.group(1)) || file.endsWith(".cdc") && isPast(time.group(1)));
  }

  /** Fails if a row can no longer be gone in time, since its delete or its next version still waits in a log file. */
  void requireOnTime(Partition partition, SyncableFileSystemView view) {
    Instant limit = now.minus(within).plus(history);
    view.getLatestMergedFileSlicesBeforeOrOn(partition.path, "9").flatMap(FileSlice::getLogFiles)
        .map(log -> partition.files.get(log.getFileName())).filter(Objects::nonNull)
        .filter(log -> !log.getPath().getName().endsWith(".cdc") && log.getModificationTime() < limit.toEpochMilli())
        .map(FileStatus::getPath).findAny().ifPresent(log -> {
          throw new Refusal("purgeWithin is not kept: " + partition.pathOf(log.getName()) + " has waited for a"
              + " compaction since before " + limit + ". Check that the table's job takes checkpoints.");
        });
  }
}
