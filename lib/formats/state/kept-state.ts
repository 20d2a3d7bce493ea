/** What a job's state was written with, as far as a later deployment has to agree with it. */
import { FLINK } from "../../model/options/flink-keys";
import { HUDI } from "../../model/hudi/keys";
import { usesStateIndex } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { highestParallelism, initialMaxParallelism } from "../../model/workloads/max-parallelism";
import { DURATION, read } from "../../model/options/options";
import { perJob } from "../../model/workloads/per-job";
import type { Keeper, StateRecord } from "./records";
import { flinkOf } from "../../model/versions/releases";
import { DAY } from "../../model/options/units";
import { analyse } from "../../sql/analysis";
import { RANKS } from "../../sql/analysis/functions";
import { fold, type Step } from "../../sql/analysis/rows";
import { isMaterialized, isNormalized, keepsState } from "../../sql/analysis/state";

function keepersIn(job: Job, step: Step, tableBelow: (step: Step) => string): Keeper[] {
  const keeper = (kind: Keeper["kind"], input = step, hint?: string): Keeper[] => [
    { kind, table: tableBelow(input), ttl: hint === undefined ? undefined : DURATION.read(hint) },
  ];
  if (step.kind === "read") return isNormalized(job, step.read) ? keeper("source") : [];
  if (step.kind === "select") return step.select.limit ? keeper("rank") : [];
  if (step.kind === "join" && step.method === "temporal") return keeper("versions", step.right.rows.step);
  if (keepsState(step) === false) return [];
  if (step.kind === "join") return [step.left, step.right].flatMap(({ rows, ttl }) => keeper("join", rows.step, ttl));
  if (step.kind === "aggregate") return keeper("aggregate", step, step.ttl);
  if (step.kind === "over") return keeper(step.usesTimers ? "over" : RANKS.has(step.call.name) ? "rank" : "aggregate");
  return keeper("query");
}

/** The parts of a job that keep state. A query that could not be analysed counts as one. */
function keepersOf(job: Job): Keeper[] {
  const { steps, inserts } = analyse(job);
  const tableBelow = fold<string>(steps, (step, inputs) =>
    step.kind === "read" ? step.read.name : (inputs.find(Boolean) ?? ""),
  );
  const indexed = job.writes.filter(({ table }) => usesStateIndex(table));
  return [
    ...steps.flatMap((step) => keepersIn(job, step, tableBelow)),
    ...inserts
      .filter((insert) => isMaterialized(job, insert))
      .map(({ target }): Keeper => ({ kind: "sink", table: target.name })),
    ...indexed.map(({ table }): Keeper => {
      const ttl = Math.round((read(table.options, HUDI.indexTtlDays) ?? 0) * DAY);
      return { kind: "index", table: table.tableName, ttl };
    }),
  ];
}

/** The max parallelism here is the one for a start with no state. `inherited` replaces it for a job that has state. */
export const stateRecord = perJob((job): StateRecord => ({
  parallelism: highestParallelism(job),
  maxParallelism: initialMaxParallelism(job),
  ttl: read(job.configuration, FLINK.stateTtl) ?? 0,
  keepers: keepersOf(job),
  format: flinkOf(job.versions).stateFormat > 1 ? flinkOf(job.versions).stateFormat : undefined,
}));
