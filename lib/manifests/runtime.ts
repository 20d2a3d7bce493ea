import { shortHash } from "../util/hash";
import type { CronJob } from "../model/workloads/cron-job";
import type { JarSet } from "../model/versions/jar-set";
import type { Job } from "../model/workloads/job";
import type { Versions } from "../model/versions/versions";
import { type Manifest, metadata } from "./manifest";

/**
 * Each kind of workload has a jar of its own, so that a change to maintenance restarts no job. Flink's HA data holds
 * the path of a job's jar, so that name never changes.
 */
export const JAR_FILES = {
  FlinkSqlJob: "flink-hudi-runtime.jar",
  CompactionCronJob: "flink-hudi-maintenance.jar",
} as const;

export type WorkloadKind = keyof typeof JAR_FILES;

/** What the package's `runtime` folder gives to pods. */
export interface Runtime {
  /** The stack and provider whose workloads share the jars' ConfigMaps, as `<project>/<stack>[@<provider>]`. */
  readonly owner: string;
  jarFor(kind: WorkloadKind): { readonly base64: string; readonly hash: string };
  /** As `group:artifact:version[:classifier][@sha256:checksum]`. */
  jarsOf(set: JarSet, versions: Versions): readonly string[];
}

export const RUNTIME_FOLDER = "/opt/flink-hudi/runtime";

/** Where the workload's pods have its jar. */
export function jarPath({ kind }: Job | CronJob): string {
  return `${RUNTIME_FOLDER}/${JAR_FILES[kind]}`;
}

/**
 * The name of the ConfigMap with a workload's jar. A new jar gets a new name, so that pods of the old spec keep theirs
 * until the new spec runs. So does each owner, so that one never deletes what another's pods mount.
 */
export function runtimeName({ kind }: Job | CronJob, runtime: Runtime): string {
  const hash = shortHash(`${runtime.owner} ${runtime.jarFor(kind).hash}`, 12);
  return `flink-hudi-${kind === "FlinkSqlJob" ? "runner" : "maintainer"}-${hash}`;
}

export function runtimeConfigMap(workload: Job | CronJob, runtime: Runtime): Manifest {
  return {
    apiVersion: "v1",
    kind: "ConfigMap",
    metadata: metadata(runtimeName(workload, runtime), workload.namespace, { "flink-hudi/owner": runtime.owner }),
    immutable: true,
    binaryData: { [JAR_FILES[workload.kind]]: runtime.jarFor(workload.kind).base64 },
  };
}
