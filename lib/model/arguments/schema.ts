import * as z from "zod";
import { formatPath, isPlainObject, type PropertyPath } from "../../util/plain";
import type { ArgumentProblem } from "./problems";
import { didYouMean } from "../../util/suggest";
import { DURATION_HELP, SIZE_HELP, toBytes, toMillis } from "../options/units";
import { isUnknown, pendingPlaceholder } from "./unknown";

type Issue = z.core.$ZodIssue;

/** An object that refuses unknown properties, and suggests the one that was meant. */
export function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    // The message only carries the known keys to `toProblems`, which words it.
    error: (issue) => (issue.code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined),
  });
}

/** A string that `read` turns into a value; it returns undefined for one that it cannot read. */
export function parsed<T>(read: (text: string) => T | undefined, help: string): z.ZodType<T> {
  return z.unknown().transform((input, context) => {
    const value = typeof input === "string" ? read(input) : undefined;
    if (value !== undefined) return value;
    context.issues.push({ code: "custom", input, message: expected(help, input), continue: true });
    return z.NEVER;
  });
}

export function matching(pattern: RegExp, help: string): z.ZodType<string> {
  return parsed((value) => (pattern.test(value) ? value : undefined), help);
}

/**
 * Lets an argument be an Output. Until its value is known it parses to a placeholder, and after that `schema` checks
 * it.
 */
export function late<T>(schema: z.ZodType<T>): z.ZodType<T | string> {
  return choose<T | string>((input) => (placeholderOf(input) === undefined ? schema : asPlaceholder));
}

function placeholderOf(input: unknown): string | undefined {
  return typeof input === "string" && isUnknown(input) ? input : pendingPlaceholder(input);
}

const asPlaceholder = z.unknown().transform((input) => placeholderOf(input)!);

/** A union whose branch is picked from the input, so that a mistake is reported against the branch that was meant. */
export function choose<T>(pick: (input: unknown) => z.ZodType<T>): z.ZodType<T> {
  return z.unknown().transform((input, context) => {
    const result = pick(input).safeParse(input, PARSE_OPTIONS);
    if (result.success) return result.data;
    for (const issue of result.error.issues) context.issues.push({ ...issue, continue: true } as z.core.$ZodRawIssue);
    return z.NEVER;
  });
}

export const text = matching(/\S/, "a string that is not blank");
export const count = z.int().min(1);
export const cores = z.number().min(0.1);
export const duration = parsed((value) => toMillis(value) || undefined, `${DURATION_HELP}, above zero`);
export const durationOrZero = parsed(toMillis, DURATION_HELP);
export const size = parsed((value) => toBytes(value) || undefined, SIZE_HELP);

const isoTime = parsed(
  (value) => (z.iso.datetime({ offset: true }).safeParse(value).success ? Date.parse(value) : undefined),
  'milliseconds since 1970, or an ISO time with its zone, such as "2026-01-31T00:00:00Z"',
);

/** Milliseconds since 1970. */
export const instant = choose((input) => (typeof input === "number" ? z.int().min(0) : isoTime));

/** Flink's quoted identifiers hold anything but a line break. */
export const identifier = matching(/^[^\p{Cc}]{1,256}$/u, "a name of 1 to 256 characters on one line");

export const dnsLabel = matching(
  /^(?=.{1,63}$)[a-z0-9]([-a-z0-9]*[a-z0-9])?$/,
  "a Kubernetes name: at most 63 lower-case letters, digits and inner hyphens",
);

export const objectName = matching(
  /^(?=.{1,253}$)[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$/,
  "the name of a Kubernetes object: lower-case letters, digits, inner hyphens and dots",
);

export const storageUri = late(
  parsed(
    (value) =>
      /^(?!https?:)[a-z][a-z0-9+.-]*:\/[^\p{Cc}?#]*[^\s/?#]\/*$/iu.test(value) ? trimSlashes(value) : undefined,
    'a storage URI with its scheme, such as "s3a://bucket/folder"',
  ),
);

export const httpUrl = late(
  parsed(
    (value) => (/^https?:\/\/[^\s@]+$/i.test(value) && URL.canParse(value) ? trimSlashes(value) : undefined),
    "an http or https URL with no credentials in it",
  ),
);

function trimSlashes(uri: string): string {
  return uri.replace(/\/+$/, "");
}

export function oneOrMany<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  const [many, one] = [z.array(item).min(1), item.transform((value) => [value])];
  return choose((input) => (Array.isArray(input) ? many : one));
}

export type Report = (path: PropertyPath, message: string) => void;

/**
 * Adds a check across properties. It runs even when other problems were found, so that all are reported at once,
 * and so it must expect any shape.
 */
export function crossChecked<Schema extends z.ZodType>(
  schema: Schema,
  check: (value: Readonly<Record<string, unknown>>, report: Report) => void,
): Schema {
  return schema.superRefine(
    (value, context) =>
      check(value as Record<string, unknown>, (path, message) =>
        context.addIssue({ code: "custom", path: [...path], message }),
      ),
    { when: ({ value }) => isPlainObject(value) },
  );
}

function describe(input: unknown): string {
  if (Array.isArray(input)) return "an array";
  if (typeof input === "function") return "a function";
  if (typeof input === "object" && input !== null) return "an object";
  // A URL may hold a password.
  return typeof input === "string" ? JSON.stringify(input.replace(/\/\/[^/\s]*@/, "//***@")) : String(input);
}

export function expected(help: string, input: unknown): string {
  if (input === undefined) return `Required: ${help}.`;
  if (pendingPlaceholder(input) !== undefined) {
    return `Expected ${help}, as a plain value. An Output or a Promise is not known when the rules read it.`;
  }
  return `Expected ${help}, got ${describe(input)}.`;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  int: "a whole number",
  array: "an array",
  object: "an object",
  record: "an object",
};

const PARSE_OPTIONS: z.core.ParseContext<Issue> = {
  error(issue) {
    const choices = (values: readonly unknown[]): string => `one of ${values.map(describe).join(", ")}`;
    switch (issue.code) {
      case "invalid_type":
        return expected(TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`, issue.input);
      case "invalid_value":
        return expected(choices(issue.values), issue.input);
      case "too_small":
        if (issue.origin === "array") return "Expected at least one item.";
        return expected(`${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`, issue.input);
      case "too_big":
        return expected(`at most ${issue.maximum}`, issue.input);
      case "invalid_key":
        return issue.issues[0]?.message;
      default:
        return undefined;
    }
  },
};

export type Parsed<T> = { value: T; problems?: undefined } | { problems: ArgumentProblem[] };

export function parseArguments<T>(schema: z.ZodType<T>, input: unknown): Parsed<T> {
  const result = schema.safeParse(input, PARSE_OPTIONS);
  return result.success ? { value: result.data } : { problems: result.error.issues.flatMap(toProblems) };
}

function toProblems(issue: Issue): ArgumentProblem[] {
  if (issue.code !== "unrecognized_keys") return [{ path: formatPath(issue.path) || "args", message: issue.message }];
  const known = issue.message.split(" ");
  return issue.keys.map((key) => ({
    path: formatPath([...issue.path, key]),
    message: `Unknown argument.${didYouMean(key, known) || ` The arguments here are: ${known.join(", ")}.`}`,
  }));
}
