import * as pulumi from "@pulumi/pulumi";
import { retentionLease } from "../../manifests/retention";
import type { Publication } from "../../formats/contracts/contract";
import { shortHash } from "../../util/hash";
import { type HudiTable, tableLocation } from "../../model/hudi/table";
import type { Platform } from "../../model/platform/platform";
import { withRetention } from "../../model/hudi/retention";
import { platformChildren } from "../lifecycle/children";
import { kubernetesProvider } from "../lifecycle/clusters";
import type { Declaration } from "../lifecycle/declaration";
import { lift } from "../lifecycle/inputs";
import { createObject } from "../lifecycle/objects";
import { currentRegistry } from "../lifecycle/registry";
import { shared } from "../lifecycle/shared";
import { stackName } from "../stacks/stack-name";

const published = shared<Set<string>>("published-retention");

/**
 * Puts a table's retention into the cluster, for a CronJob of another stack to read, and returns where it is. The
 * table's stack owns the object, so it is current even when no writer runs. A mocked stack has no cluster, and
 * publishes nothing.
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
