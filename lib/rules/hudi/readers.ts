import { HUDI_READ } from "../../model/options/connector-keys";
import { HUDI } from "../../model/hudi/keys";
import { isMergeOnRead } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { type Key, nameIn, read, textOf } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import { formatDuration, HOUR } from "../../model/options/units";
import { isUnknown } from "../../model/arguments/unknown";
import { analyse } from "../../sql/analysis";
import { callsRateLimiter } from "../kafka/rate-limit";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { streamingReadersOf, streamingReadsOf, writersOf } from "../support/hudi-peers";
import { blame } from "../support/peers";
import { checkpointIntervalOf, type Sink, sinksOf, type Source, tablesOf, type Use } from "../support/uses";
import { atOption, atTable, eachOf, lacking, nameOf } from "../support/verdicts";
import { hudiOf } from "../../model/versions/releases";

const DEFAULT_LAG = 2 * HOUR;

/** `yyyyMMddHHmmss[SSS]`, or the zeros that Hudi puts before all commits. */
function isCommitTime(text: string): boolean {
  const iso = text.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d{3})?$/, "$1-$2-$3T$4:$5:$6.000Z");
  return /^\d{14}(\d{3})?$/.test(text) && (Number(text) === 0 || new Date(iso).toJSON() === iso);
}

function boundFault(use: Use, key: Key): Verdict | false {
  const [name, text] = [nameIn(use.table.options, key), textOf(use.table.options, key)];
  const isStart = key === HUDI_READ.startCommit;
  if (text === undefined || isCommitTime(text) || (isStart && text.toLowerCase() === "earliest")) return false;
  const verdict = isUnknown(text)
    ? notEvaluated(`${name} of ${nameOf(use)} is a placeholder.`, "Check the script with its placeholders filled in.")
    : {
        message: `${name} of ${nameOf(use)} is ${JSON.stringify(text)}, which is no commit time. Hudi compares it with its commits as text, and would read the wrong ones without a word.`,
        fix: `Write it as yyyyMMddHHmmss, such as '20260131000000'${isStart ? ", or as 'earliest'" : ", or remove it to read up to the latest commit"}.`,
      };
  return { ...verdict, ...atOption(use, key) };
}

function rangeFaults(use: Use): Verdicts {
  const [start = "", end = ""] = [HUDI_READ.startCommit, HUDI_READ.endCommit].map((key) =>
    textOf(use.table.options, key),
  );
  return [
    boundFault(use, HUDI_READ.startCommit),
    boundFault(use, HUDI_READ.endCommit),
    isCommitTime(start) &&
      isCommitTime(end) &&
      start > end && {
        message: `${nameOf(use)} is read from commit ${start} to commit ${end}, which comes before it. No row would be read.`,
        fix: "Set read.end-commit to the start or later, with as many digits.",
        ...atOption(use, HUDI_READ.endCommit),
      },
  ];
}

function rateFaults(reader: Source): Verdicts {
  const { job, table } = reader;
  if (table.rateLimit !== undefined) return false;
  const ownLimits = hudiOf(job.versions).hasReadLimits;
  if (ownLimits && (read(table.options, HUDI_READ.commitsLimit) ?? read(table.options, HUDI_READ.splitsLimit)))
    return false;
  // One slow sink holds back a source that a statement set shares, but each INSERT may as well have its own.
  const targets = analyse(job)
    .inserts.filter(({ reads }) => reads.some(({ declared }) => declared === reader.read.declared))
    .map(({ target }) => target.table);
  const heldBack =
    targets.length > 0 && targets.every((target) => target && read(target.options, HUDI_READ.sinkRateLimit));
  if (heldBack || callsRateLimiter(job)) return false;
  const ignored = "read.rate.limit" in table.options ? " (Apache Hudi ignores read.rate.limit)" : "";
  return lacking(
    reader,
    `${nameOf(reader)} is read as a stream with no rate limit${ignored}, so a backlog arrives at once and can stall checkpoints.`,
    !table.origin
      ? "Set rateLimit to the rows a second that the job was tested at."
      : `Set ${ownLimits ? "'read.commits.limit' or 'read.splits.limit' on the table, or " : ""}'write.rate.limit' on the Hudi sink, or pass a column through a rate-limit function.`,
  );
}

function keepsChanges({ table }: Use): Key<boolean> | undefined {
  return [HUDI.changelog, HUDI.cdc].find((key) => read(table.options, key));
}

function isFedChanges({ insert }: Sink): boolean {
  return insert.updates !== false && insert.reads.some(({ access, updates }) => access === "scan" && updates);
}

function unkeptChanges(writer: Sink, judged: Job, by: string): Verdict | false {
  const key = isMergeOnRead(writer.table) ? HUDI.changelog : HUDI.cdc;
  return blame(writer, atOption(writer, key), judged, {
    message: `${nameOf(writer, judged)} is fed changes and keeps only each row's last version, and ${by} reads it as a stream. That reader would see no retractions, and count an updated row twice.`,
    fix: `Set ${writer.table.origin ? `'${key.spellings[0]}' = 'true' for the writer and the reader` : "changelog on the HudiSinkTable"}. A table that already has data needs a new path for that.`,
  });
}

function changelogFaults(writer: Sink, reader: Source, judged: Job): Verdict | false {
  const [kept, wanted] = [keepsChanges(writer), keepsChanges(reader)];
  if (!kept && isFedChanges(writer)) return unkeptChanges(writer, judged, nameOf(reader, judged));
  if (kept === wanted) return false;
  const key = (kept ?? wanted)!;
  const [on, off] = kept ? [writer, reader] : [reader, writer];
  return blame(reader, atOption(reader, key), judged, {
    // With no updates going in, there are none to miss yet.
    level: writer.insert.updates === false ? "warn" : undefined,
    message: `${key.spellings[0]} is on for the ${kept ? "writer" : "streaming reader"} ${nameOf(on, judged)}, and off for the ${kept ? "streaming reader" : "writer"} ${nameOf(off, judged)}. The reader would see no retractions, and count an updated row twice.`,
    fix: `Give the writer and the reader the same '${key.spellings[0]}'.`,
  });
}

/** How long cleaning leaves a commit's files, and why; or the verdict that this is not known. */
function retentionOf(writer: Sink, judged: Job): { millis: number; basis: string; key: Key; step: number } | Verdict {
  const { options } = writer.table;
  const name = nameOf(writer, judged);
  const policy = read(options, HUDI.cleanPolicy) ?? "KEEP_LATEST_COMMITS";
  if (writer.job.scripted && read(options, HUDI.cleans) === false) {
    return notEvaluated(
      `Something other than its writer cleans ${name}, with a retention of its own.`,
      "Have that retention cover the readers' lag.",
    );
  }
  if (policy === "KEEP_LATEST_BY_HOURS") {
    const hours = read(options, HUDI_READ.retainedHours) ?? 24;
    return { millis: hours * HOUR, basis: policy, key: HUDI_READ.retainedHours, step: HOUR };
  }
  if (policy === "KEEP_LATEST_FILE_VERSIONS") {
    return notEvaluated(
      `${name} is cleaned by file versions, which cover no fixed time.`,
      "Clean it by commits or by hours.",
    );
  }
  const interval = checkpointIntervalOf(writer);
  if (!interval) {
    return notEvaluated(
      `It is not known how often the writer of ${name} commits.`,
      "Set execution.checkpointing.interval in the writer's job.",
    );
  }
  const commits = read(options, HUDI.retainedCommits) ?? 30;
  const basis = `${commits} commits, one every ${formatDuration(interval)}`;
  return { millis: commits * interval, basis, key: HUDI.retainedCommits, step: interval };
}

function lagOf(writer: Sink, reader: Source | undefined): number {
  return reader?.table.facts.readerLag ?? writer.table.facts.readerLag ?? DEFAULT_LAG;
}

function retentionFaults(writer: Sink, reader: Source | undefined, judged: Job): Verdict | false {
  const lag = lagOf(writer, reader);
  const retention = retentionOf(writer, judged);
  if ("message" in retention) return blame(writer, atTable(writer), judged, retention);
  const { millis, basis, key, step } = retention;
  const raise = `Set '${nameIn(writer.table.options, key)}' to ${Math.ceil(lag / step)} or more`;
  return (
    millis < lag &&
    blame(writer, atOption(writer, key), judged, {
      message: `${nameOf(writer, judged)} keeps its history for ${formatDuration(millis)} (${basis}), and ${reader ? `its streaming reader ${nameOf(reader, judged)}` : "a streaming reader"} may lag by ${formatDuration(lag)}. That reader would find its files cleaned away.`,
      fix: `${writer.table.origin ? raise : `Set the table's retention to "${formatDuration(lag)}"`}, or state a shorter readerLag as a fact of the reader.`,
    })
  );
}

/**
 * The first fault of each of the job's writers and readers. `alone` judges a writer whose readers are declared by its
 * facts only.
 */
function overPairs(
  job: Job,
  stack: Stack,
  pair: (writer: Sink, reader: Source, judged: Job) => Verdict | false,
  alone: (writer: Sink) => Verdicts,
): Verdicts {
  return [
    eachOf(sinksOf(job, "Hudi"), (writer) => {
      const readers = streamingReadersOf(writer, stack).sort((a, b) => lagOf(writer, b) - lagOf(writer, a));
      if (readers.length > 0) return readers.map((reader) => pair(writer, reader, job)).find(Boolean);
      return writer.table.facts.readerLag !== undefined && alone(writer);
    }),
    eachOf(streamingReadsOf(job), (reader) =>
      writersOf(reader, stack)
        .filter((writer) => writer.job.id !== job.id)
        .map((writer) => pair(writer, reader, job))
        .find(Boolean),
    ),
  ];
}

export const HUDI_READER_RULES: readonly Rule[] = [
  {
    id: "hudi/read-range",
    level: "locked",
    summary: "Commit bounds are yyyyMMddHHmmss[SSS], or earliest for the start, and the start is not after the end.",
    reason:
      "Hudi compares the bounds with its commits as text. Any other form reads too much or nothing, with no error.",
    fix: "Write read.start-commit and read.end-commit as commit times, such as 20260131000000.",
    job: (job) => tablesOf(job, "Hudi").map(rangeFaults),
  },
  {
    id: "hudi/read-rate-limit",
    level: "warn",
    summary: "A streaming read of Hudi is rate-limited.",
    reason: "Without a limit a backlog arrives at once, and can stall checkpoints.",
    fix: "Set read.commits.limit or read.splits.limit (Hudi 1.2), or write.rate.limit on the Hudi sink, or use a rate-limit function.",
    job: (job) => eachOf(streamingReadsOf(job), rateFaults),
  },
  {
    id: "hudi/changelog-both-sides",
    level: "error",
    summary: "A table that is fed changes and read as a stream has changelog on for its writer and its reader.",
    reason:
      "Otherwise the reader gets each new version as an insert and no retractions, so its aggregates count a row twice.",
    fix: "Set changelog.enabled on both sides, or cdc.enabled for a COPY_ON_WRITE table.",
    job: (job, stack) =>
      overPairs(
        job,
        stack,
        changelogFaults,
        (writer) => !keepsChanges(writer) && isFedChanges(writer) && unkeptChanges(writer, job, "a job elsewhere"),
      ),
  },
  {
    id: "maintenance/retain-for-readers",
    level: "warn",
    summary: "Retention covers each streaming reader's lag: 2 hours, unless the fact readerLag says otherwise.",
    reason:
      "A reader that falls further behind finds its files cleaned away. It fails, or misses the changes in between.",
    fix: "Retain at least lag / checkpoint interval commits.",
    job: (job, stack) => overPairs(job, stack, retentionFaults, (writer) => retentionFaults(writer, undefined, job)),
  },
];
