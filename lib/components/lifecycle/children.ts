import * as pulumi from "@pulumi/pulumi";
import { ownAccount } from "../../manifests/accounts";
import { auditRights } from "../../manifests/audit";
import { awsPolicy } from "../../manifests/aws-policy";
import type { Manifest } from "../../manifests/manifest";
import { monitoringManifests } from "../../manifests/monitoring";
import { retentionReaders } from "../../manifests/retention";
import { type Runtime, runtimeConfigMap } from "../../manifests/runtime";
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
import { sharedJar } from "./shared-jars";

/**
 * The objects that a platform creates, which its workloads wait for. They cannot wait for the platform as a whole: a
 * user may have given it other children, which depend on the workloads.
 */
export const platformChildren = shared<readonly pulumi.Resource[]>("platform-children");

interface Outputs {
  /** The `clusterSuffix` in the Pulumi names of the workload's children. A state that release 0.1.0 wrote has none. */
  readonly cluster: string;
}

/** The outputs that each workload's component registers, for the next update to read. */
export const workloadOutputs = new WeakMap<Declaration, Promise<Partial<Outputs>>>();

type Naming = (object: Pick<Manifest["metadata"], "name" | "namespace">) => string;

/** Pulumi's name for an object is its namespace, name and cluster, so renaming its component does not replace it. */
function namedOn(cluster: string): Naming {
  return ({ namespace, name }) => `${namespace}/${name}${cluster}`;
}

/**
 * The names that the last update gave a workload's children, which become their aliases. Without those, a new provider
 * for the same cluster would replace them. Undefined if the state has no children of this workload.
 */
async function formerNaming(
  last: Promise<Partial<Outputs>>,
  shortName: ShortName,
  deployed: () => Promise<boolean | undefined>,
): Promise<Naming | undefined> {
  const { cluster } = await last;
  if (cluster !== undefined) return namedOn(cluster);
  return (await shortName.inherit(await deployed())) ? ({ name }) => name : undefined;
}

type Kind = Pick<Manifest, "apiVersion" | "kind">;
type ManifestOf<M> = (model: M, runtime: Runtime) => Manifest;

interface Created<M> {
  readonly workload: pulumi.CustomResource;
  /** Creates one more object of the workload's, once that is up. */
  readonly beside: (kind: Kind, name: string, manifestOf: ManifestOf<M>) => pulumi.CustomResource;
}

/**
 * Creates a workload's FlinkDeployment or CronJob, and the objects that it needs. Pulumi hears of none of them until the
 * rules have passed every declaration in the workload's `Run`, so a refusal leaves them as they are.
 *
 * @param follows Resources that the FlinkDeployment or CronJob is created after.
 */
export function createWorkload<M extends Job | CronJob>(
  declaration: Declaration<M>,
  platform: Declaration<Platform>,
  kind: Kind,
  manifestOf: ManifestOf<M>,
  opts: pulumi.CustomResourceOptions = {},
  follows: readonly pulumi.Resource[] = [],
): Created<M> {
  const { model, resource, inputs, uses, resolved, run } = declaration;
  const provider = kubernetesProvider(resource) ?? kubernetesProvider(platform.resource);
  // Claims are kept in the platform's cluster. A platform given as a plain contract has no provider, so the workload's is used.
  const platformProvider = kubernetesProvider(platform.resource) ?? (platform.imported ? provider : undefined);
  const wasClaimed = currentRegistry().claims.request(declaration, platform, platformProvider);
  const claimed = run.claimed(declaration);
  const [cluster, last] = [clusterSuffix(provider), lastOutputs<Outputs>(resource!)];
  const former = formerNaming(last, new ShortName(declaration, model.objectName), () => claimed.then(wasClaimed));
  // Depending on a component means depending on its children, and a table has none. So the workload waits for each
  // table's URN, which Pulumi gives only once the table's own dependsOn is met, such as its topic being created.
  const passed = Promise.all([
    resolved,
    claimed,
    former,
    laterWritersPassed(declaration),
    ...[declaration, ...uses].map((each) => each.run.passed(each)),
    ...uses.flatMap((used) => (used.resource ? urnOf(used.resource) : [])),
  ]).then(([known]) => known);
  const platformObjects = platformChildren.get(platform) ?? [];
  const after = (resources: readonly (pulumi.Resource | Promise<pulumi.Resource>)[]): pulumi.CustomResourceOptions => ({
    parent: resource,
    provider,
    dependsOn: passed.then<pulumi.Resource[]>(async () => [
      ...platformObjects,
      ...(await claimed),
      ...(await Promise.all(resources.map((each) => Promise.resolve(each)))),
    ]),
  });

  // Workloads that outlive their stack share a jar of their own, which outlives it too.
  const { retainOnDelete } = opts;
  const runtime = loadRuntime(retainOnDelete ? `${cluster} retained` : cluster);
  // The namespace is made by the platform, or by something in the component's dependsOn. A URN comes after either.
  const jar = passed
    .then(() => Promise.all([resource!, ...platformObjects].map(urnOf)))
    .then(() => sharedJar(declaration.stack, runtimeConfigMap(model, runtime), { provider, retainOnDelete }));
  // A refusal is reported through the workload, which waits for the same promise.
  jar.catch(() => undefined);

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

  const support = [...ownAccount(model), ...retentionReaders(model), ...auditRights(model)].map(createFrom);
  monitoringManifests(model).forEach(createFrom);
  const createLate = (
    type: Kind,
    name: string,
    make: ManifestOf<M>,
    options: pulumi.CustomResourceOptions,
  ): pulumi.CustomResource => {
    const fields = passed.then(({ model: known, resolutions }) => {
      const { metadata, spec } = make(known, runtime);
      return { metadata: lift(metadata, inputs), spec: liftResolved(spec, inputs, resolutions) };
    });
    const args = { ...type, metadata: fields.then(({ metadata }) => metadata), spec: fields.then(({ spec }) => spec) };
    return create(type.kind, { namespace: model.namespace, name }, args, options);
  };
  const workload = createLate(kind, model.objectName, manifestOf, { ...after([jar, ...support, ...follows]), ...opts });

  // The new suffix is stored only once every child has it. After a failed update, the next still needs the old one.
  const renamed = isDeploying() ? passed.then(() => Promise.all(children.map(urnOf))) : Promise.resolve();
  workloadOutputs.set(
    declaration,
    renamed.then(
      () => ({ cluster }),
      () => last,
    ),
  );
  const beside: Created<M>["beside"] = (type, name, make) =>
    createLate(type, name, make, { ...after([jar, workload]), retainOnDelete });
  return { workload, beside };
}

/** It depends on none of the workload's objects, so it can be attached to their role before they start. */
export function awsPolicyOf({ resolved, inputs }: Declaration<Job | CronJob>): pulumi.Output<string> {
  return pulumi.output(
    resolved.then(
      ({ model, resolutions }) => liftResolved(awsPolicy(model), inputs, resolutions) as pulumi.Input<string>,
    ),
  );
}
