import { isUnknown } from "../../model/arguments/unknown";
import { HUDI } from "../../model/hudi/keys";
import { isMergeOnRead } from "../../model/hudi/table";
import { HUDI_READ } from "../../model/options/connector-keys";
import { type Key, nameIn, read, textOf } from "../../model/options/options";
import { hudiOf } from "../../model/versions/releases";
import type { Job } from "../../model/workloads/job";
import { analyse } from "../../sql/analysis";
import { FILL_IN, notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { overPairs, streamingReadsOf } from "../support/hudi-peers";
import { blame } from "../support/peers";
import { callsRateLimiter } from "../support/rate-limiter";
import { type Sink, type Source, tablesOf, type Use } from "../support/uses";
import { atOption, eachOf, lacking, nameOf } from "../support/verdicts";

/** `yyyyMMddHHmmss[SSS]`, or all zeros, which Hudi takes for a time before every commit. */
function isCommitTime(text: string): boolean {
  const iso = text.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d{3})?$/, "$1-$2-$3T$4:$5:$6.000Z");
  return /^\d{14}(\d{3})?$/.test(text) && (Number(text) === 0 || new Date(iso).toJSON() === iso);
}

function boundFault(use: Use, key: Key): Verdict | false {
  const [name, text] = [nameIn(use.table.options, key), textOf(use.table.options, key)];
  const isStart = key === HUDI_READ.startCommit;
  if (text === undefined || isCommitTime(text) || (isStart && text.toLowerCase() === "earliest")) return false;
  const verdict = isUnknown(text)
    ? notEvaluated(`${name} of ${nameOf(use)} is a placeholder.`, FILL_IN)
    : {
        message: `${name} of ${nameOf(use)} is ${JSON.stringify(text)}, which is not a commit time. Hudi compares it with its commits as text, and would silently read the wrong ones.`,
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
        fix: "Set read.end-commit to read.start-commit or later, with the same number of digits.",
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
  // A sink's rate limit slows the source by back pressure. Each INSERT may get its own copy of the source, so all need one.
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
    message: `${nameOf(writer, judged)} is written from a stream of updates but keeps only each row's last version, and ${by} reads it as a stream. That reader would see no retractions, and count an updated row twice.`,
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
    // The writer's query only appends, so the reader misses nothing until that changes.
    level: writer.insert.updates === false ? "warn" : undefined,
    message: `${key.spellings[0]} is on for the ${kept ? "writer" : "streaming reader"} ${nameOf(on, judged)}, and off for the ${kept ? "streaming reader" : "writer"} ${nameOf(off, judged)}. The reader would see no retractions, and count an updated row twice.`,
    fix: `Give the writer and the reader the same '${key.spellings[0]}'.`,
  });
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
    summary:
      "A table that is written from updates and read as a stream has its changelog on, for the writer and the reader.",
    reason:
      "Otherwise the reader gets each new version as an insert and no retractions, so its aggregates count a row twice.",
    fix: "Set changelog.enabled on both sides, or cdc.enabled for a COPY_ON_WRITE table.",
    job: (job, stack) =>
      overPairs(
        job,
        stack,
        changelogFaults,
        (writer) =>
          !keepsChanges(writer) &&
          isFedChanges(writer) &&
          unkeptChanges(writer, job, "another job (the fact readerLag)"),
      ),
  },
];
