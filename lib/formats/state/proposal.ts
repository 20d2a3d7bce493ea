/**
 * A proposal is all that the change rules read of a table or a job as it is now declared. It is plain data, so that `diff`
 * can run the rules on what a render wrote. A field is never renamed, removed or given another meaning.
 */
import * as z from "zod";
import { operatorDetails } from "./operators";
import { jobRecordSchema, tableRecordSchema } from "./records";

const text = z.string();
const texts = z.array(text).readonly();
const flag = z.boolean();
const stateOutcome = z.object({
  operator: text,
  outcome: z.enum(["kept", "new", "dropped", "incompatible"]),
  reason: text,
});

/** What waivers and the platform's policy need. */
const declared = z.object({
  id: text,
  name: text,
  waivers: z.array(z.object({ rule: text, reason: text, expires: text.optional() })).readonly(),
  policy: z.object({
    strict: flag,
    levels: z.record(text, z.enum(["locked", "error", "warn"])),
    ruleSets: z.array(z.object({ module: text, revision: z.number(), rules: texts })).readonly(),
  }),
});

export const tableProposalSchema = declared.extend({
  kind: z.literal("HudiSinkTable"),
  /** What a deployment would store. */
  record: tableRecordSchema,
  /** Whether the table states its `versions`, and does not take the platform's. */
  ownVersions: flag,
  /** Whether it states its `tableVersion`. */
  ownTableVersion: flag.optional(),
  maintainedBy: text.optional(),
  retired: flag,
  /** Whether it has one key column and several partition columns, a key that Hudi's releases encode differently. */
  ambiguousKey: flag,
  /** Whether its options say that someone has checked the encoding of the stored keys. */
  keysChecked: flag,
  /** Whether it is synced to a catalog. Absent in release 0.1.0. */
  synced: flag.optional(),
});
export type TableProposal = z.infer<typeof tableProposalSchema>;

export const jobProposalSchema = declared.extend({
  kind: z.literal("FlinkSqlJob"),
  /** What a deployment would store. */
  record: jobRecordSchema,
  /** In the order of the record's. */
  tables: z.array(tableProposalSchema).readonly(),
  /** Whether it has a `restore`, for whichever fingerprint. */
  statesRestore: flag,
  /** Where its `restore` starts it from, if that is for the job as it now is. */
  from: z.enum(["last-savepoint", "savepoint", "timestamp", "committed-offsets", "startFrom"]).optional(),
  /** For a savepoint that is an Output: its decision as a record of release 0.1.0 has it. */
  decisionByComponent: text.optional(),
  /** Present where the job states one. */
  maxParallelism: z.int().optional(),
  allowNonRestoredState: flag,
  /** The operators that its `restore` empties. */
  drop: texts.optional(),
  /** In the order of the record's. */
  operators: z.array(operatorDetails).readonly().optional(),
  /** What Flink's planner says of the edit. Only `diff --planner` sets it. */
  planned: z.array(stateOutcome).readonly().optional(),
  existing: flag,
  /** The sources that start at the latest offset, as findings name them. */
  latestSources: texts,
  /** The tables whose state index is not loaded from storage, as findings name them. */
  unloadedIndexes: texts,
  /** The SQL names of the sinks that hold a row twice if it is written twice. */
  appended: texts.optional(),
  /** The SQL names of its tables that a batch job loads first. */
  backfilled: texts.optional(),
});
export type JobProposal = z.infer<typeof jobProposalSchema>;
