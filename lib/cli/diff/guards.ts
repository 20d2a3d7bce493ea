/** Does what a preview's guards do, with a snapshot in place of Pulumi's state. */
import type { TableProposal } from "../../formats/state/change";
import { isSamePlace } from "../../formats/state/records";
import { compareJobProposal, compareTableProposal, compareWriterProposals } from "../../rules/engine/compare";
import type { Judgement } from "../../rules/engine/evaluate";
import { blocks, type Finding } from "../../rules/engine/finding";
import { isContested, isOfNamesake, ownWriters } from "../../rules/engine/namesakes";
import { applyWaivers, distinct, type Outcome, today } from "../../rules/waiver/waivers";
import type { RenderIndex } from "../render/render-index";
import type { Snapshot } from "./snapshot";
import { mayBeSamePath } from "./values";

function withTables(plan: RenderIndex, edit: (table: TableProposal) => TableProposal): RenderIndex {
  return {
    ...plan,
    tables: plan.tables.map((table) => ({ ...table, plan: edit(table.plan) })),
    jobs: plan.jobs.map((job) => {
      const tables = job.plan.tables.map(edit);
      const record = { ...job.plan.record, tables: tables.map((table) => table.record) };
      return { ...job, plan: { ...job.plan, tables, record } };
    }),
  };
}

const locatedAt = (table: TableProposal, location?: string): TableProposal => ({
  ...table,
  record: { ...table.record, location },
});

/**
 * A deployment knows every path in the end. One whose known part matches no earlier table's is a new place whatever the
 * rest is, so it gets a location of its own, and the rules need not wait for it.
 */
export function withNewPlaces(plan: RenderIndex, before: Snapshot): RenderIndex {
  const earlier = [...before.tables.values(), ...[...before.jobs.values()].flatMap(({ tables }) => tables)];
  return withTables(plan, (table) => {
    const { record } = table;
    if (record.location !== undefined) return table;
    const isNew = !earlier.some((old) => isSamePlace(old, record) || mayBeSamePath(old.path, record.path));
    return isNew ? locatedAt(table, `new ${table.id}`) : table;
  });
}

function compareAll(plan: RenderIndex, before: Snapshot): Outcome {
  const against = <R>(record: R | undefined, compare: (record: R) => Judgement[]): Judgement[] =>
    record === undefined ? [] : compare(record);
  const tables = new Map(plan.tables.map((table) => [table.guard, table.plan]));
  const jobs = new Map(plan.jobs.map((job) => [job.plan.id, job.plan]));
  const contested = (guard: string): boolean => isContested(guard, [...tables.keys()]);
  const judgements = [
    ...plan.tables.flatMap((table) =>
      against(before.tables.get(table.guard), (old) =>
        isOfNamesake(old, table.plan.record, contested(table.guard)) ? [] : compareTableProposal(table.plan, old),
      ),
    ),
    ...plan.jobs.flatMap((job) => against(before.jobs.get(job.guard), (old) => compareJobProposal(job.plan, old))),
    ...plan.writers.flatMap(({ guard, jobs: ids, running }) => {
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

/** The guards compare twice: without any Output, where only a refusal counts, and with those that are known. */
export function runGuards(plan: RenderIndex, before: Snapshot): Outcome {
  const late = new Set(plan.tables.filter(({ latePath }) => latePath).map((table) => table.plan.id));
  const asDeclared = withTables(plan, (table) => (late.has(table.id) ? locatedAt(table) : table));
  const early = late.size === 0 ? [] : compareAll(asDeclared, before).findings.filter(blocks);
  const { findings, waived } = compareAll(plan, before);
  return { findings: distinct([...early, ...findings]), waived };
}

/** A render also fails on a faulty or expired waiver, which a deployment only warns of. */
export function refuses(finding: Finding): boolean {
  return blocks(finding) && !finding.rule.startsWith("waiver/") && finding.waiverExpired === undefined;
}
