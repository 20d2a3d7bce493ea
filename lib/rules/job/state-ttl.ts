import { sentenceOf } from "../../model/arguments/declared";
import { FLINK } from "../../model/options/flink-keys";
import { read, textOf } from "../../model/options/options";
import { formatDuration } from "../../model/options/units";
import type { Job } from "../../model/workloads/job";
import { analyse, type Maybe } from "../../sql/analysis";
import { allOf, fold, not, type Step } from "../../sql/analysis/rows";
import { keepsState } from "../../sql/analysis/state";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { unseen } from "../support/sql-steps";
import { argumentFix, worded } from "../support/wording";

/** Whether a step's state grows until the job's TTL drops it. A `STATE_TTL` hint on each input takes its place. */
function needsTtl(step: Step): Maybe {
  if (step.kind === "join") {
    const sides = [step.left, step.right];
    const hinted = sides.every(({ ttl }) => ttl !== undefined);
    return allOf(
      keepsState(step),
      !hinted,
      !sides.every(({ rows }) => rows.bounded),
      hasUnbounded(sides.map(({ rows }) => rows.bounded)),
    );
  }
  if (step.kind !== "aggregate" && step.kind !== "over") return false;
  return allOf(keepsState(step), step.kind === "over" || step.ttl === undefined, not(step.input.bounded));
}

/** True if an input is known to be unbounded. Otherwise undefined, for "not known". */
function hasUnbounded(bounded: readonly Maybe[]): Maybe {
  return bounded.includes(false) || undefined;
}

function describe(step: Step): string {
  if (step.kind === "aggregate") return step.clause;
  if (step.kind === "over") return `${step.call.name}() OVER`;
  return step.kind === "join" && step.type === "subquery" ? "subquery" : "join";
}

function stateTtl(job: Job): Verdicts {
  const { steps, pipelines } = analyse(job);
  const stateful = fold<Step | undefined>(steps, (step, inputs) => {
    const candidates = [...inputs, step].filter((each) => each !== undefined && needsTtl(each) !== false);
    return candidates.find((each) => needsTtl(each!)) ?? candidates[0];
  });
  const unset = pipelines.filter(({ batch, settings }) => !batch && textOf(settings, FLINK.stateTtl) === undefined);
  const found = new Set(unset.flatMap(({ rows }) => stateful(rows.step) ?? []));
  const step = [...found].find(needsTtl) ?? [...found][0];
  if (!step) return false;
  if (!needsTtl(step)) return unseen(job, step, `whether this ${describe(step)} keeps state without end`);
  const message = `This ${describe(step)} keeps its rows in state, and table.exec.state.ttl is not set.`;
  if (job.scripted) {
    const fix =
      "Unless the cluster's configuration sets it, add SET 'table.exec.state.ttl' = '7 d' before the query, or '0' to keep state for ever.";
    return { ...notEvaluated(message, fix), at: step.at };
  }
  return {
    at: step.at,
    message: `${message} The state would grow until checkpoints time out or the disks fill.`,
    fix: 'Set stateTtl to longer than a key stays in use, such as "7 d", or to "forever" if the keys are few.',
  };
}

export const STATE_TTL_RULES: readonly Rule[] = [
  {
    id: "job/ttl-covers-updates",
    level: "warn",
    summary: "The state TTL is longer than the time in which a row may be updated (`updateWindow`).",
    reason: "An update that comes after its key's state has expired is joined or counted as a new row.",
    fix: "Raise the state TTL above `updateWindow`.",
    written({ table, job }) {
      const ttl = read(job.configuration, FLINK.stateTtl);
      if (!ttl) return false;
      const forgets = `${sentenceOf(job)} forgets state after ${formatDuration(ttl)}`;
      if (table.updateWindow === undefined) {
        return notEvaluated(
          `${forgets}, and it is not known for how long after its creation a row may be updated.`,
          argumentFix(table, "updateWindow", '"7 d"'),
        );
      }
      return (
        ttl <= table.updateWindow && {
          message: `${forgets}, and rows are updated for ${formatDuration(table.updateWindow)}. A late update would be joined or counted as a new row.`,
          fix: `Raise ${worded(job, "stateTtl", "'table.exec.state.ttl'")} above the table's updateWindow.`,
          option: "table.exec.state.ttl",
        }
      );
    },
  },
  {
    id: "job/state-ttl",
    level: "error",
    summary:
      "A streaming query with a regular join, or an aggregate, Top-N or deduplication outside a window, sets a state TTL.",
    reason:
      "Flink keeps such state for ever by default, until checkpoints time out or the disks fill. A default TTL would change results silently.",
    fix: 'Set stateTtl, or table.exec.state.ttl in a script. "forever" and 0 count, as does a STATE_TTL hint on every input.',
    job: stateTtl,
  },
];
