import * as z from "zod";
import { object, parseArguments, text } from "../../model/arguments/schema";
import { CommandError } from "../exit";
import { readYaml } from "./project";

const values = z.record(z.string(), z.unknown());

const schema = object({
  stacks: z.record(z.string(), values).default({}),
  invokes: z.array(object({ function: text, args: values.default({}), result: values })).default([]),
});

/** The file that `--inputs` names, and its content. */
export type GivenInputs = z.infer<typeof schema> & { readonly file?: string };

export function readInputs(file: string | undefined): GivenInputs {
  const parsed = parseArguments(schema, file === undefined ? {} : readYaml(file));
  if (!parsed.problems) return { ...parsed.value, file };
  // A value in the wrong place may be a credential, so none is repeated.
  const lines = parsed.problems.map(({ path, message }) => `  ${path}: ${message.replace(/, got .*/s, ".")}`);
  const shape = "It holds stacks: { <stack>: { <output>: <value> } } and invokes: [{ function, args, result }].";
  throw new CommandError([`${file} is not a file of inputs.`, ...lines, shape].join("\n"));
}
