import { isDeepStrictEqual } from "node:util";
import { formatPath, isPlainObject, mapLeaves } from "../../util/plain";
import { didYouMean } from "../../util/suggest";
import { placeholder } from "../../model/arguments/unknown";
import type { GivenInputs } from "./inputs-file";
import { type Properties, SECRET_TEXT } from "./wire";

/** Something that the program asked for, and the file lacks. */
export interface MissingInput {
  /** As in `the output "platform" of the stack acme/lake/prod`. */
  readonly name: string;
  /** What the program got. An unknown value shows in the files as a placeholder; an undefined one leaves no mark. */
  readonly got: "unknown" | "undefined";
}

export interface StackOutputs {
  readonly outputs: Properties;
  readonly secretOutputNames: readonly string[];
}

function withSecretPlaceholders(owner: string, given: Properties): Properties {
  return mapLeaves(given, (leaf, path) =>
    leaf === SECRET_TEXT ? placeholder(`${owner}.${formatPath(path)}`) : leaf,
  ) as Properties;
}

/** Answers for other stacks and for providers from the file of inputs, and notes what it lacks. */
export class RenderInputs {
  private readonly lacking = new Map<string, MissingInput>();
  /** The stacks that the file lacks, and whether an output of each was asked for. */
  private readonly absentStacks = new Map<string, boolean>();

  constructor(private readonly given: GivenInputs) {}

  stack(name: string): StackOutputs | undefined {
    if (!Object.hasOwn(this.given.stacks, name)) {
      if (!this.absentStacks.has(name)) this.absentStacks.set(name, false);
      return undefined;
    }
    const given = this.given.stacks[name]!;
    const outputs = withSecretPlaceholders(name, given);
    const secretOutputNames = Object.keys(given).filter((key) => !isDeepStrictEqual(given[key], outputs[key]));
    return { outputs, secretOutputNames };
  }

  /** The first entry for this function whose `args` are all among the call's. */
  invoke(token: string, args: Properties): Properties | undefined {
    const entry = this.given.invokes.find(
      (each) =>
        each.function === token &&
        Object.entries(each.args).every(([key, value]) => isDeepStrictEqual(args[key], value)),
    );
    if (entry) return withSecretPlaceholders(token, entry.result);
    const names = Object.keys(args).sort().join(", ");
    this.lack(`the result of ${token}${names && ` (called with ${names})`}`, "undefined");
    return undefined;
  }

  /** Notes that the program read an output. */
  asked(stack: string, output: string): void {
    const given: unknown = this.absentStacks.has(stack) ? undefined : this.given.stacks[stack];
    if (isPlainObject(given) && Object.hasOwn(given, output)) return;
    if (!given) this.absentStacks.set(stack, true);
    this.lack(`the output "${output}" of the stack ${stack}`, given ? "undefined" : "unknown");
  }

  missing(): MissingInput[] {
    const unread = [...this.absentStacks].filter(([, read]) => !read);
    return [
      ...this.lacking.values(),
      ...unread.map(([stack]): MissingInput => ({ name: `every output of the stack ${stack}`, got: "unknown" })),
    ].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** Names each one that is missing, and says where it goes. */
  warning(): string | undefined {
    const missing = this.missing();
    if (missing.length === 0) return undefined;
    const hints = [...this.absentStacks.keys()].map((stack) => didYouMean(stack, Object.keys(this.given.stacks)));
    const { file } = this.given;
    const where = file === undefined ? "Give them in a file, with --inputs." : `Add them to ${file}.`;
    return [
      "The program asked for inputs that the render does not have:",
      ...missing.map(({ name, got }) => `  ${name}, which is ${got} here`),
      `${where}${hints.join("")}`,
    ].join("\n");
  }

  private lack(name: string, got: MissingInput["got"]): void {
    this.lacking.set(name, { name, got });
  }
}
