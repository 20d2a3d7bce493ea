/** Where a retraction does not undo the row that it is meant for. */
import { knownParallelism, type Job } from "../../model/workloads/job";
import { analyse, lineageOf, type Pipeline, type Value } from "../../sql/analysis";
import { nodesBehind } from "../../sql/analysis/refusals";
import { originalOf, type Step, stepsUpTo, updatesOf } from "../../sql/analysis/rows";
import type { Call, SyntaxNode } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import type { Rule, Verdicts } from "../engine/rule";

const MATERIALIZE = "table.exec.sink.upsert-materialize";
const CHANGING = /^(CURRENT_(DATE|TIME|TIMESTAMP|ROW_TIMESTAMP)|LOCALTIME(STAMP)?|NOW|PROCTIME|UUID|RAND(_INTEGER)?)$/;

function changingCallsIn(node: SyntaxNode): Call[] {
  return nodesOf(node, "call").filter(
    ({ name, args }) => CHANGING.test(name) || (name === "UNIX_TIMESTAMP" && args.length === 0),
  );
}

/** The first call that is made anew for a retraction, and where the SQL has it. */
function changingCall({ rows }: Pipeline, steps: readonly Step[]): { name: string; at: number } | undefined {
  const selected = steps.flatMap((step) =>
    step.kind === "select" && step.updates ? step.select.items.flatMap(changingCallsIn) : [],
  );
  const used = selected.length > 0 ? nodesBehind(rows) : new Set();
  const own = selected.find((call) => used.has(call));
  if (own) return { name: own.name, at: own.start };
  for (const { source, expression } of lineageOf(rows.fields.map(({ value }) => value))) {
    const [call] = source?.read.updates && expression ? changingCallsIn(expression) : [];
    if (call) return { name: call.name, at: source!.read.at };
  }
  return undefined;
}

/** Whether this step sends the changes of one key of the table through different subtasks. */
function spreadsKey(step: Step, key: readonly Value[]): boolean {
  const inKey = (value: Value): boolean => key.includes(originalOf(value));
  if (step.kind === "join") {
    const { method, left, right } = step;
    const changes = method === "regular" && (updatesOf(left.rows) || updatesOf(right.rows));
    return changes === true && left.joined.some((value, at) => !inKey(value) && !inKey(right.joined[at]!));
  }
  if (step.kind === "aggregate")
    return step.windowed === false && !step.groups.every((each) => lineageOf([each]).some(inKey));
  if (step.kind !== "read" || !step.read.updates) return false;
  const isCarried = (column: string): boolean =>
    key.some(({ source }) => source?.read === step.read && source.column === column);
  return !(step.read.table?.primaryKey ?? []).every(isCarried);
}

function faultsOf(job: Job, pipeline: Pipeline): Verdicts {
  const { insert, settings, rows } = pipeline;
  if (!insert?.updates || !insert.complete || !insert.target.table?.primaryKey.length) return false;
  const steps = stepsUpTo([rows.step]);
  if (settings[MATERIALIZE]?.toUpperCase() === "NONE") {
    const keyed = (insert.columns ?? []).filter(({ name }) => insert.target.table!.primaryKey.includes(name));
    const key = lineageOf(keyed.map(({ value }) => value)).map(originalOf);
    // Only the last shuffle decides the order in which a key's changes reach the sink.
    const last = steps.filter(({ kind }) => kind === "join" || kind === "aggregate").at(-1);
    const spreading = (last ? [last] : steps).find((step) => spreadsKey(step, key));
    return (
      spreading &&
      knownParallelism(job) !== 1 && {
        level: "warn",
        message: `${MATERIALIZE} is NONE, and the changes of one key of "${insert.target.name}" can pass through different subtasks. A retraction that comes late would delete the newer row.`,
        fix: `Remove ${MATERIALIZE}, or join and group by the table's key.`,
        at: spreading.at,
        option: MATERIALIZE,
      }
    );
  }
  const call = insert.uniqueKeys.length === 0 && changingCall(pipeline, steps);
  // After other steps the planner may know a key that the analysis does not.
  const isSure = steps.every(({ kind }) => kind === "read" || kind === "select" || kind === "view");
  return (
    call && {
      level: job.scripted || !isSure ? "warn" : undefined,
      message: `The query's rows have no key, so Flink matches a retraction by all its columns before "${insert.target.name}". ${call.name} has another value by then, so deletes would be dropped.`,
      fix: "Give the source its primary key and select that too, or use a time from the record.",
      at: call.at,
    }
  );
}

export const RETRACTION_RULES: readonly Rule[] = [
  {
    id: "sql/retractions",
    level: "error",
    summary:
      "Updates with no key have no column from the clock or from chance, and the upsert materializer is on where they can be reordered. Only the first, in a FlinkSqlJob, is an error.",
    reason: "A retraction that finds no row is dropped, and one that comes late deletes a newer row.",
    fix: "Carry the source's key into the table, and leave table.exec.sink.upsert-materialize at AUTO.",
    job: (job) => analyse(job).pipelines.map((pipeline) => faultsOf(job, pipeline)),
  },
];
