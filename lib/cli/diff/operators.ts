/** What a change does to the state of each of a job's operators. */
import {
  exactOutcomes,
  type JobChange,
  type JobProposal,
  keepsState,
  resets,
  stateOutcomes,
} from "../../formats/state/change";
import type { Judged, StateOutcome } from "../../formats/state/outcomes";
import type { JobRecord } from "../../formats/state/records";
import type { Ground } from "./comparison";

export function allOf({ operators }: JobRecord, outcome: StateOutcome["outcome"], reason = ""): StateOutcome[] {
  return (operators?.list ?? []).flatMap(({ name, unlikely }) => (unlikely ? [] : { operator: name, outcome, reason }));
}

/** @param change Absent for a job that is added. */
export function outcomesOf({ record, drop, from }: JobProposal, change: JobChange | undefined): Judged[] {
  if (!change) return allOf(record, "new");
  if (resets(change)) return allOf(record, "dropped", "The job is reset.");
  const isSame = change.before.fingerprint === record.fingerprint && !drop;
  if (keepsState(change) || from === "savepoint")
    return isSame ? allOf(record, "kept") : exactOutcomes(change.job, stateOutcomes(change));
  return allOf(record, "new");
}

export function outcomeGrounds(state: readonly Judged[]): Ground[] {
  const emptied = state.filter(({ emptied }) => emptied).map(({ operator }) => operator);
  return [
    state.some(({ outcome }) => outcome === "incompatible") && ["state-at-risk", "Its savepoint may not fit the edit."],
    emptied.length > 0 && ["state-at-risk", `It empties the state of ${emptied.join(", ")}.`],
  ];
}
