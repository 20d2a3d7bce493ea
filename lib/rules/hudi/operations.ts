/** Whether Hudi can store what an INSERT sends it. */
import { HUDI } from "../../model/hudi/keys";
import {
  type HudiTable,
  indexTypeOf,
  isMergeOnRead,
  keyOf,
  needsCompaction,
  precombineOf,
  readsMergedDeletes,
} from "../../model/hudi/table";
import { read } from "../../model/options/options";
import { deletesOf } from "../../sql/analysis/deletes";
import { ordersKeys } from "../../sql/emit/key-order";
import { notEvaluated, type Rule, type Verdicts, type Written } from "../engine/rule";
import { list, worded } from "../support/wording";
import { optionName, optionFix } from "../support/wording";
import { insertOf, streams } from "../support/writes";
import { hudiOption } from "../../model/versions/engine-keys";

/** Whether inserts bypass the index. With write.insert.cluster, those into a COPY_ON_WRITE table use it. */
function appends(table: HudiTable): boolean {
  const merges = !isMergeOnRead(table) && table.options["write.insert.cluster"]?.toLowerCase() === "true";
  return !table.readOnly && read(table.options, HUDI.operation) === "insert" && !merges;
}

function endlessLoad(written: Written): Verdicts {
  const { table, statement } = written;
  const operation = hudiOption(table, HUDI.operation);
  if (operation === "upsert" || operation === "insert") return false;
  const insert = insertOf(written);
  const overwrites = statement.kind === "insert" && statement.overwrite;
  const commits = `${overwrites ? "INSERT OVERWRITE" : `write.operation is ${operation}, which`} commits only when its input ends`;
  const endless = insert?.reads.find(({ access, bounded }) => access === "scan" && bounded === false);
  const option = "write.operation";
  if (endless) {
    const fix = overwrites ? "Use INSERT INTO" : `Remove ${optionName(table, option)}`;
    return { message: `${commits}, and ${endless.name} never ends.`, fix: `${fix}, or read a bounded source.`, option };
  }
  return (
    insert?.bounded === undefined &&
    streams(written) !== false && {
      ...notEvaluated(
        `${commits}, and it is not known whether this input ends.`,
        "Define the tables that the INSERT reads.",
      ),
      option,
    }
  );
}

function deleteOrder(written: Written): Verdicts {
  const { table, job } = written;
  const insert = insertOf(written);
  if (!insert || !needsCompaction(table) || read(table.options, HUDI.changelog)) return false;
  const ordering = precombineOf(table);
  const deletes = deletesOf(job, insert, keyOf(table));
  const [merges, canMerge] = [
    read(table.options, HUDI.precombine),
    readsMergedDeletes(table.versions, table.columns, ordering),
  ];
  // A FlinkSqlJob sends Hudi a delete only if it is the last change of its key in the batch, so it is safe without precombining.
  if (!deletes || (merges ? canMerge : ordersKeys(job, written))) return false;

  const toInteger = `Store ${list(ordering)} as a BIGINT, such as milliseconds since 1970`;
  if (merges) {
    return {
      message: `The query sends deletes, and write.precombine is on. Hudi ${table.versions.hudi} cannot read back a delete that was precombined unless ${list(ordering)} is an integer, so the table would become unreadable.`,
      fix: worded(table, `Remove ${optionName(table, HUDI.precombine)}.`, `${toInteger}.`),
      option: HUDI.precombine.spellings[0],
    };
  }
  const cause =
    deletes.by === "join"
      ? "This join changes a row by deleting it and sending it again, and Hudi applies a batch's deletes last. So the row is lost"
      : `"${deletes.read.name}" has deletes, and Hudi applies a batch's deletes last. So a row that is deleted and written again within one checkpoint is lost`;
  return {
    message: `${cause}${ordering.length > 0 ? `, unless the new row has a higher ${list(ordering)}` : ""}.`,
    ...(canMerge
      ? optionFix(table, HUDI.precombine, "true")
      : { fix: `${toInteger}, and set 'write.precombine' = 'true'.` }),
    at: deletes.by === "join" ? deletes.at : undefined,
  };
}

export const HUDI_OPERATION_RULES: readonly Rule[] = [
  {
    id: "hudi/operation",
    level: "locked",
    summary:
      "bulk_insert and overwrites have bounded input, insert has no bucket index, and cdc.enabled and changelog.enabled are not both on.",
    reason:
      "A bulk load of an endless stream never commits, appended files do not fit buckets, and the two options store changes differently.",
    fix: "Use upsert or insert for a stream, remove the bucket index to append, and keep one of the two options.",
    table: (table) => [
      appends(table) &&
        indexTypeOf(table) === "BUCKET" && {
          message:
            "write.operation is insert, which appends files, and a bucket index needs one file group for each bucket.",
          fix: `Remove ${worded(table, "the table's index", "'index.type'")} to append, or remove ${optionName(table, HUDI.operation)} to upsert.`,
          option: "write.operation",
        },
      read(table.options, HUDI.cdc) &&
        read(table.options, HUDI.changelog) && {
          message:
            "cdc.enabled and changelog.enabled are both on. They store changes in different ways, and readers would get the wrong ones.",
          fix: "Remove one of the two options.",
          option: "cdc.enabled",
        },
    ],
    written: endlessLoad,
  },
  {
    id: "hudi/delete-order",
    level: "error",
    summary: "In a script, a MERGE_ON_READ table that gets deletes has write.precombine or changelog.enabled on.",
    reason:
      "Hudi applies a batch's deletes last, so a row that is deleted and rewritten with the same precombine value is lost. Joins do that routinely. A FlinkSqlJob orders deletes itself.",
    fix: "Turn write.precombine on. Hudi 1.2 then needs an integer precombine column, in a FlinkSqlJob too.",
    written: deleteOrder,
  },
];
