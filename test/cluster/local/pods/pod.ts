/** What the parts of the pod runner share. */
import type { ConfigMap, Container, Pod as AnyPod, PodSpec, Secret } from "kubernetes-types/core/v1";
import type { ObjectMeta } from "kubernetes-types/meta/v1";
import { api, unlessMissing } from "../api";

/** A pod as the API server returns it. */
export interface Pod extends AnyPod {
  metadata: ObjectMeta & { name: string; namespace: string; uid: string };
  spec: PodSpec;
}

/** The reason of a pod that asks for something that the runner cannot do. */
export const UNSUPPORTED = "UnsupportedByPodRunner";

/** Keeps a container waiting, under the reason that a kubelet would give. The runner tries again. */
export class CannotStart extends Error {
  constructor(
    readonly reason: "ContainerCreating" | "CreateContainerConfigError" | "ErrImagePull" | typeof UNSUPPORTED,
    message: string,
  ) {
    super(message);
  }
}

export const podPath = (pod: Pod): string => `/api/v1/namespaces/${pod.metadata.namespace}/pods/${pod.metadata.name}`;

export const allContainers = (pod: Pod): Container[] => [...(pod.spec.initContainers ?? []), ...pod.spec.containers];

export type Entries = Map<string, Buffer>;

/** The keys of a ConfigMap or Secret beside the pod. One that is optional and missing has none. */
export async function readEntries(
  pod: Pod,
  kind: "configmap" | "secret",
  reference: { name?: string; optional?: boolean },
  use: "volume" | "environment",
): Promise<Entries> {
  const path = `/api/v1/namespaces/${pod.metadata.namespace}/${kind}s/${reference.name}`;
  const object = await unlessMissing(api<Pick<ConfigMap, "binaryData"> & Pick<Secret, "data">>("GET", path));
  if (!object && !reference.optional) {
    const reason = use === "volume" ? "ContainerCreating" : "CreateContainerConfigError";
    throw new CannotStart(reason, `${kind} "${reference.name}" not found`);
  }
  const decode = (data: Record<string, string> | undefined, encoding: BufferEncoding) =>
    Object.entries(data ?? {}).map(([key, value]) => [key, Buffer.from(value, encoding)] as const);
  return new Map([
    ...decode(object?.data, kind === "secret" ? "base64" : "utf8"),
    ...decode(use === "volume" ? object?.binaryData : undefined, "base64"),
  ]);
}
