/** The `restore` lines that the fixes of the change rules print. */
import { type JobChange, repeatsDecision } from "../../formats/state/change";

export function restoreLine({ fingerprint }: { fingerprint: string }, from: string): string {
  return `restore: { for: "${fingerprint}", from: ${from} },`;
}

export const RESETS = '{ timestamp: "<ISO time>" }, "committed-offsets" or "startFrom"';

/** The part of a fix that offers to drop the job's state. It starts in lower case, to follow "Or". */
export function resetFix(change: JobChange): string {
  const used = repeatsDecision(change)
    ? " The job's present restore was already deployed and is not applied twice, so restore.from must differ from it."
    : "";
  return `reset the job, which drops its state, by adding the line below. restore.from says where Kafka is then read from: ${RESETS}.${used}\n    ${restoreLine(change.after, '"startFrom"')}`;
}
