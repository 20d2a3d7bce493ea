import { activeRestore } from "../../model/workloads/job";
import type { Rule } from "../engine/rule";
import { bothStream } from "./job-change";
import { RESETS, restoreLine } from "./restore-advice";

function decide(job: { fingerprint: string }, stated: boolean): string {
  return `${stated ? "Replace it with this line" : "Add this line to the job"}, to try its savepoint:\n    ${restoreLine(job, '"last-savepoint"')}\n  Or set from to { savepoint: "<uri>" } for another one, or to ${RESETS} to drop the state.`;
}

export const STATE_COMPATIBILITY_RULES: readonly Rule[] = [
  {
    id: "change/state-compatibility",
    level: "error",
    summary: "An edit that the savepoint may not fit states what happens to the state.",
    reason:
      "Flink finds an operator's state by its place in the plan. After an edit of the SQL, a schema or a planner setting, the job may fail at start, or give one operator another's state.",
    fix: "Add the restore line that the finding prints, to try the savepoint, start from another one, or drop the state.",
    job(job) {
      if (activeRestore(job)) return false;
      if (job.restore) {
        const message = `restore is for ${job.restore.for}, and the job's SQL and schemas are now ${job.fingerprint}. A decision covers no later edit.`;
        return { message, fix: decide(job, true) };
      }
      return (
        job.existing && {
          message: "The job takes over a deployment whose savepoint may not fit this SQL.",
          fix: decide(job, false),
        }
      );
    },
    jobChange: ({ before, after, job }) =>
      bothStream({ before, after, job }) &&
      before.deployment === after.deployment &&
      before.fingerprint !== after.fingerprint &&
      !job.statesRestore && {
        message:
          "The job's SQL, its tables' schemas or its plan settings changed, so its savepoint may not fit. Flink would then fail at start, or mix up its operators' state.",
        fix: decide(after, false),
      },
  },
];
