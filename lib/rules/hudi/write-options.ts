import { sentenceOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { definesStorage, isMergeOnRead, isUpserted } from "../../model/hudi/table";
import { read } from "../../model/options/options";
import { formatSize, MIB } from "../../model/options/units";
import { notEvaluated, type Rule } from "../engine/rule";
import { optionName, optionFix, worded } from "../support/wording";
import { streams } from "../support/writes";
import { hudiOption } from "../../model/versions/engine-keys";

export const HUDI_WRITE_OPTION_RULES: readonly Rule[] = [
  {
    id: "hudi/streaming-needs-mor",
    level: "error",
    summary: "A table that a streaming job upserts is MERGE_ON_READ.",
    reason:
      "An upsert into a COPY_ON_WRITE table rewrites whole files at every checkpoint, so the job falls behind as the table grows.",
    fix: "Make the table MERGE_ON_READ, and compact it offline.",
    written(written) {
      const { table, job } = written;
      const streaming = isUpserted(table) && !isMergeOnRead(table) && streams(written);
      if (streaming === undefined) {
        return notEvaluated(
          "The table is COPY_ON_WRITE, and the script does not show whether its input ever ends.",
          "Define the tables that the INSERT reads, or SET 'execution.runtime-mode'.",
        );
      }
      const byDefault = read(table.options, HUDI.tableType) === undefined ? ", which is Hudi's default type" : "";
      return (
        streaming && {
          message: `${sentenceOf(job)} streams upserts into a COPY_ON_WRITE table${byDefault}. Every checkpoint would rewrite whole files, and the job would fall behind as the table grows.`,
          fix: worded(table, 'Use tableType: "MERGE_ON_READ".', "Set 'table.type' = 'MERGE_ON_READ'."),
          option: "table.type",
        }
      );
    },
  },
  {
    id: "hudi/cow-dedup",
    level: "error",
    summary: "An upserted COPY_ON_WRITE table has write.precombine on.",
    reason:
      "Without it, the first file of each bucket is written with every version of a key that arrived in one batch.",
    fix: "Leave write.precombine on.",
    table: (table) =>
      isUpserted(table) &&
      !isMergeOnRead(table) &&
      !read(table.options, HUDI.precombine) && {
        message:
          "write.precombine is off on a COPY_ON_WRITE table. Without it, the first file of each bucket keeps duplicate keys.",
        ...optionFix(table, HUDI.precombine, "true"),
      },
  },
  {
    id: "hudi/ignore-failed",
    level: "error",
    summary: "write.ignore.failed is off.",
    reason:
      "Rows that fail to write are dropped while the checkpoint succeeds, and their offsets are never read again.",
    fix: "Remove it, and drop bad rows in the query or at the source.",
    table: (table) =>
      !table.readOnly &&
      read(table.options, HUDI.ignoreFailed) && {
        message: "write.ignore.failed is on, so rows that fail to write are dropped while the checkpoint succeeds.",
        fix: `Remove ${optionName(table, HUDI.ignoreFailed)}.`,
        option: "write.ignore.failed",
      },
  },
  {
    id: "hudi/file-sizes",
    level: "warn",
    summary: "The small-file limit is below the maximum file size.",
    reason:
      "Hudi adds rows to every file under the small-file limit, so files that can never pass it are rewritten again and again.",
    fix: "Keep hoodie.parquet.small.file.limit below the maximum file size.",
    table(table) {
      const { options } = table;
      const maxKey = read(options, HUDI.maxFileBytes) === undefined ? HUDI.maxFileMb : HUDI.maxFileBytes;
      const small = hudiOption(table, HUDI.smallFileBytes);
      const max = read(options, HUDI.maxFileBytes) ?? hudiOption(table, HUDI.maxFileMb) * MIB;
      return (
        definesStorage(table) &&
        small >= max && {
          message: `The small-file limit is ${formatSize(small)}, and the maximum file size is ${formatSize(max)}. Every file would stay small, and be rewritten again and again.`,
          fix: `Lower ${optionName(table, HUDI.smallFileBytes)}, or raise ${optionName(table, maxKey)}.`,
          option: (read(options, HUDI.smallFileBytes) === undefined ? maxKey : HUDI.smallFileBytes).spellings[0],
        }
      );
    },
  },
];
