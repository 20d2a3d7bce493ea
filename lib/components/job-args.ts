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
  /** Default: one core for each slot. */
  readonly cpu?: number;
  /** Default: enough for Hudi's write buffers. When it is stated, the buffers are sized to fit it. */
  readonly memory?: Size;
  /** Default: one for each core if `cpu` is stated, else 2 (1 at a parallelism of 1). */
  readonly slots?: number;
}

export interface JobManagerArgs {
  /** Default: 1. */
  readonly cpu?: number;
  /** Default: `"2 GiB"`, since Hudi's coordinators and timeline servers run there. */
  readonly memory?: Size;
  /** Default: 1. More are standbys, which shorten a failover. */
  readonly replicas?: number;
}

export interface CheckpointArgs {
  /** Hudi commits at each checkpoint, so this is how soon rows appear. Default: `"60 s"`. */
  readonly interval?: Duration;
  /** Default: `"30 min"`, which lets a checkpoint finish behind a backlog. */
  readonly timeout?: Duration;
  /** How long a checkpoint was measured to take, for `job/checkpoint-duration`. Default: unknown. */
  readonly expectedDuration?: Duration;
}

/** A decision about a job's state, for one version of its SQL and schemas. */
export interface Restore {
  /** The fingerprint of that version, which is the same in every stack. */
  readonly for: string;
  readonly from:
    | "last-savepoint"
    | { readonly savepoint: pulumi.Input<string> }
    /** The remaining ones drop the state, and read Kafka from there. */
    | { readonly timestamp: string | number }
    | "committed-offsets"
    | "startFrom";
  /** Lets Flink drop state that fits no operator, Kafka's offsets included. Default: false, so that the job fails. */
  readonly allowNonRestoredState?: boolean;
}

export interface FlinkSqlJobArgs extends WorkloadArgs {
  readonly platform: FlinkPlatform | PlatformContract<pulumi.Input<string>>;
  /** The tables that the SQL reads. Default: none. */
  readonly sources?: readonly (KafkaSource | KafkaSourceContract<Text> | HudiSourceTable | ReadOrWritten)[];
  /** The tables that the SQL writes. Default: none. */
  readonly sinks?: readonly (HudiSinkTable | HudiTableContract<Text> | KafkaSinkTable | ReadOrWritten)[];
  /** Views, `SET` statements and at least one `INSERT`. Several run as one statement set. Give this or `sqlFile`. */
  readonly sql?: string;
  /** The path of a file with the SQL, from the program's folder. Give this or `sql`. */
  readonly sqlFile?: string;
  /** That of `sqlFile`, such as `"gbk"` or `"windows-1252"`. A byte order mark overrules it. Default: UTF-8. */
  readonly encoding?: string;
  /** A batch job runs once: to its end, and again only when its SQL, its tables or `restartNonce` change. Default: `"streaming"`. */
  readonly mode?: "streaming" | "batch";
  /** Has a batch job write Parquet files with no index lookups, into tables that are empty. Default: false, so it upserts. */
  readonly bulkLoad?: boolean;
  /** The batch jobs that must have ended before this one starts. It may write the same tables. Default: none. */
  readonly after?: readonly FlinkSqlJob[];
  /** Jars with functions, formats or connectors, as `group:artifact:version[:classifier][@sha256:<hex>]`. Default: none. */
  readonly jars?: readonly string[];
  /** Default: the largest partition count among the sources, so that each subtask reads one; else 1. */
  readonly parallelism?: number;
  /**
   * The most subtasks that an operator can ever have. Only a reset changes it. Default: that of the job's state; for a job
   * that starts with none, 720, or the first multiple of it that leaves room to grow fourfold.
   */
  readonly maxParallelism?: number;
  readonly taskManager?: TaskManagerArgs;
  readonly jobManager?: JobManagerArgs;
  readonly checkpoint?: CheckpointArgs;
  /** How long joins and aggregates keep a key that is idle. Default: unset, since a TTL changes results. */
  readonly stateTtl?: Duration | "forever";
  /** The same for single tables and views, by their names in the SQL. It needs Flink 1.20. Default: `stateTtl` for all. */
  readonly tableStateTtl?: Readonly<Record<string, Duration | "forever">>;
  /** Buffers up to `size` rows for up to `latency`, so that state is touched once a key. Default: off, for the least delay. */
  readonly miniBatch?: { readonly size: number; readonly latency: Duration };
  /** The rows that each subtask of a Top-N or a deduplication keeps on the heap. Default: Flink's 10,000. */
  readonly topNCacheSize?: number;
  /** How many records the job may be behind Kafka, on a platform with `monitoring`. Default: 100,000. */
  readonly maxLag?: number;
  /** Flink and operator settings, laid over the generated ones. The rules judge the result. Default: none. */
  readonly flinkConfiguration?: RawOptions;
  /** Whether `pulumi up` waits until this version of the job runs, or for a batch job until it has ended. Default: true. */
  readonly waitForRunning?: boolean;
  /** What happens to the job's state after an edit that its savepoint may not fit. A refusal prints the line. */
  readonly restore?: Restore;
  /** Any new value restarts the job through a savepoint, or runs a batch job again. Default: none. */
  readonly restartNonce?: number;
  /** Takes over the FlinkDeployment of this name, which something else created. It needs `restore`. Default: false. */
  readonly existing?: boolean;
  /** For what has no argument, such as affinity, more volumes or an ingress. Default: none. */
  readonly transform?: { readonly deployment?: Transform };
}
