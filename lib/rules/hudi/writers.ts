/** Who may write a table at the same time, and under which lock. */
import { sentenceOf, subjectOf } from "../../model/arguments/declared";
import { settingsAt } from "../../model/script/definitions";
import { HUDI } from "../../model/hudi/keys";
import { HUDI_ZOOKEEPER_LOCK } from "../../model/hudi/services";
import { type HudiTable, needsCompaction, pathOf, tableLocation } from "../../model/hudi/table";
import { takeTurns } from "../../model/workloads/job";
import { read } from "../../model/options/options";
import { schemeOf } from "../../model/tables/paths";
import { type Stack, writesByLocation } from "../../model/stack";
import type { Statement } from "../../syntax/tree";
import { isUnknown } from "../../model/arguments/unknown";
import { readWord } from "../../model/options/words";
import { notEvaluated, notKnownYet, type Rule, type Verdict, type Verdicts, type Written } from "../engine/rule";
import { worded } from "../support/wording";
import { optionName } from "../support/wording";
import { ofWriter, streams } from "../support/writes";
import { hudiOf } from "../../model/versions/releases";
import { hudiOption } from "../../model/versions/engine-keys";
import { hasNonBlockingMode } from "./concurrency";

/** The other INSERTs that may run beside this one: in its own job, or in one that is not suspended. */
function rivalsOf({ job, table, statement }: Written, stack: Stack): Written[] {
  const own = writesByLocation(job).get(tableLocation(table)) ?? [];
  const others = stack
    .writesTo(table)
    .filter((other) => other.job.id !== job.id && !other.job.suspended && !job.suspended && !takeTurns(job, other.job));
  // Within one job, comparing each INSERT with its neighbours finds every fault, without comparing all pairs.
  const index = own.findIndex((write) => write.statement === statement);
  return [...[own[index - 1], own[index + 1]].filter((write) => write !== undefined), ...others];
}

function statementSetOf(statement: Statement): number | undefined {
  return "statementSet" in statement ? statement.statementSet : undefined;
}

/** Whether two INSERTs run at the same time. Undefined where scripts do not show when a bounded load is run. */
function overlap(one: Written, other: Written): boolean | undefined {
  if (!one.job.scripted) return true;
  if (one.job !== other.job) return streams(one) === false || streams(other) === false ? undefined : true;
  const set = statementSetOf(one.statement);
  const first = one.statement.start < other.statement.start ? one : other;
  if ((set !== undefined && set === statementSetOf(other.statement)) || streams(first) !== false) return true;
  const waits = settingsAt(first.job.definitions, first.statement.start)["table.dml-sync"];
  return waits?.toLowerCase() === "true" ? false : undefined;
}

function rivalry(written: Written, rival: Written): Verdict | false {
  const { job, statement } = written;
  const who =
    rival.job === job
      ? `${sentenceOf(job)} has several INSERTs into`
      : `${sentenceOf(rival.job)} and ${subjectOf(job)} both write`;
  const together = overlap(written, rival);
  const at = job.scripted ? statement.start : undefined;
  if (together === undefined) {
    const fix = "Start one only after the other has ended. Within a script, SET 'table.dml-sync' = 'true'; does that.";
    return { ...notEvaluated(`${who} this table, and it is not known whether at the same time.`, fix), at };
  }
  return (
    together && {
      message: `${who} this table. Each writer would roll back the other's open commit, and lose its rows.`,
      fix:
        rival.job !== job && (job.batch || rival.job.batch)
          ? "Declare the batch job first, and list it in the other job's after argument, so that they take turns."
          : "Write the table with one INSERT, combining the queries with UNION ALL.",
      at,
    }
  );
}

export function allowsRivals(table: HudiTable): boolean {
  const { options } = table;
  // Such writers get lazy cleaning from Hudi, and its file-system lock if they name none.
  if (hasNonBlockingMode(table)) return true;
  return (
    hudiOption(table, HUDI.concurrencyMode) !== "SINGLE_WRITER" &&
    read(options, HUDI.lockProvider) !== undefined &&
    read(options, HUDI.failedWrites) === "LAZY"
  );
}

export function lockSettings({ options }: HudiTable): string {
  return JSON.stringify(
    Object.entries(options)
      .filter(([key]) => key.startsWith("hoodie.write.lock."))
      .sort(),
  );
}

const FILE_LOCK = "FileSystemBasedLockProvider";

function providerOf(table: HudiTable): string | undefined {
  return (
    readWord(table.options, HUDI.lockProvider)?.split(".").at(-1) ?? (hasNonBlockingMode(table) ? FILE_LOCK : undefined)
  );
}

/** A writer in such a mode takes its lock at each commit, with or without a rival. */
function ownLock(table: HudiTable): Verdicts {
  const takesLock = hudiOption(table, HUDI.concurrencyMode) !== "SINGLE_WRITER" && providerOf(table) === FILE_LOCK;
  return takesLock && lockFaults(table, "The writer takes a lock to commit", "use one writer");
}

function lockFaults(table: HudiTable, need: string, otherwise: string): Verdict | false {
  const provider = providerOf(table);
  const option = HUDI.lockProvider.spellings[0];
  const choose = worded(
    table,
    "Set the platform's lock argument",
    `Set ${optionName(table, option)} to ZookeeperBasedLockProvider or HiveMetastoreBasedLockProvider, by its full class name`,
  );
  const fix = `${choose}, or ${otherwise}.`;
  const alone = hudiOption(table, HUDI.concurrencyMode) === "SINGLE_WRITER";
  if (
    alone &&
    hudiOf(table.versions).ignoresZooKeeperLockOfOneWriter &&
    read(table.options, HUDI.lockProvider) === HUDI_ZOOKEEPER_LOCK
  ) {
    return {
      message: `${need}, and Hudi ${table.versions.hudi} ignores ${provider} while hoodie.write.concurrency.mode is SINGLE_WRITER.`,
      fix: worded(
        table,
        `Remove ${optionName(table, option)}, and set the platform's lock.`,
        "Set 'hoodie.write.concurrency.mode' = 'optimistic_concurrency_control'.",
      ),
      option,
    };
  }
  if (provider === undefined || provider === "InProcessLockProvider" || provider === "NoopLockProvider") {
    return {
      message: `${need}, and ${provider ? `${provider} does not lock across pods` : "none is set"}. Commits would overwrite each other.`,
      fix,
      option,
    };
  }
  if (provider !== FILE_LOCK) return false;
  const scheme = schemeOf(pathOf(table));
  if (scheme === undefined && isUnknown(pathOf(table))) return notKnownYet("The table's path", table);
  return (
    !["hdfs", "viewfs", "file"].includes(scheme ?? "file") && {
      message: `${need}, and ${provider} needs a file system that creates files atomically, which ${scheme} does not.`,
      fix,
      option,
    }
  );
}

/** For scripts, which have no CronJob to look at: a second process is inferred from `maintainedBy`, or from compaction being off. */
function metadataLock(table: HudiTable): Verdicts {
  if (table.file === undefined || !read(table.options, HUDI.metadataTable)) return false;
  const leaves = needsCompaction(table) && read(table.options, HUDI.executesCompaction) === false;
  if (!leaves && table.maintainedBy === undefined) return false;
  const need = "The writer and the process that maintains the table both update its metadata table, which needs a lock";
  const fault = lockFaults(table, need, "set 'metadata.enabled' = 'false'");
  if (!fault || table.maintainedBy !== undefined || table.facts.compactedBy !== undefined) return fault;
  return { ...fault, level: "not-evaluated", message: `If another process compacts the table: ${fault.message}` };
}

export const HUDI_WRITER_RULES: readonly Rule[] = [
  {
    id: "hudi/single-writer",
    level: "locked",
    summary:
      "Only one running INSERT writes a table, unless all writers share a concurrency mode, a lock and LAZY cleaning of failed writes.",
    reason: "A writer treats any other open commit as failed, and rolls it back with its rows.",
    fix: "Write the table with one INSERT, combining the queries with UNION ALL.",
    written(written, stack) {
      const mode = ({ table }: Written): unknown => read(table.options, HUDI.concurrencyMode);
      return rivalsOf(written, stack)
        .filter((rival) => !allowsRivals(written.table) || !allowsRivals(rival.table) || mode(rival) !== mode(written))
        .map((rival) => rivalry(written, rival));
    },
    writerChange({ record }, writers) {
      const hasRun = writers.some(
        (old) => old.deployment === record.deployment && old.run === record.run && !old.suspended,
      );
      return (
        record.run !== undefined &&
        !record.suspended &&
        !hasRun &&
        writers
          .filter(({ run, suspended }) => run === undefined && !suspended)
          .map(({ deployment }) => ({
            message: `This deployment runs the batch job, while ${deployment} is writing the same table. Each would roll back the other's open commit.`,
            fix: `First deploy only suspended: true on ${deployment}. Then deploy the batch job's change, and resume ${deployment}.`,
          }))
      );
    },
  },
  {
    id: "hudi/lock-provider",
    level: "locked",
    summary:
      "Several writers, or a writer and a CronJob with the metadata table on, share a lock that works across pods.",
    reason: "Without one they overwrite each other's commits, or corrupt the metadata table.",
    fix: "Give all of them the same ZooKeeper or metastore lock, or use one writer with the metadata table off.",
    table: ofWriter(metadataLock).table,
    written(written, stack) {
      const rivals = rivalsOf(written, stack).filter(
        (rival) => allowsRivals(rival.table) && allowsRivals(written.table),
      );
      return [
        metadataLock(written.table),
        rivals.length > 0
          ? lockFaults(written.table, "Several writers need a lock", "use one writer")
          : ownLock(written.table),
        rivals
          .filter((rival) => lockSettings(rival.table) !== lockSettings(written.table))
          .map(({ job }) => ({
            message: `${sentenceOf(job)} uses a different lock from ${subjectOf(written.job)}, so neither waits for the other.`,
            fix: "Give both the same hoodie.write.lock options.",
            option: HUDI.lockProvider.spellings[0],
          })),
      ];
    },
    maintained: ({ table }) =>
      read(table.options, HUDI.metadataTable) &&
      lockFaults(
        table,
        `The writer and the CronJob both update the metadata table of ${subjectOf(table)}, which needs a lock`,
        "turn the metadata table off",
      ),
  },
];
