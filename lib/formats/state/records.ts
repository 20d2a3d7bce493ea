/**
 * A record is what a guard remembers of the last deployment, for the change rules to compare with. Records are stored in
 * Pulumi's state, so a field is never renamed, removed or given another meaning. Each schema is also the record's type.
 */
import * as z from "zod";
import { versions } from "../../model/platform/platform";
import { storedLayout } from "./layout";
import { operatorsRecord } from "./operators";

export const RECORD_FORMAT = 1;

const text = z.string();

const pathRecord = z.object({
  /** For messages. A secret in it is masked. */
  path: text,
  /** A hash of the place that the path names. Absent while the path is unknown. */
  location: text.optional(),
  /** A hash of the table's qualified name and its `path` argument. Any Output in that hashes alike, known or not. */
  spelling: text,
});
export type PathRecord = z.infer<typeof pathRecord>;

export const tableRecordSchema = pathRecord.extend({
  /** The table's name in SQL. */
  tableName: text,
  /** The name of its platform's component. Absent for another stack's table, and in a record of release 0.1.0. */
  platform: text.optional(),
  versions,
  /** Present where it is older than the one that its Hudi writes. */
  tableVersion: z.int().optional(),
  /** Read it with `layoutIn`. */
  layout: storedLayout,
  /** The stored columns, in order. */
  columns: z.array(z.object({ name: text, type: text })).readonly(),
  /** Set where they are matched by name, so that the files may have more columns, and in another order. */
  byName: z.boolean().optional(),
  /** In milliseconds. */
  expireAfter: z.number().optional(),
  /** The reason that `recreated` gave. */
  recreated: text.optional(),
});
export type TableRecord = z.infer<typeof tableRecordSchema>;

const sourceRecord = z.object({
  tableName: text,
  /** Its topics, or its pattern. */
  topics: z.array(text).readonly(),
  startFrom: text,
  /** A hash of its bootstrap servers, which may be a secret. Absent while they are unknown, and in release 0.1.0. */
  brokers: text.optional(),
});
export type SourceRecord = z.infer<typeof sourceRecord>;

/** A Hudi table that is read as a stream. */
const readerRecord = z.object({
  tableName: text,
  /** A hash of its path. Any Output in that hashes alike, known or not. */
  place: text,
  startFrom: text,
});
export type ReaderRecord = z.infer<typeof readerRecord>;

/** A part of a job that keeps state which a TTL can clear. */
const keeper = z.object({
  kind: z.enum(["aggregate", "join", "rank", "over", "versions", "source", "sink", "index", "query"]),
  /** The first table that its rows come from, or the one that they go to. */
  table: text,
  /** Present where it differs from the job's. */
  ttl: z.number().optional(),
});
export type Keeper = z.infer<typeof keeper>;

const stateRecord = z.object({
  /** The highest parallelism of any of the job's operators. */
  parallelism: z.int(),
  /** Absent for state that was begun elsewhere, or by release 0.1.0. */
  maxParallelism: z.int().optional(),
  /** In milliseconds. 0 is for ever. */
  ttl: z.number(),
  keepers: z.array(keeper).readonly(),
  /** Its Flink's `stateFormat`. Absent for 1. */
  format: z.int().optional(),
});
export type StateRecord = z.infer<typeof stateRecord>;

export const jobRecordSchema = z.object({
  /** `<namespace>/<deployment name>`, which also names its state. */
  deployment: text,
  suspended: z.boolean(),
  fingerprint: text,
  /** A hash of the `restore` that it was deployed with. */
  decision: text.optional(),
  /** The hash that this decision had when it was first deployed, which its FlinkDeployment keeps. Absent in release 0.1.0. */
  start: text.optional(),
  /** Absent for a batch job, and in release 0.1.0. */
  state: stateRecord.optional(),
  /** Absent for a batch job, for state that release 0.1.0 saved, and in a `brief` record. */
  operators: operatorsRecord.optional(),
  /** Set in the WriterGuards of a job's second and later tables, which leave its operators to the other guards. */
  brief: z.boolean().optional(),
  /** The fingerprint before an edit that was tried although the state did not fit, to which the job may go back. */
  undo: text.optional(),
  sources: z.array(sourceRecord).readonly(),
  tables: z.array(tableRecordSchema).readonly(),
  /** Absent where there are none. */
  readers: z.array(readerRecord).readonly().optional(),
  /** For a batch job: a hash that changes when the job is to be run again. */
  run: text.optional(),
});
export type JobRecord = z.infer<typeof jobRecordSchema>;

/** An unknown path is taken to be where it was if the table names it as it did, so that an Output hides no change. */
export function isSamePlace(before: PathRecord, after: PathRecord): boolean {
  const known = before.location !== undefined && after.location !== undefined;
  return known ? before.location === after.location : before.spelling === after.spelling;
}
