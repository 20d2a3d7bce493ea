import { INDEX_FORMAT, type RenderIndex, storeIndex } from "../../formats/render/index-file";
import type { Evaluation } from "./program";
import type { Project } from "./project";

/** Outputs resolve in no fixed order. */
function byGuard<Item extends { guard: string }>(items: Item[]): Item[] {
  return items.sort((a, b) => (a.guard < b.guard ? -1 : 1));
}

export function indexOf(
  { records, missing }: Evaluation,
  { name, stack }: Project,
  files: Pick<RenderIndex, "workloads" | "contracts">,
): object {
  return storeIndex({
    formatVersion: INDEX_FORMAT,
    project: name,
    stack,
    tables: byGuard(records.flatMap((record) => (record.type === "table" ? record.table : []))),
    jobs: byGuard(records.flatMap((record) => (record.type === "job" ? record.job : []))),
    writers: byGuard(records.flatMap((record) => (record.type === "writers" ? record.writers : []))),
    missing,
    ...files,
  });
}
