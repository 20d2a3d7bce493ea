/** What a streaming job's JobManager says of itself in a ConfigMap. Fields are only ever added. */
import { z } from "zod";

export const REPORT_KEY = "status.json";

export function reportNameOf(deployment: string): string {
  return `${deployment}-flink-hudi-status`;
}

/** As Flink's REST API spells the name of a metric group. */
export function reportedName(table: string): string {
  return table.replace(/[ .:,]/g, "_");
}

const figure = z.number().optional();

/** Times are in milliseconds since 1970, but a table's are in seconds, and 0 where there is none. */
export const jobReportSchema = z.object({
  time: z.number(),
  state: z.string(),
  started: z.number(),
  lastCheckpoint: figure,
  lastFailure: z.object({ time: z.number(), cause: z.string() }).optional(),
  lastSkip: figure,
  /** Skipped and rescued ones are counted since the tasks started. */
  records: z.object({ pending: figure, skipped: figure, rescued: figure }),
  tables: z.record(
    z.string(),
    z
      .object({ lastCommitTime: figure, waitingLogFiles: figure, pendingPlans: figure, oldestPlanTime: figure })
      // `repair_<id>` is 0 while the rows of a backfill or an erasure are read, 1 while they are written, and then 2.
      .catchall(figure),
  ),
});

export type JobReport = z.infer<typeof jobReportSchema>;
