import { activeRestore } from "../../model/workloads/job";
import type { Rule } from "../engine/rule";
import { bothStream } from "./job-change";
import { RESETS, restoreLine } from "./restore-advice";

function decide(job: { fingerprint: string }, stated: boolean): string {
  return `${stated ? "Replace it with this line" : "Add this line to the job"}, to restore from its last savepoint. If that does not fit, the job fails at start and the savepoint is kept:\n    ${restoreLine(job, '"last-savepoint"')}\n  Or set restore.from to { savepoint: "<uri>" } for another savepoint, or to ${RESETS} to drop the state and read Kafka from there.`;
}

export const STATE_COMPATIBILITY_RULES: readonly Rule[] = [
  {
    id: "change/state-compatibility",
    level: "error",
    summary: "After an edit of the SQL, a schema or a planner setting, `restore` says what happens to the state.",
    reason:
      "Flink finds an operator's state by its place in the query plan. After such an edit the job may fail at start, or give one operator another's state.",
    fix: "Add the `restore` line that the finding prints, to try the last savepoint, start from another, or drop the state.",
    job(job) {
      if (activeRestore(job)) return false;
      if (job.restore) {
        const message = `restore.for is ${job.restore.for}, but the fingerprint of the job's SQL and schemas is now ${job.fingerprint}. A restore line covers only the edit that it was printed for.`;
        return { message, fix: decide(job, true) };
      }
      return (
        job.existing && {
          message: "With existing: true the job takes over a FlinkDeployment whose savepoint may not fit this SQL.",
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
          "The job's SQL, its tables' schemas or its planner settings changed, so its savepoint may not fit. Flink would then fail at start, or mix up its operators' state.",
        fix: decide(after, false),
      },
  },
];
