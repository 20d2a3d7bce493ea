import * as z from "zod";
import type { Policy, RuleLevel } from "./policy";
import { count, expected, matching, object, text } from "../arguments/schema";

const level = z.enum(["locked", "error", "warn"]);
const check = z
  .custom<never>((input) => typeof input === "function", { error: ({ input }) => expected("a function", input) })
  .optional();

const rule = object({
  id: matching(/^[a-z][a-z0-9-]*\/[a-z0-9][a-z0-9-]*$/, 'an id as "<group>/<name>", in lower case'),
  level,
  source: check,
  table: check,
  job: check,
  cronJob: check,
}).refine(({ source, table, job, cronJob }) => [source, table, job, cronJob].some(Boolean), {
  error: "The rule judges nothing. Give it a function named source, table, job or cronJob.",
});

export const ruleSets = z
  .array(object({ module: text, revision: count.optional(), rules: z.array(rule).min(1) }))
  .default([]);

const strictness = { strict: z.boolean().default(false), levels: z.record(z.string(), level).default({}) };

/** The argument, which has the rules themselves. */
export const policyArguments = object({ ...strictness, ruleSets }).prefault({ ruleSets: [] });

/** As a contract has it. */
export const storedPolicy: z.ZodType<Policy> = object({
  ...strictness,
  ruleSets: z.array(object({ module: text, revision: count, rules: z.array(text) })),
});

interface Levelled {
  readonly rules: readonly { readonly id: string; readonly level: RuleLevel }[];
}

export function ownLevels(sets: readonly Levelled[]): Record<string, RuleLevel> {
  return Object.fromEntries(sets.flatMap(({ rules }) => rules.map(({ id, level }) => [id, level])));
}

export function policyModel({ strict, levels, ruleSets: sets }: z.infer<typeof policyArguments>): Policy {
  return {
    strict,
    levels: { ...ownLevels(sets), ...levels },
    ruleSets: sets.map(({ module, revision = 1, rules }) => ({ module, revision, rules: rules.map(({ id }) => id) })),
  };
}
