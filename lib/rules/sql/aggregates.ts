import { HUDI } from "../../model/hudi/keys";
import { isUpserted, keyOf } from "../../model/hudi/table";
import { FLINK } from "../../model/options/flink-keys";
import { BOOLEAN, key, nameIn, read } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import type { Job } from "../../model/workloads/job";
import { analyse, lineageOf, type Pipeline, sourcesOf, type TableRead } from "../../sql/analysis";
import { COUNTING } from "../../sql/analysis/functions";
import { type Aggregation, covers, fold, originalOf } from "../../sql/analysis/rows";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { once, streamingSteps, unseen } from "../support/sql-steps";
import { factFix, worded } from "../support/wording";
import { hudiOption } from "../../model/versions/engine-keys";

const SPLIT_DISTINCT = key(BOOLEAN, "table.optimizer.distinct-agg.split.enabled");

/** Whether rows are known to be updated, while a scan gives each version as one more insert. */
function restates({ table, access, updates, bounded }: TableRead, stack: Stack): boolean {
  if (!table || access !== "scan" || updates !== false || bounded !== false) return false;
  if ("updateWindow" in table.facts && table.facts.updateWindow !== undefined) return true;
  if (table.options.connector !== "hudi") return false;
  const writes = stack.writesTo(table);
  if (writes.length > 0) return writes.some((write) => isUpserted(write.table));
  return keyOf(table).length > 0 && hudiOption(table, HUDI.operation) === "upsert";
}

function aggregatesOverUpdates(job: Job, stack: Stack): Verdicts {
  const restated = fold<TableRead | undefined>(analyse(job).steps, (step, inputs) => {
    if (step.kind === "read") return restates(step.read, stack) ? step.read : undefined;
    if (step.kind === "aggregate" || (step.kind === "top-n" && (step.limit ?? 1) === 1)) return undefined;
    return step.kind === "join" && (step.versioned || step.type === "subquery") ? inputs[0] : inputs.find(Boolean);
  });
  return [...streamingSteps(job, "aggregate"), ...streamingSteps(job, "over")].map(([step]) => {
    const calls = step.kind === "over" ? [step.call] : step.calls;
    const call = calls.find(({ name, distinct }) => COUNTING.has(name) && !distinct);
    const source = restated(step.inputs[0]!);
    if (!call || !source) return false;
    const changelog =
      source.table!.options.connector === "hudi"
        ? "Turn changelog.enabled on for the table's writer and this reader"
        : "Read it with a CDC format or upsert-kafka";
    return {
      at: call.start,
      table: source.name,
      message: `Rows of "${source.name}" are updated, and the job reads each version as a new row. ${call.name} would count them all.`,
      fix: `${changelog}, or first keep the latest row of each key with ROW_NUMBER() OVER (PARTITION BY ...) = 1.`,
    };
  });
}

function skew(job: Job, step: Aggregation, { settings }: Pipeline): Verdict | false {
  const { groups, calls, input, windowed, at } = step;
  const splits = calls.some(({ distinct }) => distinct);
  // A window function's aggregate has two phases by default.
  if (calls.length === 0 || input.bounded || covers(groups, input.keys) || (!splits && windowed !== false))
    return false;
  const remedy = splits
    ? read(settings, SPLIT_DISTINCT)
    : read(settings, FLINK.aggregatePhases) !== "ONE_PHASE" && read(settings, FLINK.miniBatch);
  if (remedy) return false;

  const sources = groups.filter(({ window }) => !window).flatMap(sourcesOf);
  const skewed = sources.find(({ read, column }) => read.table?.facts.skewedColumns?.includes(column));
  if (!skewed) {
    const table = sources.find(({ read }) => !read.table?.facts.skewedColumns)?.read.table;
    if (!table) return groups.some(({ opaque }) => opaque) && unseen(job, step, "whether these groups are skewed");
    const message = `It is not known whether the columns of "${table.tableName}" that are grouped by are skewed.`;
    return { ...notEvaluated(message, factFix(table, "skewedColumns", "[]")), at };
  }
  const wanted = splits
    ? { [SPLIT_DISTINCT.spellings[0]]: "true" }
    : {
        [nameIn(settings, FLINK.miniBatch)]: "true",
        [nameIn(settings, FLINK.miniBatchLatency)]: "5 s",
        [nameIn(settings, FLINK.miniBatchSize)]: "5000",
        [nameIn(settings, FLINK.aggregatePhases)]: "TWO_PHASE",
      };
  const pairs = Object.entries(wanted);
  return {
    at,
    level: job.scripted && remedy === undefined ? "not-evaluated" : undefined,
    message: `This aggregate groups by "${skewed.column}" of "${skewed.read.name}", which is skewed, and ${splits ? "DISTINCT is not split" : "rows are not combined before the shuffle"}. One subtask gets most rows, and holds the job back.`,
    fix: worded(
      job,
      `In flinkConfiguration, set ${pairs.map(([name, value]) => `${name} to "${value}"`).join(", ")}.`,
      `Add ${pairs.map(([name, value]) => `SET '${name}' = '${value}';`).join(" ")}`,
    ),
  };
}

function rankColumns(job: Job): Verdicts {
  const outputs = analyse(job).pipelines.flatMap(({ rows }) => rows.fields.map(({ value }) => value));
  const written = new Set(lineageOf(outputs).map(originalOf));
  return streamingSteps(job, "top-n").map(
    ([{ ranking, limit = 1, at }]) =>
      limit > 1 &&
      ranking.windowed === false &&
      written.has(originalOf(ranking.value)) && {
        at,
        message: `This Top-${limit} outputs its rank, so one row that moves up makes Flink rewrite up to ${limit} rows below it.`,
        fix: "Leave the rank out of the outer SELECT, key the sink by the ranked rows' own key, and let readers sort.",
      },
  );
}

export const AGGREGATE_RULES: readonly Rule[] = [
  {
    id: "sql/aggregate-over-updates",
    level: "error",
    summary: "A sum, count or average over rows that are updated reads them as a changelog, or deduplicates first.",
    reason: "A plain stream gives each version of a row as a new row, and the aggregate counts them all.",
    fix: "Read a changelog, or keep the latest row of each key first. Rows count as updated if Hudi upserts them, or they have an `updateWindow`.",
    job: aggregatesOverUpdates,
  },
  {
    id: "sql/distinct-split",
    level: "warn",
    summary:
      "An aggregate grouped by a skewed column (the fact `skewedColumns`) splits DISTINCT, or else runs in two phases.",
    reason: "The subtask with the largest group gets most rows, and holds the whole job back.",
    fix: "Turn on table.optimizer.distinct-agg.split.enabled, or mini-batch.",
    job: (job) => once(streamingSteps(job, "aggregate").map(([step, pipeline]) => skew(job, step, pipeline))),
  },
  {
    id: "sql/topn-rank-column",
    level: "warn",
    summary: "A Top-N with N over 1 does not output its rank, unless it ranks within a window.",
    reason: "One row that moves up changes the rank of all below it, and each is written again.",
    fix: "Leave the rank out of the outer SELECT.",
    job: rankColumns,
  },
];
