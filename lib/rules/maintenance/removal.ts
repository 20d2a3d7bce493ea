/** Rules on `expireAfter` and `purgeWithin`, which delete data. */
import { subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { DEFAULT_CHECKPOINT_INTERVAL, withRetention } from "../../model/hudi/retention";
import { type HudiTable, needsCompaction, partitionColumnsOf } from "../../model/hudi/table";
import { dateGrainsOf, expireAfterOf, purgeWithinOf, UPKEEP } from "../../model/hudi/upkeep";
import { read, textOf } from "../../model/options/options";
import { DAY, formatPeriod, HOUR } from "../../model/options/units";
import { hudiOption } from "../../model/versions/engine-keys";
import type { Job } from "../../model/workloads/job";
import type { Stack } from "../../model/stack";
import type { Maintained, Rule, Verdict, Verdicts } from "../engine/rule";
import { lagOf, overPairs } from "../support/hudi-peers";
import { blame } from "../support/peers";
import type { Sink, Source } from "../support/uses";
import { atTable, nameOf } from "../support/verdicts";
import { unmaintained } from "./duties";
import { commitIntervalAt, longestGapOf } from "./schedule";

const YEAR_FIRST = /^yyyy([-/]?MM([-/]?dd([-/ ]?HH)?)?)?$/;

function dateFaults(table: HudiTable): Verdicts {
  const [columns, grains] = [partitionColumnsOf(table), dateGrainsOf(table)];
  const dated = columns.filter((_, at) => grains[at] !== "none");
  const twins = columns.filter((_, at) => grains[at] !== "none" && grains.filter((it) => it === grains[at]).length > 1);
  const format = read(table.options, HUDI.partitionFormat);
  const own = [HUDI.keyGeneratorClass, HUDI.keyGeneratorType].find((key) =>
    /timestamp|custom/i.test(textOf(table.options, key) ?? ""),
  );
  return [
    dated.length === 0 && {
      message: `expireAfter drops partitions by their date, and ${columns.length === 0 ? "the table has no partitions" : `none of its partition columns (${columns.join(", ")}) is a date by its type or its name`}.`,
      fix: "Partition the table by a date, such as created_day, or remove expireAfter.",
    },
    twins.length > 0 && {
      message: `The partition columns ${twins.join(" and ")} each hold a date, so it is not clear which one expireAfter goes by.`,
      fix: "Partition the table by one date, or remove expireAfter.",
    },
    (own !== undefined || (format !== undefined && !YEAR_FIRST.test(format))) && {
      message: `expireAfter reads a folder's name as year, month and day, and ${(own ?? HUDI.partitionFormat).spellings[0]} may order them otherwise.`,
      fix: "Remove expireAfter, or backfill a new table that is partitioned by a STRING such as 2024-01-31.",
    },
    hudiOption(table, HUDI.concurrencyMode) === "NON_BLOCKING_CONCURRENCY_CONTROL" && {
      message: "Non-blocking writers use each bucket's file group again, and no reader sees one that has been dropped.",
      fix: "Remove expireAfter, or give the table one writer.",
    },
  ];
}

function expiryFaults(table: HudiTable): Verdicts {
  const after = expireAfterOf(table);
  return (
    after !== undefined && [
      dateFaults(table),
      after < (table.updateWindow ?? 0) && {
        message: `Rows may be updated for ${formatPeriod(table.updateWindow!)}, and their partitions are dropped after ${formatPeriod(after)}.`,
        fix: "Lengthen expireAfter, or correct updateWindow.",
      },
    ]
  );
}

/** These keep values, or keys, in files of their own. */
const VALUE_INDEX =
  /^hoodie\.metadata\.(index\.(column\.stats|partition\.stats|expression)|[\w.]*record[\w.]*index)\.enable$/;

function purgeFaults(table: HudiTable): Verdicts {
  const { options } = table;
  const index = Object.keys(options).find((key) => VALUE_INDEX.test(key) && /^true$/i.test(options[key]!));
  const stops = [HUDI.emptyCommits, HUDI.schedulesCompaction].find((key) => read(options, key) === false);
  const policy = hudiOption(table, HUDI.cleanPolicy);
  return (
    purgeWithinOf(table) !== undefined && [
      (index !== undefined || /RECORD/i.test(read(options, HUDI.indexType) ?? "")) && {
        message: `${index ?? "Its record index"} keeps keys or values in the metadata table, which purgeWithin does not reach.`,
        fix: "Turn that index off, or remove purgeWithin.",
      },
      needsCompaction(table) &&
        stops && {
          message: `With ${stops.spellings[0]} off, the writer plans no compaction for an idle table, so old rows would stay.`,
          fix: "Remove that option.",
        },
      policy !== "KEEP_LATEST_COMMITS" && {
        message: `purgeWithin is held against the table's retention, which ${policy} does not go by.`,
        fix: "Remove the option clean.policy, and set retention.",
      },
    ]
  );
}

/** A log file waits for a plan and for a run, and then the replaced files wait for their readers and for another. */
function lateness({ table, cronJob, job }: Maintained, stack: Stack): Verdicts {
  const within = purgeWithinOf(table);
  if (within === undefined) return false;
  const { options } = withRetention(table, commitIntervalAt(table, job, stack) ?? DEFAULT_CHECKPOINT_INTERVAL);
  const [history, run] = [read(options, UPKEEP.purgeHistory)!, longestGapOf(cronJob) + cronJob.tableTimeout];
  const merging = needsCompaction(table) ? 1.5 * read(options, UPKEEP.purgeUnplanned)! + run : 0;
  const needed = merging + history + run;
  return (
    needed > within && {
      message: `A deleted row of ${subjectOf(table)} can stay for ${formatPeriod(needed)}, and its purgeWithin is ${formatPeriod(within)}: ${merging > 0 ? `${formatPeriod(merging)} until it is compacted, ` : ""}${formatPeriod(history)} of retention, and ${formatPeriod(run)} until a run has ended.`,
      fix: `Set purgeWithin to "${formatPeriod(Math.ceil(needed / HOUR) * HOUR)}" or more, or shorten retention, compactEvery or the CronJob's schedule.`,
    }
  );
}

function readerFaults(writer: Sink, reader: Source | undefined, judged: Job): Verdict | false {
  const [history, lag] = [read(writer.table.options, UPKEEP.purgeHistory), lagOf(writer, reader)];
  return (
    history !== undefined &&
    history < lag &&
    blame(writer, atTable(writer), judged, {
      message: `purgeWithin deletes the replaced files of ${nameOf(writer, judged)} after ${formatPeriod(history)}, also while its writer is stopped, and ${reader ? `its streaming reader ${nameOf(reader, judged)}` : "a streaming reader"} may lag by ${formatPeriod(lag)}.`,
      fix: `Set the table's retention to "${formatPeriod(lag)}", with a purgeWithin that allows it. If the reader never lags that far, set its fact readerLag lower.`,
    })
  );
}

export const REMOVAL_RULES: readonly Rule[] = [
  {
    id: "maintenance/expire-by-date",
    level: "locked",
    summary: "A table with `expireAfter` is partitioned by one date, and keeps a row for as long as it may be updated.",
    reason: "Otherwise nothing would ever be dropped, or the wrong partitions would.",
    fix: "Partition by a date, or remove `expireAfter`.",
    table: expiryFaults,
  },
  {
    id: "maintenance/removal-required",
    level: "locked",
    summary: "A table with `expireAfter` or `purgeWithin` has a CronJob.",
    reason: "A writer that cleans by itself does neither, so the rows would stay.",
    fix: "List the table in a CompactionCronJob, and leave cleaning and archiving to that.",
    settled: ({ table }, stack) =>
      (expireAfterOf(table) ?? purgeWithinOf(table)) !== undefined &&
      unmaintained(table, stack, "deletes old rows from", "expireAfter and purgeWithin would have no effect"),
  },
  {
    id: "maintenance/retention-is-history",
    level: "warn",
    summary: "A `retention` of more than 30 days is not meant to expire rows.",
    reason:
      "It keeps every replaced file and every commit for that long, and deletes no row. `expireAfter` drops old partitions.",
    fix: "Set `expireAfter` in its place.",
    table: ({ retention }) =>
      retention &&
      "millis" in retention &&
      retention.millis > 30 * DAY && {
        message: `retention keeps every replaced file and every commit for ${formatPeriod(retention.millis)}. It deletes no row, however old.`,
        fix: `To drop the partitions that are older than that, set expireAfter: "${formatPeriod(retention.millis)}" in its place.`,
      },
  },
  {
    id: "maintenance/purge-in-time",
    level: "locked",
    summary: "Compaction, the retention and the CronJob's runs together take no longer than `purgeWithin`.",
    reason: "A deleted row stays in storage until it has been compacted away, and the files before that are deleted.",
    fix: "Lengthen `purgeWithin`, or shorten `retention`, `compactEvery` or the schedule.",
    table: purgeFaults,
    maintained: lateness,
  },
  {
    id: "maintenance/purge-for-readers",
    level: "error",
    summary: "A table with `purgeWithin` retains its history for as long as a streaming reader may lag.",
    reason: "A reader that is further behind finds its files deleted, and misses the very deletes that they held.",
    fix: "Raise `retention`, or lower the fact `readerLag`.",
    job: (job, stack) => overPairs(job, stack, readerFaults, (writer) => readerFaults(writer, undefined, job)),
  },
];
