/** How much a table's compaction plan can hold, by what is declared of the table. */
import { eventualRows, type Facts, rawSizeOf } from "../tables/facts";
import { GIB, MINUTE } from "../options/units";
import { GRAINS, grainOf, isPartitionedByTimeAlone } from "./partition-grain";
import { BUCKET_SIZE } from "./sizing";
import { bucketsOf, type HudiTable, needsCompaction, partitionColumnsOf } from "./table";

/** What one core compacts in a minute, whichever is reached first. A local disk gives three times the rows. */
const A_MINUTE = { rows: 1_000_000, bytes: GIB };

function timeFor(rows: number, facts: Facts): number {
  return Math.max(rows / A_MINUTE.rows, rawSizeOf(rows, facts) / A_MINUTE.bytes) * MINUTE;
}

function updatedPartitions(table: HudiTable): number {
  const [grain, window] = [grainOf(table), table.updateWindow];
  if (partitionColumnsOf(table).length === 0) return 1;
  const isBounded = grain !== undefined && grain !== "none" && window !== undefined && isPartitionedByTimeAlone(table);
  return isBounded ? Math.ceil(window / GRAINS[grain]) + 1 : Infinity;
}

/** The most milliseconds that one core needs for a plan. Infinity where nothing bounds it. */
export function compactionTime(table: HudiTable): number {
  if (!needsCompaction(table)) return 0;
  const { facts } = table;
  const whole = facts.rows === undefined ? Infinity : timeFor(eventualRows(facts), facts);
  const fullBuckets = (((bucketsOf(table) ?? Infinity) * BUCKET_SIZE) / A_MINUTE.bytes) * MINUTE;
  const partition = facts.largestPartitionRows ? timeFor(facts.largestPartitionRows, facts) : fullBuckets;
  return Math.min(whole, updatedPartitions(table) * partition);
}
