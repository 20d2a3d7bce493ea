export const NOT_ANALYSED = "sql/not-analysed";

/** It has no check of its own: it stands for all the rules that could not see a statement. */
export const NOT_ANALYSED_RULE = {
  id: NOT_ANALYSED,
  level: "not-evaluated",
  summary: "Every statement of a script is of a kind that the rules analyse.",
  reason: "The rules skip some valid syntax, such as UPDATE, PIVOT or a query in the Hive dialect.",
  fix: "Check it with Flink's planner: `flink-hudi check --planner`.",
} as const;
