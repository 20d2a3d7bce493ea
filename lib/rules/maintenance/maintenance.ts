import { isTimeZone } from "../../model/workloads/cron";
import { type CronJob, USEFUL_CORES } from "../../model/workloads/cron-job";
import { sentenceOf, subjectOf } from "../../model/arguments/declared";
import { FLINK } from "../../model/options/flink-keys";
import { HUDI } from "../../model/hudi/keys";
import { bucketsOf, type HudiTable, needsCompaction, tableLocation } from "../../model/hudi/table";
import { commitIntervalOf, type Job, knownCommitInterval } from "../../model/workloads/job";
import { type Key, read } from "../../model/options/options";
import { planInterval } from "../../model/hudi/retention";
import type { Stack } from "../../model/stack";
import { DAY, formatDuration, formatSize, GIB, HOUR } from "../../model/options/units";
import { factFix, notEvaluated, type Rule, type Verdicts, worded, type Written } from "../engine/rule";
import { notSet, optionName, restoreOption } from "../support/wording";
import { ofWriter, streams } from "../support/writes";

export function writerCompacts(table: HudiTable): boolean {
  return needsCompaction(table) && (read(table.options, HUDI.executesCompaction) ?? true);
}

function unmaintained(table: HudiTable, stack: Stack, verb: string, harm: string): Verdicts {
  if (table.file !== undefined) {
    const message = `The script does not show what ${verb} this table. If nothing does, ${harm}.`;
    return (
      table.maintainedBy === undefined && notEvaluated(message, factFix(table, "maintainedBy", '"acme/upkeep/prod"'))
    );
  }
  return (
    table.maintainedBy === undefined &&
    stack.maintainersOf(table).length === 0 && {
      message: `Nothing ${verb} this table, so ${harm}.`,
      fix: "List it in the tables of a CompactionCronJob, declared before its writer or with no await between them. If another stack has that CronJob, name it in the table's maintainedBy.",
    }
  );
}

/** Cleaning and archiving are alike: the CronJob always does them, so the writer must exactly when there is none. */
function exactlyOneParty(id: string, verb: string, writerDoes: Key<boolean>, harm: string): Rule {
  const twice = (table: HudiTable, other: string): Verdicts =>
    !table.readOnly &&
    read(table.options, writerDoes) && {
      message: `The writer ${verb} ${subjectOf(table)}, and so does ${other}. With no lock between them they corrupt its timeline.`,
      ...restoreOption(table, writerDoes, "false"),
    };
  return {
    id,
    level: "error",
    summary: `Exactly one party ${verb} each table.`,
    reason: `If none does, ${harm}. If two do, they corrupt its timeline.`,
    fix: `List the table in one CompactionCronJob and keep ${writerDoes.spellings[0]} off, or leave it to the writer alone.`,
    table: (table) => table.maintainedBy !== undefined && twice(table, `the stack ${table.maintainedBy}`),
    maintained: ({ table, cronJob }) => twice(table, subjectOf(cronJob)),
    settled: ({ table }, stack) => !read(table.options, writerDoes) && unmaintained(table, stack, verb, harm),
  };
}

/** Zero for a schedule that `maintenance/schedule` refuses. */
export function longestGapOf({ timing }: CronJob): number {
  return timing.fault === undefined ? timing.longestGap : 0;
}

/** How often the table gets commits, where a writer or the stack that declares it tells. */
export function commitIntervalAt(table: HudiTable, job: Job | undefined, stack: Stack): number | undefined {
  return job ? commitIntervalOf(job) : stack.settledInterval(table);
}

function mayStreamInto(written: Written | undefined): boolean {
  return written === undefined || streams(written) !== false;
}

function rarePlans(table: HudiTable, written: Written | undefined): Verdicts {
  if (!needsCompaction(table) || !mayStreamInto(written)) return false;
  const commits = written && knownCommitInterval(written.job);
  // Where the commit interval is not known, a time trigger alone may decide.
  const interval = planInterval(table, commits ?? 0);
  if (interval <= DAY) {
    const depends = commits === undefined && planInterval(table, DAY + 1) > DAY;
    return depends && written && notSet(written.job, FLINK.checkpointInterval, "60 s");
  }
  const byTime = interval === planInterval(table, 0);
  const option = (byTime ? HUDI.deltaSeconds : HUDI.deltaCommits).spellings[0];
  return {
    message: `The writer plans a compaction every ${formatDuration(interval)}, so the table is compacted less than daily, whatever the schedule.`,
    fix: worded(table, 'Set compactEvery to "24 h" or less.', `Lower '${option}'.`),
    option,
  };
}

function unplanned(table: HudiTable): Verdicts {
  return (
    needsCompaction(table) &&
    read(table.options, HUDI.schedulesCompaction) === false && {
      message:
        "compaction.schedule.enabled is off. Only the writer can plan safely while it writes, so the table would never be compacted.",
      fix: `Remove ${optionName(table, HUDI.schedulesCompaction)}.`,
      option: HUDI.schedulesCompaction.spellings[0],
    }
  );
}

function gapText(cronJob: CronJob): string {
  return `The schedule "${cronJob.schedule}" leaves up to ${formatDuration(longestGapOf(cronJob))} between runs`;
}

export const MAINTENANCE_RULES: readonly Rule[] = [
  {
    id: "maintenance/compaction-required",
    level: "error",
    summary: "Every upserted MERGE_ON_READ table has a compaction executor, in this stack or the one that it names.",
    reason: "Updates pile up in log files that every read has to merge, until reads time out.",
    fix: "List the table in a CompactionCronJob, or name the stack that has one in maintainedBy.",
    settled: ({ table }, stack) =>
      needsCompaction(table) &&
      !writerCompacts(table) &&
      !(table.file !== undefined && table.facts.compactedBy) &&
      unmaintained(table, stack, "compacts", "its log files grow until reads time out"),
  },
  exactlyOneParty("maintenance/clean-required", "cleans", HUDI.cleans, "every old file version stays in storage"),
  exactlyOneParty("maintenance/archive-required", "archives", HUDI.archives, "its timeline grows until commits stall"),
  {
    id: "maintenance/daily",
    level: "error",
    summary: "Compaction, cleaning and archiving each happen at least every 24 hours.",
    reason: "More than a day of log files and commits slows every read, and makes the next run larger than its pod.",
    fix: "Run maintenance, and plan compactions, at least daily.",
    cronJob: (cronJob) =>
      longestGapOf(cronJob) > DAY && {
        message: `${gapText(cronJob)}, which is more than a day of log files and commits for every read to go through.`,
        fix: "Set a schedule that fires at least daily.",
      },
    ...ofWriter(rarePlans),
  },
  {
    id: "maintenance/interval",
    level: "warn",
    summary: "The longest gap between runs is at most 4 hours.",
    reason: "Reads slow down as log files and commits pile up between runs.",
    fix: "Use a schedule that fires at least every 4 hours.",
    cronJob: (cronJob) =>
      longestGapOf(cronJob) > 4 * HOUR && {
        message: `${gapText(cronJob)}. Reads slow down as the work piles up.`,
        fix: "Set a schedule that fires at least every 4 hours.",
      },
  },
  {
    id: "maintenance/keeps-up",
    level: "warn",
    summary: "The gap between runs is at most half the plan interval.",
    reason: "A file group in a waiting plan gets no further plan, so one failed run leaves compaction behind.",
    fix: "Run the CronJob at least twice for each plan.",
    maintained({ table, cronJob, job }, stack) {
      const commits = commitIntervalAt(table, job, stack);
      const interval = commits === undefined ? Infinity : planInterval(table, commits);
      return (
        needsCompaction(table) &&
        longestGapOf(cronJob) > interval / 2 && {
          message: `${gapText(cronJob)}, and ${subjectOf(table)} gets a plan every ${formatDuration(interval)}. One failed run would leave plans waiting.`,
          fix: "Set a more frequent schedule, or raise the table's compactEvery.",
        }
      );
    },
  },
  {
    id: "maintenance/offline",
    level: "warn",
    summary: "The streaming job does not execute compaction.",
    reason: "Compaction inside the job takes the writer's memory and delays its checkpoints, most of all at the peak.",
    fix: "Turn compaction.async.enabled off, and execute the writer's plans from a CronJob.",
    ...ofWriter((table, written) => {
      const isStated = read(table.options, HUDI.executesCompaction) !== undefined;
      return (
        writerCompacts(table) &&
        (written ? streams(written) !== false : isStated) && {
          message: `${written ? sentenceOf(written.job) : "The table's writer"} compacts as it writes${isStated ? "" : ", which is Hudi's default"}. That takes its memory and delays its checkpoints.`,
          fix: worded(
            table,
            'Remove options["compaction.async.enabled"], and list the table in a CompactionCronJob.',
            "Set 'compaction.async.enabled' = 'false', and have a scheduled compactor execute the writer's plans.",
          ),
          option: "compaction.async.enabled",
        }
      );
    }),
  },
  {
    id: "maintenance/writer-schedules",
    level: "locked",
    summary: "The writer makes the compaction plans; the CronJob only executes them, until the table is retired.",
    reason:
      "A plan that another process makes beside a live writer can lose its rows, and with no plan the table is never compacted.",
    fix: "Leave compaction.schedule.enabled on in the writer, and retire a table only once its writer has stopped.",
    table: (table) => (table.file === undefined || table.unused) && unplanned(table),
    written(written) {
      const { table, job } = written;
      // A script's load that ends may leave planning to whatever runs after it.
      if (job.scripted) return mayStreamInto(written) && unplanned(table);
      return (
        table.retired &&
        !job.suspended && {
          message: `The table is retired, so its CronJob makes plans, and ${subjectOf(job)} writes it. A plan that is made beside a live writer can lose its rows.`,
          fix: "Remove the table's retired, or take it out of the job.",
        }
      );
    },
    formerWriters: (table, writers) =>
      table.retired &&
      writers
        .filter(({ suspended }) => !suspended)
        .map(({ deployment }) => ({
          message: `The table is retired while ${deployment} is still running, so its CronJob could make a plan before the writer has stopped.`,
          fix: "First deploy with that job suspended or removed, then add retired.",
        })),
  },
  {
    id: "maintenance/no-overlap",
    level: "locked",
    summary: "Where a CronJob maintains a table, no other CronJob has it, and the writer does not also compact.",
    reason: "A compactor takes a running plan for a crashed one and rolls it back, so two undo each other's work.",
    fix: "List each table in one CronJob, and keep compaction.async.enabled off in its writer.",
    table: (table) =>
      table.maintainedBy !== undefined &&
      writerCompacts(table) && {
        message: `The writer compacts this table, and so does the stack ${table.maintainedBy}. Each would roll back the other's work.`,
        ...restoreOption(table, HUDI.executesCompaction, "false"),
      },
    cronJob({ tables }) {
      const locations = tables.map(tableLocation);
      return tables
        .filter((_, index) => locations.indexOf(locations[index]!) < index)
        .map((table) => ({ message: `${subjectOf(table)} is listed twice.`, fix: "List it once in tables." }));
    },
    maintained({ table, cronJob }, stack) {
      const also = (other: string, fix: string): Verdicts => ({
        message: `${subjectOf(table)} is also compacted by ${other}. Each would roll back the other's work.`,
        fix,
      });
      return [
        stack
          .maintainersOf(table)
          .filter(({ id }) => id !== cronJob.id)
          .map((other) => also(subjectOf(other), "List it in the tables of one CronJob.")),
        table.maintainedBy !== undefined &&
          also(`the stack ${table.maintainedBy}`, "Remove the table's maintainedBy, or take it out of tables."),
        writerCompacts(table) && also("its writer", 'Remove options["compaction.async.enabled"] from the table.'),
      ];
    },
  },
  {
    id: "maintenance/cpu-memory-ratio",
    level: "error",
    summary: "A maintenance pod has 4 to 8 GiB for each core.",
    reason: "Each core merges a whole file group in memory: less runs out, and more is never used.",
    fix: "Give the pod 4 to 8 GiB for each core.",
    cronJob({ resources: { cpu, memory } }) {
      // Memory is rounded up to whole MiB, so the upper bound allows for that.
      const [least, most] = [cpu * 4 * GIB, cpu * 8 * GIB + 2 ** 20 - 1];
      return (
        (memory < least || memory > most) && {
          message: `The pod has ${formatSize(memory)} for ${cpu} cores. ${memory < least ? "Each core merges a whole file group, and would run out of memory" : "The cores cannot use that much"}.`,
          fix: `Set resources.memory between ${formatSize(least)} and ${formatSize(cpu * 8 * GIB)}, or change resources.cpu.`,
        }
      );
    },
  },
  {
    id: "maintenance/cores",
    level: "warn",
    summary:
      "A maintenance pod has as many cores as one partition has buckets, up to 8. Spark's executors count together.",
    reason: "Each core compacts one bucket at a time, so with fewer a run can outlast its schedule.",
    fix: "Give the pod a core for each bucket of a partition, up to 8.",
    maintained({ table, cronJob }) {
      const { executors = 1, resources } = cronJob;
      const wanted = Math.min(Math.ceil((bucketsOf(table) ?? 0) / executors), USEFUL_CORES);
      return (
        needsCompaction(table) &&
        resources.cpu < wanted && {
          message: `${executors > 1 ? `The ${executors} executors have` : "The pod has"} ${resources.cpu * executors} cores, and ${subjectOf(table)} has ${bucketsOf(table)} buckets, which would wait for each other.`,
          fix: `Set resources.cpu to ${wanted}, or leave resources out.`,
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
