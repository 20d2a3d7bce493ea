/** Under `render`, notes what each guard would compare, so that `diff` can compare it outside the program. */
import { subjectOf } from "../../model/arguments/declared";
import { type HudiTable, pathOf } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import type { Model } from "../../model/stack";
import { isUnknown } from "../../model/arguments/unknown";
import { runningWriters } from "../../rules/engine/compare";
import { datasetsUsedBy } from "../../formats/render/datasets";
import { jobProposal, tableProposal } from "../../formats/state/propose";
import type { Declaration } from "../lifecycle/declaration";
import type { RenderNote } from "../../formats/render/notes";
import { isRendering, note } from "../lifecycle/reporting";

function noteResolved<M extends Model>({ resolved }: Declaration<M>, result: (model: M) => RenderNote): void {
  if (isRendering()) void resolved.then(({ model }) => note(() => result(model)));
}

function usesOf({ uses }: Declaration): string[] {
  return uses.map(({ model }) => subjectOf(model));
}

export function noteTable(guard: string, table: Declaration<HudiTable>): void {
  noteResolved(table, (model) => ({
    type: "table",
    table: {
      guard,
      proposal: tableProposal(model, table.model),
      latePath: isUnknown(pathOf(table.model)),
      uses: usesOf(table),
    },
  }));
}

export function noteJob(guard: string, job: Declaration<Job>): void {
  noteResolved(job, (model) => ({
    type: "job",
    job: { guard, proposal: jobProposal(model, job.model), uses: usesOf(job), ...datasetsUsedBy(model) },
  }));
}

export function noteWriters(guard: string, table: Declaration<HudiTable>, jobs: readonly Declaration<Job>[]): void {
  note(() => ({
    type: "writers",
    writers: { guard, jobs: jobs.map(({ model }) => model.id), running: runningWriters(table.model, table.stack) },
  }));
}
