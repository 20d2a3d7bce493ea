/**
 * The ledger is a ConfigMap in which each stack enters its claims: the tables that it writes or maintains, and the names
 * of its workloads. Stacks of all releases read each other's entries, so keys and values never change their form.
 */
import { type HudiTable, tableLocation } from "../../model/hudi/table";
import type { CronJob } from "../../model/workloads/cron-job";
import type { Job } from "../../model/workloads/job";
import { shortHash } from "../../util/hash";
import { AS_STORED, type Layout } from "./layout";

export type Ledger = Readonly<Record<string, string>>;

export interface LedgerEntry {
  readonly key: string;
  /** A hash of what all the stacks that share the claim must agree on. Absent when only one stack can have it. */
  readonly terms?: string;
}

const SHARED = "shared ";

export function tableKey(role: "writer" | "maintainer", table: HudiTable): string {
  return `${role}.${shortHash(tableLocation(table), 20)}`;
}

export function nameKey({ kind, namespace, objectName }: Job | CronJob): string {
  return `${kind === "FlinkSqlJob" ? "job" : "cronjob"}.${namespace}.${objectName}`;
}

/** In the order in which they are hashed. */
const AGREED = [
  "tableType",
  "key",
  "precombineField",
  "payload",
  "partitioning",
  "indexType",
  "buckets",
  "hashFields",
  "keyGenerator",
  "newKeyEncoding",
  "hiveStylePaths",
  "urlEncodedPaths",
  "partitionFormat",
  "changelog",
  "metadataTable",
] as const;

/** The terms on which several stacks write one table. */
export function sharingTerms(
  hudi: string,
  concurrencyMode: string | undefined,
  lock: string,
  settings: Layout & { readonly metadataTable: string },
): string {
  // Both writers take such a setting from the stored table, or their runner refuses it.
  const values = AGREED.map((name) => (settings[name] === AS_STORED ? "false" : settings[name]));
  return shortHash(JSON.stringify([hudi, concurrencyMode, lock, values]), 12);
}

/** Whether the ledger has this claim as a shared one, on the same terms. */
export function isSharedOn({ key, terms }: LedgerEntry, ledger: Ledger): boolean {
  return terms !== undefined && ledger[key] === SHARED + terms;
}

/** Stacks that share a claim write the same value, which Kubernetes lets them own together, and each adds its name. */
export function entriesOf(claims: readonly LedgerEntry[], stack: string): Ledger {
  const entries = claims.flatMap(({ key, terms }): [string, string][] =>
    terms === undefined
      ? [[key, stack]]
      : [
          [key, SHARED + terms],
          [`${key}.${shortHash(stack, 12)}`, stack],
        ],
  );
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function holdersOf(key: string, ledger: Ledger): [key: string, stack: string][] {
  const value = ledger[key];
  if (value === undefined) return [];
  return value.startsWith(SHARED)
    ? Object.entries(ledger).filter(([each]) => each.startsWith(`${key}.`))
    : [[key, value]];
}
