/** Reads workloads' objects from their cluster. Only an audit writes. */
import { homedir } from "node:os";
import type { ConfigurationOptions, Observable, RequestContext } from "@kubernetes/client-node" with {
  "resolution-mode": "import",
};
import type { LiveCronJob, LiveDeployment, LiveEvent, LivePod, LiveRun } from "./objects";

/** As the arguments of Pulumi's Kubernetes provider. */
export interface Credentials {
  /** A kubeconfig's text or path. Absent for `KUBECONFIG`, `~/.kube/config` or the pod's own account. */
  readonly kubeconfig?: string;
  readonly context?: string;
  readonly cluster?: string;
}

/** An object that is missing is undefined. */
export interface Cluster {
  deployment(namespace: string, name: string): Promise<LiveDeployment | undefined>;
  pods(namespace: string, labelSelector: string): Promise<readonly LivePod[]>;
  events(namespace: string, pod: string): Promise<readonly LiveEvent[]>;
  /** Its data. */
  configMap(namespace: string, name: string): Promise<Readonly<Record<string, string>> | undefined>;
  cronJob(namespace: string, name: string): Promise<LiveCronJob | undefined>;
  runs(namespace: string, cronJob: string): Promise<readonly LiveRun[]>;
}

export interface Deployer {
  createDeployment(namespace: string, body: object): Promise<LiveDeployment>;
  deleteDeployment(namespace: string, name: string): Promise<unknown>;
}

const REQUEST_MILLIS = 20_000;

function unlessMissing<T>(request: Promise<T>): Promise<T | undefined> {
  return request.catch((error: Error & { code?: unknown }) => (error.code === 404 ? undefined : Promise.reject(error)));
}

export async function connect({ kubeconfig, context, cluster }: Credentials): Promise<Cluster & Deployer> {
  // It takes a second to load, which no preview should pay.
  const client = await import("@kubernetes/client-node");
  const config = new client.KubeConfig();
  const options = { onInvalidEntry: "filter" } as const;
  if (kubeconfig === undefined) config.loadFromDefault(options);
  else if (/^\s*\{|\n/.test(kubeconfig)) config.loadFromString(kubeconfig, options);
  else config.loadFromFile(kubeconfig.replace(/^~(?=[/\\])/, homedir()), options);
  if (context) config.setCurrentContext(context);
  if (cluster) config.contexts = config.contexts.map((each) => ({ ...each, cluster }));

  const [core, custom] = [config.makeApiClient(client.CoreV1Api), config.makeApiClient(client.CustomObjectsApi)];
  const pre = (request: RequestContext): Observable<RequestContext> => {
    request.setSignal(AbortSignal.timeout(REQUEST_MILLIS));
    return new client.Observable(Promise.resolve(request));
  };
  const limited: ConfigurationOptions = {
    middleware: [{ pre, post: (response) => new client.Observable(Promise.resolve(response)) }],
    middlewareMergeStrategy: "append",
  };
  const resource = { group: "flink.apache.org", version: "v1beta1", plural: "flinkdeployments" };
  const batch = config.makeApiClient(client.BatchV1Api);
  return {
    deployment: (namespace, name) =>
      unlessMissing(
        custom.getNamespacedCustomObject({ ...resource, namespace, name }, limited) as Promise<LiveDeployment>,
      ),
    createDeployment: (namespace, body) =>
      custom.createNamespacedCustomObject({ ...resource, namespace, body }, limited) as Promise<LiveDeployment>,
    deleteDeployment: (namespace, name) =>
      unlessMissing(custom.deleteNamespacedCustomObject({ ...resource, namespace, name }, limited)),
    pods: async (namespace, labelSelector) =>
      (await core.listNamespacedPod({ namespace, labelSelector }, limited)).items,
    events: async (namespace, pod) =>
      (await core.listNamespacedEvent({ namespace, fieldSelector: `involvedObject.name=${pod}` }, limited)).items,
    configMap: async (namespace, name) =>
      (await unlessMissing(core.readNamespacedConfigMap({ namespace, name }, limited)))?.data,
    cronJob: (namespace, name) => unlessMissing(batch.readNamespacedCronJob({ namespace, name }, limited)),
    runs: async (namespace, cronJob) =>
      (await batch.listNamespacedJob({ namespace }, limited)).items.filter(({ metadata }) =>
        metadata?.ownerReferences?.some(({ kind, name }) => kind === "CronJob" && name === cronJob),
      ),
  };
}
