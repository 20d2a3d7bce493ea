import { unlessEmpty } from "../util/plain";
import type { CronJob } from "../model/workloads/cron-job";
import { componentsOf, type Job } from "../model/workloads/job";
import { securityFiles } from "../model/kafka/connection";
import { secretFolder } from "../model/platform/secrets";
import { classPathParts } from "./class-path";
import { coreSite, hadoopParts } from "./hadoop";
import type { Container, ObjectMeta, PodSpec } from "./kubernetes";
import { CONTAINER_SECURITY, fromField, literal, mounted, type Part, secretVolume } from "./pod-parts";
import type { Runtime } from "./runtime";

export const CONFIG_FOLDER = "/opt/flink-hudi/config";
const CORE_SITE = "core-site.xml";

/** The user id that each official image runs as. */
const UIDS = { flink: 9999, spark: 185 };

/** Kubernetes allows a pod 256 KiB of annotations. Some is left for the operator and for admission webhooks. */
export const ANNOTATION_LIMIT = 240 * 1024;

/** Tells the Java code which pod it is in. It makes that pod an owner of the Leases and ConfigMaps that it uses. */
const OWN_POD = ["name", "namespace", "uid"].map((name) => fromField(`POD_${name.toUpperCase()}`, `metadata.${name}`));

/**
 * A pod's files are annotations, mounted through the downward API. They are thus part of the spec: an edit restarts
 * the workload, and a restart or a rollback always finds the files that belong to its spec.
 */
export function fileAnnotation(file: string): string {
  return `flink-hudi/${file}`;
}

export function filePath(file: string): string {
  return `${CONFIG_FOLDER}/${file}`;
}

function secretParts(job: Job): Part[] {
  const keys = new Map<string, Set<string>>();
  const all = componentsOf(job).flatMap(({ secrets = [], security }) => [...secrets, ...securityFiles(security)]);
  for (const { secret, key } of all) keys.set(secret, (keys.get(secret) ?? new Set<string>()).add(key));
  return [...keys].map(([secret, used], index) =>
    mounted(`secret-${index}`, secretVolume(secret, [...used]), secretFolder(secret)),
  );
}

export interface PodParts {
  readonly metadata: ObjectMeta;
  readonly spec: Omit<PodSpec, "containers"> & Required<Pick<PodSpec, "volumes">>;
  /** What the main container needs. */
  readonly container: Required<Pick<Container, "env" | "volumeMounts" | "securityContext">>;
}

/**
 * What the pods of jobs and of CronJobs have in common.
 *
 * @param files More files to mount. The caller puts the text of each in the pod's `fileAnnotation`.
 */
export function podParts(workload: Job | CronJob, runtime: Runtime, ...files: string[]): PodParts {
  const { pod } = workload;
  const uid = UIDS[workload.kind === "CompactionCronJob" ? workload.engine : "flink"];
  const items = [CORE_SITE, ...files].map((path) => ({
    path,
    fieldRef: { fieldPath: `metadata.annotations['${fileAnnotation(path)}']` },
  }));
  const [own, ...jars] = classPathParts(workload, runtime);
  const parts: Part[] = [
    own!,
    {
      ...mounted("config", { downwardAPI: { items } }, CONFIG_FOLDER),
      env: [literal("HADOOP_CONF_DIR", CONFIG_FOLDER)],
    },
    ...jars,
    ...hadoopParts(workload),
    ...(workload.kind === "FlinkSqlJob" ? secretParts(workload) : []),
    { env: OWN_POD },
  ];
  const all = <Item>(listOf: (part: Part) => readonly Item[] | undefined): Item[] =>
    parts.flatMap((part) => listOf(part) ?? []);
  const spec: PodParts["spec"] = {
    securityContext: {
      runAsNonRoot: pod.securityContext?.runAsUser !== 0,
      runAsUser: uid,
      runAsGroup: uid,
      fsGroup: uid,
      seccompProfile: { type: "RuntimeDefault" },
      ...pod.securityContext,
    },
    nodeSelector: unlessEmpty(pod.nodeSelector),
    tolerations: unlessEmpty(pod.tolerations),
    priorityClassName: pod.priorityClassName,
    imagePullSecrets: unlessEmpty(workload.imagePullSecrets.map((name) => ({ name }))),
    initContainers: unlessEmpty(all((part) => part.initContainers)),
    volumes: all((part) => part.volumes),
  };
  return {
    metadata: {
      labels: unlessEmpty(pod.labels),
      annotations: { ...pod.annotations, [fileAnnotation(CORE_SITE)]: coreSite(workload) },
    },
    spec,
    container: {
      env: all((part) => part.env),
      volumeMounts: all((part) => part.volumeMounts),
      securityContext: CONTAINER_SECURITY,
    },
  };
}
