import { analyse } from "../../sql/analysis";
import type { Rule } from "../engine/rule";

export const REFUSED_RULES: readonly Rule[] = [
  {
    id: "sql/refused",
    level: "error",
    summary:
      "Flink can plan each query: its windows, joins and OVER clauses get the times, keys and changes that they need, and its types, functions and groups fit.",
    reason: "Flink refuses the job as it starts, after the old one has stopped.",
    fix: "Follow the finding's fix. Waive this rule for a query that `flink-hudi check --planner` accepts.",
    job: (job) => analyse(job).refusals,
  },
];
