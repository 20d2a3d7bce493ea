package flinkhudi.read;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Gaps;
import flinkhudi.Internals;
import flinkhudi.hudi.HudiCalls;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.flink.configuration.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.apache.hudi.common.model.HoodieWriteStat;
import org.apache.hudi.common.model.WriteOperationType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.log.InstantRange;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.util.Option;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.configuration.OptionsResolver;
import org.apache.hudi.sink.partitioner.profile.WriteProfiles;
import org.apache.hudi.table.format.mor.MergeOnReadInputSplit;

/**
 * The commits that a streaming reader is about to read. Hudi reads each file group's newest files, and passes over any
 * that are gone. Those have every row's last state, which is all that a plain reader needs. But a compaction keeps no
 * delete and no retraction, so a reader of changes needs the files that each commit itself wrote.
 */
final class UnreadCommits {
  private final HoodieTableMetaClient table;
  private final Configuration options;
  private final String name;
  private final Gaps gaps;
  private final String path;
  private final Map<String, HoodieCommitMetadata> loaded = new HashMap<>();

  UnreadCommits(HoodieTableMetaClient table, Configuration options, String name, Gaps gaps) {
    this.table = table;
    this.options = options;
    this.name = name;
    this.gaps = gaps;
    path = options.get(FlinkOptions.PATH);
  }

  /**
   * Stops if files are gone that the reader needs, and otherwise points the splits at them.
   *
   * @param from The last commit that was read, or where the reader starts.
   */
  void settle(String from, List<MergeOnReadInputSplit> splits) throws IOException {
    boolean changes = OptionsResolver.emitChangelog(options);
    boolean skips = options.get(FlinkOptions.READ_STREAMING_SKIP_COMPACT)
        || options.get(FlinkOptions.READ_STREAMING_SKIP_CLUSTERING);
    // A split with no range is of a first, whole read, or of Hudi's change data, which fails on a missing file.
    if (!(changes || skips) || splits.isEmpty() || !splits.get(0).getInstantRange().isPresent()) {
      return;
    }
    Map<InstantRange, Map<String, Set<String>>> byRange = new HashMap<>();
    Map<String, String> gone = new TreeMap<>();
    for (MergeOnReadInputSplit split : splits) {
      InstantRange range = split.getInstantRange().get();
      if (!byRange.containsKey(range)) {
        byRange.put(range, filesOf(commitsIn(range, from), gone));
      }
    }
    if (!gone.isEmpty()) {
      List<String> commits = new ArrayList<>(gone.keySet());
      gaps.stopAt(Gaps.hash(path, from), "The source " + name + " stopped at a gap: it has read up to " + from
          + ", and cleaning has deleted files of " + commits.size() + " later commits, from " + commits.get(0) + " to "
          + commits.get(commits.size() - 1) + ", such as " + gone.get(commits.get(0)) + ". Their deletes and"
          + " retractions are lost. Reset the job, with its tables at new paths, and raise the table's retention.",
          "To go on with each remaining row's last state");
    } else if (changes) {
      splits.forEach(split -> point(split, byRange.get(split.getInstantRange().get()).get(groupOf(split))));
    }
  }

  /** By time, without compactions and clustering, which bring no new row. */
  private Map<String, HoodieCommitMetadata> commitsIn(InstantRange range, String from) {
    List<HoodieTimeline> timelines = new ArrayList<>(List.of(table.getCommitsTimeline()));
    if (table.getCommitsTimeline().isBeforeTimelineStarts(from)) {
      timelines.add((HoodieTimeline) HudiCalls.call(HudiCalls.call(table, "getArchivedTimeline", from, false),
          "getCommitsTimeline"));
    }
    Map<String, HoodieCommitMetadata> commits = new TreeMap<>();
    for (HoodieTimeline timeline : timelines) {
      for (HoodieInstant instant : timeline.filterCompletedInstants().getInstants()) {
        String time = HUDI.timeOf(instant);
        boolean compacts = OptionsResolver.isMorTable(options) && "commit".equals(instant.getAction());
        if (range.isInRange(time) && !compacts) {
          commits.put(time, loaded.computeIfAbsent(time, key ->
              WriteProfiles.getCommitMetadata(name, new org.apache.flink.core.fs.Path(path), instant, timeline)));
        }
      }
    }
    commits.values().removeIf(commit -> commit.getOperationType() == WriteOperationType.CLUSTER);
    return commits;
  }

  /** By file group, in the order of writing. Notes in {@code gone} a missing file of each commit that has one. */
  private Map<String, Set<String>> filesOf(Map<String, HoodieCommitMetadata> commits, Map<String, String> gone)
      throws IOException {
    FileSystem storage = new Path(path).getFileSystem(HadoopConfigurations.getHadoopConf(options));
    Map<String, Set<String>> files = new HashMap<>();
    for (Map.Entry<String, HoodieCommitMetadata> commit : commits.entrySet()) {
      for (HoodieWriteStat written : commit.getValue().getWriteStats()) {
        Path file = new Path(path + "/" + written.getPath());
        if (files.computeIfAbsent(groupOf(file, written.getFileId()), key -> new LinkedHashSet<>()).add(file.toString())
            && !storage.exists(file)) {
          gone.put(commit.getKey(), written.getPath());
        }
      }
    }
    return files;
  }

  /** A bucket's file id can be the same in several partitions. */
  private static String groupOf(Path file, String fileId) {
    return file.getParent().toUri().getPath() + "/" + fileId;
  }

  private static String groupOf(MergeOnReadInputSplit split) {
    return groupOf(new Path(split.getBasePath().orElseGet(() -> split.getLogPaths().get().get(0))), split.getFileId());
  }

  private static void point(MergeOnReadInputSplit split, Set<String> files) {
    String base = null;
    List<String> logs = new ArrayList<>();
    for (String file : files == null ? Set.<String>of() : files) {
      if (new Path(file).getName().startsWith(".")) {
        logs.add(file);
      } else {
        base = file;
      }
    }
    if (!logs.isEmpty()) {
      Internals.set(split, "basePath", Option.ofNullable(base));
      Internals.set(split, "logPaths", Option.of(logs));
    }
  }
}
