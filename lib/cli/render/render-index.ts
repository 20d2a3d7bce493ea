import { INDEX_FORMAT, type RenderIndex, storeIndex } from "../../formats/render/index-file";
import type { Evaluation } from "./program";
import type { Project } from "./project";

/** Outputs resolve in no fixed order. */
function byGuard<Item extends { guard: string }>(items: Item[]): Item[] {
  return items.sort((a, b) => (a.guard < b.guard ? -1 : 1));
}

export function indexOf(
  { notes, missing }: Evaluation,
  { name, stack }: Project,
  files: Pick<RenderIndex, "workloads" | "contracts">,
): object {
  return storeIndex({
    formatVersion: INDEX_FORMAT,
    project: name,
    stack,
    tables: byGuard(notes.flatMap((note) => (note.type === "table" ? note.table : []))),
    jobs: byGuard(notes.flatMap((note) => (note.type === "job" ? note.job : []))),
    writers: byGuard(notes.flatMap((note) => (note.type === "writers" ? note.writers : []))),
    missing,
    ...files,
  });
}
