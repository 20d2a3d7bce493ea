import type * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";
import { onPlatform } from "../manifests/accounts";
import { cronJobManifest, FIXED_FIELDS, maintenanceFile } from "../manifests/cron-job";
import type { HudiTableContract, PlatformContract } from "../formats/contracts/contract";
import { type CronJob, cronJobModel, cronJobSchema } from "../model/workloads/cron-job";
import { subjectOf } from "../model/arguments/declared";
import type { HudiTable } from "../model/hudi/table";
import { hasOwnCronJob } from "../formats/contracts/read";
import { DEFAULT_CHECKPOINT_INTERVAL } from "../model/hudi/retention";
import type { Duration, Size } from "../model/options/units";
import type { Judgement } from "../rules/engine/evaluate";
import { awsPolicyOf, createWorkload, workloadOutputs } from "./lifecycle/children";
import { clusterSuffix, workloadProvider } from "./lifecycle/clusters";
import type { RawOptions, Transform, WorkloadArgs } from "./common-args";
import type { Declaration } from "./lifecycle/declaration";
import { Draft } from "./lifecycle/draft";
import type { FlinkPlatform } from "./flink-platform";
import type { HudiSinkTable } from "./hudi-sink-table";
import { reference, references } from "./lifecycle/references";
import { loadRuntime } from "./lifecycle/runtime-files";
import { stackName } from "./stacks/stack-name";
import { readTransform } from "./lifecycle/transform";
import { checkFileSize, checkWorkload } from "./lifecycle/workload-checks";

export interface MaintenanceResources {
  /** Cores. Each compacts one file group at a time. Default: [what the tables' plans need](../../docs/sizing.md#cronjobs). */
  readonly cpu?: number;
  /** The pod's memory. Default: 4 GiB for each core. */
  readonly memory?: Size;
  /** The ephemeral storage that it requests, for jars and spills. It is no limit. Default: 1 GiB, and 1 GiB for each core. */
  readonly disk?: Size;
}

export interface CompactionCronJobArgs extends WorkloadArgs {
  /** The platform that it belongs to. */
  readonly platform: FlinkPlatform | PlatformContract<pulumi.Input<string>>;
  /**
   * The tables to maintain, one after the other: components, or
   * [contracts](../../docs/stacks.md#maintenance-in-another-stack) from other stacks.
   */
  readonly tables: readonly (HudiSinkTable | HudiTableContract<pulumi.Input<string>>)[];
  /**
   * A Kubernetes cron schedule. Default: on the hour, twice for each `compactEvery` of its tables, but every 1 to 4
   * hours.
   */
  readonly schedule?: string;
  /** The schedule's IANA time zone. Default: `"Etc/UTC"`, so that it does not depend on the cluster. */
  readonly timeZone?: string;
  /** The size of the pod, or of each Spark executor. Default: 1 to 8 cores, with 4 GiB each. */
  readonly resources?: MaintenanceResources;
  /**
   * Whose Hudi bundle does the work. See [Spark maintenance](../../docs/pipelines/spark-maintenance.md). Default:
   * `"flink"`, which shares the jobs' image.
   */
  readonly engine?: "flink" | "spark";
  /** How many executor pods Spark starts, for tables that outgrow one pod. Default: none, so one pod does all. */
  readonly executors?: number;
  /** Spark settings, which override the generated ones. Speculation is refused. Default: none. */
  readonly sparkConfiguration?: RawOptions;
  /** How long one table may take before the run gives it up and goes on to the next. Default: `"1 h"`. */
  readonly tableTimeout?: Duration;
  /**
   * Where a run gets the [retention](../../docs/stacks.md#retention) of a table that another stack declares. `"owner"`
   * reads what that stack last deployed. `"contract"` keeps the value from this stack's last deployment, for when that
   * stack is in another cluster. Default: `"owner"`.
   */
  readonly retentionFrom?: "owner" | "contract";
  /**
   * [Edits the CronJob's manifest](../../docs/flink-sql-job.md#transforms), for what has no argument, such as affinity
   * or more volumes. Default: none.
   */
  readonly transform?: { readonly cronJob?: Transform };
}

/**
 * Whether another stack's table names a maintainer that may not be this stack. `maintainedBy` is free text, and a stack
 * can be renamed, so this only warns: the claim in the cluster is what keeps two CronJobs off one table.
 */
function isLeftToAnother({ imported, model }: Declaration<HudiTable>): boolean {
  return imported && model.maintainedBy !== undefined && !hasOwnCronJob(model);
}

function misnamed(cronJob: CronJob, table: HudiTable): Judgement {
  const message = `${subjectOf(table)} is left to the stack ${table.maintainedBy}, and this one is ${stackName()}. Only one of the two can claim it.`;
  const fix = `Where the table is declared, set maintainedBy to "${stackName()}", or take it out of tables here.`;
  const finding = { rule: "maintenance/no-overlap", level: "warn", subject: subjectOf(cronJob), message, fix } as const;
  return { finding, parties: [cronJob, table] };
}

/** A CronJob that executes its tables' pending compaction plans, then cleans them, then archives their timelines. */
export class CompactionCronJob extends pulumi.ComponentResource {
  /** The Kubernetes CronJob. */
  readonly cronJob: k8s.batch.v1.CronJob;
  /** The least [IAM policy](../../docs/aws.md#permissions) that its pods need, as JSON. */
  readonly awsPolicy: pulumi.Output<string>;

  constructor(name: string, args: CompactionCronJobArgs, opts?: pulumi.ComponentResourceOptions) {
    const draft = new Draft("CompactionCronJob", name, args);
    const platform = reference(draft, "FlinkPlatform", "platform");
    draft.cluster = clusterSuffix(workloadProvider(opts, platform?.resource));
    const tables = references(draft, "HudiSinkTable", "tables", 1);
    const transform = readTransform(draft, "cronJob", FIXED_FIELDS);
    const declare = draft.judge(cronJobSchema, (identity, settings, resolve) => {
      const listed = tables.map((table) =>
        isLeftToAnother(table) ? { ...resolve(table), maintainedBy: undefined } : resolve(table),
      );
      const cronJob = cronJobModel(
        identity,
        onPlatform(settings, resolve(platform), "CompactionCronJob"),
        resolve(platform),
        listed,
      );
      checkWorkload(draft, cronJob, "tables", cronJob.tables);
      const file = maintenanceFile(cronJob, () => DEFAULT_CHECKPOINT_INTERVAL);
      checkFileSize(draft, "tables", file, "Split them over several CronJobs.");
      transform.check(() => cronJobManifest(cronJob, loadRuntime(), () => DEFAULT_CHECKPOINT_INTERVAL));
      return cronJob;
    });
    super("flink-hudi:index:CompactionCronJob", name, {}, opts);
    const declaration = declare(this);
    const { model, stack, run } = declaration;

    // At the end of the run, and not when Outputs happen to resolve, so that a preview and an update agree.
    run.checkAtEnd(this, () => {
      for (const table of model.tables) stack.settleInterval(table);
      return tables.filter(isLeftToAnother).map((table) => misnamed(model, table.model));
    });
    this.cronJob = createWorkload(
      declaration,
      platform,
      { apiVersion: "batch/v1", kind: "CronJob" },
      (cronJob, runtime) => transform.apply(cronJobManifest(cronJob, runtime, (table) => stack.settleInterval(table))),
      { retainOnDelete: opts?.retainOnDelete },
    ).workload as k8s.batch.v1.CronJob;
    this.awsPolicy = awsPolicyOf(declaration);
    this.registerOutputs(workloadOutputs.get(declaration));
  }
}
