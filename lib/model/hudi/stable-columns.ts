/** Which partition columns can change between the versions of a row. */
import { type HudiTable, keyOf, partitionColumnsOf } from "./table";
import { wordsOf } from "./partition-grain";

const CREATION = /^(create|created|creation|insert|inserted|ctime|cdate|create(d?)(at|on|date|day|time))$/;
const TIME =
  /^(at|on|gmt|utc|ts|time|timestamp|datetime|hour|hr|day|date|dt|ds|week|month|ym|ymd|quarter|year|y{4}mm(dd)?)$/;

/** `created_day`, `gmt_create` and `orderCreatedAt` are. `created_by` is not. */
function namesCreationTime(name: string): boolean {
  const words = wordsOf(name);
  const at = words.findIndex((word) => CREATION.test(word));
  return at >= 0 && words.slice(at + 1).every((word) => TIME.test(word));
}

/**
 * The partition columns that may change: all but key columns, those named like a creation date, and `stableColumns`.
 */
export function changingPartitionsOf(table: HudiTable): string[] {
  const stable = [...keyOf(table), ...(table.facts.stableColumns ?? [])];
  return partitionColumnsOf(table).filter((name) => !stable.includes(name) && !namesCreationTime(name));
}
