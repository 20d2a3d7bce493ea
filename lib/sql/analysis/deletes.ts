/** Why an INSERT would send deletes to a table that takes upserts. */
import type { Job } from "../../model/workloads/job";
import { stepsOf } from "./copies";
import type { AnalysedInsert, TableRead } from "./results";
import { covers, type Joining, updatesOf } from "./rows";

export type Deletes =
  /** The join retracts a row, and sends it again with the other side's new values. */
  { readonly by: "join"; readonly at: number } | { readonly by: "source"; readonly read: TableRead };

/**
 * Whether a join emits a delete and an insert for an update. Flink keeps it an update only in an inner join on both
 * sides' keys, into a table that has that key too.
 */
function takesRowsBack({ method, type, left, right }: Joining, keepsKey: boolean): boolean {
  if (method !== "regular") return false;
  if (type === "left" || type === "right" || type === "full") return true;
  const sides = [left, right];
  const upserts = keepsKey && sides.every(({ joined, rows }) => covers(joined, rows.keys));
  return !upserts && sides.some(({ rows }) => updatesOf(rows));
}

/** Undefined where none is known of. `key` is the table's. */
export function deletesOf(job: Job, insert: AnalysedInsert, key: readonly string[]): Deletes | undefined {
  if (!insert.updates) return undefined;
  const keepsKey = insert.uniqueKeys.some((unique) => unique.every((name) => key.includes(name)));
  const join = stepsOf(job, insert).find((step) => step.kind === "join" && takesRowsBack(step, keepsKey));
  if (join) return { by: "join", at: join.at };
  const read = insert.reads.find(({ access, updates }) => access === "scan" && updates);
  return read && { by: "source", read };
}
