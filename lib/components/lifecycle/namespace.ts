/** A platform creates its namespace and never deletes it, since Kubernetes would delete all that others have put there. */
import * as k8s from "@pulumi/kubernetes";
import type * as pulumi from "@pulumi/pulumi";
import { metadata } from "../../manifests/manifest";
import type { Platform } from "../../model/platform/platform";
import type { Declaration } from "./declaration";
import { ShortName, urnOf } from "./last-deployment";

const NAMESPACE = "kubernetes:core/v1:Namespace";

export interface PlatformOutputs {
  readonly contract: { readonly namespace: string };
  /** Absent if release 0.1.0 last deployed the platform: its Namespace resource is one that Pulumi would delete. */
  readonly keepsNamespace: true;
}

export interface KeptNamespace {
  readonly resources: pulumi.CustomResource[];
  /** Resolves once no namespace of the platform's, present or past, can be deleted with it. */
  readonly safe: Promise<unknown>;
}

/** The namespace of release 0.1.0, if that is what last deployed the platform. */
function exposedIn({ contract, keepsNamespace }: Partial<PlatformOutputs>): string | undefined {
  return keepsNamespace ? undefined : contract?.namespace;
}

/** A patch also accepts a namespace that exists already, as after a destroy. It needs server-side apply. */
function create({ model, resource, run }: Declaration<Platform>, inherits: Promise<boolean>): pulumi.CustomResource {
  const name = `${model.name}-namespace`;
  const [Class, otherType] = model.claims
    ? [k8s.core.v1.NamespacePatch, NAMESPACE]
    : [k8s.core.v1.Namespace, `${NAMESPACE}Patch`];
  const former = inherits.catch(() => false).then((inherited) => (inherited ? model.namespace : name));
  return new Class(
    name,
    { metadata: metadata(model.namespace) },
    {
      parent: resource,
      dependsOn: Promise.all([run.settled, inherits]).then<pulumi.Resource[]>(() => []),
      retainOnDelete: true,
      aliases: [{ type: otherType }, { type: NAMESPACE, name: former }],
    },
  );
}

/** Reading a resource under the name of a managed one makes Pulumi stop managing it, without deleting it. */
async function release(platform: Declaration<Platform>, namespace: string): Promise<pulumi.Resource[]> {
  const inherited = await new ShortName(platform, namespace).inherit(true);
  return inherited ? [k8s.core.v1.Namespace.get(namespace, namespace, { parent: platform.resource })] : [];
}

export function keepNamespace(platform: Declaration<Platform>, last: Promise<Partial<PlatformOutputs>>): KeptNamespace {
  const { model, run } = platform;
  const shortName = new ShortName(platform, model.namespace);
  const inherits = last.then(
    (outputs) =>
      model.createNamespace && !outputs.keepsNamespace && shortName.inherit(exposedIn(outputs) === model.namespace),
  );
  const resources = model.createNamespace ? [create(platform, inherits)] : [];
  const released = Promise.all([last, run.settled]).then(([outputs]) => {
    const exposed = exposedIn(outputs);
    const left = exposed !== undefined && !(model.createNamespace && exposed === model.namespace);
    return left ? release(platform, exposed) : [];
  });
  const safe = Promise.all([released, inherits]).then(([read]) => Promise.all([...read, ...resources].map(urnOf)));
  return { resources, safe };
}
