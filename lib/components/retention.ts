import * as pulumi from "@pulumi/pulumi";
import { retentionLease } from "../manifests/retention";
import type { Publication } from "../model/contract";
import { shortHash } from "../model/hash";
import { type HudiTable, tableLocation } from "../model/hudi-table";
import type { Platform } from "../model/platform";
import { withRetention } from "../model/retention";
import { platformChildren } from "./children";
import { kubernetesProvider } from "./clusters";
import type { Declaration } from "./declaration";
import { lift } from "./inputs";
import { createObject } from "./objects";
import { currentRegistry, shared } from "./registry";
import { stackName } from "./stack-name";

const published = shared<Set<string>>("published-retention");

/**
 * Publishes the retention of a table that another stack may maintain, and says where. It is an object of this stack's
 * own, so it is up to date whether or not the writer runs. A mocked stack has no cluster to publish in.
 */
export function publishRetention(
  table: Declaration<HudiTable>,
  platform: Declaration<Platform>,
): Publication | undefined {
  const { model, stack, resource, inputs } = table;
  if (stack.maintainersOf(model).length > 0 || !pulumi.runtime.getEngine()) return undefined;
  const lease = {
    namespace: platform.model.workloadNamespace ?? platform.model.namespace,
    name: `flink-hudi-retention-${shortHash(JSON.stringify([stackName(), tableLocation(model)]), 20)}`,
  };
  const names = published.get(stack) ?? new Set();
  if (names.has(lease.name)) return lease;
  published.set(stack, names.add(lease.name));

  const manifest = retentionLease(lease, withRetention(model, stack.settleInterval(model)));
  const passed = Promise.all([table.resolved, currentRegistry().passed(table)]);
  createObject(manifest.kind, lease.name, lift(manifest, inputs), {
    parent: resource,
    provider: kubernetesProvider(platform.resource),
    dependsOn: passed.then<pulumi.Resource[]>(() => [...(platformChildren.get(platform) ?? [])]),
  });
  return lease;
}
