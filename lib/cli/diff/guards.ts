/** Does what a preview's guards do, with a snapshot in place of Pulumi's state. */
import type { TableProposal } from "../../formats/state/change";
import { isSamePlace } from "../../formats/state/records";
import { compareJobProposal, compareTableProposal, compareWriterProposals } from "../../rules/engine/compare";
import type { Judgement } from "../../rules/engine/evaluate";
import { blocks, type Finding } from "../../rules/engine/finding";
import { isContested, isOfNamesake, ownWriters } from "../../rules/engine/namesakes";
import { applyWaivers, distinct, type Outcome, today } from "../../rules/waiver/waivers";
import type { RenderIndex } from "../../formats/render/index-file";
import type { Snapshot } from "./snapshot";
import { mayBeSamePath } from "./values";

function withTables(index: RenderIndex, edit: (table: TableProposal) => TableProposal): RenderIndex {
  return {
    ...index,
    tables: index.tables.map((table) => ({ ...table, proposal: edit(table.proposal) })),
    jobs: index.jobs.map((job) => {
      const tables = job.proposal.tables.map(edit);
      const record = { ...job.proposal.record, tables: tables.map((table) => table.record) };
      return { ...job, proposal: { ...job.proposal, tables, record } };
    }),
  };
}

const locatedAt = (table: TableProposal, location?: string): TableProposal => ({
  ...table,
  record: { ...table.record, location },
});

/**
 * Gives a location to each table whose path is partly unknown, but whose known part matches no earlier table's. Such a
 * table is new whatever the rest turns out to be, so the rules can judge it now.
 */
export function withNewPlaces(index: RenderIndex, before: Snapshot): RenderIndex {
  const earlier = [...before.tables.values(), ...[...before.jobs.values()].flatMap(({ tables }) => tables)];
  return withTables(index, (table) => {
    const { record } = table;
    if (record.location !== undefined) return table;
    const isNew = !earlier.some((old) => isSamePlace(old, record) || mayBeSamePath(old.path, record.path));
    return isNew ? locatedAt(table, `new ${table.id}`) : table;
  });
}

function compareAll(index: RenderIndex, before: Snapshot): Outcome {
  const against = <R>(record: R | undefined, compare: (record: R) => Judgement[]): Judgement[] =>
    record === undefined ? [] : compare(record);
  const tables = new Map(index.tables.map((table) => [table.guard, table.proposal]));
  const jobs = new Map(index.jobs.map((job) => [job.proposal.id, job.proposal]));
  const contested = (guard: string): boolean => isContested(guard, [...tables.keys()]);
  const judgements = [
    ...index.tables.flatMap((table) =>
      against(before.tables.get(table.guard), (old) =>
        isOfNamesake(old, table.proposal.record, contested(table.guard))
          ? []
          : compareTableProposal(table.proposal, old),
      ),
    ),
    ...index.jobs.flatMap((job) => against(before.jobs.get(job.guard), (old) => compareJobProposal(job.proposal, old))),
    ...index.writers.flatMap(({ guard, jobs: ids, running }) => {
      const [table, writers] = [tables.get(guard), ids.flatMap((id) => jobs.get(id) ?? [])];
      return table
        ? against(before.writers.get(guard), (old) =>
            compareWriterProposals(table, writers, ownWriters(old, table.record, contested(guard)), running),
          )
        : [];
    }),
  ];
  return applyWaivers(judgements, { today: today(), expired: "warn" });
}

/**
 * Compares twice, as the guards do: first with no Output known, keeping only refusals, and then with the known ones.
 */
export function runGuards(index: RenderIndex, before: Snapshot): Outcome {
  const late = new Set(index.tables.filter(({ latePath }) => latePath).map((table) => table.proposal.id));
  const asDeclared = withTables(index, (table) => (late.has(table.id) ? locatedAt(table) : table));
  const early = late.size === 0 ? [] : compareAll(asDeclared, before).findings.filter(blocks);
  const { findings, waived } = compareAll(index, before);
  return { findings: distinct([...early, ...findings]), waived };
}

/** A render also fails on a faulty or expired waiver, which a deployment only warns of. */
export function refuses(finding: Finding): boolean {
  return blocks(finding) && !finding.rule.startsWith("waiver/") && finding.waiverExpired === undefined;
}
