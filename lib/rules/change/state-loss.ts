import { type JobChange, type JobProposal, leavesState, resets } from "../../formats/state/change";
import { isSamePlace, type SourceRecord } from "../../formats/state/records";
import type { Rule, Verdicts } from "../engine/rule";
import { list } from "../support/wording";
import { bothStream, sourceChanges } from "./job-change";
import { RESETS, restoreLine } from "./restore-advice";

/**
 * A record holds a hash of the last `restore`, so that it is not applied twice. Where the savepoint was an Output,
 * release 0.1.0 hashed the component's name and did not store that name, so its hash cannot be compared.
 */
function unmatchedDecision(change: JobChange): Verdicts {
  const { before, after, job } = change;
  const isOld = before.decision !== undefined && before.start === undefined;
  return (
    isOld &&
    job.decisionByComponent !== undefined &&
    before.fingerprint === after.fingerprint &&
    leavesState(change) && {
      message: `An earlier release of this library deployed ${after.deployment} with a restore, and did not record enough to tell whether it was this one. Applying the same restore again would rewind the job.`,
      fix: "Remove restore, and deploy. If this restore has not been applied yet, add it back and deploy again.",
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
      fix: `Add this line to the job, with the savepoint that ${before.deployment} took when it was suspended:\n    ${restoreLine(after, '{ savepoint: "<uri>" }')}\n  Or set restore.from to ${RESETS}, to start without state and read Kafka from there.`,
    },
  ];
}

function resetFaults({ from, latestSources, unloadedIndexes }: JobProposal): Verdicts {
  return [
    from === "startFrom" &&
      latestSources.map((source) => ({
        message: `restore.from is "startFrom", which for ${source} is the latest offset. Rows that it has not yet written would be skipped.`,
        fix: 'Set restore.from to "committed-offsets", or to a timestamp.',
      })),
    unloadedIndexes.map((table) => ({
      message: `This restore drops the state index of ${table}, and with index.bootstrap.enabled off it is not rebuilt. Every updated key would be stored twice.`,
      fix: 'Remove options["index.bootstrap.enabled"] from the table.',
    })),
  ];
}

/** A sink that only appends gets duplicates from any reset that does not go on from the offsets where the job stopped. */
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
      message: `This restore reads records again that the job may have written already. The job only appends to ${list(repeated)}, which would get their rows twice.`,
      fix: `Drop the state, but read on from where the job stops:\n    ${restoreLine(after, '"committed-offsets"')}\n  Or write to a new table or topic. If the sink does not hold those rows, waive this rule for one deployment.`,
    }
  );
}

function modeFault({ before, after }: JobChange): Verdicts {
  return (
    before.deployment === after.deployment &&
    (before.run === undefined) !== (after.run === undefined) && {
      message: `${after.deployment} changes its mode between streaming and batch, and a batch job neither takes a savepoint nor restores one.`,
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
        message: `${now.tableName} now reads another table. The restored job would go on from the commit time that it reached in the old table, and miss all earlier commits of the new one.`,
        fix: `Drop the job's state, by adding this line to it:${reset}`,
      },
      then.startFrom !== now.startFrom && {
        level: "warn" as const,
        message: `The start of ${now.tableName} changes from ${then.startFrom} to ${now.startFrom}. That has no effect on a restored job, which goes on from the position in its state.`,
        fix: `To start there now, drop the job's state by adding this line to it:${reset}`,
      },
    ];
  });
}

/** A pattern with no group or class is a list of choices, to which one can be added as to a list of topics. */
function choicesOf({ topics }: SourceRecord): string[] {
  return topics.flatMap((topic) => (/[([]|\\[|Q]/.test(topic) ? topic : topic.split("|")));
}

export const STATE_LOSS_RULES: readonly Rule[] = [
  {
    id: "change/state-loss",
    level: "error",
    summary: "Renaming, moving or resetting a job does not silently drop its offsets or state index.",
    reason:
      "A FlinkDeployment with a new name or namespace starts with no state, while the old one still writes. A restored job takes its topics and offsets from its savepoint, whatever its sources now say.",
    fix: "To move a job, deploy it suspended, then give the new one `restore` with its savepoint. To drop a topic or start elsewhere, drop the state with `restore`.",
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
            const dropped = choicesOf(then).filter((topic) => !choicesOf(now).includes(topic));
            const reset = `\n    ${restoreLine(after, '"startFrom"')}`;
            return [
              dropped.length > 0 && {
                message: `${now.tableName} no longer reads ${list(dropped)}, but a restored job takes its partitions from its savepoint, and would go on reading them.`,
                fix: `Drop the job's state, by adding this line to it. restore.from can be ${RESETS}:${reset}`,
              },
              then.startFrom !== now.startFrom && {
                level: "warn" as const,
                message: `The start of ${now.tableName} changes from ${then.startFrom} to ${now.startFrom}. That has no effect on a restored job, which goes on from the position in its state.`,
                fix: `To start there now, drop the job's state by adding this line to it:${reset}`,
              },
            ];
          }),
      ];
    },
  },
];
