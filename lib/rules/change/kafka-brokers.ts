import { type JobChange, keepsState } from "../../formats/state/change";
import type { Rule, Verdicts } from "../engine/rule";
import { list } from "../support/wording";
import { sourceChanges } from "./job-change";
import { resetFix } from "./restore-advice";

export const BROKER_CHECK =
  "As it restores, the job compares the ids of the Kafka cluster and of its topics with those in its state. If they are the same, it runs on. Otherwise it stops before it writes, and prints an acceptGaps line for the job.";

/** The job's own check of the cluster is what protects it, so this only says what to expect. */
function brokerChanges(change: JobChange): Verdicts {
  const moved = sourceChanges(change).filter(
    ([then, now]) => then.brokers && now.brokers && then.brokers !== now.brokers,
  );
  const names = list(moved.map(([, { tableName }]) => tableName));
  if (moved.length === 0 || !keepsState(change)) return false;
  return {
    message: `The brokers of ${names} change. ${BROKER_CHECK}`,
    fix: `None, if they lead to the same cluster. For another cluster, ${resetFix(change)}`,
  };
}

export const BROKER_CHANGE_RULES: readonly Rule[] = [
  {
    id: "change/kafka-brokers",
    level: "warn",
    summary:
      "A job that keeps its offsets keeps its brokers, or is known to reach the same cluster through the new ones.",
    reason:
      "Offsets mean nothing in another cluster. The preview cannot see where an address leads, so the job finds out as it starts, and stops if it is another cluster.",
    fix: "None for the same cluster. For another, reset the job with restore.",
    jobChange: brokerChanges,
  },
];
