/** The process in which `render` runs a program: Pulumi's own runner, with the monitor in place of the engine. */
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deserialize, serialize } from "node:v8";
import type * as Pulumi from "@pulumi/pulumi";
import { connectDirectly, listen } from "./connection";
import { RenderInputs } from "./inputs";
import { Monitor } from "./monitor";
import type { Assignment, Result } from "./program";
import type { Project } from "./project";
import { loadSdk } from "./sdk";
import { formatStackTraces } from "./stack-traces";

/** The arguments that Pulumi's language host gives the runner. */
function runnerArguments(project: Project, address: string): string[] {
  const flags = {
    monitor: address,
    engine: address,
    organization: "organization",
    project: project.name,
    "root-directory": project.root,
    stack: project.stack,
    pwd: project.workDir,
    "dry-run": "true",
  };
  return [...Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`), project.entry];
}

/** The SDK fetches all of another stack's outputs and picks from them itself, so the monitor never learns which were read. */
function noteOutputsRead(pulumi: typeof Pulumi, inputs: RenderInputs): void {
  for (const method of ["getOutput", "requireOutput"] as const) {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its own this, below
    const read = pulumi.StackReference.prototype[method];
    pulumi.StackReference.prototype[method] = function (this: Pulumi.StackReference, name) {
      pulumi.all([this.name, name]).apply(([stack, output]) => inputs.asked(stack, output));
      return read.call(this, name);
    };
  }
}

async function main({ project, sdkFolder, given, resultFile }: Assignment): Promise<void> {
  const [sdk, inputs] = [loadSdk(sdkFolder), new RenderInputs(given)];
  const monitor = new Monitor(sdk, project, inputs);
  process.on("exit", () => {
    const { resources, outputs, failed } = monitor;
    const result: Result = { resources, outputs, failed, missing: inputs.missing(), warning: inputs.warning() };
    writeFileSync(resultFile, serialize(result));
  });
  const services = monitor.services();
  connectDirectly(sdk, services);
  process.argv.splice(2, Infinity, ...runnerArguments(project, await listen(sdk, services)));

  const load = createRequire(sdk.runner);
  // This puts its flags where the SDK reads them as it loads, and starts the program in a later turn.
  load(sdk.runner);
  formatStackTraces(sdkFolder);
  noteOutputsRead(load(sdkFolder) as typeof Pulumi, inputs);
}

void main(deserialize(readFileSync(process.argv[2]!)) as Assignment);
