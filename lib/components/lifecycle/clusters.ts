/** A program tells its clusters apart by their providers. */
import * as pulumi from "@pulumi/pulumi";

export function kubernetesProvider(resource?: pulumi.Resource): pulumi.ProviderResource | undefined {
  return resource?.getProvider("kubernetes:core/v1:ConfigMap");
}

/**
 * Added to the resource names of a cluster, to keep two clusters' apart. It is empty for the stack's default provider.
 */
export function clusterSuffix(provider: pulumi.ProviderResource | undefined): string {
  return provider ? `@${pulumi.resourceName(provider)}` : "";
}

/** The provider that a workload will have: that of its options, of its parent, or of its platform. */
export function workloadProvider(
  { provider, providers = [], parent }: pulumi.ComponentResourceOptions = {},
  platform?: pulumi.Resource,
): pulumi.ProviderResource | undefined {
  const given = [provider, ...Object.values<pulumi.ProviderResource>(providers)];
  const own = given.find((each) => each && pulumi.resourceType(each) === "pulumi:providers:kubernetes");
  return own ?? kubernetesProvider(parent) ?? kubernetesProvider(platform);
}
