import { type JobChange, keepsState } from "../../formats/state/change";
import { FLINK_DEFAULT } from "../../model/workloads/max-parallelism";
import type { Rule, Verdicts } from "../engine/rule";
import { resetFix } from "./restore-advice";

const LOOK_IT_UP =
  "Flink's REST API (/jobs/<id>) shows the real maxParallelism. If that is high enough, set maxParallelism to it, and waive this rule for one deployment.";

/** Release 0.1.0 did not record the parallelism. The job may already run at this one, so this only warns. */
function unrecordedFault(change: JobChange, parallelism: number): Verdicts {
  return (
    parallelism > FLINK_DEFAULT && {
      level: "warn",
      message: `If this deployment raises the parallelism to ${parallelism}, Flink may not restore the job: a job that first ran at a parallelism of 85 or less has a max parallelism of ${FLINK_DEFAULT}.`,
      fix: `None, if the job already runs at ${parallelism}. Otherwise keep the parallelism at ${FLINK_DEFAULT} or less, or ${resetFix(change)}`,
    }
  );
}

function maxParallelismFaults(change: JobChange): Verdicts {
  const { before, after, job } = change;
  if (!after.state || !keepsState(change)) return false;
  const [known, stated, { parallelism }] = [before.state?.maxParallelism, job.maxParallelism, after.state];
  const limit = known ?? FLINK_DEFAULT;
  const written =
    known === undefined
      ? `The max parallelism of the job's state is not on record, and Flink's default is ${limit}`
      : `The job's state has a max parallelism of ${limit}`;
  const ways = (keep: string): string =>
    `${keep} Or ${resetFix(change)}${known === undefined ? `\n  ${LOOK_IT_UP}` : ""}`;

  if (stated !== undefined) {
    // maxParallelism is a part of the fingerprint, so with the same fingerprint it has not changed.
    const isNew = before.fingerprint !== after.fingerprint;
    return (
      isNew &&
      stated !== limit && {
        message: `${written}. Flink cannot restore it with a maxParallelism of ${stated}.`,
        fix: ways("Leave maxParallelism out, so that the job keeps that of its state."),
      }
    );
  }
  if (!before.state) return unrecordedFault(change, parallelism);
  return (
    parallelism > Math.max(limit, known === undefined ? before.state.parallelism : 0) && {
      message: `${written}. Flink cannot restore it at a parallelism of ${parallelism}.`,
      fix: ways(`Keep the parallelism, and each table's task counts, at ${limit} or less.`),
    }
  );
}

export const MAX_PARALLELISM_CHANGE_RULES: readonly Rule[] = [
  {
    id: "change/max-parallelism",
    level: "error",
    summary: "A restored job keeps the max parallelism of its state, and stays within it.",
    reason:
      "Flink splits state into a fixed number of key groups when a job first starts. With more subtasks than that, or another number, it cannot restore the savepoint.",
    fix: "Stay within the max parallelism, or drop the state with `restore`.",
    jobChange: maxParallelismFaults,
  },
];
