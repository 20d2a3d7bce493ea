/** What maintenance on Spark needs beyond that on Flink. */
import { type CronJob, threadsOf } from "../model/workloads/cron-job";
import { hudiOption } from "../model/versions/engine-keys";
import { HUDI } from "../model/hudi/keys";
import type { HudiTable } from "../model/hudi/table";
import type { Resources } from "../model/workloads/job";
import { type Key, type Options, read, textOf } from "../model/options/options";
import { withoutUndefined } from "../util/plain";
import { GIB, MIB } from "../model/options/units";
import { classPathOf } from "./class-path";
import type { Pod } from "./kubernetes";
import { filePath, podParts } from "./pod";
import { diskRequest } from "./pod-parts";
import { NO_DEBUGGER } from "./java";
import type { Runtime } from "./runtime";

export const EXECUTOR_FILE = "executor.json";

/** A driver with executors only plans, lists and commits. */
export const DRIVER: Resources = { cpu: 1, memory: 4 * GIB };

/** Hudi's own names for Flink's options. Hudi 1.2 still reads the older ones. */
const PROPERTIES: readonly (readonly [Key, string])[] = [
  [HUDI.retainedCommits, "hoodie.cleaner.commits.retained"],
  [HUDI.minCommits, "hoodie.keep.min.commits"],
  [HUDI.maxCommits, "hoodie.keep.max.commits"],
  [HUDI.metadataTable, "hoodie.metadata.enable"],
];

/** A table's options as Hudi's Spark client reads them. It takes the key, the ordering and the payload from the table. */
export function sparkProperties(table: HudiTable): Options {
  const { options } = table;
  const bytes = (megabytes: number | undefined): string | undefined =>
    megabytes === undefined ? undefined : String(megabytes * MIB);
  return withoutUndefined({
    "hoodie.memory.compaction.max.size": bytes(read(options, HUDI.compactionMemoryMb)),
    "hoodie.parquet.max.file.size": bytes(read(options, HUDI.maxFileMb)),
    "hoodie.cleaner.hours.retained": options["clean.retain_hours"],
    "hoodie.cleaner.fileversions.retained": options["clean.retain_file_versions"] ?? "5",
    ...Object.fromEntries(Object.entries(options).filter(([key]) => /^(hoodie|hadoop|parquet|flink-hudi)\./.test(key))),
    "hoodie.cleaner.policy": hudiOption(table, HUDI.cleanPolicy),
    ...Object.fromEntries(PROPERTIES.map(([key, name]) => [name, textOf(options, key)])),
  });
}

function onExecutors(cronJob: CronJob, executors: number): Options {
  const { cpu, memory } = cronJob.resources;
  const heap = Math.floor((memory * 0.75) / MIB);
  return {
    "spark.master": "k8s://https://kubernetes.default.svc",
    "spark.kubernetes.namespace": cronJob.namespace,
    "spark.kubernetes.container.image": cronJob.image,
    "spark.kubernetes.executor.podTemplateFile": filePath(EXECUTOR_FILE),
    "spark.kubernetes.executor.request.cores": String(cpu),
    "spark.kubernetes.executor.limit.cores": String(cpu),
    "spark.executor.instances": String(executors),
    "spark.executor.cores": String(threadsOf(cronJob)),
    "spark.executor.memory": `${heap}m`,
    "spark.executor.memoryOverhead": `${memory / MIB - heap}m`,
    "spark.executor.extraClassPath": classPathOf(cronJob),
    "spark.executor.extraJavaOptions": NO_DEBUGGER,
    "spark.authenticate": "true",
  };
}

export function sparkSettings(cronJob: CronJob): Options {
  return {
    "spark.app.name": cronJob.objectName,
    "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
    "spark.kryo.registrator": "org.apache.spark.HoodieSparkKryoRegistrar",
    "spark.speculation": "false",
    "spark.ui.enabled": "false",
    ...(cronJob.executors === undefined
      ? { "spark.master": `local[${threadsOf(cronJob)}]`, "spark.driver.host": "127.0.0.1" }
      : onExecutors(cronJob, cronJob.executors)),
    ...cronJob.sparkConfiguration,
  };
}

/** The pod template from which Spark makes each executor. It adds the command, the sizes and its own volumes. */
export function executorFile(cronJob: CronJob, runtime: Runtime, account: string): string {
  const { metadata, spec, container } = podParts(cronJob, runtime);
  const containers = [{ name: "executor", ...container, resources: { requests: diskRequest(cronJob.resources.disk) } }];
  const own = { serviceAccountName: account, automountServiceAccountToken: false, containers };
  return JSON.stringify({ apiVersion: "v1", kind: "Pod", metadata, spec: { ...spec, ...own } } satisfies Pod);
}
