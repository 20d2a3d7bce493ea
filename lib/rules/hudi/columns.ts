import { DELETE_FLAG, HUDI } from "../../model/hudi/keys";
import { definesStorage, type HudiTable, keyOf, partitionColumnsOf } from "../../model/hudi/table";
import { filledIn } from "../../model/options/words";
import { UNKNOWN_TYPE } from "../../model/script/created-table";
import { type Column, type StoredColumn, storedColumns } from "../../model/tables/columns";
import { hudiOf } from "../../model/versions/releases";
import { typeText } from "../../sql/emit/ddl";
import { type DataType, fractionDigits, isNested, isString, isTimestamp, typesWithin } from "../../syntax/data-type";
import type { Rule, Verdicts } from "../engine/rule";
import { list, worded } from "../support/wording";

/** The stored columns with these names, leaving out any whose type is not known. */
export function columnsNamed(table: HudiTable, names: readonly string[]): StoredColumn[] {
  return storedColumns(table.columns).filter(
    ({ name, type }) => names.includes(name) && type.name !== UNKNOWN_TYPE.name,
  );
}

export function missingFrom(table: HudiTable, names: readonly string[]): string[] {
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
  return (
    field && [
      `has the field "${field.name}", which is not a valid Avro name`,
      "Use letters, digits and _ in field names.",
    ]
  );
}

/** Type names from other databases, and Flink types with no Avro form. A component's arguments refuse them earlier. */
const FOREIGN_TYPE = /^(RAW|INTERVAL|TEXT|JSON|LONG|BOOL|DATETIME)\b|\bWITH\s+TIME\s+ZONE/i;

function foreignTypes({ origin }: HudiTable): Verdicts {
  return (origin?.statement.columns ?? []).map(
    ({ name, type }) =>
      type &&
      !type.dataType &&
      FOREIGN_TYPE.test(type.text) && {
        message: `Hudi cannot store "${name}": ${FOREIGN_TYPE.exec(type.text)![0]} is not a type that Flink can write to Hudi. The job would fail at start.`,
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
        fix: `Declare ${worded(table, `columns.${name}`, "it")} as an ordinary column, and fill it from the source's metadata column in the query.`,
        column: name,
      }
    );
  }
  const where = worded(table, " in columns", "");
  const faults = [...typesWithin(column.type)].map(typeFault).filter((fault) => fault !== undefined);
  const isReserved = name.startsWith("_hoodie_") && name !== DELETE_FLAG && !table.readOnly;
  return [
    (!isAvroName(filledIn(name)) || isReserved) && {
      message: `Hudi cannot store a column named "${name}": it needs valid Avro names, and reserves the prefix _hoodie_.`,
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

export const HUDI_COLUMN_RULES: readonly Rule[] = [
  {
    id: "hudi/column-type",
    level: "locked",
    summary: "Columns have only types and names that Hudi can store.",
    reason:
      "Hudi stores rows as Avro and Parquet, and keys and partition values as text. What does not fit fails the job, or stops equal keys from matching.",
    fix: "Use Avro names, timestamps of at most 6 digits, string map keys, and scalar key and partition columns.",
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
            message: `Hudi turns key and partition values into text, and "${name}" is a ${type.name}. Equal values of that type can get different text, and would not match.`,
            fix: `Use only string, number or time columns in ${worded(table, "primaryKey and partitionBy", "PRIMARY KEY and PARTITIONED BY")}.`,
            column: name,
          })),
      ];
    },
  },
];
