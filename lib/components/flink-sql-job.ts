import type * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";
import { onPlatform, withAccountOf } from "../manifests/accounts";
import { auditCronJob, auditCronJobNameOf, auditFile } from "../manifests/audit";
import { FIXED_FIELDS, flinkDeployment, START_ANNOTATION } from "../manifests/flink-deployment";
import { jobFile } from "../manifests/job-file";
import type { HudiTable } from "../model/hudi/table";
import type { Manifest } from "../manifests/manifest";
import type { Runtime } from "../manifests/runtime";
import { activeRestore, type Job, readersOf } from "../model/workloads/job";
import { jobSchema } from "../model/workloads/job-schema";
import type { KafkaTable } from "../model/kafka/source";
import type { OtherTable } from "../model/tables/other-table";
import { startsAnew } from "../model/workloads/restore";
import type { Duration } from "../model/options/units";
import { deploymentOf } from "../model/workloads/workload";
import { evaluateSettled } from "../rules/engine/evaluate";
import { jobScript } from "../sql/emit/job-sql";
import { runnableJob } from "../sql/emit/runnable";
import { normalizeSql } from "../syntax/shape";
import { awsPolicyOf, createWorkload, workloadOutputs } from "./lifecycle/children";
import { clusterSuffix, workloadProvider } from "./lifecycle/clusters";
import type { Declaration } from "./lifecycle/declaration";
import { Draft } from "./lifecycle/draft";
import { liftResolved } from "./lifecycle/inputs";
import type {
  HudiTableContract,
  KafkaSourceContract,
  OtherTableContract,
  PlatformContract,
} from "../formats/contracts/contract";
import type { RawOptions, Transform, WorkloadArgs } from "./common-args";
import type { ConnectorTable } from "./connector-table";
import type { FlinkPlatform } from "./flink-platform";
import type { HudiSinkTable } from "./hudi-sink-table";
import type { HudiSourceTable } from "./hudi-source-table";
import type { JdbcTable } from "./jdbc-table";
import type { KafkaSinkTable } from "./kafka-sink-table";
import type { KafkaSource } from "./kafka-source";
import type {
  AuditArgs,
  Backfill,
  CheckpointArgs,
  Erasure,
  JobManagerArgs,
  Restore,
  TaskManagerArgs,
} from "./job-args";
import { checkJob } from "./lifecycle/job-checks";
import { reference, references } from "./lifecycle/references";
import { currentRegistry } from "./lifecycle/registry";
import { note } from "./lifecycle/reporting";
import { loadRuntime } from "./lifecycle/runtime-files";
import { readScript } from "./lifecycle/sql-arguments";
import { readTransform } from "./lifecycle/transform";
import { deletionTimeout, waitForJob } from "./lifecycle/waiting";
import { checkFileSize, checkWorkload } from "./lifecycle/workload-checks";
import { jobWithRepairs } from "./lifecycle/repairs";

const DEPLOYMENT = { apiVersion: "flink.apache.org/v1beta1", kind: "FlinkDeployment" };

interface Tables {
  readonly sources: readonly Declaration<KafkaTable>[];
  readonly sinks: readonly Declaration<HudiTable>[];
  readonly others: readonly Declaration<OtherTable>[];
}

/** A database's table may be both read and written, and is declared once. */
function readTables(draft: Draft): Tables {
  const read = references(draft, ["KafkaSource", "HudiSourceTable", "JdbcTable", "ConnectorTable"], "sources");
  const written = references(draft, ["HudiSinkTable", "KafkaSinkTable", "JdbcTable", "ConnectorTable"], "sinks");
  const all: Declaration[] = [...read, ...written.filter((each) => !(read as Declaration[]).includes(each))];
  // A wrong argument has no declaration, and is reported before any of these is used.
  const kindOf = (each: Declaration | undefined): string | undefined => each?.model.kind;
  const sources = all.filter((each) => kindOf(each) === "KafkaSource");
  const sinks = all.filter((each) => kindOf(each) === "HudiSinkTable");
  return { sources, sinks, others: all.filter((each) => !sources.includes(each) && !sinks.includes(each)) } as Tables;
}

type Text = pulumi.Input<string>;
type ReadOrWritten = JdbcTable | ConnectorTable | OtherTableContract<Text>;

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
   * How many subtasks each operator has. Default: the largest `partitions` among the Kafka sources, or
   * [fewer](../../docs/sizing.md#jobs) where their `rateLimit`s allow it; else 1.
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
   * It needs Flink 1.20 or later. Default: `stateTtl` for all.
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
   * How many records the job may be behind Kafka before [`status`](../../docs/status.md) and an
   * [alert](../../docs/pipelines/monitoring.md) say so. Default: 100,000.
   */
  readonly maxLag?: number;
  /**
   * How long each of the job's tables may go without new rows before `status` and an alert say so. Default: they do
   * when none of its tables has had any for 24 hours.
   */
  readonly staleAfter?: Duration;
  /**
   * Raw Flink and operator [settings](../../docs/options.md). They override the generated ones, and the rules check the
   * result. Default: none.
   */
  readonly flinkConfiguration?: RawOptions;
  /**
   * Whether `pulumi up` [waits](../../docs/operations.md#what-pulumi-up-waits-for) until this version of the job runs, or
   * for a batch job until it has ended. Default: true.
   */
  readonly waitForRunning?: boolean;
  /**
   * [What happens to the job's state](../../docs/changes.md#decide-what-happens-to-the-state) after an edit that
   * changes what that state means. Default: none, so the preview refuses such an edit, and prints the line to paste.
   */
  readonly restore?: Restore;
  /** [Compares its tables with Kafka](../../docs/audit.md) on a schedule. Default: only by `flink-hudi audit`. */
  readonly audit?: AuditArgs;
  /** [Upserts rows](../../docs/backfill.md) from files, a database, a table or a topic, while it runs. Default: none. */
  readonly backfills?: readonly Backfill[];
  /** [Deletes the rows](../../docs/backfill.md#erase-rows) that match a condition, while it runs. Default: none. */
  readonly erasures?: readonly Erasure[];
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

/** A Flink SQL job, run by the Flink Kubernetes operator. */
export class FlinkSqlJob extends pulumi.ComponentResource {
  /** The FlinkDeployment. */
  readonly deployment: k8s.apiextensions.CustomResource;
  /** The whole script that the job runs, with the DDL of its tables. */
  readonly sql: pulumi.Output<string>;
  /** The least [IAM policy](../../docs/aws.md#permissions) that its pods need, as JSON. */
  readonly awsPolicy: pulumi.Output<string>;

  constructor(name: string, args: FlinkSqlJobArgs, opts?: pulumi.ComponentResourceOptions) {
    const draft = new Draft("FlinkSqlJob", name, args);
    const platform = reference(draft, "FlinkPlatform", "platform");
    draft.cluster = clusterSuffix(workloadProvider(opts, platform?.resource));
    const { sources, sinks, others } = readTables(draft);
    const after = references(draft, "FlinkSqlJob", "after");
    const script = readScript(draft);
    const transform = readTransform(draft, "deployment", FIXED_FIELDS);
    const declare = draft.judge(jobSchema, (identity, settings, resolve) => {
      const job = jobWithRepairs(draft, identity, onPlatform(settings, resolve(platform), "FlinkSqlJob"), {
        platform: resolve(platform),
        sources: sources.map(resolve),
        sinks: sinks.map(resolve),
        others: others.map(resolve),
        after: after.map(resolve),
        script: script!,
        normalizeSql,
        settledInterval: (table) => draft.stack.settledInterval(table),
      });
      checkWorkload(draft, job, "sinks", job.sinks);
      checkJob(draft, job, after.map(resolve));
      checkFileSize(draft, "sql", jobFile(job), "Split it into several jobs.");
      for (const reader of readersOf(job)) checkFileSize(draft, "backfills", jobFile(reader), "Shorten its SQL.");
      const scheduled = job.audit && auditFile(flinkDeployment(job, loadRuntime()));
      if (scheduled) checkFileSize(draft, "audit", scheduled, "Split it into several jobs.");
      transform.check(() => flinkDeployment(job, loadRuntime()));
      return job;
    });
    super("flink-hudi:index:FlinkSqlJob", name, {}, opts);
    const declaration = declare(this);
    const { model, stack, run, inputs, resolved } = declaration;

    run.checkAtEnd(this, () => evaluateSettled(model, stack));
    const { guards } = currentRegistry();
    guards.watchJob(declaration, sinks);
    const replaces = startsAnew(activeRestore(model));
    const start = (): string | undefined => (replaces ? guards.inheritedBy(declaration).start : undefined);
    const { workload, beside } = createWorkload(
      declaration,
      platform,
      DEPLOYMENT,
      (job, runtime) => flinkDeployment(job, runtime, start(), transform.apply),
      {
        customTimeouts: { delete: deletionTimeout(model), ...opts?.customTimeouts },
        replaceOnChanges: replaces ? [`metadata.annotations["${START_ANNOTATION}"]`] : undefined,
        deleteBeforeReplace: replaces ? true : undefined,
        retainOnDelete: opts?.retainOnDelete,
        import: model.existing ? deploymentOf(model) : undefined,
      },
      (args.after ?? []).map(({ deployment }) => deployment),
    );
    this.deployment = workload as k8s.apiextensions.CustomResource;
    waitForJob(model, this.deployment, opts?.customTimeouts);
    readersOf(model).forEach((reader, at) => {
      const manifestOf = (job: Job, runtime: Runtime): Manifest =>
        flinkDeployment(withAccountOf(job, readersOf(job)[at]!), runtime, undefined, transform.apply);
      waitForJob(reader, beside(DEPLOYMENT, reader.objectName, manifestOf));
    });
    if (model.audit) {
      const manifestOf = (job: Job, runtime: Runtime): Manifest =>
        auditCronJob(job, runtime, flinkDeployment(job, runtime, undefined, transform.apply));
      beside({ apiVersion: "batch/v1", kind: "CronJob" }, auditCronJobNameOf(model), manifestOf);
    }
    this.sql = pulumi.output(
      resolved.then(({ model: job, resolutions }) => {
        const text = jobScript(job);
        note(() => ({ type: "sql", name: `${job.namespace}.${job.objectName}`, text }));
        note(() => ({ type: "runnable", job: runnableJob(job) }));
        return liftResolved(text, inputs, resolutions) as pulumi.Input<string>;
      }),
    );
    this.awsPolicy = awsPolicyOf(declaration);
    this.registerOutputs(workloadOutputs.get(declaration));
  }
}
