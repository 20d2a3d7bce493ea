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
import type { RenderRecord } from "../../formats/render/records";
import { isRendering, record } from "../lifecycle/reporting";

function recordResolved<M extends Model>({ resolved }: Declaration<M>, result: (model: M) => RenderRecord): void {
  if (isRendering()) void resolved.then(({ model }) => record(() => result(model)));
}

function usesOf({ uses }: Declaration): string[] {
  return uses.map(({ model }) => subjectOf(model));
}

export function recordTable(guard: string, table: Declaration<HudiTable>): void {
  recordResolved(table, (model) => ({
    type: "table",
    table: {
      guard,
      proposal: tableProposal(model, table.model),
      latePath: isUnknown(pathOf(table.model)),
      uses: usesOf(table),
    },
  }));
}

export function recordJob(guard: string, job: Declaration<Job>): void {
  recordResolved(job, (model) => ({
    type: "job",
    job: { guard, proposal: jobProposal(model, job.model), uses: usesOf(job), ...datasetsUsedBy(model) },
  }));
}

export function recordWriters(guard: string, table: Declaration<HudiTable>, jobs: readonly Declaration<Job>[]): void {
  record(() => ({
    type: "writers",
    writers: { guard, jobs: jobs.map(({ model }) => model.id), running: runningWriters(table.model, table.stack) },
  }));
}
