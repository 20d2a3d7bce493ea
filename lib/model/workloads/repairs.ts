/** Backfills and erasures. A batch job reads the rows of each, and the table's own job writes them. */
import * as z from "zod";
import { shortHash } from "../../util/hash";
import { choose, identifier, matching, object, text } from "../arguments/schema";

const id = matching(/^[A-Za-z0-9][\w.-]{0,63}$/, "up to 64 letters, digits, dots, dashes and underscores");

/** A component and a contract both have the name that the SQL uses. */
const tableName = z
  .unknown()
  .transform((table) => (typeof table === "object" && table && "tableName" in table ? table.tableName : table))
  .pipe(choose(() => identifier));

export const backfills = z.array(object({ id, sql: text })).default([]);
export const erasures = z.array(object({ id, table: tableName, where: text })).default([]);

export interface RepairName {
  readonly kind: "backfill" | "erasure";
  readonly id: string;
  /** Its name in SQL. */
  readonly table: string;
}

/** Names its folder in the table, by which it runs only once. */
export function noteNameOf({ kind, id: own }: RepairName): string {
  return `${kind}-${own}`;
}

/** A FlinkDeployment's name has up to 45 characters. */
export function helperName(objectName: string, purpose: string, ...parts: readonly string[]): string {
  const hash = shortHash([objectName, ...parts].join(" "), 6);
  return `${objectName.slice(0, 37 - purpose.length).replace(/-+$/, "")}-${purpose}-${hash}`;
}

/** The settings of a streaming job that would be wrong for a batch job that works beside it. */
export const STREAMING_SETTING =
  /^(execution\.(checkpointing|savepoint|state-recovery|runtime-mode)|state\.(checkpoints?|savepoints)\.|high-availability|restart-strategy|pipeline\.(name|max-parallelism)|table\.exec\.mini-batch\.|jobmanager\.(scheduler|execution)|scheduler-mode|job\.autoscaler\.|kubernetes\.operator\.)/;

/** Keeps a batch job to the TaskManagers that its parallelism needs. Flink would start more for each input. */
export function slotLimit(parallelism: number, slots: number): Record<string, string> {
  return { "slotmanager.number-of-slots.max": String(Math.ceil(parallelism / slots) * slots) };
}
