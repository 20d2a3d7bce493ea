import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, isUpserted, keyOf, precombineOf } from "../../model/hudi/table";
import { nameIn, read } from "../../model/options/options";
import { hudiValue } from "../../model/versions/engine-keys";
import { typeText } from "../../sql/emit/ddl";
import { isNested } from "../../syntax/data-type";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { list, optionName, worded } from "../support/wording";
import { columnsNamed, missingFrom } from "./columns";

function precombineName(table: HudiTable): string {
  return worded(table, "precombineField", optionName(table, HUDI.precombineField));
}

function precombineFaults(table: HudiTable): Verdicts {
  const names = precombineOf(table);
  const fix = `Set ${precombineName(table)} to the column that tells which version of a row is newer, such as its update time.`;
  const option = nameIn(table.origin?.stated ?? table.options, HUDI.precombineField);
  if (names.length === 0) {
    // Where Hudi has a default precombine column, it may be among the columns that the script does not list.
    if (
      table.origin?.allColumns === false &&
      hudiValue({}, HUDI.precombineField, table.versions) &&
      !(option in table.origin.stated)
    ) {
      return notEvaluated("The table names no precombine column, and the script does not list its columns.", fix);
    }
    const message = "The table has no precombine column, so a late or replayed row overwrites a newer one.";
    return { message, fix, option };
  }
  const stated = `${option} is ${list(names)}`;
  if (names.length > 1) return { message: `${stated}, and must be one column.`, fix, option };
  return (
    missingFrom(table, names).length > 0 && {
      message: `${stated}, which is not a column that the table stores.`,
      fix,
      option,
    }
  );
}

function keyFaults(table: HudiTable): Verdicts {
  const key = keyOf(table);
  const stated = read(table.options, HUDI.recordKey) ?? key;
  const missing = read(table.options, HUDI.operation) === "insert" ? [] : missingFrom(table, key);
  const keyName = worded(table, "primaryKey", "PRIMARY KEY");
  const fix = worded(
    table,
    "Set primaryKey.",
    "Add PRIMARY KEY (...) NOT ENFORCED, or set 'write.operation' = 'insert' to append.",
  );
  const option = HUDI.recordKey.spellings[0];
  if (table.readOnly) {
    const message = "The table has no key, and no INSERT here shows whether it is upserted and so needs one.";
    return table.unused && key.length === 0 && notEvaluated(message, fix);
  }
  return [
    isUpserted(table) &&
      key.length === 0 && {
        message: "The table is upserted and has no key, so Hudi cannot tell an update from a new row.",
        fix,
      },
    missing.length > 0 && {
      message: `The key names ${list(missing)}, which the table does not store.`,
      fix: `Name stored columns in ${table.primaryKey.length > 0 ? keyName : `${optionName(table, option)}, with no spaces`}.`,
      option,
    },
    table.primaryKey.length > 0 &&
      stated.map((name) => name.trim()).join() !== key.join() && {
        message: `${keyName} is ${list(key)} and the record key option is ${list(stated)}. Flink follows the first and other engines the second, which duplicates rows.`,
        fix: `Remove ${optionName(table, option)}.`,
        option,
      },
  ];
}

export const HUDI_KEY_RULES: readonly Rule[] = [
  {
    id: "hudi/primary-key",
    level: "locked",
    summary: "An upserted table has a key of existing columns, and PRIMARY KEY and the record key option agree.",
    reason:
      "Hudi tells an update from a new row by its key. Flink follows the constraint and other engines the option, so a difference duplicates rows.",
    fix: "Declare the key once, as the primary key, over stored columns.",
    table: keyFaults,
  },
  {
    id: "hudi/precombine-field",
    level: "error",
    summary: "An upserted table names exactly one existing precombine column.",
    reason: "Without one, the row that arrives last wins, so a late or replayed row overwrites a newer one.",
    fix: "Name the column that tells which version of a row is newer, such as its update time.",
    table: (table) => isUpserted(table) && precombineFaults(table),
  },
  {
    id: "hudi/key-not-null",
    level: "error",
    summary: "Key and precombine columns are NOT NULL.",
    reason: "One row with an empty key or precombine value fails the job, and fails it again after every restart.",
    fix: "Declare those columns NOT NULL, and filter out rows that lack them.",
    table: (table) =>
      isUpserted(table) &&
      columnsNamed(table, [...keyOf(table), ...precombineOf(table)])
        .filter(({ type }) => type.nullable)
        .map(({ name, type }) => ({
          message: `"${name}" is a key or precombine column and may be NULL. One such row would fail the job at every restart.`,
          // The job compares a precombine column with the stored one, and refuses to make it NOT NULL.
          ...(table.existing && !keyOf(table).includes(name)
            ? {
                level: "warn" as const,
                fix: "Declare it as the table stores it. If that is nullable, have the query filter out the rows that lack it.",
              }
            : {
                fix: worded(
                  table,
                  `Declare it in columns as "${typeText(type)} NOT NULL".`,
                  `Declare it as ${typeText(type)} NOT NULL, and filter out the rows that lack it.`,
                ),
              }),
          column: name,
        })),
  },
  {
    id: "hudi/precombine-orders",
    level: "warn",
    summary: "The precombine column is a time or a version, and not part of the key.",
    reason:
      "Hudi keeps the version with the largest value, so a column that does not grow with time keeps an arbitrary one.",
    fix: "Precombine by an update time or a version number.",
    table: (table) =>
      isUpserted(table) &&
      columnsNamed(table, precombineOf(table)).map(({ name, type }) => {
        const unordered = isNested(type) || /BOOLEAN|BYTES|BINARY|FLOAT|DOUBLE/.test(type.name);
        const fault = keyOf(table).includes(name) ? "part of the key" : unordered && `a ${type.name}`;
        return (
          fault !== false && {
            message: `The precombine column "${name}" is ${fault}, so it does not tell which version of a row is newer.`,
            fix: `Set ${precombineName(table)} to an update time or a version number.`,
            option: "precombine.field",
            column: name,
          }
        );
      }),
  },
];
