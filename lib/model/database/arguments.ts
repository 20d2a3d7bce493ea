/** Checks a HudiDatabase's own arguments. Those that it passes on are checked by the components that get them. */
import * as z from "zod";
import { count, dnsLabel, identifier, object, text } from "../arguments/schema";
import { topic } from "../kafka/connection";
import { databaseName } from "../platform/platform";

const passedOn = z.unknown().optional();
const names = z.array(identifier);

/** An object of another component's arguments, without those that the database sets. */
function without(...own: string[]): z.ZodType<Readonly<Record<string, unknown>>> {
  const refused = z.undefined({ error: "The HudiDatabase sets this itself. Remove it." }).optional();
  return z.looseObject(Object.fromEntries(["platform", ...own].map((name) => [name, refused]))).default({});
}

const source = without(
  ...["bootstrapServers", "security", "schemaRegistry", "format", "keyFormat", "upsert", "topic", "topicPattern"],
  ...["tableName", "columns", "primaryKey", "watermark"],
);
const sink = without(
  ...["tableName", "database", "columns", "primaryKey", "precombineField", "partitionBy", "index", "operation"],
  ...["partialUpdate", "columnsByName", "watermark"],
);
const job = without("sources", "sinks", "sql", "sqlFile", "encoding", "mode", "bulkLoad");

const table = object({
  name: identifier.optional(),
  primaryKey: names.min(1).optional(),
  buckets: count.optional(),
  partitionBy: names.default([]),
  omit: names.default([]),
  omitAbsent: names.default([]),
  columns: z.record(text, object({ name: identifier.optional(), type: text.optional() })).default({}),
  job: dnsLabel.optional(),
  source,
  sink,
});

export const databaseSchema = object({
  platform: z.unknown(),
  bootstrapServers: z.unknown(),
  security: passedOn,
  schemaRegistry: passedOn,
  topicPrefix: topic,
  keepsNulls: z.boolean().default(false),
  schema: object({ dialect: z.enum(["mysql", "postgresql"]), file: text, encoding: text.optional() }),
  include: z.array(text).min(1).default(["*"]),
  exclude: z.array(text).default([]),
  database: databaseName.optional(),
  tables: z.record(text, table).default({}),
  source,
  sink,
  sharedJobs: count.default(1),
  job,
  jobs: z.record(text, job).default({}),
  cronJob: without("tables", "deploymentName"),
});

export type DatabaseSettings = z.infer<typeof databaseSchema>;
export type TableSettings = z.infer<typeof table>;

export const DEFAULT_TABLE: TableSettings = table.parse({});
