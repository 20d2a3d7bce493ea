/** What the commands that go to a cluster have in common. */
import type { Credentials } from "../live/cluster";
import { CommandError } from "./exit";
import type { RenderOptions } from "./render/render";
import { overridesOf } from "./render/stack-config";
import { type RenderedStack, renderStack } from "./testing";

export interface LiveOptions extends Omit<RenderOptions, "out">, Omit<Credentials, "cluster"> {
  readonly format: "text" | "json";
}

/** Refuses a stack whose workloads could not be worked out, which would look healthy. */
export async function deployedStack(project: string, options: LiveOptions): Promise<RenderedStack> {
  const config = overridesOf(options.config);
  const stack = await renderStack({ project, stack: options.stack, inputs: options.inputs, config });
  const [blocking] = stack.blocking;
  if (blocking)
    throw new CommandError(`The program breaks ${blocking.rule}, so its workloads are not known: ${blocking.message}`);
  if (stack.missingInputs.length > 0)
    throw new CommandError(`The program needs ${stack.missingInputs.join(", ")}. Give them with --inputs.`);
  return stack;
}

/** The client's own message has the whole response, headers included. */
export function unreachable(rights: string): (error: Error & { readonly body?: unknown }) => never {
  return (error) => {
    if (error instanceof CommandError) throw error;
    const body = typeof error.body === "string" ? error.body : undefined;
    const cause = body?.startsWith("{") ? (JSON.parse(body) as { message: string }).message : (body ?? error.message);
    throw new CommandError(
      `The cluster cannot be read: ${cause}\nCheck --kubeconfig and --context. The rights needed are ${rights}.`,
    );
  };
}
