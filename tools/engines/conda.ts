/** Programs from conda-forge: the cluster's servers and Java, and any build tool that the machine lacks. */
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { cachePath, findOnPath } from "./paths";
import { ensure, run } from "./step";

const ENGINES = [
  "kubernetes-server=1.34.3",
  "kubernetes-client=1.34.3",
  "etcd=3.4.16",
  "bubblewrap=0.11.1",
  "seaweedfs=4.18",
  "openjdk=11.0.30",
  "openssl=3",
];

const TOOLS = {
  actionlint: { packages: ["actionlint=1.7"], suits: () => true },
  go: { packages: ["go-nocgo>=1.24"], suits: () => true },
  mvn: { packages: ["maven=3.9", "openjdk=17"], suits: () => true },
  java: { packages: ["openjdk=17"], suits: (path: string) => javaMajorVersion(path) >= 17 },
  pip: { packages: ["python=3.11", "pip", "setuptools"], suits: () => true },
};
type Tool = keyof typeof TOOLS;

export function installCondaEngines(): Promise<void> {
  return environment("Kubernetes, etcd, SeaweedFS, bubblewrap and Java 11", cachePath("conda"), ENGINES);
}

export function installJava17(): Promise<void> {
  return environment("Java 17", cachePath("conda-java-17"), ["openjdk=17"]);
}

/** Where a tool is, or will be once `installTool` has run. `java` is 17 or later. */
export function toolPath(tool: Tool): string {
  const path = findOnPath(tool);
  return path && TOOLS[tool].suits(path) ? path : join(toolFolder(tool), "bin", tool);
}

export async function installTool(tool: Tool): Promise<string> {
  const path = toolPath(tool);
  if (path.startsWith(toolFolder(tool))) await environment(tool, toolFolder(tool), TOOLS[tool].packages);
  return path;
}

const toolFolder = (tool: Tool) => cachePath(`tool-${tool}`);

function javaMajorVersion(java: string): number {
  return Number(/version "(\d+)/.exec(spawnSync(java, ["-version"], { encoding: "utf8" }).stderr)?.[1]);
}

export function environment(title: string, folder: string, packages: string[]): Promise<void> {
  return ensure({
    title: `${title} (conda-forge)`,
    folder,
    recipe: packages,
    async build() {
      const client = findOnPath("micromamba") ?? findOnPath("mamba") ?? findOnPath("conda");
      if (!client) throw new Error("The engine tests need micromamba, mamba or conda on PATH.");
      rmSync(folder, { recursive: true });
      await run(client, ["create", "-y", "-q", "-p", folder, "--override-channels", "-c", "conda-forge", ...packages]);
    },
  });
}
