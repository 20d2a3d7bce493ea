/** Every rule's text, for `flink-hudi explain` and for docs/rules.md. */
import { RULES } from "../catalogue";
import { PLANNER_RULE } from "../flink/planner";
import { NOT_ANALYSED_RULE } from "../sql/not-analysed";
import { WAIVER_RULES } from "../waiver/waivers";
import type { Level } from "./finding";
import type { Rule } from "./rule";

export type Explained = Pick<Rule, "id" | "summary" | "reason" | "fix"> & { readonly level: Level };

export const LEVEL_MEANINGS = {
  locked: "The job would lose data or not run. Blocks, and cannot be waived",
  error: "Blocks, unless it is waived with a reason",
  warn: "Is reported, and blocks only in strict mode",
  "not-evaluated": "Could not be checked; the fix names what is missing. Never blocks",
} as const;

/** Every id that a finding of the library's own can have, in order. */
export const EXPLAINED: readonly Explained[] = [...RULES, ...WAIVER_RULES, PLANNER_RULE, NOT_ANALYSED_RULE].sort(
  (a, b) => (a.id < b.id ? -1 : 1),
);
