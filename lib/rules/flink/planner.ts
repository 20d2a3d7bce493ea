import type { Rule } from "../engine/rule";

/** It has no check here: Flink's planner reports it, in `flink-hudi check --planner`. */
export const PLANNER_RULE = {
  id: "flink/planner",
  level: "locked",
  summary: "Flink's planner accepts every statement, with the real connectors (`check --planner` only).",
  reason:
    "An unknown column, a type mismatch or updates into an append-only sink fail a job as it starts, after the old one has stopped.",
  fix: "Change the statement as Flink's message says.",
} as const satisfies Rule;
