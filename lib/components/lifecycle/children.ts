import type * as pulumi from "@pulumi/pulumi";
import { ownAccount } from "../../manifests/accounts";
import type { Manifest } from "../../manifests/manifest";
import { monitoringManifests } from "../../manifests/monitoring";
import { retentionReaders } from "../../manifests/retention";
import { runtimeConfigMap } from "../../manifests/runtime";
import type { CronJob } from "../../model/workloads/cron-job";
import type { Job } from "../../model/workloads/job";
import type { Platform } from "../../model/platform/platform";
import { clusterSuffix, kubernetesProvider } from "./clusters";
import type { Declaration } from "./declaration";
import { lift, liftResolved } from "./inputs";
import { lastOutputs, ShortName, urnOf } from "./last-deployment";
import { laterWritersPassed } from "../guards/later-writers";
import { createObject } from "./objects";
import { currentRegistry } from "./registry";
import { shared } from "./shared";
import { isDeploying } from "./reporting";
import { loadRuntime } from "./runtime-files";

/** What a platform's workloads have to wait for. Its other children are the user's, and may depend on the workloads. */
export const platformChildren = shared<readonly pulumi.Resource[]>("platform-children");

interface Outputs {
  /** What the names of the workload's children end in. Absent after release 0.1.0. */
  readonly cluster: string;
}

/** For a workload's component to register. */
export const workloadOutputs = new WeakMap<Declaration, Promise<Partial<Outputs>>>();

type Naming = (object: Pick<Manifest["metadata"], "name" | "namespace">) => string;

/** Pulumi knows an object by where it is, so that renaming a component, or declaring another, replaces none. */
function namedOn(cluster: string): Naming {
  return ({ namespace, name }) => `${namespace}/${name}${cluster}`;
}

/** How the state names a workload's children, if it has them: another provider may well lead to the same cluster. */
async function formerNaming(
  last: Promise<Partial<Outputs>>,
  shortName: ShortName,
  deployed: () => Promise<boolean | undefined>,
): Promise<Naming | undefined> {
  const { cluster } = await last;
  if (cluster !== undefined) return namedOn(cluster);
  return (await shortName.inherit(await deployed())) ? ({ name }) => name : undefined;
}

/** Creates a workload's object, and what only it uses. None is registered before the rules have passed the whole run. */
export function createWorkload<M extends Job | CronJob>(
  declaration: Declaration<M>,
  platform: Declaration<Platform>,
  kind: Pick<Manifest, "apiVersion" | "kind">,
  manifestOf: (model: M) => Manifest,
  opts: pulumi.CustomResourceOptions = {},
  follows: readonly pulumi.Resource[] = [],
): pulumi.CustomResource {
  const { model, resource, inputs, uses, resolved, run } = declaration;
  const provider = kubernetesProvider(resource) ?? kubernetesProvider(platform.resource);
  // The claims are in the platform's cluster, which only a workload can name for a bare contract.
  const platformProvider = kubernetesProvider(platform.resource) ?? (platform.imported ? provider : undefined);
  const wasClaimed = currentRegistry().claims.request(declaration, platform, platformProvider);
  const claimed = run.claimed(declaration);
  const [cluster, last] = [clusterSuffix(provider), lastOutputs<Outputs>(resource!)];
  const former = formerNaming(last, new ShortName(declaration, model.objectName), () => claimed.then(wasClaimed));
  // A table has no children to depend on. Its URN comes once its own dependsOn is met, such as the topic being created.
  const passed = Promise.all([
    resolved,
    claimed,
    former,
    laterWritersPassed(declaration),
    ...[declaration, ...uses].map((each) => each.run.passed(each)),
    ...uses.flatMap((used) => (used.resource ? urnOf(used.resource) : [])),
  ]).then(([known]) => known);
  const after = (resources: readonly pulumi.Resource[]): pulumi.CustomResourceOptions => ({
    parent: resource,
    provider,
    dependsOn: passed.then<pulumi.Resource[]>(async () => [
      ...(platformChildren.get(platform) ?? []),
      ...(await claimed),
      ...resources,
    ]),
  });

  const children: pulumi.CustomResource[] = [];
  const nameOf = namedOn(cluster);
  const create = (
    type: string,
    at: Parameters<Naming>[0],
    args: unknown,
    options: pulumi.CustomResourceOptions,
  ): pulumi.CustomResource => {
    const name = former.catch(() => undefined).then((naming = nameOf) => naming(at));
    children.push(createObject(type, nameOf(at), args, { ...options, aliases: [{ name }] }));
    return children.at(-1)!;
  };
  const createFrom = (each: Manifest): pulumi.CustomResource =>
    create(each.kind, each.metadata, lift(each, inputs), after([]));

  const support = [...ownAccount(model), runtimeConfigMap(model, loadRuntime()), ...retentionReaders(model)].map(
    createFrom,
  );
  monitoringManifests(model).forEach(createFrom);
  const fields = passed.then(({ model: known, resolutions }) => {
    const { metadata, spec } = manifestOf(known);
    return { metadata: lift(metadata, inputs), spec: liftResolved(spec, inputs, resolutions) };
  });
  const args = { ...kind, metadata: fields.then(({ metadata }) => metadata), spec: fields.then(({ spec }) => spec) };
  const workload = create(kind.kind, { namespace: model.namespace, name: model.objectName }, args, {
    ...after([...support, ...follows]),
    ...opts,
  });

  // An update that fails before every child has its new name must leave the old one on record.
  const renamed = isDeploying() ? passed.then(() => Promise.all(children.map(urnOf))) : Promise.resolve();
  workloadOutputs.set(
    declaration,
    renamed.then(
      () => ({ cluster }),
      () => last,
    ),
  );
  return workload;
}
