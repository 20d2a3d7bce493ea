/**
 * `expireAfter`, `purgeWithin` and clustering. They travel as options of the table, which Hudi ignores, and so reach its
 * writer, its contract and its CronJob with the rest. Durations are in milliseconds.
 */
import { BOOLEAN, INTEGER, key, NAMES, type Options, read } from "../options/options";
import { hudiOption } from "../versions/engine-keys";
import { HUDI } from "./keys";
import { columnGrain, type Grain } from "./partition-grain";
import { type HudiTable, indexTypeOf, partitionColumnsOf } from "./table";

export const UPKEEP = {
  expireAfter: key(INTEGER, "flink-hudi.expire-after"),
  /** For each partition column, its grain or "none". */
  expireBy: key(NAMES, "flink-hudi.expire-by"),
  purgeWithin: key(INTEGER, "flink-hudi.purge-within"),
  /** How long a replaced file is kept for readers. */
  purgeHistory: key(INTEGER, "flink-hudi.purge-history"),
  /** With no commit for this long the writer has stopped, and the CronJob plans a compaction itself. */
  purgeUnplanned: key(INTEGER, "flink-hudi.purge-unplanned"),
  clustering: key(BOOLEAN, "flink-hudi.clustering"),
} as const;

const KEYS: readonly string[] = Object.values(UPKEEP).map(({ spellings }) => spellings[0]);

export function isUpkeepKey(name: string): boolean {
  return KEYS.includes(name);
}

export function expireAfterOf({ options }: { readonly options: Options }): number | undefined {
  return read(options, UPKEEP.expireAfter);
}

export function purgeWithinOf({ options }: { readonly options: Options }): number | undefined {
  return read(options, UPKEEP.purgeWithin);
}

/** What each partition column says of the date. A lone column whose name says nothing is left to its values. */
export function dateGrainsOf(table: HudiTable): (Grain | "none")[] {
  const grains = partitionColumnsOf(table).map((name) => columnGrain(table, name));
  return grains.length === 1
    ? [table.facts.partitionGrain ?? grains[0] ?? "day"]
    : grains.map((grain) => grain ?? "none");
}

/** As `2024-01-31`, in UTC. */
export function firstDateKept(expireAfter: number, now: number): string {
  return new Date(Math.max(now - expireAfter, Date.UTC(1900, 0))).toISOString().slice(0, 10);
}

/** Whether its CronJob merges its small files. A writer that clusters by itself is left to do so. */
export function isClustered(table: HudiTable): boolean {
  const { options } = table;
  return (
    hudiOption(table, HUDI.operation) === "insert" &&
    read(options, UPKEEP.clustering) !== false &&
    indexTypeOf(table) !== "BUCKET" &&
    ![HUDI.schedulesClustering, HUDI.executesClustering, HUDI.mergesInserts].some((each) => read(options, each))
  );
}
