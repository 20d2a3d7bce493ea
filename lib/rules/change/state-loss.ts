import { type JobChange, type JobProposal, leavesState, resets } from "../../formats/state/change";
import { isSamePlace } from "../../formats/state/records";
import type { Rule, Verdicts } from "../engine/rule";
import { list } from "../support/wording";
import { bothStream, sourceChanges } from "./job-change";
import { RESETS, restoreLine } from "./restore-advice";

/** Release 0.1.0 hashed the component's name in the place of an Output, and left no record of that name. */
function unmatchedDecision(change: JobChange): Verdicts {
  const { before, after, job } = change;
  const isOld = before.decision !== undefined && before.start === undefined;
  return (
    isOld &&
    job.decisionByComponent !== undefined &&
    before.fingerprint === after.fingerprint &&
    leavesState(change) && {
      message: `An earlier release deployed ${after.deployment} with a restore, and it cannot be told whether that was this one. Applied again, it would rewind the job.`,
      fix: "Remove restore, and deploy. If it is a new one, add it again after that.",
    }
  );
}

function moveFaults(change: JobChange): Verdicts {
  const { before, after } = change;
  return [
    !before.suspended && {
      message: `${after.deployment} takes over from ${before.deployment}, which is running. Pulumi starts the new job before it removes the old, so for a time both would write.`,
      fix: `To keep the job, keep its name and namespace (deploymentName lets the component be renamed). To move it, first deploy ${before.deployment} with suspended: true.`,
    },
    !leavesState(change) && {
      message: `${after.deployment} has none of the state of ${before.deployment}: it would lose that job's Kafka offsets, and read rows again or skip them.`,
      fix: `Add this line to the job, with the savepoint that ${before.deployment} took as it stopped:\n    ${restoreLine(after, '{ savepoint: "<uri>" }')}\n  Or set from to ${RESETS}.`,
    },
  ];
}

function resetFaults({ from, latestSources, unloadedIndexes }: JobProposal): Verdicts {
  return [
    from === "startFrom" &&
      latestSources.map((source) => ({
        message: `The job is reset to startFrom, which for ${source} is the latest offset. Rows that it has not yet written would be skipped.`,
        fix: 'Set restore.from to "committed-offsets", or to a timestamp.',
      })),
    unloadedIndexes.map((table) => ({
      message: `The reset drops the state index of ${table}, and does not load it again. Every updated key would be written twice.`,
      fix: 'Remove options["index.bootstrap.enabled"] from the table.',
    })),
  ];
}

/** Only the offsets at which the job stopped fit what it has appended. */
function repeatFaults({ before, after, job }: JobChange): Verdicts {
  const isNew = (name: string): boolean =>
    after.tables.some((table) => table.tableName === name && !before.tables.some((old) => isSamePlace(old, table)));
  const repeated = (job.appended ?? []).filter((name) => !isNew(name));
  const topics = before.sources.flatMap((source) => source.topics);
  const rereads =
    after.readers !== undefined || after.sources.some((source) => source.topics.some((it) => topics.includes(it)));
  return (
    rereads &&
    job.from !== "committed-offsets" &&
    repeated.length > 0 && {
      message: `The reset reads records again that the job may have written, and ${list(repeated)} would get their rows twice.`,
      fix: `Go on from where the job stops:\n    ${restoreLine(after, '"committed-offsets"')}\n  Or write to a new table or topic. If those rows are not there, waive this rule for one deployment.`,
    }
  );
}

function modeFault({ before, after }: JobChange): Verdicts {
  return (
    before.deployment === after.deployment &&
    (before.run === undefined) !== (after.run === undefined) && {
      message: `${after.deployment} changes its mode, and a batch job neither takes a savepoint nor restores one.`,
      fix: "Declare it as another job, with a name of its own.",
    }
  );
}

function readerFaults({ before, after }: JobChange): Verdicts {
  const reset = `\n    ${restoreLine(after, '"startFrom"')}`;
  return (after.readers ?? []).map((now) => {
    const then = before.readers?.find(({ tableName }) => tableName === now.tableName) ?? now;
    return [
      then.place !== now.place && {
        message: `${now.tableName} reads another table, but a restored job goes on from the last commit that it read in the old one, and would miss all before.`,
        fix: `Reset the job:${reset}`,
      },
      then.startFrom !== now.startFrom && {
        level: "warn" as const,
        message: `The start of ${now.tableName} changes from ${then.startFrom} to ${now.startFrom}, which a job with state ignores.`,
        fix: `To start there now, reset the job:${reset}`,
      },
    ];
  });
}

export const STATE_LOSS_RULES: readonly Rule[] = [
  {
    id: "change/state-loss",
    level: "error",
    summary: "Renaming, moving or resetting a job does not silently drop offsets or a state index.",
    reason:
      "A FlinkDeployment with a new name or namespace starts with no state, while the old one still writes. A restored job takes its topics and offsets from its savepoint, whatever its sources now say.",
    fix: "To move a job, deploy it suspended first, then give the new one restore with its savepoint. To drop a topic or start elsewhere, reset the job with restore.",
    jobChange(change) {
      const { before, after, job } = change;
      const moved = before.deployment !== after.deployment;
      if (!bothStream(change)) return modeFault(change);
      return [
        !moved && !leavesState(change) && readerFaults(change),
        moved ? moveFaults(change) : unmatchedDecision(change),
        resets(change) && [resetFaults(job), repeatFaults(change)],
        !moved &&
          !leavesState(change) &&
          sourceChanges(change).map(([then, now]) => {
            const dropped = then.topics.filter((topic) => !now.topics.includes(topic));
            const reset = `\n    ${restoreLine(after, '"startFrom"')}`;
            return [
              dropped.length > 0 && {
                message: `${now.tableName} no longer reads ${list(dropped)}, but a restored job takes its partitions from its savepoint, and would go on reading them.`,
                fix: `Reset the job, from ${RESETS}:${reset}`,
              },
              then.startFrom !== now.startFrom && {
                level: "warn" as const,
                message: `The start of ${now.tableName} changes from ${then.startFrom} to ${now.startFrom}, which a job with state ignores.`,
                fix: `To start there now, reset the job:${reset}`,
              },
            ];
          }),
      ];
    },
  },
];
