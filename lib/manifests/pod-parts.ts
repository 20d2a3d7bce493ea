/** The pieces that a pod is put together from. */
import { GIB, MIB } from "../model/options/units";
import type { Container, EnvVar, SecurityContext, Volume, VolumeMount } from "./kubernetes";

/** What one feature, such as Kerberos, adds to a pod and to its main container. */
export interface Part {
  readonly initContainers?: readonly Container[];
  readonly volumes?: readonly Volume[];
  readonly env?: readonly EnvVar[];
  readonly volumeMounts?: readonly VolumeMount[];
}

type VolumeSource = Omit<Volume, "name">;

export const CONTAINER_SECURITY: SecurityContext = { allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } };

/** A variable with exactly this value. Kubernetes would expand `$(NAME)` in it, so each `$` is doubled. */
export function literal(name: string, value: string): EnvVar {
  return { name, value: value.replaceAll("$", () => "$$") };
}

export function fromSecret(name: string, secret: string, key: string, optional?: true): EnvVar {
  return { name, valueFrom: { secretKeyRef: { name: secret, key, optional } } };
}

export function fromField(name: string, fieldPath: string): EnvVar {
  return { name, valueFrom: { fieldRef: { fieldPath } } };
}

/** A volume that the main container only reads, or one file of it. */
export function mounted(name: string, source: VolumeSource, mountPath: string, subPath?: string): Part {
  return { volumes: [{ name, ...source }], volumeMounts: [{ name, mountPath, subPath, readOnly: true }] };
}

/** With its keys named, a Secret that lacks one keeps the pod from starting, and an event says which. */
export function secretVolume(secretName: string, keys: readonly string[]): VolumeSource {
  return { secret: { secretName, items: keys.map((key) => ({ key, path: key })) } };
}

/** In the form that Kubernetes stores, so that a render matches what is deployed. */
export function sizeQuantity(bytes: number): string {
  return bytes % GIB === 0 ? `${bytes / GIB}Gi` : `${bytes / MIB}Mi`;
}

/** When a node's disk fills, the pods that use more than they requested are evicted first. */
export function diskRequest(bytes: number): Record<string, string> {
  return { "ephemeral-storage": sizeQuantity(bytes) };
}

export function initContainer(name: string, image: string, fields: Partial<Container>): Container {
  return {
    name,
    image,
    ...fields,
    resources: { requests: { cpu: "100m", memory: "256Mi" }, limits: { cpu: "1", memory: "256Mi" } },
    securityContext: { ...CONTAINER_SECURITY, readOnlyRootFilesystem: true },
    terminationMessagePolicy: "FallbackToLogsOnError",
  };
}
