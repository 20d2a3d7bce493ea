/** Which columns and rows an INSERT passes from a source to its sink unchanged. */
import type { Job } from "../../model/workloads/job";
import { perJob } from "../../model/workloads/per-job";
import { conjunctsOf } from "./filters";
import { analyse } from "./index";
import { branchesOf } from "./lineage";
import type { AnalysedInsert, TableRead } from "./results";
import { type Step, stepsUpTo } from "./rows";

const lastSteps = perJob((job) => new Map(analyse(job).pipelines.map(({ insert, rows }) => [insert, rows.step])));

/** The steps of an INSERT's query, each once and after its inputs. */
export function stepsOf(job: Job, insert: AnalysedInsert): Step[] {
  return stepsUpTo([lastSteps(job).get(insert)!]);
}

/** Maps each column of the target that is a plain copy of one of this read's columns to that column's name. */
export function copiedFrom({ columns = [] }: AnalysedInsert, read: TableRead): Map<string, string> {
  return new Map(
    columns.flatMap(({ name, value }) =>
      branchesOf(value).flatMap(({ source, expression }) =>
        source?.read === read && !expression ? [[name, source.column] as const] : [],
      ),
    ),
  );
}

/**
 * Whether a step may drop rows. The one condition that bounds a Top-N's rank belongs to the Top-N, and does not count.
 */
function filters(step: Step): boolean {
  if (step.kind !== "select") return false;
  const { where, having, qualify, limit } = step.select;
  const conditions = [where, having, qualify].flatMap((each) => (each ? conjunctsOf(each) : []));
  return limit !== undefined || conditions.length > (step.inputs[0]?.kind === "top-n" ? 1 : 0);
}

/** Whether the query consists of these kinds of step and of selecting, with no condition that could leave a row out. */
export function consistsOf(job: Job, insert: AnalysedInsert, kinds: readonly Step["kind"][]): boolean {
  return stepsOf(job, insert).every(
    (step) => (["read", "view", "select"].includes(step.kind) || kinds.includes(step.kind)) && !filters(step),
  );
}
