/** What a job's state was written with, as far as a later deployment has to agree with it. */
import { FLINK } from "../../model/options/flink-keys";
import { HUDI } from "../../model/hudi/keys";
import { usesStateIndex } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { highestParallelism, initialMaxParallelism } from "../../model/workloads/max-parallelism";
import { DURATION, read } from "../../model/options/options";
import { perJob } from "../../model/workloads/per-job";
import type { Keeper, StateRecord } from "./records";
import { DAY } from "../../model/options/units";
import { type AnalysedInsert, analyse, type TableRead } from "../../sql/analysis";
import { RANKS } from "../../sql/analysis/functions";
import { fold, type Step } from "../../sql/analysis/rows";
import { keepsState } from "../../sql/analysis/state";

function setting({ configuration }: Job, key: string): string | undefined {
  return configuration[key]?.toLowerCase();
}

/** Whether Flink keeps each key's last row, to fill in the old rows that the source leaves out or may repeat. */
function isNormalized(job: Job, { table, access, updates }: TableRead): boolean {
  if (access !== "scan" || updates === false || table?.primaryKey.length === 0) return false;
  const givesOldRows = /^(kafka|hudi|filesystem)$/.test(table?.options.connector ?? "");
  return !givesOldRows || setting(job, "table.exec.source.cdc-events-duplicate") === "true";
}

/** Whether Flink keeps the rows of each of the sink's keys, since their updates may arrive out of order. */
function isMaterialized(job: Job, { target, updates, uniqueKeys }: AnalysedInsert): boolean {
  const [key, mode] = [target.table?.primaryKey, setting(job, "table.exec.sink.upsert-materialize")];
  if (key?.length === 0 || mode === "none") return false;
  const isSameKey = uniqueKeys.some((unique) => unique.every((name) => key?.includes(name)));
  return mode === "force" || (updates !== false && !isSameKey);
}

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
}));
