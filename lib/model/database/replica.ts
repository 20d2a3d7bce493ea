/** One of a database's tables as the lake holds it. */
import { didYouMean } from "../../util/suggest";
import type { Report } from "../arguments/schema";
import type { NumberForm } from "../kafka/decoding";
import type { TableSettings } from "./arguments";
import type { DumpColumn, Mapping } from "./dump";
import type { Selected } from "./selection";

/** The columns that each table has ahead of its own. */
export const POSITION_COLUMN = "_log_position";
export const RESCUED_COLUMN = "_rescued";

const HEX: Mapping = { type: "STRING", form: "hex" };

export interface ReplicaColumn {
  /** Its name in the database, and so in the records. */
  readonly field: string;
  readonly name: string;
  readonly type: string;
  readonly form?: NumberForm;
  readonly isKey: boolean;
  readonly isDefaulted: boolean;
  readonly comment?: string;
}

export interface Replica {
  readonly id: string;
  /** Its name in the lake. */
  readonly name: string;
  readonly topics: readonly string[];
  readonly columns: readonly ReplicaColumn[];
  /** In the key's order. */
  readonly key: readonly ReplicaColumn[];
  readonly partitionBy: readonly string[];
  readonly comment?: string;
  readonly settings: TableSettings;
}

/** What Hive, Avro and Parquet all take. Undefined for a name that would lose letters. */
export function lakeName(name: string): string | undefined {
  return /[^\x20-\x7e]/.test(name) ? undefined : name.toLowerCase().replace(/\W/g, "_").replace(/^\d/, "_$&");
}

/** A comment goes into DDL and catalogs, on one line. */
function oneLine(comment: string | undefined): string | undefined {
  return comment?.replace(/[\s\p{Cc}]+/gu, " ").trim() || undefined;
}

function checkNames(table: Selected, settings: TableSettings, report: Report): void {
  const fields = table.columns.map(({ name }) => name);
  const { primaryKey = [], partitionBy, omit } = settings;
  for (const [list, names] of Object.entries({
    primaryKey,
    partitionBy,
    omit,
    columns: Object.keys(settings.columns),
  })) {
    for (const name of names) {
      const absent = list === "omit" ? " A column that is dropped, or still to come, goes in omitAbsent." : "";
      if (!fields.includes(name))
        report([list], `The table has no column "${name}".${didYouMean(name, fields) || absent}`);
      else if (list !== "omit" && isOmitted(name, settings)) report([list], `"${name}" is omitted.`);
    }
  }
}

function isOmitted(name: string, { omit, omitAbsent }: TableSettings): boolean {
  return omit.includes(name) || omitAbsent.includes(name);
}

function keyOf(table: Selected, settings: TableSettings, report: Report): readonly string[] {
  const key = settings.primaryKey ?? table.primaryKey;
  const unique = table.uniqueKeys[0] && ` Its unique key is ${JSON.stringify(table.uniqueKeys[0])}.`;
  if (key.length === 0) {
    report(
      [],
      `The table has no primary key, so an update cannot find its row.${unique ?? ""} Give it a key in the database, or exclude it. Or name columns that identify a row, here in primaryKey and in Debezium's message.key.columns.`,
    );
  }
  for (const name of settings.primaryKey ? [] : key.filter((each) => isOmitted(each, settings))) {
    report(["omit"], `"${name}" is in the key, which each row needs.`);
  }
  return key;
}

function columnOf(column: DumpColumn, { columns }: TableSettings, isKey: boolean, report: Report): ReplicaColumn {
  const { name: field, mapping, isDefaulted } = column;
  const stated = Object.hasOwn(columns, field) ? columns[field]! : {};
  const name = stated.name ?? lakeName(field);
  if (name === undefined) report(["columns", field], "The lake's names are in ASCII. Give it one, with { name }.");
  if ("fault" in mapping && stated.type === undefined) {
    report(
      ["columns", field],
      `${mapping.fault} List the column in omit, or give it a Flink type here, with { type }.`,
    );
  }
  // Hudi makes text of a key, and equal bytes would get different text.
  const held = isKey && "type" in mapping && mapping.type === "BYTES" ? HEX : mapping;
  const { type = "", form } = "type" in held ? held : {};
  return {
    field,
    name: name ?? field,
    type: stated.type ?? type,
    form,
    isKey,
    isDefaulted,
    comment: oneLine(column.comment),
  };
}

/** @param reserved The words that cannot be a table's name. Such a name gets a `_` at its end. */
export function replicaOf(
  table: Selected,
  settings: TableSettings,
  reserved: ReadonlySet<string>,
  report: Report,
): Replica {
  if (table.fault) report([], `${table.fault} Exclude it.`);
  checkNames(table, settings, report);
  const key = keyOf(table, settings, report);
  const columns = table.columns
    .filter(({ name }) => !isOmitted(name, settings))
    .map((column) => columnOf(column, settings, key.includes(column.name), report));
  const taken = new Set([POSITION_COLUMN, RESCUED_COLUMN]);
  for (const { field, name } of columns) {
    if (taken.has(name))
      report(["columns", field], `The lake's table has another column "${name}". Give this one a { name }.`);
    taken.add(name);
  }
  const plain = lakeName(table.id);
  if ((settings.name ?? plain) === undefined) report([], "The lake's names are in ASCII. Give the table a name.");
  const among = (fields: readonly string[]): ReplicaColumn[] =>
    fields.flatMap((each) => columns.filter(({ field }) => field === each));
  return {
    id: table.id,
    name: settings.name ?? (reserved.has(plain ?? "") ? `${plain}_` : (plain ?? table.id)),
    topics: table.topics,
    columns,
    key: among(key),
    partitionBy: among(settings.partitionBy).map(({ name }) => name),
    comment: oneLine(table.comment),
    settings,
  };
}
