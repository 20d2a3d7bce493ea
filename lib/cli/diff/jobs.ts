import { type JobChange, leavesState, resets } from "../../formats/state/change";
import { subjectOf } from "../../model/arguments/declared";
import type { Dataset } from "../../formats/render/datasets";
import type { JobEntry } from "../../formats/render/index-file";
import { isSamePlace, type JobRecord } from "../../formats/state/records";
import type { Judged } from "../../formats/state/outcomes";
import { allOf, outcomeGrounds, outcomesOf } from "./operators";
import { needsRestart, sqlChanges, type WorkloadChanges, workloadChanges } from "./changes";
import {
  type Comparison,
  decide,
  type Ground,
  LACKS_INPUTS,
  NEWER_RELEASE,
  pairUp,
  rulesRefusing,
  UNKNOWN_PATH,
  waivedChanges,
} from "./comparison";
import { newRepairs } from "./repairs";
import type { Change, JobDiff } from "./report";
import { workloadSettings } from "./settings";
import { deploymentIn } from "./snapshot";
import { brokerGround, gapGround, guessedMaxParallelism } from "./state";

export interface ComparedJob {
  readonly diff: Omit<JobDiff, "downstream">;
  /** Absent for a job that is removed. */
  readonly id?: string;
  /** Whether it stops and starts, or would if it were not refused. */
  readonly restarts: boolean;
  readonly reads: readonly Dataset[];
  readonly writes: readonly Dataset[];
}

interface Deployed {
  readonly guard: string;
  readonly name: string;
  readonly record: JobRecord;
  readonly entry?: JobEntry;
}

const ENCRYPTED = [
  "could-not-compare",
  "Its spec holds a secret, so the export has it encrypted. Export with --show-secrets, or compare two renders.",
] as const;

function stateGrounds(change: JobChange, restarts: boolean, state: readonly Judged[]): Ground[] {
  const { before, after, job } = change;
  const moved = before.deployment !== after.deployment;
  if (resets(change)) {
    const point = { timestamp: "a timestamp", startFrom: "startFrom" }[job.from as string] ?? "its committed offsets";
    return [["state-at-risk", `It drops its state, and reads Kafka from ${point}.`]];
  }
  return [
    leavesState(change) &&
      (moved
        ? ["restart-from-savepoint", `It goes on from ${before.deployment}, through the savepoint that it names.`]
        : ["state-at-risk", "It leaves its own state for the savepoint that it names."]),
    ...outcomeGrounds(state),
    restarts &&
      job.allowNonRestoredState && [
        "state-at-risk",
        "allowNonRestoredState lets Flink drop state that fits no operator.",
      ],
  ];
}

function causeOf({ sql, options }: WorkloadChanges): string {
  // A table's options are often derived from the job's own settings, so name the job's first.
  const keys = options
    .filter(needsRestart)
    .sort((a, b) => Number(a.table !== undefined) - Number(b.table !== undefined));
  const causes = [...(sql === undefined ? [] : ["the SQL"]), ...new Set(keys.map(({ key }) => key))];
  if (causes.length === 0) return "The order of its options changes.";
  return `It restarts for ${causes[0]}${causes.length > 1 ? ` and ${causes.length - 1} more` : ""}.`;
}

function restartGround({ before, after }: JobChange, changes: WorkloadChanges): Ground {
  if (before.suspended && after.suspended) return ["no-restart", "It stays suspended."];
  if (after.suspended) return ["restart-from-savepoint", "It stops with a savepoint, and stays suspended."];
  return ["restart-from-savepoint", before.suspended ? "It resumes." : causeOf(changes)];
}

/** A batch job has no savepoint. If it is deployed again unchanged, it sees that it has finished, and does nothing. */
function loadGrounds({ before, after }: JobChange): Ground[] {
  const runs =
    !after.suspended && (before.run !== after.run || before.deployment !== after.deployment || before.suspended);
  return [runs ? ["state-at-risk", "It loads its tables again."] : ["no-restart", "A finished run is not repeated."]];
}

function compared(comparison: Comparison, entry: JobEntry, old: Deployed | undefined): ComparedJob {
  const { before, after, same, guarded, lacksInputs } = comparison;
  const { guard, proposal: job, uses, reads, writes } = entry;
  const subject = subjectOf(job);
  const [was, is] = [old && deploymentIn(before, old.record), deploymentIn(after, job.record)];
  const changes = was && is && workloadChanges(was, is, same);
  const change = old && { before: old.record, after: job.record, job };
  const moved = old !== undefined && old.record.deployment !== job.record.deployment;
  const [restarts, batch] = [changes?.restarts ?? false, job.record.run !== undefined];
  const differs =
    restarts || Boolean(changes?.options.length) || (old && old.record.fingerprint !== job.record.fingerprint);
  const unreadable = before.unreadable.has(`JobGuard ${guard}`);
  // A guard saves its record before the deployment is created, which may then have failed.
  const isNew = !was && !moved && !unreadable;
  const state = outcomesOf(job, isNew ? undefined : change);
  const repairs = newRepairs(comparison, job.record);
  const sql = isNew && is?.spec ? sqlChanges("", workloadSettings(is.spec).wholeSql, same) : changes?.sql;

  const grounds: Ground[] = [
    unreadable && NEWER_RELEASE,
    !is && ["could-not-compare", `The render has no FlinkDeployment ${job.record.deployment}.`],
    was && is && !changes && ENCRYPTED,
    lacksInputs && differs && LACKS_INPUTS,
    guarded.findings.some((it) => it.subject === subject && it.level === "not-evaluated") && UNKNOWN_PATH,
    ...waivedChanges(comparison, subject),
    ...(change && batch && !isNew && (differs || moved) ? loadGrounds(change) : []),
    ...(change && !batch && !isNew ? stateGrounds(change, restarts, state) : []),
    change && !batch && changes?.restarts && !moved && restartGround(change, changes),
    change && !batch && changes && brokerGround(change, changes.options),
    changes && gapGround(changes.options),
    ...repairs.map(({ ground }) => ground),
    change && old.entry && old.entry.proposal.maxParallelism === undefined && guessedMaxParallelism(change),
    differs && !restarts && ["no-restart", "The operator applies these settings while it runs."],
    isNew &&
      (job.existing || deploymentIn(before, job.record) !== undefined) && [
        "state-at-risk",
        "It takes over a deployment whose savepoint may not fit.",
      ],
  ];
  const renamed = old !== undefined && old.name !== job.name;
  const kinds: [boolean | undefined, Change][] = [
    [isNew, "added"],
    [moved, "moved"],
    [renamed, "renamed"],
    [differs, "changed"],
    [!changes, "unknown"],
  ];
  const diff = {
    name: job.name,
    previousName: renamed ? old.name : undefined,
    deployment: job.record.deployment,
    change: kinds.find(([holds]) => holds)?.[1] ?? "unchanged",
    ...decide(rulesRefusing(comparison, [subject, ...uses]), grounds),
    options: changes?.options ?? [],
    sql: [sql, ...repairs.map((repair) => repair.sql)].filter(Boolean).join("\n") || undefined,
    state: state.map(({ operator, outcome, reason }) => ({ operator, outcome, reason })),
  };
  return { diff, id: job.id, restarts: restarts && !(old?.record.suspended && job.record.suspended), reads, writes };
}

function removed({ name, record, entry }: Deployed): ComparedJob {
  const why = `${record.suspended ? "It is deleted" : "It stops for good"}, and its saved state stays in storage with no job to use it.`;
  const topics = record.sources.flatMap((source) => source.topics);
  return {
    diff: {
      name,
      deployment: record.deployment,
      change: "removed",
      ...decide(
        [],
        [record.run === undefined ? ["state-at-risk", why] : ["no-restart", "A batch job leaves no state."]],
      ),
      options: [],
      state: allOf(record, "dropped"),
    },
    restarts: false,
    reads: entry?.reads ?? topics.map((topic) => ({ connector: "kafka", name: topic, place: topic })),
    writes:
      entry?.writes ?? record.tables.map((table) => ({ connector: "hudi", name: table.tableName, place: table.path })),
  };
}

export function compareJobs(comparison: Comparison): ComparedJob[] {
  const { before, after } = comparison;
  const deployed = [...before.jobs].map(([guard, record]): Deployed => {
    const entry = before.index?.jobs.find((job) => job.guard === guard);
    return { guard, name: entry?.proposal.name ?? guard, record, entry };
  });
  return pairUp(deployed, after.index.jobs, [
    // Two clusters may each have a deployment of one name.
    (old, { guard, proposal }) => old.guard === guard && old.record.deployment === proposal.record.deployment,
    (old, { proposal }) => old.record.deployment === proposal.record.deployment,
    (old, { guard }) => old.guard === guard,
    (old, { proposal }) =>
      (old.record.run === undefined) === (proposal.record.run === undefined) &&
      old.record.tables.some((a) => proposal.record.tables.some((b) => isSamePlace(a, b))),
  ]).map((pair) => (pair.after ? compared(comparison, pair.after, pair.before) : removed(pair.before!)));
}
