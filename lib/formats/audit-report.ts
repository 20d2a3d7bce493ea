/** What an audit leaves in a ConfigMap, and what `audit --format json` prints. Fields are only ever added. */
import { z } from "zod";

export const AUDIT_KEY = "audit.json";

export function auditReportNameOf(deployment: string): string {
  return `${deployment}-flink-hudi-audit`;
}

export const DIFFERENCES = ["missing", "stale", "duplicated", "undeleted"] as const;

const keys = z.object({ count: z.number(), samples: z.array(z.string()) });

const table = z.object({
  /** With its database. */
  name: z.string(),
  /** The last write that was compared. Empty if there is none. */
  commit: z.string(),
  /** How many were compared. */
  keys: z.number(),
  missing: keys,
  stale: keys,
  duplicated: keys,
  undeleted: keys,
  /** Keys that differ by a backfill or an erasure. */
  repaired: z.number(),
  /** Keys that may come from records which were not read. */
  unproven: z.number(),
});

/** The offsets `from` up to `to`, which is not among them, were read. Kafka had none before `oldest`. */
const range = z.object({
  source: z.string(),
  topic: z.string(),
  partition: z.number(),
  oldest: z.number(),
  from: z.number(),
  to: z.number(),
});

export const auditReportSchema = z.object({
  /** The uid of the FlinkDeployment that made it. */
  run: z.string(),
  /** When it ended, in ISO 8601. */
  time: z.string(),
  /** Set if it could not compare, and then all below is empty. */
  error: z.string().optional(),
  seconds: z.number().optional(),
  checkpoint: z.string().optional(),
  tables: z.array(table).default([]),
  ranges: z.array(range).default([]),
  refused: z.array(z.object({ name: z.string(), reason: z.string() })).default([]),
});

export type AuditReport = z.infer<typeof auditReportSchema>;

/** @param data That of the ConfigMap. */
export function auditReportIn(data: Readonly<Record<string, string>> | undefined): AuditReport | undefined {
  const text = data?.[AUDIT_KEY];
  return text === undefined ? undefined : auditReportSchema.parse(JSON.parse(text));
}

/** Such as "lake.orders has 2 missing and 1 stale keys", for each table with a difference. */
export function differencesIn({ tables }: AuditReport): string[] {
  return tables.flatMap((each) => {
    const kinds = DIFFERENCES.filter((kind) => each[kind].count > 0).map((kind) => `${each[kind].count} ${kind}`);
    return kinds.length > 0 ? `${each.name} has ${new Intl.ListFormat("en").format(kinds)} keys` : [];
  });
}
