import {
  type JobChange,
  type JobProposal,
  keepsState,
  leavesState,
  repeatsDecision,
  resets,
} from "../../formats/state/change";
import { activeRestore } from "../../model/workloads/job";
import { isSamePlace, type SourceRecord } from "../../formats/state/records";
import { list, notKnownYet, type Rule, type Verdicts } from "../engine/rule";

function restoreLine({ fingerprint }: { fingerprint: string }, from: string): string {
  return `restore: { for: "${fingerprint}", from: ${from} },`;
}

const RESETS = '{ timestamp: "<ISO time>" }, "committed-offsets" or "startFrom"';

function decide(job: { fingerprint: string }, stated: boolean): string {
  return `${stated ? "Replace it with this line" : "Add this line to the job"}, to try its savepoint:\n    ${restoreLine(job, '"last-savepoint"')}\n  Or set from to { savepoint: "<uri>" } for another one, or to ${RESETS} to drop the state.`;
}

/** The end of a fix, after "Or". */
export function resetFix(change: JobChange): string {
  const used = repeatsDecision(change) ? " The restore that it has is already applied, so from must differ." : "";
  return `reset the job, which builds its state anew from ${RESETS}.${used}\n    ${restoreLine(change.after, '"startFrom"')}`;
}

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

function sourceChanges({ before, after }: JobChange): [SourceRecord, SourceRecord][] {
  return after.sources.flatMap((now) =>
    before.sources
      .filter(({ tableName }) => tableName === now.tableName)
      .map((then): [SourceRecord, SourceRecord] => [then, now]),
  );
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

/** A batch job keeps no state. */
function bothStream({ before, after }: JobChange): boolean {
  return before.run === undefined && after.run === undefined;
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

/** The load must see all that the job wrote, and the job must not commit the old table's last files to the new. */
function backfillFaults(change: JobChange, path: string): Verdicts {
  const { before, after } = change;
  return [
    !before.suspended && {
      message: `${before.deployment} is still running, so what it writes while ${path} is loaded would be missing there.`,
      fix: "First deploy the job as it was, with suspended: true.",
    },
    !resets(change) && {
      message: `The job's savepoint holds the last writes to its old table, which do not belong in ${path}.`,
      fix: `Add this line to the job, so that it goes on from where it stopped:\n    ${restoreLine(after, '"committed-offsets"')}`,
    },
  ];
}

export const BROKER_CHECK =
  "As it restores, the job compares the ids of the Kafka cluster and of its topics with those in its state. If they are the same, it runs on. Otherwise it stops before it writes, and prints an acceptGaps line for the job.";

/** The job's own check of the cluster is what protects it, so this only says what to expect. */
function brokerChanges(change: JobChange): Verdicts {
  const moved = sourceChanges(change).filter(
    ([then, now]) => then.brokers && now.brokers && then.brokers !== now.brokers,
  );
  const names = list(moved.map(([, { tableName }]) => tableName));
  if (moved.length === 0 || !keepsState(change)) return false;
  return {
    message: `The brokers of ${names} change. ${BROKER_CHECK}`,
    fix: `None, if they lead to the same cluster. For another cluster, ${resetFix(change)}`,
  };
}

export const JOB_CHANGE_RULES: readonly Rule[] = [
  {
    id: "change/kafka-brokers",
    level: "warn",
    summary:
      "A job that keeps its offsets keeps its brokers, or is known to reach the same cluster through the new ones.",
    reason:
      "Offsets mean nothing in another cluster. The preview cannot see where an address leads, so the job finds out as it starts, and stops if it is another cluster.",
    fix: "None for the same cluster. For another, reset the job with restore.",
    jobChange: brokerChanges,
  },
  {
    id: "change/table-path",
    level: "error",
    summary: "A job whose table moves to another path does not resume its offsets there.",
    reason:
      "The job's state holds its Kafka offsets, and knows nothing of the table. The new table would get only the rows from now on, and look complete.",
    fix: "Keep the path, or reset the job so that it reads the topic again, or load the new path with a batch job that it names in after.",
    jobChange(change) {
      const { before, after, job } = change;
      const left = before.tables.filter((old) => !after.tables.some((table) => isSamePlace(old, table)));
      const arrived = after.tables.filter((table) => !before.tables.some((old) => isSamePlace(old, table)));
      const rereads = resets(change) && job.from !== "committed-offsets";
      if (left.length === 0 || rereads || !bothStream(change)) return false;
      return arrived.map((table) => {
        if (table.location === undefined) return notKnownYet(`The path of ${table.tableName}`);
        if (job.backfilled?.includes(table.tableName)) return backfillFaults(change, table.path);
        return {
          message: `The job wrote ${left.map(({ path }) => path).join(", ")}, and would go on from its offsets into ${table.path}, which lacks the earlier rows.`,
          fix: `Set the table's path to where it was. Or read the topic again:\n    ${restoreLine(after, '"startFrom"')}\n  Or load the new path with a batch job, and name that in after. If it has been backfilled otherwise, waive this rule.`,
        };
      });
    },
  },
  {
    id: "change/state-compatibility",
    level: "error",
    summary: "An edit that the savepoint may not fit states what happens to the state.",
    reason:
      "Flink finds an operator's state by its place in the plan. After an edit of the SQL, a schema or a planner setting, the job may fail at start, or give one operator another's state.",
    fix: "Add the restore line that the finding prints, to try the savepoint, start from another one, or drop the state.",
    job(job) {
      if (activeRestore(job)) return false;
      if (job.restore) {
        const message = `restore is for ${job.restore.for}, and the job's SQL and schemas are now ${job.fingerprint}. A decision covers no later edit.`;
        return { message, fix: decide(job, true) };
      }
      return (
        job.existing && {
          message: "The job takes over a deployment whose savepoint may not fit this SQL.",
          fix: decide(job, false),
        }
      );
    },
    jobChange: ({ before, after, job }) =>
      bothStream({ before, after, job }) &&
      before.deployment === after.deployment &&
      before.fingerprint !== after.fingerprint &&
      !job.statesRestore && {
        message:
          "The job's SQL, its tables' schemas or its plan settings changed, so its savepoint may not fit. Flink would then fail at start, or mix up its operators' state.",
        fix: decide(after, false),
      },
  },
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
