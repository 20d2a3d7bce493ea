/** Manifests as Pulumi resources. */
import * as k8s from "@pulumi/kubernetes";
import type * as pulumi from "@pulumi/pulumi";

type ResourceClass = new (name: string, args: never, opts: pulumi.CustomResourceOptions) => pulumi.CustomResource;

/** Pulumi loads each class when it is first asked for. */
const CLASSES: Readonly<Record<string, () => ResourceClass>> = {
  ServiceAccount: () => k8s.core.v1.ServiceAccount,
  ConfigMap: () => k8s.core.v1.ConfigMap,
  Role: () => k8s.rbac.v1.Role,
  RoleBinding: () => k8s.rbac.v1.RoleBinding,
  Lease: () => k8s.coordination.v1.Lease,
  CronJob: () => k8s.batch.v1.CronJob,
  FlinkDeployment: () => k8s.apiextensions.CustomResource,
  PodMonitor: () => k8s.apiextensions.CustomResource,
  PrometheusRule: () => k8s.apiextensions.CustomResource,
};

export function createObject(
  kind: string,
  name: string,
  args: unknown,
  opts: pulumi.CustomResourceOptions,
): pulumi.CustomResource {
  return new (CLASSES[kind]!())(name, args as never, opts);
}
