/**
 * A table's guards are named after the table. Two platforms may each have a table of that name, and their order in the
 * program then decides which gets which guard. So a guard may hold the record of the other table.
 */
import type { JobRecord, TableRecord } from "../../formats/state/records";

/** Whether a second table has this name, which shows in a guard named `<name>@<platform>`. */
export function isContested(guard: string, all: readonly string[]): boolean {
  return all.some((other) => other.startsWith(`${guard}@`));
}

/**
 * Whether a stored record is of the other table with this name.
 * @param contested The answer for a record that names no platform.
 */
export function isOfNamesake(before: TableRecord, now: TableRecord, contested: boolean): boolean {
  if (now.location !== undefined && now.location === before.location) return false;
  return before.platform === undefined || now.platform === undefined ? contested : before.platform !== now.platform;
}

/** Those of a guard's writers that wrote this table. */
export function ownWriters(before: readonly JobRecord[], now: TableRecord, contested: boolean): JobRecord[] {
  return before.filter(({ tables }) => !tables.some((table) => isOfNamesake(table, now, contested)));
}

/** Picks, among manifests or scripts with the same name on several clusters, the one that writes this job's tables. */
export function ownAmong<T>(namesakes: readonly T[], { tables }: JobRecord): T | undefined {
  const writes = (each: T): boolean => tables.every(({ path }) => JSON.stringify(each).includes(`'${path}'`));
  return namesakes.find(writes) ?? namesakes[0];
}
