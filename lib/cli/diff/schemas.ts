/** The shapes of the files that `diff` reads and that are not in `formats`, and what it says of a file that does not fit. */
import * as z from "zod";
import { formatPath } from "../../util/plain";
import { CommandError } from "../exit";
import { readText } from "../read-text";

const text = z.string();

export const properties = z.record(text, z.unknown());

export const manifest = z.object({
  kind: text,
  metadata: z.object({ name: text, namespace: text.default("default") }),
  spec: properties,
});

export const stackExport = z.object({
  version: z.int(),
  deployment: z
    .object({
      resources: z
        .array(
          z.object({
            urn: text,
            type: text,
            delete: z.boolean().optional(),
            inputs: properties.default({}),
            outputs: properties.default({}),
          }),
        )
        .nullish(),
    })
    .nullable(),
});

/** No message here quotes the file: it may hold secrets. */
export function conforming<T>(schema: z.ZodType<T>, value: unknown, what: string, remedy: string): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const path = formatPath(error.issues[0]!.path);
  throw new CommandError(`${what} is not as expected${path && `, at ${path}`}. ${remedy}`);
}

export function readDocument(file: string, remedy: string, parse: (text: string) => unknown = JSON.parse): unknown {
  const content = readText(file);
  try {
    return parse(content);
  } catch {
    throw new CommandError(`${file} is ${content.trim() === "" ? "empty" : "cut short or malformed"}. ${remedy}`);
  }
}
