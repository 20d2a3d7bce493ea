import { FLINK } from "../../model/options/flink-keys";
import { type Key, nameIn, read, textOf } from "../../model/options/options";
import { MINUTE, SECOND } from "../../model/options/units";
import type { Job } from "../../model/workloads/job";
import type { Rule, Verdicts } from "../engine/rule";
import { worded } from "../support/wording";

/** @param step What people round such a setting to. */
function bareDuration({ configuration }: Job, key: Key<number>, step: number): Verdicts {
  const [option, text = ""] = [nameIn(configuration, key), textOf(configuration, key)?.trim()];
  return (
    /^\d+$/.test(text) &&
    Number(text) % step !== 0 && {
      message: `${option} is ${text}, and a number with no unit is in milliseconds.`,
      fix: `Write '${text} s' if you mean seconds, or '${text} ms'.`,
      option,
    }
  );
}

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
    id: "job/dropped-nulls",
    level: "warn",
    summary: "A NULL in a NOT NULL column stops the job, and is not dropped.",
    reason: "With the enforcer at DROP, such rows are thrown away with no error and no count.",
    fix: "Leave table.exec.sink.not-null-enforcer at ERROR, and filter such rows out in the query.",
    job: ({ configuration }) =>
      read(configuration, FLINK.notNullEnforcer) === "DROP" && {
        message: "A row with NULL in any NOT NULL column of a sink is thrown away, with no error.",
        fix: `Remove ${FLINK.notNullEnforcer.spellings[0]}, and write WHERE ... IS NOT NULL for the rows that may go.`,
        option: FLINK.notNullEnforcer.spellings[0],
      },
  },
  {
    id: "job/duration-unit",
    level: "warn",
    summary: "A state TTL or a checkpoint interval with no unit is a plausible number of milliseconds.",
    reason:
      "Flink takes a bare number for milliseconds, so one that was meant as seconds forgets state a thousand times too soon.",
    fix: "Write the unit.",
    job: (job) => [bareDuration(job, FLINK.stateTtl, MINUTE), bareDuration(job, FLINK.checkpointInterval, SECOND / 2)],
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
