/** A proposal beside the record of the last deployment, and what that means for a job's state. */
import { compareOperators, type Judged } from "./outcomes";
import type { JobProposal, TableProposal } from "./proposal";
import type { JobRecord, TableRecord } from "./records";

export type { JobProposal, TableProposal };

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

/** Whether the job's `restore` was applied by an earlier deployment already. */
export function repeatsDecision({ before, after, job }: JobChange): boolean {
  const isSame = before.decision !== undefined && [after.decision, job.decisionByComponent].includes(before.decision);
  return isSame && before.deployment === after.deployment;
}

/** Whether this deployment gives up the job's current state. A `restore` does that only once. */
export function leavesState(change: JobChange): boolean {
  const { from } = change.job;
  return from !== undefined && from !== "last-savepoint" && !repeatsDecision(change);
}

/**
 * Whether the job goes on from the state that `before` describes. A job that moves does so only through a named
 * savepoint.
 */
export function keepsState(change: JobChange): boolean {
  const { before, after, job } = change;
  if (before.run !== undefined) return false;
  return before.deployment === after.deployment ? !leavesState(change) : job.from === "savepoint";
}

/** Whether the job's Flink cannot restore what the earlier one has saved. */
export function changesStateFormat({ before, after }: JobChange): boolean {
  return after.state !== undefined && before.state?.format !== after.state.format;
}

/** Whether this deployment starts the job with no state at all. */
export function resets(change: JobChange): boolean {
  return leavesState(change) && change.job.from !== "savepoint";
}

/** What becomes of the state of each operator, in a job that goes on from the state that `before` describes. */
export function stateOutcomes(change: JobChange): Judged[] {
  const { before, after, job } = change;
  if (!after.operators || !job.operators) return [];
  const isSame = before.fingerprint === after.fingerprint || undoesEdit(change);
  const drop = repeatsDecision(change) ? [] : (job.drop ?? []);
  return compareOperators(isSame ? after.operators : before.operators, after.operators, job.operators, {
    drop,
    flinksOwnPlan: before.state?.maxParallelism === undefined,
  });
}

/** The planner's outcomes where it was asked, with what the analysis adds to those on which the two agree. */
export function exactOutcomes({ planned, drop = [] }: JobProposal, own: Judged[]): Judged[] {
  return (
    planned?.map((exact) => {
      const found = own.find(({ operator }) => operator === exact.operator);
      const agrees = found?.outcome === exact.outcome && !found.unsure;
      return agrees ? found : { ...exact, line: found?.line, emptied: drop.includes(exact.operator) };
    }) ?? own
  );
}

/** Whether the job goes back to the SQL that its state still is of, since it refused to start with an edit. */
export function undoesEdit({ before, after }: JobChange): boolean {
  return before.undo === after.fingerprint;
}

function undoOf(change: JobChange): string | undefined {
  const { before, after, job } = change;
  if (before.fingerprint === after.fingerprint) return job.drop ? undefined : before.undo;
  const tries = job.from === "last-savepoint" && !job.drop && !job.allowNonRestoredState && !before.brief;
  const fails = tries && stateOutcomes(change).some(({ outcome, unsure }) => outcome === "incompatible" && !unsure);
  return fails ? before.fingerprint : undefined;
}

/** The parts of a job's record that depend on its earlier deployments. */
export type Inherited = Pick<JobRecord, "start" | "state" | "undo" | "operators">;

export function inherited(job: JobProposal, before: JobRecord | undefined): Inherited {
  const { record, from } = job;
  const change = before && { before, after: record, job };
  const stays = change && before.deployment === record.deployment;
  const startsEmpty = stays ? resets(change) : from !== "savepoint" && from !== "last-savepoint";
  const kept = change && keepsState(change) ? before.state?.maxParallelism : undefined;
  const goesOn = change && stays && keepsState(change);
  return {
    undo: goesOn ? undoOf(change) : undefined,
    // A suspended job saves no state, so its state still has no names.
    ...(goesOn && record.suspended && !before.operators && !before.brief && { operators: undefined }),
    start: change && repeatsDecision(change) ? (before.start ?? before.decision) : record.start,
    state:
      record.state && (startsEmpty ? record.state : { ...record.state, maxParallelism: job.maxParallelism ?? kept }),
  };
}
