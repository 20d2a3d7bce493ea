/** A running job, as Flink's own REST API reports it. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { endpoints, kubernetes, waitFor } from "../local";

export interface Checkpoints {
  readonly counts: { readonly restored: number; readonly completed: number; readonly failed: number };
  readonly latest: { readonly restored: { readonly is_savepoint: boolean; readonly external_path: string } | null };
}

export async function flinkJob<T>(namespace: string, name: string, path = ""): Promise<T> {
  const deployment = await kubernetes.get("FlinkDeployment", namespace, name);
  const { jobId } = (deployment?.status as { jobStatus: { jobId: string } }).jobStatus;
  const response = await fetch(`http://${name}-rest.${namespace}:8081/jobs/${jobId}${path}`);
  if (!response.ok) throw new Error(`Flink answered ${response.status}: ${await response.text()}`);
  return (await response.json()) as T;
}

export function checkpointsOf(namespace: string, name: string): Promise<Checkpoints> {
  return flinkJob(namespace, name, "/checkpoints");
}

export async function failuresOf(namespace: string, name: string): Promise<string[]> {
  type History = { exceptionHistory: { entries: { stacktrace: string }[] } };
  const { exceptionHistory } = await flinkJob<History>(namespace, name, "/exceptions");
  return exceptionHistory.entries.map(({ stacktrace }) => stacktrace.slice(0, 3000));
}

export async function podOf(namespace: string, component: "jobmanager" | "taskmanager"): Promise<string> {
  return waitFor(`a ${component} pod`, async () => {
    const pods = await kubernetes.list("Pod", namespace, `component=${component}`);
    return pods.find(({ status }) => (status as { phase: string }).phase === "Running")?.metadata.name;
  });
}

/** The operator's account of a job. */
export async function statusOf(namespace: string, name: string) {
  const deployment = await kubernetes.get("FlinkDeployment", namespace, name);
  return deployment?.status as { lifecycleState: string; error?: string; jobStatus: { state: string } };
}

/** The logs of the namespace's JobManagers or TaskManagers, those that are gone included. */
export function logsOf(namespace: string, component: "jobmanager" | "taskmanager"): string {
  const folder = join(endpoints().logs, "pods", namespace);
  const pods = existsSync(folder) ? readdirSync(folder) : [];
  return pods
    .filter((pod) => pod.includes("-taskmanager-") === (component === "taskmanager"))
    .map((pod) => kubernetes.podLog(namespace, pod))
    .join("\n");
}

/** The first of each kind of warning, failure and cause in the namespace's Flink logs. */
export function troubleIn(namespace: string): string {
  const lines = `${logsOf(namespace, "jobmanager")}\n${logsOf(namespace, "taskmanager")}`.split("\n");
  const telling = lines.filter((line) =>
    / (WARN|ERROR) |^Caused by|^\S+(Exception|Error)\b|expired|Decline/.test(line),
  );
  const kinds = new Map(telling.reverse().map((line) => [line.replace(/[\da-f-]{6,}|\d+/g, ""), line.slice(0, 400)]));
  return [...kinds.values()].slice(-60).reverse().join("\n");
}
