import { type JobChange, keepsState } from "../../formats/state/change";
import type { Rule, Verdicts } from "../engine/rule";
import { list } from "../support/wording";
import { sourceChanges } from "./job-change";
import { resetFix } from "./restore-advice";

export const BROKER_CHECK =
  "As it restores, the job compares the ids of the Kafka cluster and of its topics with those in its state. If they are the same, it runs on. Otherwise it stops before it writes, and its error gives the acceptGaps argument that lets it go on.";

/** Only a warning: the job itself checks, as it starts, that it has reached the same cluster. */
function brokerChanges(change: JobChange): Verdicts {
  const moved = sourceChanges(change).filter(
    ([then, now]) => then.brokers && now.brokers && then.brokers !== now.brokers,
  );
  const names = list(moved.map(([, { tableName }]) => tableName));
  if (moved.length === 0 || !keepsState(change)) return false;
  return {
    message: `The brokers of ${names} change. ${BROKER_CHECK}`,
    fix: `None, if the new addresses lead to the same cluster. For another cluster, ${resetFix(change)}`,
  };
}

export const BROKER_CHANGE_RULES: readonly Rule[] = [
  {
    id: "change/kafka-brokers",
    level: "warn",
    summary: "A job that resumes its offsets keeps its bootstrap servers.",
    reason:
      "Offsets mean nothing in another cluster. The preview cannot see where an address leads, so the job checks as it starts, and stops if the cluster differs.",
    fix: "None for the same cluster. For another, drop the state with `restore`.",
    jobChange: brokerChanges,
  },
];
