/** What the rules on queries ask of the analysis, beyond a single step. */
import type { Job } from "../../model/workloads/job";
import { perJob } from "../../model/workloads/per-job";
import { analyse, type Pipeline, type TableRead, type Value } from "../../sql/analysis";
import { fold, type Joining, type Side, type Step, stepsUpTo } from "../../sql/analysis/rows";
import { notEvaluated, type Verdict } from "../engine/rule";
import { list } from "./wording";

/** Each step that a streaming pipeline runs, with the first pipeline that does. */
const streamed = perJob((job) => {
  const found = new Map<Step, Pipeline>();
  for (const pipeline of analyse(job).pipelines.filter(({ batch }) => !batch)) {
    const steps = stepsUpTo([pipeline.rows.step], (step) => !found.has(step));
    for (const step of steps) if (!found.has(step)) found.set(step, pipeline);
  }
  return found;
});

export function streamingSteps<Kind extends Step["kind"]>(job: Job, kind: Kind): [Step & { kind: Kind }, Pipeline][] {
  return [...streamed(job)].filter((entry): entry is [Step & { kind: Kind }, Pipeline] => entry[0].kind === kind);
}

/** No rule tells more tables apart than this, and a long chain of views would copy them at every step. */
const MAX_SCANS = 32;

/** The tables that a step's rows are scanned from, each once. */
export const scansBelow = perJob((job) =>
  fold<readonly TableRead[]>(analyse(job).steps, (step, inputs) => {
    if (step.kind === "read") return step.read.access === "scan" ? [step.read] : [];
    if (inputs.length === 1) return inputs[0]!;
    return [...new Map(inputs.flat().map((read) => [read.table ?? read.name, read])).values()].slice(0, MAX_SCANS);
  }),
);

/** Whether this is a join of two streams: not a lookup or temporal join, not with constants, and not of two bounded inputs. */
export function joinsStreams(job: Job, step: Step): step is Joining {
  if (step.kind !== "join" || step.versioned) return false;
  const sides = [step.left.rows, step.right.rows];
  const isConstant = ({ bounded, step }: Side["rows"]): boolean =>
    bounded === true && scansBelow(job)(step).length === 0;
  return !sides.some(isConstant) && !sides.every(({ bounded }) => bounded);
}

/** The joins that a `FROM` clause makes of two streams, and that keep both. */
export function regularJoins(job: Job): [Joining, Pipeline][] {
  return streamingSteps(job, "join").filter(
    ([join]) => join.method === "regular" && !/^(subquery|semi|anti)$/.test(join.type) && joinsStreams(job, join),
  );
}

export function tablesNamed(reads: readonly TableRead[]): string {
  const names = [...new Set(reads.map(({ name }) => name))];
  return list(names.slice(0, 4)) + (names.length > 4 ? " and others" : "");
}

export function sideName(job: Job, { name, rows }: Side): string {
  const scans = scansBelow(job)(rows.step);
  if (name === undefined) return `the rows from ${tablesNamed(scans)}`;
  return scans.length === 1 && scans[0]!.name !== name ? `"${name}" (${scans[0]!.name})` : `"${name}"`;
}

export function columnsNamed({ rows }: Pick<Side, "rows">, values: readonly Value[]): string {
  const named = (value: Value): string | undefined =>
    rows.fields.find((field) => field.value === value)?.name ?? value.source?.column;
  return values.map((value) => named(value) ?? (value.expression ? "an expression" : "a column")).join(", ");
}

/** For a step whose input comes from tables that the job does not define. */
export function unseen(job: Job, step: Step, question: string): Verdict {
  const unknown = scansBelow(job)(step).filter(({ table }) => !table || table.origin?.allOptions === false);
  const [cause, fix] =
    unknown.length > 0
      ? [`the job does not define ${tablesNamed(unknown)}`, "Define those tables in the job."]
      : ["the SQL does not show it", "None: it depends on a connector, a placeholder or a user function."];
  return { ...notEvaluated(`It is not known ${question}: ${cause}.`, fix), at: step.at };
}

/** One verdict for each message. */
export function once(verdicts: readonly (Verdict | false | undefined)[]): Verdict[] {
  const found = new Map<string, Verdict>();
  for (const verdict of verdicts) if (verdict && !found.has(verdict.message)) found.set(verdict.message, verdict);
  return [...found.values()];
}
