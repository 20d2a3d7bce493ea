import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { formatPath, isPlainObject, mapLeaves } from "../../util/plain";
import { object, parseArguments, text } from "../../model/arguments/schema";
import { didYouMean } from "../../util/suggest";
import { placeholder } from "../../model/arguments/unknown";
import { CommandError } from "../exit";
import { readYaml } from "./project";
import { type Properties, SECRET_TEXT } from "./wire";

const values = z.record(z.string(), z.unknown());

const schema = object({
  stacks: z.record(z.string(), values).default({}),
  invokes: z.array(object({ function: text, args: values.default({}), result: values })).default([]),
});

/** Something that the program asked for, and the file lacks. */
export interface MissingInput {
  /** As in `the output "platform" of the stack acme/lake/prod`. */
  readonly name: string;
  /** What the program got. Unknown values are traced, and undefined ones are not. */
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

/** What other stacks and providers would tell a program. */
export class RenderInputs {
  private readonly given: z.infer<typeof schema>;
  private readonly lacking = new Map<string, MissingInput>();
  /** The stacks that the file lacks, and whether an output of each was asked for. */
  private readonly absentStacks = new Map<string, boolean>();

  constructor(private readonly file?: string) {
    const parsed = parseArguments(schema, file === undefined ? {} : readYaml(file));
    if (parsed.problems) {
      // A value in the wrong place may be a credential, so none is repeated.
      const lines = parsed.problems.map(({ path, message }) => `  ${path}: ${message.replace(/, got .*/s, ".")}`);
      const shape = "It holds stacks: { <stack>: { <output>: <value> } } and invokes: [{ function, args, result }].";
      throw new CommandError([`${file} is not a file of inputs.`, ...lines, shape].join("\n"));
    }
    this.given = parsed.value;
  }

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
    const where = this.file === undefined ? "Give them in a file, with --inputs." : `Add them to ${this.file}.`;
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
