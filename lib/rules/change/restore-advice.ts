/** The `restore` lines that the fixes of the change rules print. */
import { type JobChange, repeatsDecision } from "../../formats/state/change";

export function restoreLine({ fingerprint }: { fingerprint: string }, from: string): string {
  return `restore: { for: "${fingerprint}", from: ${from} },`;
}

export const RESETS = '{ timestamp: "<ISO time>" }, "committed-offsets" or "startFrom"';

/** The end of a fix, after "Or". */
export function resetFix(change: JobChange): string {
  const used = repeatsDecision(change) ? " The restore that it has is already applied, so from must differ." : "";
  return `reset the job, which builds its state anew from ${RESETS}.${used}\n    ${restoreLine(change.after, '"startFrom"')}`;
}
