/** What `flink-hudi status --format json` prints. Times are in ISO 8601. A figure that is not known is left out. */

export interface JobStatus {
  readonly namespace: string;
  readonly name: string;
  /** Flink's, such as `RUNNING`; or `SUSPENDED`, `STARTING` or `MISSING`. */
  readonly state: string;
  /** When the job last reported the figures below, and those of its tables. */
  readonly reported?: string;
  readonly lastCheckpoint?: string;
  readonly lastFailure?: { readonly time: string; readonly cause: string };
  readonly lag?: number;
  readonly skipped?: number;
  readonly rescued?: number;
}

export interface TableStatus {
  /** With its database. */
  readonly name: string;
  readonly lastCommit?: string;
  readonly logFiles?: number;
  readonly plans?: number;
  readonly oldestPlan?: string;
  readonly lastMaintenance?: string;
}

export interface CronJobStatus {
  readonly namespace: string;
  readonly name: string;
  /** Of its newest run. */
  readonly state: "SUCCEEDED" | "FAILED" | "RUNNING" | "NOT RUN" | "SUSPENDED" | "MISSING";
  readonly lastSuccess?: string;
}

export interface RepairStatus {
  /** As `namespace/name`. */
  readonly job: string;
  readonly kind: "backfill" | "erasure";
  readonly id: string;
  readonly table: string;
  readonly state: "READING" | "WRITING" | "DONE" | "UNKNOWN";
}

/** A job's last audit. */
export interface AuditStatus {
  readonly job: string;
  readonly time: string;
  readonly result: "EQUAL" | "DIFFERENT" | "FAILED";
}

export interface Problem {
  /** A workload as `namespace/name`, or a table. */
  readonly of: string;
  readonly kind: string;
  readonly message: string;
  readonly next: string;
}

export interface StackStatus {
  readonly time: string;
  readonly jobs: readonly JobStatus[];
  readonly tables: readonly TableStatus[];
  readonly cronJobs: readonly CronJobStatus[];
  readonly repairs: readonly RepairStatus[];
  readonly audits: readonly AuditStatus[];
  readonly problems: readonly Problem[];
}
