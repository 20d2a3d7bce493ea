import { mapLeaves } from "../../util/plain";
import { placeholdersIn } from "../../model/arguments/unknown";
import { blocks, type Finding } from "../../rules/engine/finding";
import type { WaivedFinding } from "../../rules/waiver/waivers";
import { compareResources } from "../resources/change";
import { workloadChanges } from "./changes";
import { type Comparison, pairUp } from "./comparison";
import { refuses, runGuards, withNewPlaces } from "./guards";
import { compareJobs } from "./jobs";
import { jobId, lineageOf, neighboursOf, reachable, tableId } from "./lineage";
import { type CronJobDiff, type DiffReport, isAffected, type ItemDiff, worst } from "./report";
import { maskUrls } from "./secrets";
import type { Render, Snapshot, Workload } from "./snapshot";
import { withStates } from "./state";
import { compareTables } from "./tables";
import { sameIfUnchanged, sameSpelling } from "./values";

function comparisonOf(before: Snapshot, rendered: Render): Comparison {
  const after = { ...rendered, index: withNewPlaces(rendered.index, before) };
  const guarded = runGuards(after.index, withStates(before, after.index));
  const undefinedIn = ({ index }: Snapshot): string =>
    JSON.stringify(index?.missing.filter(({ got }) => got === "undefined") ?? []);
  return {
    before,
    after,
    same: before.index ? sameSpelling : sameIfUnchanged,
    guarded,
    findings: [...guarded.findings, ...after.outcome.findings],
    lacksInputs: undefinedIn(before) !== undefinedIn(after),
  };
}

function compareCronJobs({ before, after, same }: Comparison): CronJobDiff[] {
  const [was = [], is = []] = [before, after].map(({ workloads }) =>
    workloads.filter(({ kind }) => kind === "CronJob"),
  );
  // Two clusters may each have a CronJob of one name.
  const isUnchanged = (a: Workload, b: Workload): boolean =>
    a.name === b.name && workloadChanges(a, b, same)?.options.length === 0;
  return pairUp(was, is, [isUnchanged, (a, b) => a.name === b.name]).flatMap((pair): CronJobDiff[] => {
    const { name } = pair.after ?? pair.before!;
    if (!pair.before || !pair.after) return [{ name, change: pair.after ? "added" : "removed", options: [] }];
    const options = workloadChanges(pair.before, pair.after, same)?.options ?? [];
    return options.length > 0 ? [{ name, change: "changed", options }] : [];
  });
}

/** A finding that only moved to another line is not new. */
function notIn<F extends Finding>(earlier: readonly F[] = []): (finding: F) => boolean {
  const key = ({ rule, level, subject, message, reason, expires }: Finding & Partial<WaivedFinding>): string =>
    JSON.stringify([rule, level, subject, message, reason, expires]);
  const known = new Set(earlier.map(key));
  return (finding) => !known.has(key(finding));
}

function warningsOf({ before, after }: Comparison): string[] {
  const [was, is] = [before, after].map(({ project, stack }) => `${project}/${stack}`);
  return before.stack === undefined || was === is ? [] : [`This compares the stack ${is} with another one, ${was}.`];
}

export function buildReport(before: Snapshot, after: Render): DiffReport {
  const comparison = comparisonOf(before, after);
  const jobs = compareJobs(comparison);
  const tables = compareTables(comparison, jobs);
  const lineage = lineageOf(jobs, tables);

  const next = neighboursOf(lineage.edges);
  const withReaders = <Item extends Omit<ItemDiff, "downstream">>(item: Item, id: string): Item & ItemDiff => {
    const beyond = isAffected(item) ? reachable([id], next) : new Set();
    const readers = jobs.filter(
      (job, index) => job.id !== undefined && jobId(index) !== id && beyond.has(jobId(index)),
    );
    return { ...item, downstream: readers.map(({ diff }) => diff.name) };
  };
  const isNew = notIn(before.outcome?.findings);
  const findings = comparison.findings.filter((it) => it.level !== "not-evaluated" && (blocks(it) || isNew(it)));
  const verdicts = [...jobs.map(({ diff }) => diff), ...tables].map(({ verdict }) => verdict);

  const report: DiffReport = {
    formatVersion: 1,
    project: after.index.project,
    stack: after.index.stack,
    before: before.index ? "render" : "export",
    verdict: findings.some(refuses) ? "refused" : before.unreadable.size > 0 ? "could-not-compare" : worst(verdicts),
    jobs: jobs.map(({ diff }, index) => withReaders(diff, jobId(index))),
    tables: tables.map((table, index) => withReaders(table, tableId(index))),
    cronJobs: compareCronJobs(comparison),
    resources: compareResources(before, after),
    findings: [...findings.filter(blocks), ...findings.filter((finding) => !blocks(finding))],
    waived: [...comparison.guarded.waived, ...after.outcome.waived.filter(notIn(before.outcome?.waived))],
    unknown: [...new Set(placeholdersIn(JSON.stringify(after.contracts) + JSON.stringify(after.workloads)))].sort(),
    missingInputs: after.index.missing.map(({ name }) => name),
    warnings: warningsOf(comparison),
    lineage,
  };
  return mapLeaves(report, (leaf) => (typeof leaf === "string" ? maskUrls(leaf) : leaf)) as DiffReport;
}
