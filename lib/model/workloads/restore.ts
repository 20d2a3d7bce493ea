import * as z from "zod";
import { isPlainObject } from "../../util/plain";
import { choose, instant, matching, object, storageUri } from "../arguments/schema";

const byName = z.enum(["last-savepoint", "committed-offsets", "startFrom"]);
const bySavepoint = object({ savepoint: storageUri });
const byTimestamp = object({ timestamp: instant });

export type RestorePoint = z.infer<typeof byName | typeof bySavepoint | typeof byTimestamp>;

export const restoreSchema = object({
  for: matching(/^[0-9a-f]{12}$/, "the job's fingerprint: the 12 hex digits in the error that asked for restore"),
  from: choose<RestorePoint>((input) => {
    if (!isPlainObject(input)) return byName;
    return "savepoint" in input ? bySavepoint : byTimestamp;
  }),
  allowNonRestoredState: z.boolean().default(false),
  drop: z.array(z.string().min(1)).min(1).optional(),
}).refine(({ from, drop }) => !drop || from === "last-savepoint" || (typeof from === "object" && "savepoint" in from), {
  path: ["drop"],
  error: 'applies only to state that is restored. Remove it, or set from to "last-savepoint"',
});

export type Restore = z.infer<typeof restoreSchema>;

export function namedSavepoint(restore: Restore | undefined): string | undefined {
  return typeof restore?.from === "object" && "savepoint" in restore.from ? restore.from.savepoint : undefined;
}

/** Whether the job gives up its current state, to start from a named savepoint or from no state. */
export function startsAnew(restore: Restore | undefined): boolean {
  return restore !== undefined && restore.from !== "last-savepoint";
}
