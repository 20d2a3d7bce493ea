/** Reads a job's objects from its cluster. It never writes. */
import { homedir } from "node:os";
import type { ConfigurationOptions, Observable, RequestContext } from "@kubernetes/client-node" with {
  "resolution-mode": "import",
};
import type { LiveDeployment, LiveEvent, LivePod } from "./objects";

/** As the arguments of Pulumi's Kubernetes provider. */
export interface Credentials {
  /** A kubeconfig's text or path. Absent for `KUBECONFIG`, `~/.kube/config` or the pod's own account. */
  readonly kubeconfig?: string;
  readonly context?: string;
  readonly cluster?: string;
}

export interface Cluster {
  /** Undefined if there is none. */
  deployment(namespace: string, name: string): Promise<LiveDeployment | undefined>;
  pods(namespace: string, deployment: string): Promise<readonly LivePod[]>;
  events(namespace: string, pod: string): Promise<readonly LiveEvent[]>;
}

const REQUEST_MILLIS = 20_000;

export async function connect({ kubeconfig, context, cluster }: Credentials): Promise<Cluster> {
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
  return {
    deployment: (namespace, name) =>
      custom.getNamespacedCustomObject({ ...resource, namespace, name }, limited).then(
        (found: LiveDeployment) => found,
        (error: Error & { code?: unknown }) => (error.code === 404 ? undefined : Promise.reject(error)),
      ),
    pods: async (namespace, deployment) =>
      (await core.listNamespacedPod({ namespace, labelSelector: `app=${deployment}` }, limited)).items,
    events: async (namespace, pod) =>
      (await core.listNamespacedEvent({ namespace, fieldSelector: `involvedObject.name=${pod}` }, limited)).items,
  };
}
