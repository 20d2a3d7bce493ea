import { storedColumns } from "../tables/columns";
import { type Facts, rawSizeOf } from "../tables/facts";
import { HUDI } from "./keys";
import { type HudiTable, partitionColumnsOf } from "./table";
import { read } from "../options/options";
import { bucketCount } from "./sizing";
import { DAY, HOUR } from "../options/units";

/** The time that one partition spans, finest first. */
export const GRAINS = { hour: HOUR, day: DAY, month: 30 * DAY, year: 365 * DAY } as const;

export type Grain = keyof typeof GRAINS;

/** What a word of a column's name, in snake or camel case, says of its values. */
const NAMED: readonly [Grain, RegExp][] = [
  ["hour", /^(hour|hr|hh|yyyymmddhh)$/],
  ["day", /^(day|date|dt|ds|dd|ymd|yyyymmdd)$/],
  ["month", /^(month|ym|yyyymm)$/],
  ["year", /^(year|yyyy)$/],
];

const IDENTIFYING = /^(id|code|type)$/;

export function wordsOf(name: string): string[] {
  return name.split(/_|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
}

export function columnGrain(table: HudiTable, name: string): Grain | "none" | undefined {
  const type = storedColumns(table.columns).find((column) => column.name === name)?.type.name ?? "";
  if (type === "DATE" || type.startsWith("TIMESTAMP")) {
    // The catalogue has no default for it: Hudi picks one by the column's type.
    const format = read(table.options, HUDI.partitionFormat) ?? (type === "DATE" ? "yyyyMMdd" : "yyyyMMddHH");
    return /H/.test(format) ? "hour" : /d/.test(format) ? "day" : /M/.test(format) ? "month" : "year";
  }
  const words = wordsOf(name);
  const named = NAMED.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
  return named ?? (IDENTIFYING.test(words.at(-1)!) ? "none" : undefined);
}

/** The stated grain, else the finest that the partition columns' types and names show. Undefined if they do not. */
export function grainOf(table: HudiTable): Grain | "none" | undefined {
  const grains = partitionColumnsOf(table).map((name) => columnGrain(table, name));
  if (grains.length === 0) return "none";
  const finest = (Object.keys(GRAINS) as Grain[]).find((grain) => grains.includes(grain));
  return table.facts.partitionGrain ?? finest ?? (grains.includes(undefined) ? undefined : "none");
}

/** Whether one partition holds all the rows of its time, which a second column such as a region would divide. */
export function isPartitionedByTimeAlone(table: HudiTable): boolean {
  const columns = partitionColumnsOf(table);
  return columns.length === 1 || columns.every((name) => (columnGrain(table, name) ?? "none") !== "none");
}

/** How many buckets get writes at once, if the table is partitioned by this grain. */
export interface Spread {
  readonly grain: Grain;
  readonly partitions: number;
  /** Of each partition. */
  readonly buckets: number;
  readonly total: number;
}

export function spreadOf(grain: Grain, partitionRows: number, updateWindow: number, facts: Facts): Spread {
  const partitions = Math.ceil(updateWindow / GRAINS[grain]);
  const buckets = bucketCount(rawSizeOf(partitionRows, facts), true);
  return { grain, partitions, buckets, total: partitions * buckets };
}

/** The grain that writes the fewest buckets over the update window; the finer of two that tie. */
export function bestSpread(rowsPerDay: number, updateWindow: number, facts: Facts, current: Spread): Spread {
  return (["day", "month", "year"] as const)
    .filter((grain) => grain !== current.grain)
    .map((grain) => spreadOf(grain, (rowsPerDay * GRAINS[grain]) / DAY, updateWindow, facts))
    .reduce((best, each) => (each.total < best.total ? each : best), current);
}
