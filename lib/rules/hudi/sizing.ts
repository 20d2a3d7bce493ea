import { eventualRows, HORIZON_YEARS, rawSizeOf } from "../../model/tables/facts";
import { bucketsOf, type HudiTable, isUpserted, partitionColumnsOf, usesStateIndex } from "../../model/hudi/table";
import {
  bestSpread,
  GRAINS,
  grainOf,
  isPartitionedByTimeAlone,
  type Spread,
  spreadOf,
} from "../../model/hudi/partition-grain";
import { BUCKET_SIZE, bucketCount } from "../../model/hudi/sizing";
import { DAY, formatDuration, GIB, MIB } from "../../model/options/units";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { factFix, list, worded } from "../support/wording";

const STATE_INDEX_ROWS = 200_000_000;
const SMALL_FACT_TABLE = 10 * GIB;
const LARGE_DIMENSION = { size: 200 * GIB, daily: 60 * MIB };

const EXAMPLES = {
  rows: ["how many rows the table will hold", "50000000"],
  rowsPerDay: ["how many rows the table gains in a day", "100000"],
  largestPartitionRows: ["how many rows the largest partition holds", "8000000"],
  role: ["whether this is a fact or a dimension table", '"fact"'],
  partitionGrain: ["whether the partition columns are a time", '"day"'],
} as const;

function lacks(table: HudiTable, fact: keyof typeof EXAMPLES): Verdict {
  const [what, example] = EXAMPLES[fact];
  return notEvaluated(`It is not known ${what}.`, factFix(table, fact, example));
}

/** Rounded up, so that a size just over a limit does not read as the limit. */
function gib(bytes: number): string {
  return bytes < GIB ? `${Math.ceil(bytes / MIB)} MiB` : `${Math.ceil((bytes / GIB) * 10) / 10} GiB`;
}

function isPartitioned(table: HudiTable): boolean {
  return partitionColumnsOf(table).length > 0;
}

/** Undefined where the count is not fixed for good: consistent hashing splits a bucket that grows. */
function fixedBuckets(table: HudiTable): number | undefined {
  const resizes = table.options["hoodie.index.bucket.engine"] === "CONSISTENT_HASHING";
  return table.readOnly || resizes ? undefined : bucketsOf(table);
}

/** The raw size that the table reaches, as far as its facts show. */
function eventualSize({ facts }: HudiTable): number {
  return rawSizeOf(eventualRows(facts), facts);
}

function eventually({ facts }: HudiTable): string {
  return facts.rowLifetime === undefined && facts.rowsPerDay ? ` in ${HORIZON_YEARS} years` : "";
}

/** The size that the largest partition reaches. Partitions that are not by time are taken to keep their share of the rows. */
function eventualPartitionSize(table: HudiTable): number {
  const { rows, largestPartitionRows } = table.facts;
  return eventualSize(table) * (isPartitioned(table) && rows && largestPartitionRows ? largestPartitionRows / rows : 1);
}

function partitioning(table: HudiTable): string {
  return isPartitioned(table) ? `is partitioned by ${list(partitionColumnsOf(table))}` : "has no partitions";
}

function partitionBy(table: HudiTable): string {
  return worded(table, "partitionBy", "PARTITIONED BY");
}

function bucketsKey(table: HudiTable): string {
  return worded(table, "index.buckets", "'hoodie.bucket.index.num.buckets'");
}

/** The rows in the largest partition, or in a table without partitions. `exact` is false where it is only an upper bound. */
function bucketedRows(table: HudiTable): { rows: number; exact: boolean } | undefined {
  const { rows, rowsPerDay, largestPartitionRows } = table.facts;
  if (!isPartitioned(table)) return rows === undefined ? undefined : { rows, exact: true };
  if (largestPartitionRows !== undefined) return { rows: largestPartitionRows, exact: true };
  const grain = grainOf(table);
  if (rowsPerDay && grain !== undefined && grain !== "none") {
    return {
      rows: Math.min(rows ?? Infinity, (rowsPerDay * GRAINS[grain]) / DAY),
      exact: isPartitionedByTimeAlone(table),
    };
  }
  return rows === undefined ? undefined : { rows, exact: false };
}

function factTableFit(table: HudiTable): Verdicts {
  const grain = grainOf(table);
  if (grain !== undefined && grain !== "none") return false;
  const size = eventualSize(table);
  if (size < SMALL_FACT_TABLE) return table.facts.rows === undefined && !table.facts.rowsPerDay && lacks(table, "rows");
  if (grain === undefined) return lacks(table, "partitionGrain");
  return {
    message: `The fact table ${partitioning(table)}, and reaches ${gib(size)}${eventually(table)}. With no date partition, a query for a few days reads all of it, which is slow from 10 GiB up.`,
    fix: `Put the date on which a row is created into ${partitionBy(table)}.`,
  };
}

function dimensionFit(table: HudiTable): Verdicts {
  const { rows, rowsPerDay, rowLifetime } = table.facts;
  const grain = grainOf(table);
  if (grain === undefined) return lacks(table, "partitionGrain");
  if (grain === "hour" || grain === "day") {
    return {
      message: `The dimension table ${partitioning(table)}, one for each ${grain}. It is read whole, so every join opens a great many small files.`,
      fix: `Remove ${partitionBy(table)}, or partition by year or by a business id.`,
    };
  }
  if (grain !== "none") return false;

  const [size, daily] = [rawSizeOf(rows ?? 0, table.facts), rawSizeOf(rowsPerDay ?? 0, table.facts)];
  if (size <= LARGE_DIMENSION.size && daily <= LARGE_DIMENSION.daily) {
    if (rows === undefined || rowsPerDay === undefined) return lacks(table, rows === undefined ? "rows" : "rowsPerDay");
    return (
      isPartitioned(table) && {
        message: `The dimension table ${partitioning(table)}, and holds only ${gib(size)}. It is read whole, so partitions only add files.`,
        fix: `Remove ${partitionBy(table)}.`,
      }
    );
  }
  const reserved = (fixedBuckets(table) ?? 0) * BUCKET_SIZE >= eventualSize(table);
  const large = size > LARGE_DIMENSION.size ? `holds ${gib(size)}` : `gains ${gib(daily)} a day`;
  return (
    !isPartitioned(table) &&
    !reserved &&
    rowLifetime === undefined && {
      message: `The dimension table ${large}, and has no partitions. Its files grow without bound, and slow every write.`,
      fix: `Partition it by year or by a business id, give it ${bucketCount(eventualSize(table), true)} buckets, or delete old rows and set the fact rowLifetime to how long a row stays.`,
    }
  );
}

function describe({ grain, partitions, buckets, total }: Spread): string {
  return `${total} buckets when partitioned by ${grain} (${partitions} ${partitions === 1 ? "partition" : "partitions"} of ${buckets} buckets)`;
}

export const SIZING_RULES: readonly Rule[] = [
  {
    id: "hudi/state-index-size",
    level: "warn",
    summary: "A table of over 200 million rows uses the bucket index.",
    reason: "The state index holds every key in Flink's state, and reads the whole table at a start without state.",
    fix: "Write a new table with the bucket index: an existing one cannot change its index.",
    table(table) {
      const { rows } = table.facts;
      if (!usesStateIndex(table)) return false;
      if (rows === undefined) return lacks(table, "rows");
      return (
        rows > STATE_INDEX_ROWS && {
          message: `The state index would hold ${rows.toLocaleString("en-US")} keys. Over 200 million, checkpoints grow slow and a start without state reads the table for hours.`,
          fix: worded(
            table,
            'Use index: { type: "bucket", buckets }.',
            "Set 'index.type' = 'BUCKET', with a bucket count.",
          ),
          option: "index.type",
        }
      );
    },
  },
  {
    id: "hudi/bucket-size",
    level: "warn",
    summary: "A bucket holds at most 2 GiB of raw data.",
    reason: "One task reads, merges and compacts a whole bucket. A larger one is slow, and may run out of memory.",
    fix: "Give a new table the count that `bucketsFor` works out, or finer partitions.",
    table(table) {
      const buckets = fixedBuckets(table);
      if (buckets === undefined) return false;
      const partitioned = isPartitioned(table);
      const estimate = bucketedRows(table);
      const size = rawSizeOf(estimate?.rows ?? Infinity, table.facts);
      if (size <= buckets * BUCKET_SIZE) return false;
      if (!estimate?.exact) return lacks(table, partitioned ? "largestPartitionRows" : "rows");
      return {
        message: `${partitioned ? "The largest partition" : "The table"} holds ${gib(size)} in ${buckets} buckets, which is ${gib(size / buckets)} each. Over 2 GiB, compaction is slow and may run out of memory.`,
        fix: `Set ${bucketsKey(table)} to ${bucketCount(size, partitioned)}. A table that already has data needs a new path for that.`,
        option: "hoodie.bucket.index.num.buckets",
      };
    },
  },
  {
    id: "hudi/growing-needs-time-partition",
    level: "error",
    summary: "A bucketed table that outgrows its buckets is partitioned by creation time.",
    reason: "The bucket count is fixed for good, so only a new partition brings new buckets.",
    fix: "Partition by creation date, or choose enough buckets for five years of growth, or delete old rows and set the fact `rowLifetime`.",
    table(table) {
      const [buckets, grain, { rowsPerDay }] = [fixedBuckets(table), grainOf(table), table.facts];
      if (buckets === undefined || (grain !== undefined && grain !== "none")) return false;
      if (rowsPerDay === undefined) return lacks(table, "rowsPerDay");
      const size = eventualPartitionSize(table);
      if (rowsPerDay === 0 || size <= buckets * BUCKET_SIZE) return false;
      if (grain === undefined) return lacks(table, "partitionGrain");
      return {
        message: `The table ${partitioning(table)}, and gains ${gib(rawSizeOf(rowsPerDay, table.facts))} a day. Each of its ${buckets} buckets reaches ${gib(size / buckets)}${eventually(table)}, and their count cannot change.`,
        fix: `Put the date on which a row is created into ${partitionBy(table)}, or set ${bucketsKey(table)} to ${bucketCount(size, true)}.`,
      };
    },
  },
  {
    id: "hudi/partition-fit",
    level: "warn",
    summary:
      "A fact table of 10 GiB or more is partitioned by date. A dimension table has no partitions, unless it is large.",
    reason:
      "A fact table is read by time range, which partitions prune. A dimension table is read whole, so they only add files.",
    fix: "For a dimension table over 200 GiB, or gaining over 60 MiB a day: partition by year or a business id, add buckets, or delete old rows.",
    table(table) {
      if (table.readOnly) return false;
      if (table.facts.role === undefined) return lacks(table, "role");
      return table.facts.role === "fact" ? factTableFit(table) : dimensionFit(table);
    },
  },
  {
    id: "hudi/partition-granularity",
    level: "warn",
    summary: "Time partitions (hour, day, month or year) are sized so that updates reach the fewest buckets.",
    reason:
      "Each checkpoint writes a log block to every bucket that an update reaches, and compaction then rewrites each of them.",
    fix: "Match them to `updateWindow`: days if rows are updated within a day, months if within a month.",
    table(table) {
      const { facts, updateWindow } = table;
      const grain = grainOf(table);
      if (fixedBuckets(table) === undefined || !isUpserted(table) || grain === "none") return false;
      if (updateWindow === undefined) {
        const fix = worded(
          table,
          'Set the table\'s updateWindow, for instance to "30 d".',
          factFix(table, "updateWindow", '"30 d"'),
        );
        return notEvaluated("It is not known for how long after its creation a row may be updated.", fix);
      }
      if (grain === undefined) return lacks(table, "partitionGrain");

      const days = GRAINS[grain] / DAY;
      // With a second partition column, a day's rows spread over several partitions, so only the largest one's size helps.
      const alone = isPartitionedByTimeAlone(table);
      const largest = facts.largestPartitionRows;
      const daily = (alone ? facts.rowsPerDay : undefined) ?? (largest === undefined ? undefined : largest / days);
      if (daily === undefined) return lacks(table, alone ? "rowsPerDay" : "largestPartitionRows");
      const current = spreadOf(grain, largest ?? daily * days, updateWindow, facts);
      const best = bestSpread(daily, updateWindow, facts, current);
      return (
        best !== current && {
          message: `Rows are updated for ${formatDuration(updateWindow)}, so each checkpoint may write to every partition of that period. With buckets sized for this data, that is ${describe(current)}, but only ${describe(best)}. More buckets mean more log files to compact.`,
          fix: `Put a column that holds the ${best.grain} into ${partitionBy(table)} in place of the present time column, and set ${bucketsKey(table)} to ${best.buckets}.`,
        }
      );
    },
  },
];
