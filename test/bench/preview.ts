import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { kubernetes, PulumiStack, type StackConfig } from "../cluster/local";
import { lakeName } from "../cluster/support/pipeline";
import { scratch } from "../jvm/support/jvm";
import { RELEASE } from "../../tools/engines/release";
import { baseline, type Build, current } from "./baseline";
import { report, sideBySide, type Work } from "./measure";

const PIPELINES = 100;

interface Resource {
  readonly type: string;
  readonly custom: boolean;
  /** Read, and not created. */
  readonly external?: boolean;
}

type Preview = (...flags: string[]) => Promise<string>;

/** A new stack's `pulumi preview`, as a user runs it. `PulumiStack.preview` would also log every event to a file. */
async function previewOf({ project }: Build, name: string, config: StackConfig): Promise<Preview> {
  const stack = await PulumiStack.create(project, { name, config });
  return (...flags) => stack.query("preview", `--cwd=${project}`, `--config-file=${stack.configFile}`, ...flags);
}

/** What a first preview would create. The library's own Outputs are known in a preview, so the manifests are whole. */
async function resourcesOf(preview: Preview): Promise<Resource[]> {
  const { steps } = JSON.parse(await preview("--json")) as { steps: { newState: Resource }[] };
  return steps.map(({ newState }) => newState).filter(({ type, external }) => !type.startsWith("pulumi:") && !external);
}

function timed(preview: Preview): () => Work {
  return () => async () => {
    const output = await preview();
    const workloads = new Set(output.match(/:(FlinkDeployment|CronJob) \S+ create/g)).size;
    if (workloads !== 2 * PIPELINES) throw new Error(`The preview would create ${workloads} workloads:\n${output}`);
  };
}

export async function preview(): Promise<void> {
  const namespace = lakeName("bench");
  await kubernetes.createNamespace(namespace);
  const declaring = (build: Build, name: string) =>
    previewOf(build, `${namespace}-${name}`, { namespace, count: PIPELINES });

  const library = await declaring(current("many"), "library");
  const all = await resourcesOf(library);
  const file = join(scratch("preview"), "resources.json");
  writeFileSync(file, JSON.stringify(all));
  const { ours, earlier, empty } = await sideBySide(3, {
    ours: timed(library),
    earlier: timed(await declaring(baseline("many"), "earlier")),
    empty: timed(await previewOf(current("many"), `${namespace}-empty`, { resources: file })),
  });
  const objects = all.filter(({ custom }) => custom);
  const guards = all.filter(({ type }) => type.endsWith("Guard")).length;
  const components = all.length - objects.length - guards;
  console.log(`100 pipelines are ${objects.length} Kubernetes objects, ${components} components and ${guards} guards.`);
  report(`preview, against ${RELEASE}`, ours.seconds, earlier.seconds, "s", { atMost: 0.6 });
  report(`preview's memory, against ${RELEASE}`, ours.mib, earlier.mib, "MiB", { atMost: 0.6 });
  report("preview, against empty components", ours.seconds, empty.seconds, "s", { atMost: 1.1 });
}
