import { FLINK } from "../../model/options/flink-keys";
import { textOf } from "../../model/options/options";
import { flinkValue } from "../../model/versions/engine-keys";
import { type Job, parallelismIn } from "../../model/workloads/job";
import { type Pipeline, sourcesOf } from "../../sql/analysis";
import type { TopN } from "../../sql/analysis/rows";
import { notEvaluated, type Rule, type Verdict } from "../engine/rule";
import { once, scansBelow, streamingSteps, unseen } from "../support/sql-steps";
import { factFix, worded } from "../support/wording";

const TOP_N_CACHE = FLINK.topNCache;
/** Below this hit rate, most rows have to be read from the state backend. */
const MIN_HIT_RATE = 0.5;

function topNCache(job: Job, step: TopN, { settings }: Pipeline): Verdict | false {
  const { ranking, limit, deduplicates, at } = step;
  if (deduplicates || ranking.windowed || ranking.partition.length === 0) return false;
  const sources = ranking.partition.flatMap(sourcesOf).map(({ read }) => read);
  const tables = (sources.length > 0 ? sources : scansBelow(job)(step)).flatMap(({ table }) => table ?? []);
  if (tables.length === 0 || limit === undefined) return unseen(job, step, "how many rows this Top-N caches");
  const keys = Math.max(...tables.map(({ facts }) => facts.rankedKeys ?? 0));
  if (keys === 0) {
    const message = `It is not known how many PARTITION BY keys a Top-N over "${tables[0]!.tableName}" has.`;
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

export const TOP_N_CACHE_RULES: readonly Rule[] = [
  {
    id: "job/topn-cache",
    level: "warn",
    summary: "A Top-N's cache has a hit rate of 50% at least: cache size x parallelism / N / keys.",
    reason: "Each miss reads the key's rows from the state backend.",
    fix: "Raise topNCacheSize, or table.exec.rank.topn-cache-size in a script. The fact `rankedKeys` gives the keys.",
    job: (job) => once(streamingSteps(job, "top-n").map(([step, pipeline]) => topNCache(job, step, pipeline))),
  },
];
