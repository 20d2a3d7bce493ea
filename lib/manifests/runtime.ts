import type { CronJob } from "../model/workloads/cron-job";
import type { JarSet } from "../model/versions/jar-set";
import type { Job } from "../model/workloads/job";
import type { FlinkVersion } from "../model/versions/versions";
import { type Manifest, metadata } from "./manifest";

/** What the package's `runtime` folder gives to pods. */
export interface Runtime {
  readonly jarBase64: string;
  readonly jarHash: string;
  /** As `group:artifact:version[:classifier][@sha256:checksum]`. */
  jarsOf(set: JarSet, flink: FlinkVersion): readonly string[];
}

export const RUNTIME_FOLDER = "/opt/flink-hudi/runtime";
export const RUNTIME_FILE = "flink-hudi-runtime.jar";
export const RUNTIME_JAR = `${RUNTIME_FOLDER}/${RUNTIME_FILE}`;

/** Hudi measures its first record with JOL, which by default stops the whole JVM under a debugger, and is known to hang. */
export const NO_DEBUGGER = "-Djol.skipHotspotSAAttach=true -Djol.skipDynamicAttach=true";

/** Named by the jar's hash, so that pods of the old spec keep their jar until the new spec runs. */
export function runtimeName(workload: Job | CronJob, runtime: Runtime): string {
  return `${workload.objectName}-${workload.kind === "FlinkSqlJob" ? "runner" : "maintainer"}-${runtime.jarHash}`;
}

export function runtimeConfigMap(workload: Job | CronJob, runtime: Runtime): Manifest {
  return {
    apiVersion: "v1",
    kind: "ConfigMap",
    metadata: metadata(runtimeName(workload, runtime), workload.namespace),
    immutable: true,
    binaryData: { [RUNTIME_FILE]: runtime.jarBase64 },
  };
}
