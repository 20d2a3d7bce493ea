/** The limits of a healthy pipeline. The alerts and `flink-hudi status` judge by the same ones. */
import { DAY, HOUR, MINUTE } from "../options/units";

export interface HealthLimits {
  readonly maxLag?: number;
  /** In milliseconds, for each table. Without it the job's tables are judged together, since some may rarely change. */
  readonly staleAfter?: number;
}

export const DEFAULT_MAX_LAG = 100_000;
export const DEFAULT_STALE_AFTER = DAY;

/** How long a compaction plan may wait. */
export const MAX_PLAN_AGE = 8 * HOUR;

/** How long a CronJob may go without a successful run. */
export const MAX_MAINTENANCE_GAP = DAY;

/** The time over which a job's checkpoints and skipped records are judged, in whole minutes. */
export function healthWindowOf(commitInterval: number): number {
  return Math.ceil(Math.max(15 * MINUTE, 5 * commitInterval) / MINUTE) * MINUTE;
}

/** How long an audit may take. */
export const AUDIT_TIMEOUT = 12 * HOUR;
