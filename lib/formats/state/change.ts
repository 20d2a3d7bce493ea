/**
 * All that the change rules read of a table or a job. It is plain data, so that `diff` can run them on what a render
 * wrote. That file is a versioned format: a field is never renamed, removed or given another meaning.
 */
import type { Declared } from "../../model/arguments/declared";
import type { Policy } from "../../model/platform/policy";
import type { JobRecord, TableRecord } from "./records";

export interface TableProposal extends Declared<"HudiSinkTable"> {
  readonly policy: Policy;
  /** What a deployment would store. */
  readonly record: TableRecord;
  readonly ownVersions: boolean;
  readonly maintainedBy?: string;
  readonly retired: boolean;
  /** Whether it has one key column and several partition columns, a key that Hudi's releases encode differently. */
  readonly ambiguousKey: boolean;
  /** Whether its options say that the stored keys' encoding was looked at. */
  readonly keysChecked: boolean;
}

export const RESTORE_KINDS = ["last-savepoint", "savepoint", "timestamp", "committed-offsets", "startFrom"] as const;

export interface JobProposal extends Declared<"FlinkSqlJob"> {
  readonly policy: Policy;
  /** What a deployment would store. */
  readonly record: JobRecord;
  /** In the order of the record's. */
  readonly tables: readonly TableProposal[];
  /** Whether it has a `restore`, for whichever fingerprint. */
  readonly statesRestore: boolean;
  /** Where its `restore` starts it from, if that is for the job as it now is. */
  readonly from?: (typeof RESTORE_KINDS)[number];
  /** For a savepoint that is an Output: its decision as a record of release 0.1.0 has it. */
  readonly decisionByComponent?: string;
  /** Where it states one. */
  readonly maxParallelism?: number;
  readonly allowNonRestoredState: boolean;
  readonly existing: boolean;
  /** The sources that start at the latest offset, as findings name them. */
  readonly latestSources: readonly string[];
  /** The tables whose state index is not loaded from storage, likewise. */
  readonly unloadedIndexes: readonly string[];
  /** The SQL names of the sinks that hold a row twice if it is written twice. */
  readonly appended?: readonly string[];
  /** The SQL names of its tables that a batch job loads first. */
  readonly backfilled?: readonly string[];
}

/** A table beside the record of its last deployment. */
export interface TableChange {
  readonly before: TableRecord;
  readonly after: TableRecord;
  readonly table: TableProposal;
}

/** A job beside the record of its last deployment, or of the job that it takes over from. */
export interface JobChange {
  readonly before: JobRecord;
  readonly after: JobRecord;
  readonly job: JobProposal;
}

/** The option with which Hudi's own check of the key encoding is turned off. */
export const KEY_CHECK = "hoodie.write.complex.keygen.validation.enable";

/** Whether the job has a `restore` that its deployment already has. */
export function repeatsDecision({ before, after, job }: JobChange): boolean {
  const isSame = before.decision !== undefined && [after.decision, job.decisionByComponent].includes(before.decision);
  return isSame && before.deployment === after.deployment;
}

/** Whether this deployment leaves the job's state. A decision that is already deployed does not do so again. */
export function leavesState(change: JobChange): boolean {
  const { from } = change.job;
  return from !== undefined && from !== "last-savepoint" && !repeatsDecision(change);
}

/** Whether the job goes on from the state that `before` describes. One that moves takes it along in a savepoint. */
export function keepsState(change: JobChange): boolean {
  const { before, after, job } = change;
  if (before.run !== undefined) return false;
  return before.deployment === after.deployment ? !leavesState(change) : job.from === "savepoint";
}

/** Whether this deployment starts the job with no state at all. */
export function resets(change: JobChange): boolean {
  return leavesState(change) && change.job.from !== "savepoint";
}

/** The parts of a job's record that depend on its earlier deployments. */
export type Inherited = Pick<JobRecord, "start" | "state">;

export function inherited(job: JobProposal, before: JobRecord | undefined): Inherited {
  const { record, from } = job;
  const change = before && { before, after: record, job };
  const stays = change && before.deployment === record.deployment;
  const startsEmpty = stays ? resets(change) : from !== "savepoint" && from !== "last-savepoint";
  const kept = change && keepsState(change) ? before.state?.maxParallelism : undefined;
  return {
    start: change && repeatsDecision(change) ? (before.start ?? before.decision) : record.start,
    state:
      record.state && (startsEmpty ? record.state : { ...record.state, maxParallelism: job.maxParallelism ?? kept }),
  };
}
