import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { kubernetes, PulumiStack, type StackConfig } from "../cluster/local";
import { scratch } from "../jvm/support/jvm";
import { succeeded } from "../cluster/support/lake";
import { lakeName } from "../cluster/support/pipeline";
import { report, sideBySide, type Work } from "./measure";

export const PROJECT = join(__dirname, "programs/many");

interface Resource {
  readonly type: string;
  readonly custom: boolean;
  /** Read, and not created. */
  readonly external?: boolean;
}

/** What a first preview would create. The library's own Outputs are known in a preview, so the manifests are whole. */
async function resourcesOf(stack: PulumiStack): Promise<Resource[]> {
  const { output } = await succeeded(stack.name, stack.preview("--json"));
  const { steps } = JSON.parse(/^\{$.*^\}$/ms.exec(output)![0]) as { steps: { newState: Resource }[] };
  return steps.map(({ newState }) => newState).filter(({ type, external }) => !type.startsWith("pulumi:") && !external);
}

function previewing(stack: PulumiStack, resources: readonly Resource[]): () => Work {
  // The stack is a resource too.
  const count = resources.length + 1;
  return () => async () => {
    const { changes } = await succeeded(stack.name, stack.preview());
    if (changes.create !== count) throw new Error(`${stack.name} would create ${changes.create}, not ${count}.`);
  };
}

export async function preview(): Promise<void> {
  const namespace = lakeName("bench");
  await kubernetes.createNamespace(namespace);
  const stack = (name: string, config: StackConfig) =>
    PulumiStack.create(PROJECT, { name: `${namespace}-${name}`, config: { namespace, ...config } });
  const copy = async (name: string, resources: readonly Resource[]) => {
    const file = join(scratch("preview"), "resources.json");
    writeFileSync(file, JSON.stringify(resources));
    return previewing(await stack(name, { resources: file }), resources);
  };

  const library = await stack("library", { count: 100 });
  const all = await resourcesOf(library);
  const objects = all.filter(({ custom }) => custom);
  const declared = all.filter(({ type }) => !type.endsWith("Guard"));
  const { ours, empty, unguarded, bare } = await sideBySide(5, {
    ours: previewing(library, all),
    empty: await copy("empty", all),
    unguarded: await copy("unguarded", declared),
    bare: await copy("bare", objects),
  });
  const [components, guards] = [declared.length - objects.length, all.length - declared.length];
  console.log(`100 pipelines are ${objects.length} Kubernetes objects, ${components} components and ${guards} guards.`);
  report("preview, against empty components", ours.seconds, empty.seconds, "s", { atMost: 1.1 });
  report("preview, against empty components and no guards", ours.seconds, unguarded.seconds, "s");
  report("preview, against bare resources", ours.seconds, bare.seconds, "s", { atMost: 1.5 });
  report("preview's memory, against bare resources", ours.mib, bare.mib, "MiB", { atMost: 1.25 });
}
