/** Pulumi's CLI and Kubernetes provider: those on PATH, else built from the Go modules that `pulumi/go.mod` pins. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { installTool } from "./conda";
import { cachePath, findOnPath } from "./paths";
import { ensure, run } from "./step";

const MODULE = join(__dirname, "pulumi");
const PROGRAMS = {
  pulumi: "github.com/pulumi/pulumi/pkg/v3/cmd/pulumi",
  "pulumi-resource-kubernetes": "./provider",
};
type Program = keyof typeof PROGRAMS;

/** No inlining and no debug information: the programs run for seconds, and compile for minutes. */
const FLAGS = [
  "-buildvcs=false",
  "-gcflags=all=-l -dwarf=false",
  "-ldflags=-s -w -X github.com/pulumi/pulumi/sdk/v3/go/common/version.Version=3.215.0" +
    " -X github.com/pulumi/pulumi-kubernetes/provider/v4/pkg/version.Version=4.34.2",
];

export function pulumiProgram(name: Program): string {
  return findOnPath(name) ?? cachePath(name, name);
}

export async function installPulumi(): Promise<void> {
  for (const name of Object.keys(PROGRAMS) as Program[]) {
    if (findOnPath(name)) continue;
    await ensure({
      title: `${name} (Go modules; the two Pulumi programs compile for some minutes, once)`,
      folder: cachePath(name),
      recipe: [FLAGS, ...["go.mod", "provider/main.go"].map((file) => readFileSync(join(MODULE, file), "utf8"))],
      async build() {
        await run(await installTool("go"), ["build", ...FLAGS, "-o", pulumiProgram(name), PROGRAMS[name]], {
          cwd: MODULE,
          // The compiler is a Go program too, and has memory to spare here.
          env: { GOGC: "400" },
        });
      },
    });
  }
}
