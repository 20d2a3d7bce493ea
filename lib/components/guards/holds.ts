/**
 * A platform's service accounts and ledger also serve other stacks, so destroying the platform's stack must not delete
 * them. Kubernetes deletes an object after the last of its owners, and this file sets up those owners. Each stack that
 * declares or uses the platform has an empty ConfigMap. These own one shared ConfigMap, the holder, which owns the
 * accounts, which own the ledger.
 */
import * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";
import { holderName } from "../../manifests/accounts";
import { metadata } from "../../manifests/manifest";
import { shortHash } from "../../util/hash";
import type { Platform } from "../../model/platform/platform";
import { clusterSuffix } from "../lifecycle/clusters";
import { isDeploying } from "../lifecycle/reporting";
import { fullStackName } from "../stacks/stack-name";

type Owners = pulumi.Output<k8s.types.input.meta.v1.OwnerReference[]>;

/** A preview does not always have the owner's uid. */
export function ownedBy(owner: k8s.core.v1.ConfigMap | k8s.rbac.v1.Role): Owners {
  return pulumi
    .all([owner.apiVersion, owner.kind, owner.metadata])
    .apply(([apiVersion, kind, { name, uid }]) => [
      { apiVersion, kind, name, uid: uid ?? pulumi.runtime.unknownValue },
    ]);
}

/** The owner and the options for each of the platform's accounts. Empty with no cluster, or no server-side apply. */
export function holdOwn(
  platform: Platform,
  opts: pulumi.CustomResourceOptions,
): { ownerReferences?: Owners; deletedWith?: pulumi.Resource } {
  const [name, { namespace }] = [holderName(platform), platform];
  if (name === undefined || !isDeploying()) return {};
  const own = new k8s.core.v1.ConfigMap(
    `${name}-stack`,
    { metadata: metadata(`${name}-${shortHash(fullStackName(), 8)}`, namespace) },
    opts,
  );
  const holder = new k8s.core.v1.ConfigMap(
    name,
    { metadata: { ...metadata(name, namespace), ownerReferences: ownedBy(own) } },
    { ...opts, retainOnDelete: true },
  );
  return { ownerReferences: ownedBy(holder), deletedWith: own };
}

/** Keeps another stack's platform in the cluster for as long as anything depends on the result. */
export function holdAnothers(
  holder: string,
  namespace: string,
  provider: pulumi.ProviderResource | undefined,
): pulumi.Resource {
  const name = `${holder}-${shortHash(`${fullStackName()} ${namespace}${clusterSuffix(provider)}`, 8)}`;
  const own = new k8s.core.v1.ConfigMap(name, { metadata: metadata(name, namespace) }, { provider });
  const args = { metadata: { name: holder, namespace, ownerReferences: ownedBy(own) } };
  return new k8s.core.v1.ConfigMapPatch(name, args, {
    provider,
    // Deleting this patch would remove the owner reference, and Kubernetes never collects an object that has no owner.
    retainOnDelete: true,
    // The provider compares lists by position, and would take the other stacks' entries for a change.
    ignoreChanges: ["metadata.ownerReferences"],
  });
}
