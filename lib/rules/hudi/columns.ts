import { type Column, type StoredColumn, storedColumns } from "../../model/tables/columns";
import { UNKNOWN_TYPE } from "../../model/script/created-table";
import { type DataType, fractionDigits, isNested, isString, isTimestamp, typesWithin } from "../../syntax/data-type";
import { HUDI } from "../../model/hudi/keys";
import {
  definesStorage,
  type HudiTable,
  isUpserted,
  keyOf,
  partitionColumnsOf,
  precombineOf,
} from "../../model/hudi/table";
import { nameIn, read } from "../../model/options/options";
import { filledIn } from "../../model/options/words";
import { typeText } from "../../sql/emit/ddl";
import { list, notEvaluated, type Rule, type Verdicts, worded } from "../engine/rule";
import { optionName } from "../support/wording";
import { hudiValue } from "../../model/versions/engine-keys";
import { hudiOf } from "../../model/versions/releases";

/** Those whose types are known. */
function columnsNamed(table: HudiTable, names: readonly string[]): StoredColumn[] {
  return storedColumns(table.columns).filter(
    ({ name, type }) => names.includes(name) && type.name !== UNKNOWN_TYPE.name,
  );
}

function missingFrom(table: HudiTable, names: readonly string[]): string[] {
  if (table.origin?.allColumns === false) return [];
  const stored = storedColumns(table.columns);
  return names.filter((name) => filledIn(name) === name && !stored.some((column) => column.name === name));
}

function isAvroName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

function typeFault(type: DataType): [fault: string, fix: string] | undefined {
  if (isTimestamp(type) && fractionDigits(type) > 6) return ["keeps more than microseconds", `Use ${type.name}(6).`];
  if (type.name === "TIME" && fractionDigits(type) > 3) return ["keeps more than milliseconds", "Use TIME(3)."];
  if ((type.name === "MAP" || type.name === "MULTISET") && !isString(type.elements[0]!)) {
    return ["has keys that are not strings", "Use STRING keys."];
  }
  const field = type.fields.find(({ name }) => !isAvroName(name));
  return field && [`has the field "${field.name}", which is no Avro name`, "Use letters, digits and _ in field names."];
}

/** Types that Flink has for no column, or Hudi has no Avro type for. Only a script can name them. */
const FOREIGN_TYPE = /^(RAW|INTERVAL|TEXT|JSON|LONG|BOOL|DATETIME)\b|\bWITH\s+TIME\s+ZONE/i;

function foreignTypes({ origin }: HudiTable): Verdicts {
  return (origin?.statement.columns ?? []).map(
    ({ name, type }) =>
      type &&
      !type.dataType &&
      FOREIGN_TYPE.test(type.text) && {
        message: `Hudi cannot store "${name}": ${FOREIGN_TYPE.exec(type.text)![0]} is no type that Flink writes to it. The job would fail at start.`,
        fix: "Change its type, for instance to STRING, BYTES, BIGINT or TIMESTAMP(3).",
        column: name,
      },
  );
}

function columnFaults(table: HudiTable, column: Column): Verdicts {
  const { name } = column;
  if (column.kind === "computed") return false;
  if (column.kind === "metadata") {
    const isReadable = hudiOf(table.versions).hasMetadataColumns && column.virtual && name.startsWith("_hoodie_");
    return (
      !isReadable && {
        message: `"${name}" is a metadata column, and Hudi has no metadata to write.`,
        fix: `Give ${worded(table, `columns.${name}`, "it")} a type alone, and select the source's metadata into it.`,
        column: name,
      }
    );
  }
  const where = worded(table, " in columns", "");
  const faults = [...typesWithin(column.type)].map(typeFault).filter((fault) => fault !== undefined);
  const isReserved = name.startsWith("_hoodie_") && name !== "_hoodie_is_deleted" && !table.readOnly;
  return [
    (!isAvroName(filledIn(name)) || isReserved) && {
      message: `Hudi cannot store a column named "${name}": it takes Avro names, and keeps _hoodie_ for itself.`,
      fix: `Rename it${where}, with a letter first and then letters, digits and _.`,
      column: name,
    },
    faults.map(([fault, fix]) => ({
      message: `Hudi cannot store "${name}": ${typeText(column.type)} ${fault}. The job would fail at start.`,
      fix: `Change its type${where}. ${fix}`,
      column: name,
    })),
  ];
}

function precombineName(table: HudiTable): string {
  return worded(table, "precombineField", optionName(table, HUDI.precombineField));
}

function precombineFaults(table: HudiTable): Verdicts {
  const names = precombineOf(table);
  const fix = `Set ${precombineName(table)} to the column that orders a key's versions, such as its update time.`;
  const option = nameIn(table.origin?.stated ?? table.options, HUDI.precombineField);
  if (names.length === 0) {
    // Hudi 0.14 takes a column named ts unasked, and here it is not known whether there is one.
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
  return missingFrom(table, names).length > 0 && { message: `${stated}, which is no stored column.`, fix, option };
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
    const message = "The table has no key, and no statement shows whether it is upserted.";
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

export const HUDI_COLUMN_RULES: readonly Rule[] = [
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
    fix: "Name the column that orders a key's versions, such as its update time.",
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
          fix: worded(
            table,
            `Declare it in columns as "${typeText(type)} NOT NULL".`,
            `Declare it as ${typeText(type)} NOT NULL, and filter out the rows that lack it.`,
          ),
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
  {
    id: "hudi/column-type",
    level: "locked",
    summary: "Columns have only types and names that Hudi can store.",
    reason:
      "Hudi stores rows as Avro and Parquet, and keys and partition values as text. What does not fit fails the job, or never matches again.",
    fix: "Use Avro names, at most microseconds, string map keys, and scalar key and partition columns.",
    table(table) {
      if (!definesStorage(table)) return false;
      const missing = missingFrom(table, partitionColumnsOf(table));
      return [
        table.columns.map((column) => columnFaults(table, column)),
        foreignTypes(table),
        missing.length > 0 && {
          message: `The table is partitioned by ${list(missing)}, which it does not store.`,
          fix: worded(table, "Set partitionBy to stored columns.", "Partition by stored columns."),
          option: HUDI.partitionFields.spellings[0],
        },
        columnsNamed(table, [...keyOf(table), ...partitionColumnsOf(table)])
          .filter(({ type }) => isNested(type) || /BYTES|BINARY/.test(type.name))
          .map(({ name, type }) => ({
            message: `Hudi turns key and partition values into text, and "${name}" is a ${type.name}, which has no stable text. Equal values would not match.`,
            fix: `Use scalar columns in ${worded(table, "primaryKey and partitionBy", "PRIMARY KEY and PARTITIONED BY")}.`,
            column: name,
          })),
      ];
    },
  },
];
