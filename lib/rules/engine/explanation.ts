/** The rule book in words, for `flink-hudi explain` and for docs/rules.md. */
import { RULES } from "../catalogue";
import type { Level } from "./finding";
import { PLANNER_RULE } from "../flink/planner";
import type { Rule } from "./rule";
import { NOT_ANALYSED } from "./scripts";
import { WAIVER_RULES } from "../waiver/waivers";

export type Explained = Pick<Rule, "id" | "summary" | "reason" | "fix"> & { readonly level: Level };

export const LEVEL_MEANINGS = {
  locked: "Loses data or cannot run. Blocks, and has no waiver",
  error: "Blocks, unless it is waived with a reason",
  warn: "Is reported, and blocks only in strict mode",
  "not-evaluated": "Lacks a fact, which its fix names. Never blocks",
} as const;

const UNREAD: Explained = {
  id: NOT_ANALYSED,
  level: "not-evaluated",
  summary: "Every statement of a script is of a kind that the rules analyse.",
  reason:
    "The rules do not judge valid syntax that they leave alone, such as UPDATE, PIVOT or a query in the Hive dialect.",
  fix: "Have Flink judge it, with `flink-hudi check --planner`.",
};

/** Every id that a finding of the library's own can have, in order. */
export const EXPLAINED: readonly Explained[] = [...RULES, ...WAIVER_RULES, PLANNER_RULE, UNREAD].sort((a, b) =>
  a.id < b.id ? -1 : 1,
);
