import type * as pulumi from "@pulumi/pulumi";
import type {
  HudiTableContract,
  KafkaSourceContract,
  OtherTableContract,
  PlatformContract,
} from "../formats/contracts/contract";
import type { Duration, Size } from "../model/options/units";
import type { RawOptions, Transform, WorkloadArgs } from "./common-args";
import type { ConnectorTable } from "./connector-table";
import type { FlinkPlatform } from "./flink-platform";
import type { FlinkSqlJob } from "./flink-sql-job";
import type { HudiSinkTable } from "./hudi-sink-table";
import type { HudiSourceTable } from "./hudi-source-table";
import type { JdbcTable } from "./jdbc-table";
import type { KafkaSinkTable } from "./kafka-sink-table";
import type { KafkaSource } from "./kafka-source";

type Text = pulumi.Input<string>;
type ReadOrWritten = JdbcTable | ConnectorTable | OtherTableContract<Text>;

export interface TaskManagerArgs {
  /** The cores of each TaskManager. Default: one for each slot. */
  readonly cpu?: number;
  /**
   * The [memory](../../docs/flink-sql-job.md#memory) of each. Hudi's write buffers are sized to fit it. Default: enough
   * for 1 GB of buffers in each slot.
   */
  readonly memory?: Size;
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
  /** Lets Flink drop state that fits no operator, Kafka's offsets included. Default: false, so that the job fails. */
  readonly allowNonRestoredState?: boolean;
}

export interface FlinkSqlJobArgs extends WorkloadArgs {
  /** The platform that it belongs to. */
  readonly platform: FlinkPlatform | PlatformContract<pulumi.Input<string>>;
  /**
   * The tables that the SQL reads: components, or [contracts](../../docs/stacks.md) from other stacks. Default: none.
   */
  readonly sources?: readonly (KafkaSource | KafkaSourceContract<Text> | HudiSourceTable | ReadOrWritten)[];
  /** The tables that the SQL writes: components, or contracts from other stacks. Default: none. */
  readonly sinks?: readonly (HudiSinkTable | HudiTableContract<Text> | KafkaSinkTable | ReadOrWritten)[];
  /**
   * Views, `SET` statements and at least one `INSERT`. Several inserts run as one statement set. Required unless
   * `sqlFile` is set.
   */
  readonly sql?: string;
  /** The path of a file with the SQL, from the program's folder. Required unless `sql` is set. */
  readonly sqlFile?: string;
  /** The encoding of `sqlFile`, such as `"gbk"` or `"windows-1252"`. A byte order mark overrules it. Default: UTF-8. */
  readonly encoding?: string;
  /**
   * A [batch job](../../docs/pipelines/bulk-load.md) runs once, and again only when its SQL, its tables or
   * `restartNonce` change. Default: `"streaming"`.
   */
  readonly mode?: "streaming" | "batch";
  /** Has a batch job write Parquet files with no index lookups, into tables that are empty. Default: false, so it upserts. */
  readonly bulkLoad?: boolean;
  /** The batch jobs that must have ended before this one starts. It may write the same tables. Default: none. */
  readonly after?: readonly FlinkSqlJob[];
  /**
   * [Jars](../../docs/pipelines/other-connectors.md#your-own-functions-and-jars) with functions, formats or connectors,
   * as `group:artifact:version[:classifier][@sha256:<hex>]`. Default: none.
   */
  readonly jars?: readonly string[];
  /**
   * How many subtasks each operator has. Default: the largest `partitions` among the Kafka sources, so that each
   * subtask reads one; else 1.
   */
  readonly parallelism?: number;
  /**
   * The [most subtasks](../../docs/changes.md#raise-the-parallelism) that an operator can ever have. To change it, the
   * job must drop its state. Default: that of the job's state; for a job that starts with none, 720, or the first
   * multiple of 720 that is at least four times the parallelism.
   */
  readonly maxParallelism?: number;
  /** The size of each TaskManager. Default: 2 slots, a core for each, and memory for Hudi's buffers. */
  readonly taskManager?: TaskManagerArgs;
  /** The size and number of JobManagers. Default: one, with 1 core and 2 GiB. */
  readonly jobManager?: JobManagerArgs;
  /** When checkpoints are taken, and so when Hudi commits. Default: every 60 s, with a timeout of 30 min. */
  readonly checkpoint?: CheckpointArgs;
  /**
   * How long joins and aggregates keep a key that is idle. See [Change a TTL](../../docs/changes.md#change-a-ttl).
   * Default: no TTL, since one changes results.
   */
  readonly stateTtl?: Duration | "forever";
  /**
   * A [TTL for each table or view](../../docs/pipelines/hudi-source.md#a-ttl-for-each-table), by its name in the SQL.
   * It needs Flink 1.20. Default: `stateTtl` for all.
   */
  readonly tableStateTtl?: Readonly<Record<string, Duration | "forever">>;
  /**
   * Buffers up to `size` rows for up to `latency`, so that each key's state is read and written once for a batch.
   * Default: off, for the least delay.
   */
  readonly miniBatch?: { readonly size: number; readonly latency: Duration };
  /** The rows that each subtask of a Top-N or a deduplication keeps on the heap. Default: Flink's 10,000. */
  readonly topNCacheSize?: number;
  /**
   * How many records the job may be behind Kafka before an [alert](../../docs/pipelines/monitoring.md) fires, on a
   * platform with `monitoring`. Default: 100,000.
   */
  readonly maxLag?: number;
  /**
   * Raw Flink and operator [settings](../../docs/options.md). They override the generated ones, and the rules check the
   * result. Default: none.
   */
  readonly flinkConfiguration?: RawOptions;
  /** Whether `pulumi up` waits until this version of the job runs, or for a batch job until it has ended. Default: true. */
  readonly waitForRunning?: boolean;
  /**
   * [What happens to the job's state](../../docs/changes.md#decide-what-happens-to-the-state) after an edit that its
   * savepoint may not fit. Default: none, so the preview refuses such an edit, and prints the line to paste.
   */
  readonly restore?: Restore;
  /** Any new value restarts the job through a savepoint, or runs a batch job again. Default: none. */
  readonly restartNonce?: number;
  /**
   * [Takes over](../../docs/changes.md#adopt-a-table-or-a-job) the FlinkDeployment of this name, which something else
   * created. It needs `restore`. Default: false.
   */
  readonly existing?: boolean;
  /**
   * [Edits the FlinkDeployment's manifest](../../docs/flink-sql-job.md#transforms), for what has no argument, such as
   * affinity, more volumes or an ingress. Default: none.
   */
  readonly transform?: { readonly deployment?: Transform };
}
