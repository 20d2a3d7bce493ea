import type * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";
import { onPlatform } from "../manifests/accounts";
import { FIXED_FIELDS, flinkDeployment, START_ANNOTATION } from "../manifests/flink-deployment";
import { jobFile } from "../manifests/job-file";
import { FLINK } from "../model/options/flink-keys";
import type { HudiTable } from "../model/hudi/table";
import { activeRestore, type Job, jobModel } from "../model/workloads/job";
import { jobSchema } from "../model/workloads/job-schema";
import type { KafkaTable } from "../model/kafka/source";
import { read } from "../model/options/options";
import type { OtherTable } from "../model/tables/other-table";
import { startsAnew } from "../model/workloads/restore";
import { DAY, MINUTE, SECOND } from "../model/options/units";
import { deploymentOf } from "../model/workloads/workload";
import { evaluateSettled } from "../rules/engine/evaluate";
import { jobScript } from "../sql/emit/job-sql";
import { runnableJob } from "../sql/emit/runnable";
import { normalizeSql } from "../syntax/shape";
import { createWorkload, workloadOutputs } from "./lifecycle/children";
import { clusterSuffix, workloadProvider } from "./lifecycle/clusters";
import { type Declaration, Draft } from "./lifecycle/declaration";
import { liftResolved } from "./lifecycle/inputs";
import type { FlinkSqlJobArgs } from "./job-args";
import { checkJob } from "./lifecycle/job-checks";
import { reference, references } from "./lifecycle/references";
import { record } from "./lifecycle/reporting";
import { loadRuntime } from "./lifecycle/runtime-files";
import { readScript } from "./lifecycle/sql-arguments";
import { readTransform } from "./lifecycle/transform";
import { checkFileSize, checkWorkload } from "./lifecycle/workload-checks";

/** For pulling the image, fetching the jars and restoring state. */
const START_UP = 15 * MINUTE;

/** An update or a deletion first takes a savepoint, which may take as long as a checkpoint. */
function timeouts(job: Job): pulumi.CustomTimeouts {
  const seconds = (millis: number): string => `${Math.ceil(millis / SECOND)}s`;
  if (job.batch) return { create: seconds(DAY), update: seconds(DAY), delete: seconds(START_UP) };
  const withSavepoint = seconds(START_UP + (read(job.configuration, FLINK.checkpointTimeout) ?? 0));
  return { create: seconds(START_UP), update: withSavepoint, delete: withSavepoint };
}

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

/** A Flink SQL job, run by the Flink Kubernetes operator. */
export class FlinkSqlJob extends pulumi.ComponentResource {
  /** The FlinkDeployment. */
  readonly deployment: k8s.apiextensions.CustomResource;
  /** The whole script that the job runs, with the DDL of its tables. */
  readonly sql: pulumi.Output<string>;

  constructor(name: string, args: FlinkSqlJobArgs, opts?: pulumi.ComponentResourceOptions) {
    const draft = new Draft("FlinkSqlJob", name, args);
    const platform = reference(draft, "FlinkPlatform", "platform");
    draft.cluster = clusterSuffix(workloadProvider(opts, platform?.resource));
    const { sources, sinks, others } = readTables(draft);
    const after = references(draft, "FlinkSqlJob", "after");
    const script = readScript(draft);
    const transform = readTransform(draft, "deployment", FIXED_FIELDS);
    const declare = draft.judge(jobSchema, (identity, settings, resolve) => {
      const job = jobModel(identity, onPlatform(settings, resolve(platform), "FlinkSqlJob"), {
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
      transform.check(() => flinkDeployment(job, loadRuntime()));
      return job;
    });
    super("flink-hudi:index:FlinkSqlJob", name, {}, opts);
    const declaration = declare(this);
    const { model, stack, run, inputs, resolved } = declaration;

    run.checkAtEnd(this, () => evaluateSettled(model, stack));
    run.guards.watchJob(declaration, sinks);
    const replaces = startsAnew(activeRestore(model));
    const start = (): string | undefined => (replaces ? run.guards.inheritedBy(declaration).start : undefined);
    this.deployment = createWorkload(
      declaration,
      platform,
      { apiVersion: "flink.apache.org/v1beta1", kind: "FlinkDeployment" },
      (job) => flinkDeployment(job, loadRuntime(), start(), transform.apply),
      {
        customTimeouts: { ...timeouts(model), ...opts?.customTimeouts },
        replaceOnChanges: replaces ? [`metadata.annotations["${START_ANNOTATION}"]`] : undefined,
        deleteBeforeReplace: replaces ? true : undefined,
        import: model.existing ? deploymentOf(model) : undefined,
      },
      (args.after ?? []).map(({ deployment }) => deployment),
    ) as k8s.apiextensions.CustomResource;
    this.sql = pulumi.output(
      resolved.then(({ model: job, resolutions }) => {
        const text = jobScript(job);
        record(() => ({ type: "sql", name: `${job.namespace}.${job.objectName}`, text }));
        record(() => ({ type: "runnable", job: runnableJob(job) }));
        return liftResolved(text, inputs, resolutions) as pulumi.Input<string>;
      }),
    );
    this.registerOutputs(workloadOutputs.get(declaration));
  }
}
