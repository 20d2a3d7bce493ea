/** What each guard asks of the change rules. A preview gives them models, and `diff` the proposals that a render wrote. */
import type { JobProposal, TableProposal } from "../../formats/state/change";
import type { HudiTable } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { isSamePlace, type JobRecord, type TableRecord } from "../../formats/state/records";
import type { Stack } from "../../model/stack";
import { deploymentOf } from "../../model/workloads/workload";
import { jobProposal, tableProposal } from "../../formats/state/propose";
import { judge, type Judgement } from "./evaluate";

/** A model with its Outputs in place, as far as they are known, and as it was declared. */
export interface Known<M> {
  readonly model: M;
  readonly declared: M;
}

export function compareTableProposal(table: TableProposal, before: TableRecord): Judgement[] {
  return judge([table], (rule) => rule.tableChange?.({ before, after: table.record, table }));
}

/** Also compares the job's tables, since a table's own record goes by a name that the same edit may have changed. */
export function compareJobProposal(job: JobProposal, before: JobRecord): Judgement[] {
  return [
    ...judge([job, ...job.tables], (rule) => rule.jobChange?.({ before, after: job.record, job })),
    ...job.tables.flatMap((table) =>
      before.tables.filter((old) => isSamePlace(old, table.record)).flatMap((old) => compareTableProposal(table, old)),
    ),
  ];
}

/** Finds a renamed job by the table that it writes. A former writer that still runs beside it is no predecessor. */
export function compareWriterProposals(
  table: TableProposal,
  jobs: readonly JobProposal[],
  before: readonly JobRecord[],
  running: readonly string[],
): Judgement[] {
  const replaced = before.filter(({ deployment }) => !running.includes(deployment));
  return [
    ...judge([table], (rule) => rule.formerWriters?.(table, before)),
    ...jobs.flatMap((job) => judge([job, table], (rule) => rule.writerChange?.(job, before))),
    ...jobs.flatMap((job) => {
      const own = before.filter(({ deployment }) => deployment === job.record.deployment);
      return (own.length > 0 ? own : replaced).flatMap((record) => compareJobProposal(job, record));
    }),
  ];
}

/** The deployments that write the table and are not suspended. */
export function runningWriters(table: HudiTable, stack: Stack): string[] {
  return stack
    .writesTo(table)
    .filter(({ job }) => !job.suspended)
    .map(({ job }) => deploymentOf(job));
}

export function compareTable({ model, declared }: Known<HudiTable>, before: TableRecord): Judgement[] {
  return compareTableProposal(tableProposal(model, declared), before);
}

export function compareJob({ model, declared }: Known<Job>, before: JobRecord): Judgement[] {
  return compareJobProposal(jobProposal(model, declared), before);
}

export function compareWriters(
  table: HudiTable,
  jobs: readonly Known<Job>[],
  before: readonly JobRecord[],
  stack: Stack,
): Judgement[] {
  const proposals = jobs.map(({ model, declared }) => jobProposal(model, declared));
  return compareWriterProposals(tableProposal(table, table), proposals, before, runningWriters(table, stack));
}
