/** What Flink's planner refuses of a whole pipeline. */
import type { Job } from "../../../model/workloads/job";
import { flinkOf } from "../../../model/versions/releases";
import type { SyntaxNode } from "../../../syntax/tree";
import { walk } from "../../../syntax/tree/walk";
import { lineageOf } from "../lineage";
import type { Pipeline } from "../pipeline";
import type { Refusal } from "../results";
import { type Rows, stepsUpTo } from "../rows";
import { refusalOfOrder, refusalOfStep, refusalOfTimes } from "./steps";

/** The planner drops a selected expression that nothing uses, and then never judges it. */
export function nodesBehind({ fields }: Rows): Set<SyntaxNode> {
  const values = lineageOf(fields.map(({ value }) => value));
  return new Set(values.flatMap(({ expression }) => (expression ? [...walk(expression)] : [])));
}

export function refusalsOf(job: Job, { statement, rows, insert, streams }: Pipeline): Refusal[] {
  const steps = stepsUpTo([rows.step]);
  const query = "query" in statement ? statement.query : undefined;
  const found = [
    ...steps.flatMap((step) =>
      step.kind === "select" ? step.refusals : refusalOfStep(step, flinkOf(job.versions), rows),
    ),
    query && refusalOfOrder(query, rows),
    insert && refusalOfTimes(insert, steps),
  ].filter((each) => each !== false && each !== undefined);
  const applying = found.filter(({ mode }) => mode === undefined || streams);
  const used = applying.some(({ node }) => node) ? nodesBehind(rows) : new Set();
  return applying.filter(({ node, otherNode }) => [node, otherNode].every((each) => !each || used.has(each)));
}
