/** Reads contracts from another stack's outputs. */
import * as pulumi from "@pulumi/pulumi";
import type * as z from "zod";
import { WITHHELD } from "../../formats/contracts/contract";
import { formatPath, isPlainObject, mapLeaves, type PropertyPath } from "../../util/plain";
import { parseArguments } from "../../model/arguments/schema";
import { didYouMean } from "../../util/suggest";
import { ArgumentError, ContractError } from "../errors";
import { checkContract, type ContractKind, type RawContract } from "./imports";
import { knownValue } from "../lifecycle/inputs";

interface StackOutput {
  readonly value: unknown;
  readonly secret: boolean;
  /** For messages. */
  readonly what: string;
}

async function readOutput(reference: pulumi.StackReference, name: string, caller: string): Promise<StackOutput> {
  if (typeof (reference as Partial<pulumi.StackReference> | undefined)?.getOutput !== "function") {
    throw new ArgumentError(caller, [{ path: "reference", message: "Expected a pulumi.StackReference." }]);
  }
  const output = reference.getOutput(name);
  const [stack = "that it refers to", value, secret] = await Promise.all([
    knownValue(reference.name),
    knownValue<unknown>(output),
    pulumi.isSecret(output),
  ]);
  if (value !== undefined) return { value, secret, what: `The output "${name}" of the stack ${stack}` };

  const names = await knownValue(reference.outputs.apply((outputs) => Object.keys(outputs ?? {})));
  if (!names) throw new ContractError(`The outputs of the stack ${stack} are not known, and "${name}" is needed now.`);
  const hint = names.length === 0 ? " It has none." : didYouMean(name, names) || ` It has: ${names.join(", ")}.`;
  throw new ContractError(
    `The stack ${stack} has no output "${name}".${hint} Export the contract there, and run pulumi up on that stack first.`,
  );
}

/**
 * One secret makes a stack's whole output secret, so we cannot tell which value it was. Each value that could be it is
 * marked secret.
 */
function keepSecrets(contract: RawContract): RawContract {
  const paths = Array.isArray(contract.fromOutputs) ? (contract.fromOutputs as PropertyPath[]) : [];
  const secret = new Set(paths.map((path) => JSON.stringify(path)));
  return mapLeaves(contract, (leaf, path) =>
    leaf !== WITHHELD && secret.has(JSON.stringify(path)) ? pulumi.secret(leaf) : leaf,
  ) as RawContract;
}

/** A stack may export a component in place of its contract, which is then one of the component's outputs. */
function contractIn(kind: ContractKind, { value, secret, what }: StackOutput): RawContract {
  const held = isPlainObject(value) && isPlainObject(value.contract) ? value.contract : value;
  const contract = checkContract(kind, held, what);
  return secret ? keepSecrets(contract) : contract;
}

export async function readContract(
  kind: ContractKind,
  reference: pulumi.StackReference,
  output: string,
): Promise<RawContract> {
  return contractIn(kind, await readOutput(reference, output, `${kind}.fromStack`));
}

/** From an output that is an array of contracts, or an object of them. */
export async function readContracts(
  kind: ContractKind,
  reference: pulumi.StackReference,
  output: string,
): Promise<RawContract[]> {
  const all = await readOutput(reference, output, `${kind}.allFromStack`);
  const { value } = all;
  const isMany = Array.isArray(value) || (isPlainObject(value) && !("formatVersion" in value || "urn" in value));
  if (!isMany) return [contractIn(kind, all)];
  return Object.entries(value as object).map(([key, item]: [string, unknown]) =>
    contractIn(kind, { ...all, value: item, what: `${all.what}, at ${key},` }),
  );
}

export function readOptions<T>(schema: z.ZodType<T>, options: unknown, caller: string): T {
  const parsed = parseArguments(schema, options);
  if (parsed.problems) throw new ArgumentError(caller, parsed.problems);
  return parsed.value;
}

/**
 * Contracts leave credentials out. This fills in those that the reading stack supplies, and accepts no other change.
 */
export function withCredentials(
  contracts: readonly RawContract[],
  property: "options" | "hadoopConfiguration",
  credentials: Readonly<Record<string, unknown>>,
  caller: string,
): RawContract[] {
  const used = new Set<string>();
  const filled = contracts.map((contract) => {
    const options = isPlainObject(contract[property]) ? contract[property] : {};
    const given = Object.entries(credentials).filter(([key]) => options[key] === WITHHELD);
    for (const [key] of given) used.add(key);
    return { ...contract, [property]: { ...options, ...Object.fromEntries(given) } };
  });
  const problems = Object.keys(credentials)
    .filter((key) => !used.has(key))
    .map((key) => ({ path: formatPath(["credentials", key]), message: "The contract withholds no such option." }));
  if (problems.length > 0) throw new ArgumentError(caller, problems);
  return filled;
}
