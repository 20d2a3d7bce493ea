import { INDEX_FORMAT, type JobEntry, type TableEntry, type WritersEntry } from "../../formats/render/index-file";
import type { Evaluation } from "./program";
import type { Project } from "./project";
import type { MissingInput } from "./inputs";

export const INDEX_FILE = "plan.json";

/** What `diff` reads first of a render. */
export interface RenderIndex {
  readonly formatVersion: number;
  readonly project: string;
  readonly stack: string;
  readonly tables: readonly TableEntry[];
  readonly jobs: readonly JobEntry[];
  readonly writers: readonly WritersEntry[];
  readonly missing: readonly MissingInput[];
  /** The files beside it that hold FlinkDeployments and CronJobs. */
  readonly workloads: readonly string[];
  readonly contracts: readonly string[];
}

/** Outputs resolve in no fixed order. */
function byGuard<Item extends { guard: string }>(items: Item[]): Item[] {
  return items.sort((a, b) => (a.guard < b.guard ? -1 : 1));
}

export function indexOf(
  { records, missing }: Evaluation,
  { name, stack }: Project,
  files: Pick<RenderIndex, "workloads" | "contracts">,
): RenderIndex {
  return {
    formatVersion: INDEX_FORMAT,
    project: name,
    stack,
    tables: byGuard(records.flatMap((record) => (record.type === "table" ? record.table : []))),
    jobs: byGuard(records.flatMap((record) => (record.type === "job" ? record.job : []))),
    writers: byGuard(records.flatMap((record) => (record.type === "writers" ? record.writers : []))),
    missing,
    ...files,
  };
}
