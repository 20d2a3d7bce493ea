import * as pulumi from "@pulumi/pulumi";
import { formatPath, mapLeaves } from "../../util/plain";
import { pending, pendingPlaceholder, placeholdersIn } from "../../model/arguments/unknown";
import { isRendering } from "./reporting";

export interface Resolution {
  readonly known: boolean;
  readonly value: unknown;
  readonly secret: boolean;
}

interface Captured {
  readonly output: pulumi.Output<unknown>;
  readonly resolution: Promise<Resolution>;
}

/** The Outputs that a declaration depends on, by placeholder. */
export type Inputs = ReadonlyMap<string, Captured>;

export type Resolutions = ReadonlyMap<string, Resolution>;

function containsUnknown(value: unknown): boolean {
  return value === pulumi.runtime.unknownValue || (Array.isArray(value) && value.some(containsUnknown));
}

/** `apply` never calls back for an unknown value, so the value is serialized as it would be for the engine. */
async function resolve(output: pulumi.Output<unknown>): Promise<Resolution> {
  const [secret, value] = await Promise.all([
    pulumi.isSecret(output),
    pulumi.runtime.serializeProperty("flink-hudi", pulumi.unsecret(output)) as Promise<unknown>,
  ]);
  // In a preview, a provider may leave an output out: that counts as unknown. A render writes files, so there a secret
  // does too.
  const missing = (value === null || value === undefined) && pulumi.runtime.isDryRun();
  const known = !containsUnknown(value) && !missing && !(secret && isRendering());
  return { known, value: value ?? undefined, secret };
}

/** The value, or undefined if it is unknown. `apply` would never call back in that case. */
export async function knownValue<T>(output: pulumi.Output<T>): Promise<T | undefined> {
  const value: unknown = await pulumi.runtime.serializeProperty("flink-hudi", pulumi.unsecret(output));
  return value === pulumi.runtime.unknownValue || value === null ? undefined : (value as T);
}

/** Copies the arguments, with a placeholder from `name` for each Output and Promise. */
export function capture(args: unknown, name: (path: string) => string): { args: unknown; inputs: Inputs } {
  const inputs = new Map<string, Captured>();
  const copy = mapLeaves(args, (leaf, path) => {
    if (!pulumi.Output.isInstance(leaf) && typeof (leaf as PromiseLike<unknown> | undefined)?.then !== "function")
      return leaf;
    const placeholder = name(formatPath(path));
    const output = pulumi.output(pulumi.Output.isInstance(leaf) ? leaf : Promise.resolve(leaf));
    inputs.set(placeholder, { output, resolution: resolve(output) });
    return pending(placeholder);
  });
  return { args: copy, inputs };
}

export async function resolveAll(inputs: Inputs): Promise<Resolutions> {
  return new Map(await Promise.all([...inputs].map(async ([key, { resolution }]) => [key, await resolution] as const)));
}

/** The captured arguments, with every value that is known in its place. */
export function substitute(args: unknown, resolutions: Resolutions): unknown {
  return mapLeaves(args, (leaf) => {
    const resolution = resolutions.get(pendingPlaceholder(leaf) ?? "");
    return resolution?.known ? resolution.value : leaf;
  });
}

/**
 * Turns each string that holds a placeholder into an Output, so that a preview shows just that string as unknown.
 * A render keeps the placeholder of what is unknown.
 */
export function lift(value: unknown, inputs: Inputs): unknown {
  if (inputs.size === 0) return value;
  return mapLeaves(value, (leaf) => {
    const held = typeof leaf === "string" ? placeholdersIn(leaf).filter((key) => inputs.has(key)) : [];
    if (held.length === 0) return leaf;
    const own: Inputs = new Map(held.map((key) => [key, inputs.get(key)!]));
    return after(
      [...own.values()],
      resolveAll(own).then((resolutions) => fillIn(leaf as string, resolutions)),
    );
  });
}

function fillIn(text: string, resolutions: Resolutions): string {
  const known = [...resolutions].filter(([, resolution]) => resolution.known);
  if (known.length < resolutions.size && !isRendering()) return pulumi.runtime.unknownValue;
  return known.reduce((rest, [key, { value }]) => rest.replaceAll(key, () => String(value)), text);
}

/** The value, with the dependencies of these Outputs; secret if any is secret, and unknown if any is unknown. */
function after<T>(sources: readonly Captured[], value: T): pulumi.Output<unknown> {
  return isRendering() ? pulumi.output(value) : pulumi.all(sources.map(({ output }) => output)).apply(() => value);
}

/**
 * A value that was computed from resolved Outputs is plain. This makes it an Output with their dependencies and
 * secrecy.
 */
export function liftResolved(value: unknown, inputs: Inputs, resolutions: Resolutions): unknown {
  if (inputs.size === 0) return value;
  const known = [...inputs].filter(([key]) => resolutions.get(key)?.known).map(([, input]) => input);
  return after(known, lift(value, inputs));
}
