import { PLAN_FORMAT, type PlannedJob, type PlannedTable, type PlannedWriters } from "../../formats/render/plan";
import type { Evaluation } from "./program";
import type { Project } from "./project";
import type { MissingInput } from "./inputs";

export const PLAN_FILE = "plan.json";

/** What `diff` reads first of a render. */
export interface Plan {
  readonly formatVersion: number;
  readonly project: string;
  readonly stack: string;
  readonly tables: readonly PlannedTable[];
  readonly jobs: readonly PlannedJob[];
  readonly writers: readonly PlannedWriters[];
  readonly missing: readonly MissingInput[];
  /** The files beside it that hold FlinkDeployments and CronJobs. */
  readonly workloads: readonly string[];
  readonly contracts: readonly string[];
}

/** Outputs resolve in no fixed order. */
function byGuard<Item extends { guard: string }>(items: Item[]): Item[] {
  return items.sort((a, b) => (a.guard < b.guard ? -1 : 1));
}

export function planOf(
  { records, missing }: Evaluation,
  { name, stack }: Project,
  files: Pick<Plan, "workloads" | "contracts">,
): Plan {
  return {
    formatVersion: PLAN_FORMAT,
    project: name,
    stack,
    tables: byGuard(records.flatMap((record) => (record.type === "table" ? record.table : []))),
    jobs: byGuard(records.flatMap((record) => (record.type === "job" ? record.job : []))),
    writers: byGuard(records.flatMap((record) => (record.type === "writers" ? record.writers : []))),
    missing,
    ...files,
  };
}
