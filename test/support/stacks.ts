/** Several mocked stacks that read each other's outputs. */
import * as pulumi from "@pulumi/pulumi";
import { waitForRPCs } from "@pulumi/pulumi/runtime/settings";
import { isPlainObject } from "../../lib/util/plain";

/** As Pulumi gives outputs back. */
function sortedKeys(_, value) {
  return isPlainObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

export class Stacks {
  /** By project. A test may edit them. */
  readonly outputs = {};
  private readonly secrets = {};

  /** Runs the project's `prod` stack. The program gets a maker of references, and returns the stack's outputs. */
  async up(project, program) {
    const registered = [];
    const newResource = (resource) => {
      if (resource.type !== "pulumi:pulumi:StackReference") {
        registered.push(resource);
        return { id: resource.name, state: resource.inputs };
      }
      const { name } = resource.inputs;
      return {
        id: name,
        state: { name, outputs: this.outputs[name] ?? {}, secretOutputNames: this.secrets[name] ?? [] },
      };
    };
    await pulumi.runtime.setMocks({ newResource, call: () => ({}) }, project, "prod", false);
    const result = await program((name) => new pulumi.StackReference(name));
    await this.store(project, isPlainObject(result) ? result : {});
    await waitForRPCs();
    const manifests = registered.filter(({ type }) => type.startsWith("kubernetes:")).map(({ inputs }) => inputs);
    return { registered, manifests, one: (kind) => manifests.find((manifest) => manifest.kind === kind) };
  }

  /** The error that a program throws. */
  async refusal(project, program) {
    let refusal;
    await this.up(project, async (reference) => {
      try {
        await program(reference);
      } catch (error) {
        refusal = error;
      }
    });
    if (!refusal) throw new Error("Nothing was refused.");
    return refusal;
  }

  private async store(project, outputs) {
    [this.outputs[project], this.secrets[project]] = [{}, []];
    for (const [name, value] of Object.entries(outputs)) {
      const output = pulumi.output(value);
      this.outputs[project][name] = JSON.parse(JSON.stringify(await output.promise(), sortedKeys));
      if (await pulumi.isSecret(output)) this.secrets[project].push(name);
    }
  }
}
