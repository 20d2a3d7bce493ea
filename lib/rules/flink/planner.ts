import type { Rule } from "../engine/rule";

/** Flink itself judges this one, in `flink-hudi check --planner`. */
export const PLANNER_RULE = {
  id: "flink/planner",
  level: "locked",
  summary: "Flink's own planner accepts every statement, with the real connectors (`check --planner` only)",
  reason:
    "Flink plans a job when it starts. An unknown column, a type mismatch or updates into an append-only sink stop it there, after the old job is gone.",
  fix: "Change the statement as Flink's message says.",
} as const satisfies Rule;
