import { subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { planInterval } from "../../model/hudi/retention";
import { type HudiTable, needsCompaction } from "../../model/hudi/table";
import { FLINK } from "../../model/options/flink-keys";
import { DAY, formatDuration } from "../../model/options/units";
import type { Stack } from "../../model/stack";
import { isTimeZone } from "../../model/workloads/cron";
import { type CronJob, LONGEST_GAP } from "../../model/workloads/cron-job";
import { commitIntervalOf, type Job, knownCommitInterval } from "../../model/workloads/job";
import type { Rule, Verdicts, Written } from "../engine/rule";
import { notSet, worded } from "../support/wording";
import { mayStreamInto, ofWriter } from "../support/writes";

/** Zero for a schedule that `maintenance/schedule` refuses. */
export function longestGapOf({ timing }: CronJob): number {
  return timing.fault === undefined ? timing.longestGap : 0;
}

/** The time between the table's commits: its writer's, or without one, the interval that its retention was worked out for. */
export function commitIntervalAt(table: HudiTable, job: Job | undefined, stack: Stack): number | undefined {
  return job ? commitIntervalOf(job) : stack.settledInterval(table);
}

function rareCompactions(table: HudiTable, written: Written | undefined): Verdicts {
  if (!needsCompaction(table) || !mayStreamInto(written)) return false;
  const commits = written && knownCommitInterval(written.job);
  // An unknown commit interval counts as 0, so that a trigger by elapsed time can still break the rule.
  const interval = planInterval(table, commits ?? 0);
  if (interval <= DAY) {
    const depends = commits === undefined && planInterval(table, DAY + 1) > DAY;
    return depends && written && notSet(written.job, FLINK.checkpointInterval, "60 s");
  }
  const byTime = interval === planInterval(table, 0);
  const option = (byTime ? HUDI.deltaSeconds : HUDI.deltaCommits).spellings[0];
  return {
    message: `The writer schedules a compaction only every ${formatDuration(interval)}, so the table is compacted less than daily, however often compaction is run.`,
    fix: worded(table, 'Set compactEvery to "24 h" or less.', `Lower '${option}'.`),
    option,
  };
}

function gapText(cronJob: CronJob): string {
  return `The schedule "${cronJob.schedule}" leaves up to ${formatDuration(longestGapOf(cronJob))} between runs`;
}

export const SCHEDULE_RULES: readonly Rule[] = [
  {
    id: "maintenance/daily",
    level: "error",
    summary: "Compaction, cleaning and archiving each happen at least every 24 hours.",
    reason: "More than a day of log files and commits slows every read, and makes the next run larger than its pod.",
    fix: "Keep the CronJob's schedule and the table's `compactEvery` to a day or less.",
    cronJob: (cronJob) =>
      longestGapOf(cronJob) > DAY && {
        message: `${gapText(cronJob)}, which is more than a day of log files and commits for every read to go through.`,
        fix: "Set a schedule that fires at least daily.",
      },
    ...ofWriter(rareCompactions),
  },
  {
    id: "maintenance/interval",
    level: "warn",
    summary: "A CronJob runs at least every 4 hours.",
    reason: "Reads slow down as log files and commits pile up between runs.",
    fix: "Use a more frequent schedule.",
    cronJob: (cronJob) =>
      longestGapOf(cronJob) > LONGEST_GAP && {
        message: `${gapText(cronJob)}. Reads slow down as the work piles up.`,
        fix: "Set a schedule that fires at least every 4 hours.",
      },
  },
  {
    id: "maintenance/keeps-up",
    level: "warn",
    summary: "A CronJob runs at least twice for each compaction plan that the writer schedules.",
    reason: "A file group in a pending plan gets no further plan, so one failed run leaves compaction behind.",
    fix: "Run it more often, or raise the table's `compactEvery`.",
    maintained({ table, cronJob, job }, stack) {
      const commits = commitIntervalAt(table, job, stack);
      const interval = commits === undefined ? Infinity : planInterval(table, commits);
      return (
        needsCompaction(table) &&
        longestGapOf(cronJob) > interval / 2 && {
          message: `${gapText(cronJob)}, and ${subjectOf(table)} gets a compaction plan every ${formatDuration(interval)}. After one failed run, compaction would fall behind.`,
          fix: "Set a schedule that fires at least twice in that time, or raise the table's compactEvery.",
        }
      );
    },
  },
  {
    id: "maintenance/schedule",
    level: "locked",
    summary: "The schedule and time zone are ones that Kubernetes accepts, and can fire.",
    reason: "Kubernetes refuses the CronJob, or accepts one that never runs.",
    fix: "Write five cron fields that name a day which exists, and an IANA time zone.",
    cronJob: ({ schedule, timing, timeZone }) => [
      timing.fault !== undefined && {
        message: `Kubernetes cannot run the schedule "${schedule}": ${timing.fault}.`,
        fix: 'Set schedule to five cron fields, such as "0 * * * *".',
      },
      !isTimeZone(timeZone) && {
        message: `Kubernetes knows no time zone "${timeZone}".`,
        fix: 'Set timeZone to an IANA name, such as "Asia/Shanghai".',
      },
    ],
  },
];
