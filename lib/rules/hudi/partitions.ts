/** The rules on partition columns. Above all, a key must keep one row when its partition value changes. */
import { storedColumns } from "../../model/tables/columns";
import { isString, isTimestamp } from "../../syntax/data-type";
import {
  definesStorage,
  hasGlobalIndex,
  type HudiTable,
  indexTypeOf,
  isUpserted,
  keyOf,
  partitionColumnsOf,
  precombineOf,
  usesStateIndex,
} from "../../model/hudi/table";
import { updatesPartially } from "../../model/hudi/partial-update";
import { changingPartitionsOf } from "../../model/hudi/stable-columns";
import { UNKNOWN_TYPE } from "../../model/script/created-table";
import type { AnalysedInsert } from "../../sql/analysis";
import { mayChangePartition, movesRows } from "../../sql/emit/key-order";
import { movingPartitions } from "./partition-values";
import type { Rule, Verdicts, Written } from "../engine/rule";
import { factFix, worded } from "../support/wording";
import { insertOf } from "../support/writes";

function movingFix(table: HudiTable): string {
  const moving = worded(
    table,
    'use index: { type: "state", global: true }',
    "use the state index with 'index.global.enabled' = 'true'",
  );
  const first = worded(table, "Set partitionBy to a column", "Partition by a value");
  return `${first} that never changes, such as the creation day${updatesPartially(table) ? "" : `, or ${moving}`}.`;
}

/**
 * Whether a row whose partition value changes would also stay in its old partition. A global index deletes it there,
 * and so does a FlinkSqlJob with any state index.
 */
function leavesRowsBehind(table: HudiTable): boolean {
  if (!isUpserted(table) || indexTypeOf(table) === "GLOBAL_RECORD_LEVEL_INDEX") return false;
  if (updatesPartially(table)) return true;
  return !hasGlobalIndex(table) && !(table.file === undefined && usesStateIndex(table) && mayChangePartition(table));
}

function orderingPartitions(table: HudiTable): string[] {
  return partitionColumnsOf(table).filter((name) => precombineOf(table).includes(name) && !keyOf(table).includes(name));
}

/** Where a query's updates are not known to keep the table's key, Flink turns each into a delete and an insert. */
function deletesOldRows(table: HudiTable, insert: AnalysedInsert | undefined): boolean {
  const keepsKey = insert?.uniqueKeys.some((unique) => unique.every((name) => keyOf(table).includes(name)));
  return insert?.updates === true && !keepsKey && !updatesPartially(table);
}

function strandedRows(written: Written): Verdicts {
  const { table, job } = written;
  if (!leavesRowsBehind(table) || partitionColumnsOf(table).length === 0 || movesRows(job, written)) return false;
  const insert = insertOf(written);
  const computed = insert ? movingPartitions(table, insert) : [];
  const reported = [...orderingPartitions(table), ...computed.map(({ column }) => column)];
  const why = updatesPartially(table)
    ? "A partial update cannot move a row"
    : "The index looks for a key in one partition only";
  return [
    computed.map(({ column, at, cause }) => ({
      message: `The partition column "${column}" is computed from ${cause}. A later update would land in another partition, and the key would appear once in each.`,
      fix: movingFix(table),
      at,
    })),
    !deletesOldRows(table, insert) &&
      changingPartitionsOf(table)
        .filter((name) => !reported.includes(name))
        .map((name) => ({
          message: `The partition column "${name}" is not in the key, and is not declared to be stable. ${why}, so a key whose value changed would appear once in each partition.`,
          fix: `${movingFix(table)} If it never changes, declare it stable. ${factFix(table, "stableColumns", JSON.stringify([name]))}`,
          table: table.tableName,
          column: name,
        })),
  ];
}

export const HUDI_PARTITION_RULES: readonly Rule[] = [
  {
    id: "hudi/partition-key-immutable",
    level: "error",
    summary: "A row's partition never changes, unless the state index or change data can move the row.",
    reason:
      "Hudi looks for a key only in the partition of its new version, so the old version stays behind as a duplicate.",
    fix: "Partition by a key column, by one named as a creation date, or by one in the fact `stableColumns`. Or use the state index.",
    table: (table) =>
      leavesRowsBehind(table) &&
      orderingPartitions(table).map((name) => ({
        message: `The table is partitioned by its precombine column "${name}". Each update would land in another partition, and the key would appear once in each.`,
        fix: movingFix(table),
        column: name,
      })),
    written: strandedRows,
  },
  {
    id: "hudi/partition-type",
    level: "warn",
    summary: "Partition columns are strings.",
    reason:
      "For other types Hudi chooses the folder names: a TIMESTAMP gives one for each hour, in UTC, and engines differ in how they read them back.",
    fix: "Partition by a STRING column that the SQL computes, for instance with DATE_FORMAT.",
    table: (table) =>
      definesStorage(table) &&
      storedColumns(table.columns)
        .filter(({ name, type }) => partitionColumnsOf(table).includes(name) && type.name !== UNKNOWN_TYPE.name)
        .filter(({ type }) => !isString(type))
        .map(({ name, type }) => ({
          message: `The partition column "${name}" is a ${type.name}, so Hudi chooses the folder names${isTimestamp(type) ? ": one for each hour, in UTC" : ", and engines differ in how they read them back"}.`,
          fix: "Partition by a STRING column that the SQL computes, for instance with DATE_FORMAT.",
          column: name,
        })),
  },
];
