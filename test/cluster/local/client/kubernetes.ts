/** Kubernetes for tests, as the cluster's administrator. */
import { existsSync, readFileSync } from "node:fs";
import type { CronJob, Job } from "kubernetes-types/batch/v1";
import type { ObjectMeta } from "kubernetes-types/meta/v1";
import { api, unlessMissing } from "../api";
import { control } from "../control";
import { containerLogPath } from "../layout";
import type { DerivedImage } from "../pods/images";
import { allContainers, type Pod, UNSUPPORTED } from "../pods/pod";
import { GiveUp, waitFor } from "../../../jvm/support/wait";

export interface KubernetesObject {
  apiVersion?: string;
  kind?: string;
  metadata: ObjectMeta & { name: string };
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests read any field of any kind
  [field: string]: any;
}

const API_VERSIONS = {
  ConfigMap: "v1",
  Event: "v1",
  Namespace: "v1",
  Pod: "v1",
  Secret: "v1",
  Service: "v1",
  ServiceAccount: "v1",
  Deployment: "apps/v1",
  ReplicaSet: "apps/v1",
  CronJob: "batch/v1",
  Job: "batch/v1",
  Lease: "coordination.k8s.io/v1",
  Role: "rbac.authorization.k8s.io/v1",
  RoleBinding: "rbac.authorization.k8s.io/v1",
  FlinkDeployment: "flink.apache.org/v1beta1",
  FlinkStateSnapshot: "flink.apache.org/v1beta1",
  PodMonitor: "monitoring.coreos.com/v1",
  PrometheusRule: "monitoring.coreos.com/v1",
};
export type Kind = keyof typeof API_VERSIONS;

function pathOf(kind: Kind, namespace: string | undefined, name?: string): string {
  const version = API_VERSIONS[kind];
  const scope = namespace && kind !== "Namespace" ? `/namespaces/${namespace}` : "";
  return `/${version === "v1" ? "api" : "apis"}/${version}${scope}/${kind.toLowerCase()}s${name ? `/${name}` : ""}`;
}

export function get<T = KubernetesObject>(kind: Kind, namespace: string, name: string): Promise<T | undefined> {
  return unlessMissing(api<T>("GET", pathOf(kind, namespace, name)));
}

export async function list<T = KubernetesObject>(kind: Kind, namespace?: string, labelSelector = ""): Promise<T[]> {
  const query = new URLSearchParams({ labelSelector }).toString();
  return (await api<{ items: T[] }>("GET", `${pathOf(kind, namespace)}?${query}`)).items;
}

/** A server-side apply, which refuses unknown fields. */
export function apply(
  object: KubernetesObject,
  options: { dryRun?: boolean; fieldManager?: string } = {},
): Promise<KubernetesObject> {
  const kind = object.kind as Kind;
  if (!Object.hasOwn(API_VERSIONS, kind)) throw new Error(`Add the kind ${kind} to API_VERSIONS in ${__filename}.`);
  const query = `fieldManager=${options.fieldManager ?? "tests"}&force=true&fieldValidation=Strict${options.dryRun ? "&dryRun=All" : ""}`;
  const path = `${pathOf(kind, object.metadata.namespace, object.metadata.name)}?${query}`;
  return api("PATCH", path, { apiVersion: API_VERSIONS[kind], ...object }, "application/apply-patch+yaml");
}

/** Resolves when the object is gone. What it owned follows in the background. */
export async function remove(kind: Kind, namespace: string, name: string, timeoutMs = 300_000): Promise<void> {
  await unlessMissing(api("DELETE", pathOf(kind, namespace, name), { propagationPolicy: "Background" }));
  await waitFor(`${kind} ${namespace}/${name} to go`, async () => !(await get(kind, namespace, name)), timeoutMs);
}

export async function createNamespace(name: string): Promise<void> {
  await apply({ kind: "Namespace", metadata: { name } });
  await waitFor(`the default account of ${name}`, () => get("ServiceAccount", name, "default"));
}

export async function createSecret(
  namespace: string,
  name: string,
  values: Record<string, string | Buffer>,
): Promise<void> {
  const data = Object.entries(values).map(([key, value]) => [key, Buffer.from(value).toString("base64")] as const);
  await apply({ kind: "Secret", metadata: { namespace, name }, data: Object.fromEntries(data) });
}

/** Works after the pod has gone. Restarts, and later pods of the same name, add to the same log. */
export function podLog(namespace: string, pod: string, container = "flink-main-container"): string {
  const path = containerLogPath(namespace, pod, container);
  return existsSync(path) ? readFileSync(path, "utf8") : "";
}

/** Signals a container's process, as `kill -9` on the node would. The default is the pod's first container. */
export function killContainer(
  namespace: string,
  pod: string,
  { container, signal = "SIGKILL" }: { container?: string; signal?: NodeJS.Signals } = {},
): Promise<void> {
  return control("killContainer", { namespace, pod, container, signal });
}

export function registerImage(name: string, image: DerivedImage): Promise<void> {
  return control("registerImage", { name, ...image });
}

export interface PodResult {
  readonly pod: string;
  /** Of the first container that failed, init containers included; else 0. */
  readonly exitCode: number;
  /** Of that container; else of the main one. */
  readonly log: string;
}

/** Waits for a pod to succeed or fail. */
export async function podResult(namespace: string, name: string, timeoutMs = 300_000): Promise<PodResult> {
  const ended = async () => {
    const pod = await get<Pod>("Pod", namespace, name);
    if (!pod) throw new GiveUp("it has been deleted");
    requireStartable(pod);
    if (!hasEnded(pod)) throw new Error(summary(pod));
    return pod;
  };
  return resultOf(await waitFor(`pod ${namespace}/${name} to end`, ended, timeoutMs));
}

/** As `kubectl create job --from=cronjob/<name>`. Gives the Job's name at once. */
export async function startJob(namespace: string, cronJob: string): Promise<string> {
  const { metadata, spec } = await api<CronJob>("GET", pathOf("CronJob", namespace, cronJob));
  const job = await api<KubernetesObject>("POST", pathOf("Job", namespace), {
    metadata: {
      ...spec?.jobTemplate.metadata,
      generateName: `${cronJob}-`,
      annotations: { "cronjob.kubernetes.io/instantiate": "manual", ...spec?.jobTemplate.metadata?.annotations },
      ownerReferences: [
        { apiVersion: "batch/v1", kind: "CronJob", name: cronJob, uid: metadata?.uid, controller: true },
      ],
    },
    spec: spec?.jobTemplate.spec,
  });
  return job.metadata.name;
}

export interface JobResult extends PodResult {
  readonly succeeded: boolean;
  /** Every pod that the Job ran, oldest first. The other fields are the last one's. */
  readonly attempts: PodResult[];
}

/** Waits for a Job to complete or fail, its retries included. */
export async function jobResult(namespace: string, name: string, timeoutMs = 600_000): Promise<JobResult> {
  // The Job controller deletes the pod of a Job that passes its deadline, so each pod's last state is remembered.
  const pods = new Map<string, Pod>();
  const outcome = async () => {
    const job = await api<Job>("GET", pathOf("Job", namespace, name));
    for (const pod of await list<Pod>("Pod", namespace, `job-name=${name}`)) pods.set(pod.metadata.name, pod);
    pods.forEach(requireStartable);
    const end = job.status?.conditions?.find((it) => ["Complete", "Failed"].includes(it.type) && it.status === "True");
    if (!end) throw new Error([...pods.values()].map(summary).join("\n") || "it has no pod");
    return end.type;
  };
  const succeeded = (await waitFor(`Job ${namespace}/${name} to end`, outcome, timeoutMs)) === "Complete";
  const created = (pod: Pod) => pod.metadata.creationTimestamp ?? "";
  const attempts = [...pods.values()].sort((a, b) => created(a).localeCompare(created(b))).map(resultOf);
  const last = attempts.at(-1);
  if (!last) throw new Error(`Job ${namespace}/${name} ended with no pod.`);
  return { ...last, succeeded, attempts };
}

export async function runJob(namespace: string, cronJob: string, timeoutMs?: number): Promise<JobResult> {
  return jobResult(namespace, await startJob(namespace, cronJob), timeoutMs);
}

/** For a failure message: each FlinkDeployment's status, and each pod's state with the end of its logs. */
export async function describeNamespace(namespace: string, logLines = 25): Promise<string> {
  const deployments = (await list("FlinkDeployment", namespace)).map(({ metadata, status }) => {
    const { lifecycleState, jobStatus, error } = (status ?? {}) as Record<string, unknown>;
    return `FlinkDeployment ${metadata.name}: ${JSON.stringify({ lifecycleState, jobStatus, error })}`;
  });
  const pods = (await list<Pod>("Pod", namespace)).flatMap((pod) => [
    summary(pod),
    ...allContainers(pod).map(({ name }) => {
      const lines = podLog(namespace, pod.metadata.name, name).trimEnd().split("\n").slice(-logLines);
      return lines.map((line) => `  [${name}] ${line.slice(0, 300)}`).join("\n");
    }),
  ]);
  return [...deployments, ...pods].join("\n");
}

const statusesOf = ({ status }: Pod) => [
  ...(status?.initContainerStatuses ?? []),
  ...(status?.containerStatuses ?? []),
];
const hasEnded = (pod: Pod) => pod.status?.phase === "Succeeded" || pod.status?.phase === "Failed";

function summary(pod: Pod): string {
  const states = statusesOf(pod).map(({ name, state, restartCount }) => ({ name, restartCount, ...state }));
  return `Pod ${pod.metadata.name} is ${pod.status?.phase}: ${JSON.stringify(states)}`;
}

function requireStartable(pod: Pod): void {
  const hopeless = statusesOf(pod).some(({ state }) =>
    ["ErrImagePull", UNSUPPORTED].includes(state?.waiting?.reason ?? ""),
  );
  if (hopeless) throw new GiveUp(summary(pod));
}

/** A container that was not seen to end, because its pod was deleted first, has the exit code -1. */
function resultOf(pod: Pod): PodResult {
  const { namespace, name } = pod.metadata;
  const failed = statusesOf(pod).find(({ state }) => state?.terminated?.exitCode !== 0);
  const exitCode = pod.status?.phase === "Succeeded" ? 0 : (failed?.state?.terminated?.exitCode ?? -1);
  return { pod: name, exitCode, log: podLog(namespace, name, (failed ?? pod.spec.containers[0])?.name) };
}
