package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Refusal;
import flinkhudi.hudi.InstantTimes;
import java.text.ParseException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hudi.avro.model.HoodieCompactionOperation;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieInstantTimeGenerator;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.util.CompactionUtils;

/** Reads a timeline, on either Hudi and either engine. */
final class Timelines {
  private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder().appendPattern("yyyyMMddHHmmss")
      .appendValue(ChronoField.MILLI_OF_SECOND, 3).toFormatter();
  /** From this table version on, readers go by the times at which commits were completed. */
  private static final int ORDERED_BY_COMPLETION = 8;

  private Timelines() {
  }

  /** HoodieActiveTimeline is a class in 0.14 and an interface in 1.x, so no compiled call on it links with both. */
  static HoodieTimeline active(HoodieTableMetaClient table) {
    return table.getActiveTimeline();
  }

  static Instant completionOf(HoodieInstant commit) {
    try {
      return HoodieInstantTimeGenerator.parseDateFromInstantTime(HUDI.completionOf(commit)).toInstant();
    } catch (ParseException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * The time for a plan that the writer has not made: the first free one after the last commit, as the writer's own
   * would be. With a later time than the writer's open commit, a reader could take that commit for read.
   */
  static String afterLastCommit(HoodieTableMetaClient table) {
    boolean byCompletion = table.getTableConfig().getTableVersion().versionCode() >= ORDERED_BY_COMPLETION;
    String last = active(table).filterCompletedInstants().getInstantsAsStream()
        .filter(instant -> instant.getAction().endsWith("commit"))
        .map(instant -> byCompletion ? HUDI.completionOf(instant) : HUDI.timeOf(instant)).max(String::compareTo).get();
    Set<String> taken = active(table).getInstantsAsStream().map(HUDI::timeOf).collect(Collectors.toSet());
    // Hudi's oldest times have no milliseconds, and some of its own have a suffix.
    return Stream.iterate(LocalDateTime.parse((last + "999").substring(0, 17), TIME), it -> it.plusNanos(1_000_000))
        .skip(1).map(TIME::format).filter(time -> !taken.contains(time) && !InstantTimes.isMisread(time))
        .findFirst().get();
  }

  static HoodieInstant pendingPlan(HoodieTableMetaClient table, String time) {
    return active(table).filterPendingCompactionTimeline().getInstantsAsStream()
        .filter(instant -> time.equals(HUDI.timeOf(instant)))
        .findFirst()
        .orElseThrow(() -> new Refusal("the compaction " + time + " is no longer pending, so something else compacts"
            + " this table. Stop that; the writer needs compaction.async.enabled=false."));
  }

  static List<HoodieCompactionOperation> readPlan(HoodieTableMetaClient table, String time) {
    List<HoodieCompactionOperation> operations;
    try {
      operations = CompactionUtils.getCompactionPlan(table, time).getOperations();
    } catch (RuntimeException e) {
      throw new IllegalStateException("cannot read the compaction plan " + time, e);
    }
    if (operations == null || operations.isEmpty()) {
      // Hudi makes no empty plan, so the file is damaged. Committing it would hide the log files that it covered.
      throw new Refusal("the compaction plan " + time + " is empty or damaged. Repair it with Hudi's CLI.");
    }
    requireNoMisreadCommit(table, time, operations);
    return operations;
  }

  /** Our jobs make no commit with such a time (see {@link InstantTimes}), but another writer may have. */
  private static void requireNoMisreadCommit(
      HoodieTableMetaClient table, String plan, List<HoodieCompactionOperation> operations) {
    String oldest = operations.stream().map(HoodieCompactionOperation::getBaseInstantTime).min(String::compareTo).get();
    for (HoodieInstant commit : active(table).filterCompletedInstants().getInstants()) {
      String time = HUDI.timeOf(commit);
      if (HoodieTimeline.DELTA_COMMIT_ACTION.equals(commit.getAction()) && InstantTimes.isMisread(time)
          && time.compareTo(oldest) >= 0 && time.compareTo(plan) < 0) {
        throw new Refusal("the plan " + plan + " covers the commit " + time + ". Hudi 0.14.0 would drop its rows, since"
            + " its time ends in 999. Execute this one plan with the compactor of a later Hudi 0.x.");
      }
    }
  }
}
