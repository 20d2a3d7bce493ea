import type * as pulumi from "@pulumi/pulumi";
import type { Duration, Size } from "../model/options/units";

export interface TaskManagerArgs {
  /** The cores of each TaskManager. Default: one for each slot. */
  readonly cpu?: number;
  /**
   * The [memory](../../docs/flink-sql-job.md#memory) of each. Hudi's write buffers are sized to fit it. Default: enough
   * for 1 GB of buffers in each slot.
   */
  readonly memory?: Size;
  /**
   * The ephemeral storage that each requests, for jars, RocksDB and spills. It is no limit. Default: 1 GiB, and 1 GiB for
   * each slot.
   */
  readonly disk?: Size;
  /** The task slots of each. Default: one for each core if `cpu` is set, else 2 (1 at a parallelism of 1). */
  readonly slots?: number;
}

export interface JobManagerArgs {
  /** The cores of each JobManager. Default: 1. */
  readonly cpu?: number;
  /** The memory of each. Default: `"2 GiB"`, since Hudi's coordinators and timeline servers run there. */
  readonly memory?: Size;
  /** How many run. All but one are standbys, which shorten a failover. Default: 1. */
  readonly replicas?: number;
}

export interface CheckpointArgs {
  /** Hudi commits at each checkpoint, so this is how soon rows appear. Default: `"60 s"`. */
  readonly interval?: Duration;
  /** How long a checkpoint may take before it fails. Default: `"30 min"`, which lets one finish behind a backlog. */
  readonly timeout?: Duration;
  /** How long you measured a checkpoint to take. Only the rule `job/checkpoint-duration` reads it. Default: unknown. */
  readonly expectedDuration?: Duration;
}

export interface AuditArgs {
  /** A Kubernetes cron schedule, such as `"0 3 * * *"`. */
  readonly schedule: string;
  /** The schedule's IANA time zone. Default: `"Etc/UTC"`. */
  readonly timeZone?: string;
}

/** Rows that are upserted once, beside the stream. */
export interface Backfill {
  /** It runs once for each id, whatever is edited later. Up to 64 letters, digits, dots, dashes and underscores. */
  readonly id: string;
  /**
   * One `INSERT INTO` a table of the job, from a query that ends. It may read the job's `sources` and views, and tables
   * that it creates before that.
   */
  readonly sql: string;
}

/** Rows that are deleted once, beside the stream. */
export interface Erasure {
  /** As a backfill's. */
  readonly id: string;
  /** One of the job's sinks, or its name in the SQL. */
  readonly table: string | { readonly tableName: string };
  /** A SQL condition on the table's columns. It is in the manifests and in Pulumi's state, as all SQL is. */
  readonly where: string;
}

/** A decision about a job's state, for one version of its SQL and schemas. */
export interface Restore {
  /**
   * The fingerprint of that version, which the preview prints when it asks for the decision. It is the same in every
   * stack.
   */
  readonly for: string;
  /**
   * Where the job starts. `"last-savepoint"` and `{ savepoint }` restore state. The other three drop the state, and
   * read Kafka from that time, from the offsets at which the job stopped, or from each source's `startFrom`.
   */
  readonly from:
    | "last-savepoint"
    | { readonly savepoint: pulumi.Input<string> }
    | { readonly timestamp: string | number }
    | "committed-offsets"
    | "startFrom";
  /**
   * The operators whose state is emptied, once, by the names that the preview prints, such as `"aggregate:orders"`.
   * The offsets and all other state are kept. Default: none.
   */
  readonly drop?: readonly string[];
  /** Lets Flink drop state that fits no operator, Kafka's offsets included. Default: false, so that the job fails. */
  readonly allowNonRestoredState?: boolean;
}
