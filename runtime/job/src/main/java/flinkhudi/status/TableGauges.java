package flinkhudi.status;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Errors;
import flinkhudi.repair.Repair;
import java.io.IOException;
import java.text.ParseException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.apache.hudi.common.model.HoodieWriteStat;
import org.apache.hudi.common.model.WriteOperationType;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieInstantTimeGenerator;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.table.timeline.TimelineUtils;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.util.StreamerUtil;
import org.slf4j.LoggerFactory;

/**
 * What a table's timeline says of its health, as metrics of the job that writes it. Times are in seconds since 1970,
 * and 0 where there is none. All are -1 until the timeline has been read, and while it cannot be.
 */
final class TableGauges {
  private static final List<String> NAMES =
      List.of("lastCommitTime", "waitingLogFiles", "pendingPlans", "oldestPlanTime");
  /** Comes before the id of a backfill or an erasure. */
  private static final String REPAIR = "repair_";
  /** The first reading comes after the job's own start, which needs the same storage and cores. */
  private static final long FIRST_SECONDS = 10;
  private static final long EVERY_SECONDS = 30;

  private final Configuration options;
  private final ScheduledExecutorService reader =
      Executors.newSingleThreadScheduledExecutor(new ExecutorThreadFactory("flink-hudi-gauges"));
  private final WaitingLogs logs = new WaitingLogs();
  /** Each commit is read once. */
  private final Set<String> seen = new HashSet<>();
  private long lastCommit;
  private volatile Map<String, Long> values = Map.of();

  TableGauges(Configuration options, MetricGroup table, ClassLoader classes) {
    this.options = options;
    String name = options.get(FlinkOptions.TABLE_NAME);
    Stream.concat(NAMES.stream(), Repair.idsFor(options).stream().map(id -> REPAIR + id))
        .forEach(each -> table.gauge(each, (Gauge<Long>) () -> values.getOrDefault(each, -1L)));
    reader.scheduleWithFixedDelay(() -> {
      Thread.currentThread().setContextClassLoader(classes);
      try {
        values = read();
      } catch (IOException | ParseException | RuntimeException e) {
        values = Map.of();
        LoggerFactory.getLogger(TableGauges.class).warn("The metrics of {} are unknown. {}", name, Errors.describe(e));
      }
    }, FIRST_SECONDS, EVERY_SECONDS, TimeUnit.SECONDS);
  }

  private Map<String, Long> read() throws IOException, ParseException {
    HoodieTimeline timeline = StreamerUtil.createMetaClient(options).getActiveTimeline();
    boolean mergesOnRead = "MERGE_ON_READ".equalsIgnoreCase(options.get(FlinkOptions.TABLE_TYPE));
    List<HoodieInstant> commits = timeline.getInstants().stream()
        .filter(it -> it.isCompleted() && it.getAction().endsWith("commit"))
        .sorted(Comparator.comparing(HUDI::readPositionOf)).collect(Collectors.toList());
    for (HoodieInstant commit : commits) {
      if (!seen.contains(HUDI.timeOf(commit))) {
        note(commit, timeline, mergesOnRead && HoodieTimeline.COMMIT_ACTION.equals(commit.getAction()));
        seen.add(HUDI.timeOf(commit));
      }
    }
    seen.retainAll(commits.stream().map(HUDI::timeOf).collect(Collectors.toSet()));
    List<String> plans = timeline.filterPendingCompactionTimeline().getInstants().stream()
        .map(HUDI::timeOf).sorted().collect(Collectors.toList());
    Map<String, Long> read = new HashMap<>(Map.of("lastCommitTime", lastCommit, "waitingLogFiles", logs.count(),
        "pendingPlans", (long) plans.size(), "oldestPlanTime", plans.isEmpty() ? 0 : secondsOf(plans.get(0))));
    for (Repair repair : Repair.listedFor(options)) {
      read.put(REPAIR + repair.id, repair.stage());
    }
    return read;
  }

  private void note(HoodieInstant commit, HoodieTimeline timeline, boolean compacts)
      throws IOException, ParseException {
    HoodieCommitMetadata written = TimelineUtils.getCommitMetadata(commit, timeline);
    List<HoodieWriteStat> files = written.getWriteStats();
    if (compacts) {
      String planned = HUDI.timeOf(commit);
      files.forEach(file -> logs.noteCompacted(file, planned));
    } else if (!files.isEmpty() && written.getOperationType() != WriteOperationType.CLUSTER) {
      String position = HUDI.readPositionOf(commit);
      files.forEach(file -> logs.noteWritten(file, position));
      lastCommit = Math.max(lastCommit, secondsOf(HUDI.completionOf(commit)));
    }
  }

  private static long secondsOf(String time) throws ParseException {
    return HoodieInstantTimeGenerator.parseDateFromInstantTime(time).toInstant().getEpochSecond();
  }

  void stop() {
    reader.shutdownNow();
  }
}
