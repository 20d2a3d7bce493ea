/** The shapes of the files that `diff` reads. Fields that a later release adds are let through. */
import * as z from "zod";
import { RESTORE_KINDS } from "../../formats/state/change";
import { formatPath } from "../../util/plain";
import { versions } from "../../model/platform/platform";
import { type JobRecord, KEEPER_KINDS, type TableRecord } from "../../formats/state/records";
import type { Outcome } from "../../rules/waiver/waivers";
import { CommandError } from "../exit";
import type { RenderIndex } from "../render/render-index";
import { readText } from "../read-text";

const text = z.string();
const texts = z.array(text);
const flag = z.boolean();
const level = z.enum(["locked", "error", "warn"]);

export const properties = z.record(text, z.unknown());

export const tableRecord: z.ZodType<TableRecord> = z.object({
  tableName: text,
  platform: text.optional(),
  path: text,
  location: text.optional(),
  spelling: text,
  versions,
  layout: z.record(text, text),
  columns: z.array(z.object({ name: text, type: text })),
  recreated: text.optional(),
});

export const jobRecord: z.ZodType<JobRecord> = z.object({
  deployment: text,
  suspended: flag,
  fingerprint: text,
  decision: text.optional(),
  start: text.optional(),
  state: z
    .object({
      parallelism: z.int(),
      maxParallelism: z.int().optional(),
      ttl: z.number(),
      keepers: z.array(z.object({ kind: z.enum(KEEPER_KINDS), table: text, ttl: z.number().optional() })),
    })
    .optional(),
  sources: z.array(z.object({ tableName: text, topics: texts, startFrom: text, brokers: text.optional() })),
  tables: z.array(tableRecord),
  readers: z.array(z.object({ tableName: text, place: text, startFrom: text })).optional(),
  run: text.optional(),
});

const party = {
  id: text,
  name: text,
  waivers: z.array(z.object({ rule: text, reason: text, expires: text.optional() })),
  policy: z.object({
    strict: flag,
    levels: z.record(text, level),
    ruleSets: z.array(z.object({ module: text, revision: z.number(), rules: texts })),
  }),
};

const tableProposal = z.object({
  ...party,
  kind: z.literal("HudiSinkTable"),
  record: tableRecord,
  ownVersions: flag,
  maintainedBy: text.optional(),
  retired: flag,
  ambiguousKey: flag,
  keysChecked: flag,
});

const jobProposal = z.object({
  ...party,
  kind: z.literal("FlinkSqlJob"),
  record: jobRecord,
  tables: z.array(tableProposal),
  statesRestore: flag,
  from: z.enum(RESTORE_KINDS).optional(),
  decisionByComponent: text.optional(),
  maxParallelism: z.int().optional(),
  allowNonRestoredState: flag,
  existing: flag,
  latestSources: texts,
  unloadedIndexes: texts,
  backfilled: texts.optional(),
});

const datasets = z.array(z.object({ connector: text, name: text, place: text, pattern: flag.optional() }));
const fileNames = z.array(text.regex(/^[^./\\][^/\\]*$/));

export const plan: z.ZodType<RenderIndex> = z.object({
  formatVersion: z.int(),
  project: text,
  stack: text,
  tables: z.array(z.object({ guard: text, plan: tableProposal, latePath: flag, uses: texts })),
  jobs: z.array(z.object({ guard: text, plan: jobProposal, uses: texts, reads: datasets, writes: datasets })),
  writers: z.array(z.object({ guard: text, jobs: texts, running: texts })),
  missing: z.array(z.object({ name: text, got: z.enum(["unknown", "undefined"]) })),
  workloads: fileNames,
  contracts: fileNames,
});

const finding = z.looseObject({
  rule: text,
  level: z.enum([...level.options, "not-evaluated"]),
  subject: text,
  message: text,
  fix: text,
});

export const outcome: z.ZodType<Outcome> = z.object({
  findings: z.array(finding),
  waived: z.array(finding.extend({ reason: text, expires: text.optional() })),
});

export const manifest = z.object({
  kind: text,
  metadata: z.object({ name: text, namespace: text.default("default") }),
  spec: properties,
});

export const stackExport = z.object({
  version: z.int(),
  deployment: z
    .object({
      resources: z
        .array(
          z.object({
            urn: text,
            type: text,
            delete: flag.optional(),
            inputs: properties.default({}),
            outputs: properties.default({}),
          }),
        )
        .nullish(),
    })
    .nullable(),
});

/** No message here quotes the file: it may hold secrets. */
export function conforming<T>(schema: z.ZodType<T>, value: unknown, what: string, remedy: string): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const path = formatPath(error.issues[0]!.path);
  throw new CommandError(`${what} is not as expected${path && `, at ${path}`}. ${remedy}`);
}

export function readDocument(file: string, remedy: string, parse: (text: string) => unknown = JSON.parse): unknown {
  const content = readText(file);
  try {
    return parse(content);
  } catch {
    throw new CommandError(`${file} is ${content.trim() === "" ? "empty" : "cut short or malformed"}. ${remedy}`);
  }
}
