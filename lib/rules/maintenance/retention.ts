import { subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, isMergeOnRead, needsCompaction, tableLocation } from "../../model/hudi/table";
import { commitIntervalOf } from "../../model/workloads/job";
import { type Key, nameIn, read, textOf } from "../../model/options/options";
import { DEFAULT_CHECKPOINT_INTERVAL, requestedCommits, withRetention } from "../../model/hudi/retention";
import type { Stack } from "../../model/stack";
import { formatDuration } from "../../model/options/units";
import { commitIntervalAt, longestGapOf } from "./schedule";
import type { Rule, Verdicts } from "../engine/rule";
import { worded } from "../support/wording";
import { optionName, states } from "../support/wording";
import { ofWriter } from "../support/writes";
import { hudiOption } from "../../model/versions/engine-keys";

/** An instant leaves a requested, an inflight and a completed file. */
const FILES_PER_INSTANT = 3;

/** Whether a script's table has this value from Hudi, and not from its own text. */
function isDefault({ origin, options }: HudiTable, key: Key): boolean {
  return origin !== undefined && textOf(origin.stated, key) !== textOf(options, key);
}

function byDefault(table: HudiTable, key: Key): string {
  return isDefault(table, key) ? " by default" : "";
}

/** Checks the options that have a value. Those that follow from the checkpoint interval have one only once there is a writer. */
function orderFaults(table: HudiTable): Verdicts {
  const { options, origin } = table;
  // Hudi's default count means nothing to a cleaner that goes by hours or by versions.
  const counts = retainedBy(table) !== undefined || !isDefault(table, HUDI.retainedCommits);
  const bounds = [...(counts ? [HUDI.retainedCommits] : []), HUDI.minCommits, HUDI.maxCommits].flatMap((key) => {
    const value = read(options, key);
    return value === undefined
      ? []
      : [{ key, name: nameIn(origin && !isDefault(table, key) ? origin.stated : options, key), value }];
  });
  const low = bounds.findIndex(({ value }, index) => value <= (bounds[index - 1]?.value ?? 0));
  const values = bounds.map(({ key, name, value }) => `${name} is ${value}${byDefault(table, key)}`);
  return (
    !table.readOnly &&
    low > 0 && {
      message: `${values.join(", ")}, and each must be above the one before. Hudi would refuse these bounds, or replace them.`,
      fix: worded(
        table,
        `Remove ${
          [HUDI.minCommits, HUDI.maxCommits]
            .filter((key) => states(table, key))
            .map((key) => optionName(table, key))
            .join(" and ") || "the bounds from the OPTIONS hint"
        }: the table's retention sets the bounds.`,
        "Set clean.retain_commits, archive.min_commits and archive.max_commits in rising order, such as 30, 31 and 51.",
      ),
      option: bounds[isDefault(table, bounds[low]!.key) ? low - 1 : low]!.name,
    }
  );
}

/** The number of commits that cleaning keeps, when it goes by commits. */
function retainedBy(table: HudiTable): number | undefined {
  const policy = hudiOption(table, HUDI.cleanPolicy);
  return policy === "KEEP_LATEST_COMMITS" ? read(table.options, HUDI.retainedCommits) : undefined;
}

/** @param cleaned The table with the options that the CronJob cleans it by. */
function cleaningFaults(
  table: HudiTable,
  cleaned: HudiTable,
  interval: number,
  shortFix: (commits: number) => string,
): Verdicts {
  const differing = [HUDI.cleanPolicy, HUDI.retainedCommits].filter(
    (key) => textOf(cleaned.options, key) !== textOf(table.options, key),
  );
  const [kept = Infinity, wanted = 0] = [retainedBy(cleaned), requestedCommits(table, interval)];
  return [
    differing.map((key) => ({
      message: `${key.spellings[0]} of ${subjectOf(table)} is ${textOf(table.options, key) ?? "unset"} for its writer and ${textOf(cleaned.options, key) ?? "unset"} for the CronJob, which does the cleaning.`,
      fix: "Set retention on the HudiSinkTable and not in an OPTIONS hint, and pass that one component to the job and the CronJob.",
    })),
    kept < wanted && {
      message: `With a checkpoint every ${formatDuration(interval)}, the retention of ${subjectOf(table)} needs ${wanted} commits, but cleaning would keep only ${kept}.`,
      fix: shortFix(wanted),
    },
  ];
}

function hasHistoryReader(table: HudiTable, stack: Stack): boolean {
  return [table, ...stack.sharingLocation(table)].some(
    ({ options, facts }) =>
      facts.readerLag !== undefined || read(options, HUDI.streamingRead) || options["read.start-commit"] !== undefined,
  );
}

function copiesKept(table: HudiTable, stack: Stack): Verdicts {
  const retained = retainedBy(table) ?? 0;
  return (
    !isMergeOnRead(table) &&
    // Appends replace no file, so they leave no old version.
    read(table.options, HUDI.operation) !== "insert" &&
    retained > 10 &&
    !hasHistoryReader(table, stack) && {
      message: `The table retains ${retained} commits${byDefault(table, HUDI.retainedCommits)}, and each is a full copy of the files that it changed.`,
      fix: `Set ${worded(table, "retention", optionName(table, HUDI.retainedCommits))} to 10 or fewer. If a streaming reader needs its history, set the fact readerLag to how far that may lag.`,
      option: HUDI.retainedCommits.spellings[0],
    }
  );
}

function timelineFaults(table: HudiTable, betweenRuns: number): Verdicts {
  const commits = (read(table.options, HUDI.maxCommits) ?? 0) + betweenRuns;
  return (
    commits * FILES_PER_INSTANT >= 10_000 && {
      message: `The timeline of ${subjectOf(table)} reaches ${commits} commits, or ${commits * FILES_PER_INSTANT} files, which every commit and every read has to list.`,
      fix: worded(
        table,
        "Raise the job's checkpoint.interval, or lower the table's compactEvery or retention. To drop old rows, set expireAfter.",
        "Lower 'clean.retain_commits', 'archive.min_commits' and 'archive.max_commits', and checkpoint less often to keep as much history.",
      ),
      option: (isDefault(table, HUDI.maxCommits) ? HUDI.retainedCommits : HUDI.maxCommits).spellings[0],
    }
  );
}

export const RETENTION_RULES: readonly Rule[] = [
  {
    id: "maintenance/retention-order",
    level: "error",
    summary: "clean.retain_commits < archive.min_commits < archive.max_commits.",
    reason:
      "A commit that is archived before its files are cleaned leaves them behind, so Hudi refuses such bounds or silently replaces them.",
    fix: "Set the three in rising order.",
    table: orderFaults,
    written: ({ table }) => orderFaults(table),
  },
  {
    id: "maintenance/retain-over-plan",
    level: "warn",
    summary: "A MERGE_ON_READ table retains more commits than lie between two compactions.",
    reason: "A reader that lags by one compaction finds that its files have been cleaned.",
    fix: "Retain more commits than compaction.delta_commits, such as twice as many.",
    ...ofWriter((table) => {
      const [retained = Infinity, delta = 0] = [retainedBy(table), read(table.options, HUDI.deltaCommits)];
      const byTimeAlone = table.file !== undefined && read(table.options, HUDI.planTrigger) === "time_elapsed";
      return (
        needsCompaction(table) &&
        !byTimeAlone &&
        retained <= delta && {
          message: `The table retains ${retained} commits${byDefault(table, HUDI.retainedCommits)} and is compacted every ${delta} commits, so a reader that lags by one compaction would find its files cleaned away.`,
          fix: worded(
            table,
            states(table, HUDI.retainedCommits)
              ? `Remove ${optionName(table, HUDI.retainedCommits)}, or raise it to ${2 * delta}.`
              : `Set retention to ${2 * delta}, or shorten compactEvery.`,
            `Set ${optionName(table, HUDI.retainedCommits)} = '${2 * delta}'.`,
          ),
          option: (isDefault(table, HUDI.retainedCommits) ? HUDI.deltaCommits : HUDI.retainedCommits).spellings[0],
        }
      );
    }),
  },
  {
    id: "maintenance/retention-agrees",
    level: "locked",
    summary: "The CronJob cleans with the same retention as the table's writer has.",
    reason:
      "Retention is not stored in the table, so a cleaner with a shorter one deletes history that the writer's readers count on.",
    fix: "Set retention on the table, and give that one component to the job and the CronJob.",
    maintained({ table, cronJob, job }, stack) {
      const listed = cronJob.tables.find((each) => tableLocation(each) === tableLocation(table));
      if (!job || !listed) return false;
      const interval = commitIntervalOf(job);
      const cleaned = withRetention(
        listed,
        stack.settledInterval(listed) ?? (listed.id === table.id ? interval : DEFAULT_CHECKPOINT_INTERVAL),
      );
      return cleaningFaults(table, cleaned, interval, () =>
        states(table, HUDI.retainedCommits)
          ? `Remove ${optionName(table, HUDI.retainedCommits)}.`
          : "Declare the CronJob and the writer with no await between them.",
      );
    },
    written({ table, job, statement }, stack) {
      if (job.scripted || job.batch || table.maintainedBy === undefined) return false;
      const interval = commitIntervalOf(job);
      const { declared } = job.writes.find((write) => write.statement === statement)!;
      return cleaningFaults(
        table,
        withRetention(declared, stack.settledInterval(table) ?? interval),
        interval,
        (commits) =>
          `Where the table is declared, give retention as a number of commits (at least ${commits}), or lengthen checkpoint.interval.`,
      );
    },
  },
  {
    id: "maintenance/cow-retention",
    level: "warn",
    summary: "A COPY_ON_WRITE table with no reader of its history retains at most 10 commits.",
    reason: "Each retained commit keeps a full copy of every file that it changed.",
    fix: "Lower the retention. If a reader needs the history, set the fact `readerLag`.",
    ...ofWriter((table, _, stack) => copiesKept(table, stack)),
  },
  {
    id: "maintenance/timeline-size",
    level: "warn",
    summary: "The active timeline stays under 10,000 files.",
    reason: "Every commit and every read lists the whole active timeline.",
    fix: "Checkpoint less often, retain fewer commits, or archive more often.",
    ...ofWriter((table) => read(table.options, HUDI.archives) && timelineFaults(table, 0)),
    maintained({ table, cronJob, job }, stack) {
      const interval = commitIntervalAt(table, job, stack);
      if (interval === undefined) return false;
      return timelineFaults(withRetention(table, interval), Math.ceil(longestGapOf(cronJob) / interval));
    },
  },
];
