/**
 * What a stack remembers of its last deployment, for the change rules to compare with. Records are stored in Pulumi's
 * state, so a field is never renamed, removed or given another meaning.
 */
import type { Layout } from "./layout";
import type { Versions } from "../../model/versions/versions";

export const RECORD_FORMAT = 1;

export interface PathRecord {
  /** For messages. A secret in it is masked. */
  readonly path: string;
  /** A hash of the place that the path names; absent while the path is unknown. */
  readonly location?: string;
  /** A hash of the table's qualified name and of its `path` argument, in which every Output looks alike. */
  readonly spelling: string;
}

export interface TableRecord extends PathRecord {
  /** The table's name in SQL. */
  readonly tableName: string;
  /** The name of its platform's component. Absent for another stack's table, and in a record of release 0.1.0. */
  readonly platform?: string;
  readonly versions: Versions;
  readonly layout: Layout;
  /** The stored columns, in order. */
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  /** The reason that `recreated` gave. */
  readonly recreated?: string;
}

export interface SourceRecord {
  readonly tableName: string;
  /** Its topics, or its pattern. */
  readonly topics: readonly string[];
  readonly startFrom: string;
  /** A hash of its bootstrap servers, which may be a secret. Absent while they are unknown, and in release 0.1.0. */
  readonly brokers?: string;
}

/** A Hudi table that is read as a stream. */
export interface ReaderRecord {
  readonly tableName: string;
  /** A hash of its place, in which every Output looks alike. */
  readonly place: string;
  readonly startFrom: string;
}

export const KEEPER_KINDS = [
  "aggregate",
  "join",
  "rank",
  "over",
  "versions",
  "source",
  "sink",
  "index",
  "query",
] as const;

/** A part of a job whose state a TTL can clear. */
export interface Keeper {
  readonly kind: (typeof KEEPER_KINDS)[number];
  /** The first table that its rows come from, or the one that they go to. */
  readonly table: string;
  /** Where it does not have the job's. */
  readonly ttl?: number;
}

export interface StateRecord {
  /** That of its widest operator. */
  readonly parallelism: number;
  /** Absent for state that was begun elsewhere, or by release 0.1.0. */
  readonly maxParallelism?: number;
  /** In milliseconds. 0 is for ever. */
  readonly ttl: number;
  readonly keepers: readonly Keeper[];
}

export interface JobRecord {
  /** `<namespace>/<deployment name>`, which also names its state. */
  readonly deployment: string;
  readonly suspended: boolean;
  readonly fingerprint: string;
  /** A hash of the `restore` that it was deployed with. */
  readonly decision?: string;
  /** The hash that this decision had when it was first deployed, which its FlinkDeployment keeps. Absent in release 0.1.0. */
  readonly start?: string;
  /** Absent for a batch job, and in release 0.1.0. */
  readonly state?: StateRecord;
  readonly sources: readonly SourceRecord[];
  readonly tables: readonly TableRecord[];
  /** Absent where there are none. */
  readonly readers?: readonly ReaderRecord[];
  /** A batch job's: what tells one of its runs from another. */
  readonly run?: string;
}

/** An unknown path is taken to be where it was if the table names it as it did, so that an Output hides no change. */
export function isSamePlace(before: PathRecord, after: PathRecord): boolean {
  const known = before.location !== undefined && after.location !== undefined;
  return known ? before.location === after.location : before.spelling === after.spelling;
}
