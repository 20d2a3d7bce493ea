/** Kubernetes' own types, from the Pulumi provider's SDK. A misspelled field in a manifest then does not compile. */
import type { types } from "@pulumi/kubernetes";
import type { OutputInstance } from "@pulumi/pulumi";

/** The SDK's types allow a Promise or an Output for each value. A manifest holds neither. */
type Plain<T> = T extends Promise<unknown> | OutputInstance<unknown>
  ? never
  : T extends readonly (infer Item)[]
    ? readonly Plain<Item>[]
    : { readonly [Field in keyof T]: Plain<T[Field]> };

export type Container = Plain<types.input.core.v1.Container>;
export type CronJobSpec = Plain<types.input.batch.v1.CronJobSpec>;
export type EnvVar = Plain<types.input.core.v1.EnvVar>;
export type ObjectMeta = Plain<types.input.meta.v1.ObjectMeta>;
export type Pod = Plain<types.input.core.v1.Pod>;
export type PodSpec = Plain<types.input.core.v1.PodSpec>;
export type PodTemplateSpec = Plain<types.input.core.v1.PodTemplateSpec>;
export type PolicyRule = Plain<types.input.rbac.v1.PolicyRule>;
export type RoleBinding = Plain<types.input.rbac.v1.RoleBinding>;
export type SecurityContext = Plain<types.input.core.v1.SecurityContext>;
export type Volume = Plain<types.input.core.v1.Volume>;
export type VolumeMount = Plain<types.input.core.v1.VolumeMount>;
