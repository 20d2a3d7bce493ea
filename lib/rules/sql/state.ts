/** What keeps state: aggregates, Top-Ns, and the TTL over all of them. */
import { flinkValue } from "../../model/versions/engine-keys";
import { FLINK } from "../../model/options/flink-keys";
import { HUDI } from "../../model/hudi/keys";
import { isUpserted, keyOf } from "../../model/hudi/table";
import { type Job, parallelismIn } from "../../model/workloads/job";
import { BOOLEAN, key, nameIn, read, textOf } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import { analyse, lineageOf, type Maybe, type Pipeline, sourcesOf, type TableRead } from "../../sql/analysis";
import { COUNTING } from "../../sql/analysis/functions";
import { type Aggregation, allOf, covers, fold, not, originalOf, type Step, type TopN } from "../../sql/analysis/rows";
import { keepsState } from "../../sql/analysis/state";
import { factFix, notEvaluated, type Rule, type Verdict, type Verdicts, worded } from "../engine/rule";
import { once, scansBelow, streamingSteps, unseen } from "../support/sql-steps";

const SPLIT_DISTINCT = key(BOOLEAN, "table.optimizer.distinct-agg.split.enabled");
const TOP_N_CACHE = FLINK.topNCache;
/** Below this, most rows miss. */
const MIN_HIT_RATE = 0.5;

/** Whether a step's state grows until the job's TTL drops it. A `STATE_TTL` hint on each input takes its place. */
function needsTtl(step: Step): Maybe {
  if (step.kind === "join") {
    const sides = [step.left, step.right];
    const hinted = sides.every(({ ttl }) => ttl !== undefined);
    return allOf(
      keepsState(step),
      !hinted,
      !sides.every(({ rows }) => rows.bounded),
      isSeen(sides.map(({ rows }) => rows.bounded)),
    );
  }
  if (step.kind !== "aggregate" && step.kind !== "over") return false;
  return allOf(keepsState(step), step.kind === "over" || step.ttl === undefined, not(step.input.bounded));
}

/** True once one input is known never to end. */
function isSeen(bounded: readonly Maybe[]): Maybe {
  return bounded.includes(false) || undefined;
}

function describe(step: Step): string {
  if (step.kind === "aggregate") return step.clause;
  if (step.kind === "over") return `${step.call.name}() OVER`;
  return step.kind === "join" && step.type === "subquery" ? "subquery" : "join";
}

function stateTtl(job: Job): Verdicts {
  const { steps, pipelines } = analyse(job);
  const stateful = fold<Step | undefined>(steps, (step, inputs) => {
    const candidates = [...inputs, step].filter((each) => each !== undefined && needsTtl(each) !== false);
    return candidates.find((each) => needsTtl(each!)) ?? candidates[0];
  });
  const unset = pipelines.filter(({ batch, settings }) => !batch && textOf(settings, FLINK.stateTtl) === undefined);
  const found = new Set(unset.flatMap(({ rows }) => stateful(rows.step) ?? []));
  const step = [...found].find(needsTtl) ?? [...found][0];
  if (!step) return false;
  if (!needsTtl(step)) return unseen(job, step, `whether this ${describe(step)} keeps state without end`);
  const message = `This ${describe(step)} keeps its rows in state, and table.exec.state.ttl is not set.`;
  if (job.scripted) {
    const fix =
      "Unless the deployment sets it, add SET 'table.exec.state.ttl' = '7 d' before the query, or '0' to keep state for ever.";
    return { ...notEvaluated(message, fix), at: step.at };
  }
  return {
    at: step.at,
    message: `${message} The state would grow until checkpoints time out or the disks fill.`,
    fix: 'Set stateTtl to longer than a key stays in use, such as "7 d", or to "forever" if the keys are few.',
  };
}

/** Whether rows are known to be updated, while a scan gives each version as one more insert. */
function restates({ table, access, updates, bounded }: TableRead, stack: Stack): boolean {
  if (!table || access !== "scan" || updates !== false || bounded !== false) return false;
  if ("updateWindow" in table.facts && table.facts.updateWindow !== undefined) return true;
  if (table.options.connector !== "hudi") return false;
  const writes = stack.writesTo(table);
  if (writes.length > 0) return writes.some((write) => isUpserted(write.table));
  return keyOf(table).length > 0 && (read(table.options, HUDI.operation) ?? "upsert") === "upsert";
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
      message: `Rows of "${source.name}" are updated, and its scan gives each version as a new row. ${call.name} would count them all.`,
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
        message: `This Top-${limit} outputs its rank, so one row that moves up makes Flink write again up to ${limit} rows below it.`,
        fix: "Leave the rank out of the outer SELECT, key the sink by the ranked rows' own key, and let readers sort.",
      },
  );
}

function topNCache(job: Job, step: TopN, { settings }: Pipeline): Verdict | false {
  const { ranking, limit, deduplicates, at } = step;
  if (deduplicates || ranking.windowed || ranking.partition.length === 0) return false;
  const sources = ranking.partition.flatMap(sourcesOf).map(({ read }) => read);
  const tables = (sources.length > 0 ? sources : scansBelow(job)(step)).flatMap(({ table }) => table ?? []);
  if (tables.length === 0 || limit === undefined) return unseen(job, step, "how many rows this Top-N caches");
  const keys = Math.max(...tables.map(({ facts }) => facts.rankedKeys ?? 0));
  if (keys === 0) {
    const message = `It is not known how many keys a Top-N over "${tables[0]!.tableName}" ranks within.`;
    return { ...notEvaluated(message, factFix(tables[0]!, "rankedKeys", "100000")), at };
  }

  const cache = flinkValue(settings, TOP_N_CACHE, job.versions);
  const stated = job.scripted ? parallelismIn(settings) : job.parallelism;
  const parallelism = stated ?? 1;
  const rate = ((cache ?? Infinity) * parallelism) / limit / keys;
  if (rate >= MIN_HIT_RATE) return false;
  const [name] = TOP_N_CACHE.spellings;
  if (job.scripted && (stated === undefined || textOf(settings, TOP_N_CACHE) === undefined)) {
    const lacking = stated === undefined ? "parallelism.default" : name;
    return {
      ...notEvaluated(
        `The hit rate of this Top-N's cache depends on ${lacking}, which the script does not set.`,
        `Add SET '${lacking}' = '...'.`,
      ),
      at,
    };
  }
  const wanted = Math.ceil((keys * limit) / parallelism);
  return {
    at,
    message: `This Top-N finds ${Math.floor(rate * 1000) / 10}% of its keys in its cache (${cache} rows x parallelism ${parallelism} / N ${limit} / ${keys} keys). Each miss reads the key's rows from the state backend.`,
    fix: `${worded(job, `In flinkConfiguration, set ${name} to "${wanted}"`, `Add SET '${name}' = '${wanted}'`)}, and allow heap for that many rows in each slot.`,
  };
}

export const STATE_RULES: readonly Rule[] = [
  {
    id: "job/state-ttl",
    level: "error",
    summary:
      "A streaming query with a regular join, or an aggregate, Top-N or deduplication outside a window, states its state TTL.",
    reason:
      "Flink keeps such state for ever by default, until checkpoints time out or the disks fill. A default TTL would change results silently.",
    fix: 'Set stateTtl, or table.exec.state.ttl in a script. "forever" and 0 count, as does a STATE_TTL hint on every input.',
    job: stateTtl,
  },
  {
    id: "job/topn-cache",
    level: "warn",
    summary: "A Top-N's cache has a hit rate of 50% at least: cache size x parallelism / N / keys.",
    reason: "Each miss reads the key's rows from the state backend.",
    fix: "Raise topNCacheSize, or table.exec.rank.topn-cache-size in a script. The rule reads the table's `rankedKeys` fact.",
    job: (job) => once(streamingSteps(job, "top-n").map(([step, pipeline]) => topNCache(job, step, pipeline))),
  },
  {
    id: "sql/aggregate-over-updates",
    level: "error",
    summary: "A sum, count or average over rows that are updated reads them as a changelog, or deduplicates first.",
    reason: "A plain stream gives each version of a row as a new row, and the aggregate counts them all.",
    fix: "Read a changelog, or keep the latest row of each key first. The rule knows of updates from a Hudi table's upserts, or an `updateWindow` fact.",
    job: aggregatesOverUpdates,
  },
  {
    id: "sql/distinct-split",
    level: "warn",
    summary: "A DISTINCT aggregate over skewed groups is split, and any other runs in two phases.",
    reason: "The subtask with the largest group gets most rows, and holds the whole job back.",
    fix: "Turn on table.optimizer.distinct-agg.split.enabled, or mini-batch. The rule reads the table's `skewedColumns` fact.",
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
