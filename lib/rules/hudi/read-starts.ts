/** Reads that leave out rows which the table has, with no error. */
import { isMergeOnRead } from "../../model/hudi/table";
import { HUDI_READ } from "../../model/options/connector-keys";
import { read, textOf } from "../../model/options/options";
import { hudiOption } from "../../model/versions/engine-keys";
import type { Rule, Verdicts } from "../engine/rule";
import { distinct, type Source, sourcesOf } from "../support/uses";
import { atOption, eachOf, lacking, nameOf } from "../support/verdicts";

function startFaults(reader: Source): Verdicts {
  const { options, origin } = reader.table;
  // A component's startFrom is required.
  if (!origin || textOf(options, HUDI_READ.startCommit) !== undefined) return false;
  const fix = "Set 'read.start-commit' = 'earliest'. If that is meant, waive this rule.";
  if (read(options, HUDI_READ.streaming)) {
    return lacking(
      reader,
      `${nameOf(reader)} is read as a stream with no start commit, so it begins at the newest commit, and lacks every older row.`,
      fix,
    );
  }
  return (
    textOf(options, HUDI_READ.endCommit) !== undefined &&
    lacking(
      reader,
      `${nameOf(reader)} has an end commit and no start commit, so only that one commit is read, and not the table as of then.`,
      fix,
    )
  );
}

function skipFaults(reader: Source): Verdicts {
  const { table, job } = reader;
  const start = textOf(table.options, HUDI_READ.startCommit);
  if (!read(table.options, HUDI_READ.streaming) || start?.toLowerCase() !== "earliest") return false;
  const key = isMergeOnRead(table) ? HUDI_READ.skipsCompaction : HUDI_READ.skipsClustering;
  const isStated = textOf(table.options, key) !== undefined;
  // Most COPY_ON_WRITE tables are never clustered.
  const skips =
    (isStated || isMergeOnRead(table)) && hudiOption({ options: table.options, versions: job.versions }, key);
  return (
    skips && {
      message: `${nameOf(reader)} is read from its earliest commit with ${key.spellings[0]} on${isStated ? "" : " by default"}. That hides the files which a ${isMergeOnRead(table) ? "compaction" : "clustering"} wrote, so their rows are missing once the older files are cleaned.`,
      fix: `Set ${key.spellings[0]} to false.`,
      ...atOption(reader, key),
    }
  );
}

export const READ_START_RULES: readonly Rule[] = [
  {
    id: "hudi/read-start",
    level: "warn",
    summary: "A read of commits says where it starts, and a stream from the earliest does not skip compactions.",
    reason: "Otherwise it leaves out rows that the table has, with no error.",
    fix: "Set read.start-commit, and turn read.streaming.skip_compaction off.",
    job: (job) =>
      eachOf(distinct(sourcesOf(job, "Hudi").filter((each) => each.read.access === "scan")), (reader) => [
        startFaults(reader),
        skipFaults(reader),
      ]),
  },
];
