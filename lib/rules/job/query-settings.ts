import { FLINK } from "../../model/options/flink-keys";
import { read } from "../../model/options/options";
import type { Rule } from "../engine/rule";
import { worded } from "../support/wording";

export const QUERY_SETTING_RULES: readonly Rule[] = [
  {
    id: "job/mini-batch",
    level: "locked",
    summary: "Mini-batch has a size and a latency, and two-phase aggregation has mini-batch.",
    reason:
      "Flink refuses mini-batch without both bounds, and silently ignores two-phase aggregation without mini-batch.",
    fix: "Set table.exec.mini-batch.enabled, .size and .allow-latency together.",
    job(job) {
      const { configuration } = job;
      if (read(configuration, FLINK.runtimeMode) === "BATCH") return false;
      if (!read(configuration, FLINK.miniBatch)) {
        return (
          read(configuration, FLINK.aggregatePhases) === "TWO_PHASE" && {
            message: `${FLINK.aggregatePhases.spellings[0]} is TWO_PHASE, but mini-batch is off, so Flink would silently ignore it.`,
            fix: `Set table.exec.mini-batch.enabled, .size and .allow-latency${worded(job, " in flinkConfiguration", "")}.`,
            option: FLINK.aggregatePhases.spellings[0],
          }
        );
      }
      const bounds = [
        [FLINK.miniBatchSize, "5000"],
        [FLINK.miniBatchLatency, "5 s"],
      ] as const;
      return bounds
        .filter(([key]) => (read(configuration, key) ?? 0) <= 0)
        .map(([{ spellings }, example]) => ({
          message: `Mini-batch is on, and ${spellings[0]} is not above zero. The job would fail at start.`,
          fix: worded(
            job,
            `Set flinkConfiguration["${spellings[0]}"], for instance to "${example}".`,
            `SET '${spellings[0]}' = '${example}';`,
          ),
          option: FLINK.miniBatch.spellings[0],
        }));
    },
  },
  {
    id: "job/legacy-cast",
    level: "warn",
    summary: "Legacy cast behaviour is off.",
    reason: "With legacy casts, a value that cannot be cast silently becomes NULL.",
    fix: "Leave legacy casts off, and write TRY_CAST where NULL is wanted.",
    job: ({ configuration }) =>
      read(configuration, FLINK.legacyCast) === "ENABLED" && {
        message: "Legacy casts are on, so a value that cannot be cast silently becomes NULL.",
        fix: "Remove table.exec.legacy-cast-behaviour, and write TRY_CAST where NULL is wanted.",
        option: FLINK.legacyCast.spellings[0],
      },
  },
];
