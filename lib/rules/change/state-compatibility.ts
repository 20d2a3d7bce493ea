import {
  changesStateFormat,
  exactOutcomes,
  type JobChange,
  stateOutcomes,
  undoesEdit,
} from "../../formats/state/change";
import { type Judged, kindOf, lossOf } from "../../formats/state/outcomes";
import { activeRestore, type Job } from "../../model/workloads/job";
import { namesOf } from "../../sql/state/names";
import { didYouMean } from "../../util/suggest";
import type { Rule, Verdicts } from "../engine/rule";
import { bothStream } from "./job-change";
import { RESETS, resetFix, restoreLine } from "./restore-advice";

/** How many operators one finding names. */
const MOST_NAMED = 4;

const isMisfit = ({ outcome }: Judged): boolean => outcome === "incompatible";

function tryFix(job: { fingerprint: string }): string {
  return `Add this line to the job, to try its last savepoint. If that does not fit, the job fails at start and the savepoint is kept:\n    ${restoreLine(job, '"last-savepoint"')}\n  Or set restore.from to { savepoint: "<uri>" } for another savepoint, or to ${RESETS} to drop the state and read Kafka from there.`;
}

function told(faults: readonly Judged[]): string {
  const reasons = new Set(faults.map(({ reason }) => reason));
  if (reasons.size === 1 && faults.length > MOST_NAMED) return [...reasons].join();
  const named = faults
    .slice(0, MOST_NAMED)
    .map(({ operator, line, reason }) => `${operator}${line ? `, at line ${line} of the SQL` : ""}: ${reason}`);
  return [
    ...named,
    ...(faults.length > MOST_NAMED ? [`So do ${faults.length - MOST_NAMED} more operators.`] : []),
  ].join(" ");
}

function dropFix(change: JobChange, faults: readonly Judged[]): string {
  if (faults.some(({ operator }) => /^(source|sink)$/.test(kindOf(operator))))
    return `Undo that edit. Or ${resetFix(change)}`;
  const names = [...new Set([...(change.job.drop ?? []), ...faults.map(({ operator }) => operator)])];
  const losses = faults.slice(0, MOST_NAMED).map(({ operator }) => `${operator}: ${lossOf(operator)}`);
  const line = restoreLine(
    change.after,
    `"last-savepoint", drop: [${names.map((name) => JSON.stringify(name)).join(", ")}]`,
  );
  return `To empty only that state, and keep the offsets and all other state, give the job this line:\n    ${line}\n  ${losses.join(" ")}\n  Or ${resetFix(change)}`;
}

function editFaults(change: JobChange): Verdicts {
  const { before, after, job } = change;
  if (changesStateFormat(change)) return false;
  if (job.drop && !before.operators && !before.brief) {
    return {
      message: "restore.drop finds operators by name, and the job's state is from a release that saved no names.",
      fix: "Deploy the job once without the edit, and not suspended. Then make the edit.",
    };
  }
  if (before.fingerprint === after.fingerprint && !job.drop) return false;
  if (before.brief || undoesEdit(change) || job.allowNonRestoredState) return false;
  const outcomes = stateOutcomes(change);
  const faults = outcomes.filter(isMisfit);
  const certain = exactOutcomes(job, outcomes).filter((each) => isMisfit(each) && !each.unsure);
  // A line with no drop asks to try. The runner then has the last word, from Flink's own plan.
  const tries = job.from !== undefined && !job.drop && !job.planned;
  if (certain.length > 0) {
    return {
      level: tries ? "warn" : "error",
      message: `The job's savepoint does not fit the edit${tries ? ", so expect the job to refuse it at start" : ""}. ${told(certain)}`,
      fix: dropFix(change, certain),
    };
  }
  const holdsBack = job.drop ? faults.some(({ unsure }) => !unsure) : job.from === undefined && faults.length > 0;
  return (
    holdsBack && {
      message: job.planned
        ? "Flink's planner finds that the job's savepoint fits the edit, but the preview cannot see that."
        : `The job's savepoint may not fit the edit. ${told(faults)}`,
      fix: tryFix(after),
    }
  );
}

function unknownDrops(job: Job): Verdicts {
  const operators = [...namesOf(job)].filter(([{ kind }]) => kind !== "source" && kind !== "sink");
  // Only Flink's planner knows the operators of such a query.
  const isOpen = (name: string): boolean =>
    operators.some(([{ kind }]) => kind === "query") && !/^(source|sink|query):/.test(name);
  const known = operators.flatMap(([{ kind }, names]) => (kind === "query" ? [] : names));
  return activeRestore(job)
    ?.drop?.filter((name) => !known.includes(name) && !isOpen(name))
    .map((name) => ({
      message: `restore.drop names "${name}", which is no stateful step of the job's queries.${didYouMean(name, known)}`,
      fix: `Use a name that the preview or flink-hudi diff prints. To drop a source's offsets or a sink's state, set restore.from to ${RESETS}.`,
    }));
}

export const STATE_COMPATIBILITY_RULES: readonly Rule[] = [
  {
    id: "change/state-compatibility",
    level: "error",
    summary: "An edit keeps the meaning of each operator's state, or `restore` says what happens to that state.",
    reason:
      "State that was built for another query gives wrong results: a sum that is restored as a maximum, or a join that looks its rows up by another key.",
    fix: "Add the `restore` line that the finding prints, to empty only the operators that it names, or to reset the job.",
    job(job) {
      if (activeRestore(job)) return activeRestore(job)!.drop && unknownDrops(job);
      if (job.restore && !job.existing) {
        return {
          message: `restore.for is ${job.restore.for}, but the fingerprint of the job's SQL and schemas is now ${job.fingerprint}. A restore line covers only the edit that it was printed for.`,
          fix: `Remove restore. If this edit needs a line, the preview prints it. To make the same decision again, set restore.for to "${job.fingerprint}".`,
        };
      }
      return (
        job.existing && {
          message: "With existing: true the job takes over a FlinkDeployment whose savepoint may not fit this SQL.",
          fix: tryFix(job),
        }
      );
    },
    jobChange(change) {
      const { before, after, job } = change;
      const isStale = job.statesRestore && job.from === undefined;
      const goesOn = job.from === undefined || job.from === "last-savepoint";
      return bothStream(change) && before.deployment === after.deployment && !isStale && goesOn && editFaults(change);
    },
  },
];
