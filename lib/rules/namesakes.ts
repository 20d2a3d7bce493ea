/**
 * A table's guards are named after the table. Two platforms may each have a table of that name, and their order in the
 * program then decides which gets which guard. So a guard may hold the record of the other table.
 */
import type { JobRecord, TableRecord } from "../model/records";

/** @param declared The locations of the program's tables, for a record that names no platform. */
export function isOfNamesake(
  before: TableRecord,
  now: TableRecord,
  declared: ReadonlySet<string | undefined>,
): boolean {
  if (now.location !== undefined && now.location === before.location) return false;
  if (before.platform !== undefined && now.platform !== undefined) return before.platform !== now.platform;
  return before.location !== undefined && declared.has(before.location);
}

/** Those of a guard's writers that wrote this table. */
export function ownWriters(
  before: readonly JobRecord[],
  now: TableRecord,
  declared: ReadonlySet<string | undefined>,
): JobRecord[] {
  return before.filter(({ tables }) => !tables.some((table) => isOfNamesake(table, now, declared)));
}

/** Of the manifests or scripts that go by one name on several clusters: the one that writes this job's tables. */
export function ownAmong<T>(namesakes: readonly T[], { tables }: JobRecord): T | undefined {
  const writes = (each: T): boolean => tables.every(({ path }) => JSON.stringify(each).includes(`'${path}'`));
  return namesakes.find(writes) ?? namesakes[0];
}
