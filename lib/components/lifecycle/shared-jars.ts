/**
 * A stack has one ConfigMap for each jar, namespace and cluster, which all its workloads there mount.
 *
 * No workload owns it. It has no parent and no dependencies, and its name says only where it is and what it holds. So
 * adding, removing or renaming one workload or platform cannot move, replace or delete it under the others. Pulumi
 * deletes it at the end of the first update in which no workload asks for it.
 */
import type * as pulumi from "@pulumi/pulumi";
import type { Manifest } from "../../manifests/manifest";
import type { Stack } from "../../model/stack";
import { UserError } from "../errors";
import { clusterSuffix } from "./clusters";
import { createObject } from "./objects";
import { shared } from "./shared";
import { fail } from "./reporting";

interface SharedJar {
  readonly configMap: pulumi.CustomResource;
  readonly provider: pulumi.ProviderResource | undefined;
}

/** By stack, then by Pulumi's name for the ConfigMap. Other releases of this package read and add to it, so its shape is fixed. */
const stacks = shared<Map<string, SharedJar>>("jars");

/** The resource for a jar's ConfigMap. The first call registers it, so make the call once the namespace exists. */
export async function sharedJar(
  stack: Stack,
  manifest: Manifest,
  opts: Pick<pulumi.CustomResourceOptions, "provider" | "retainOnDelete">,
): Promise<pulumi.CustomResource> {
  const { provider } = opts;
  const jars = stacks.get(stack) ?? new Map<string, SharedJar>();
  stacks.set(stack, jars);
  const cluster = clusterSuffix(provider);
  const name = `${manifest.metadata.namespace}/${manifest.metadata.name}${cluster}`;
  const jar = jars.get(name) ?? { configMap: createObject(manifest.kind, name, manifest, opts), provider };
  jars.set(name, jar);
  if (jar.provider === provider) return jar.configMap;
  const message = `Two Kubernetes providers are named "${cluster.slice(1)}", so their clusters cannot be told apart. Rename one.`;
  return fail(new UserError("Error", message));
}
