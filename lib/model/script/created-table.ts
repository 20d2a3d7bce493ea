import type { Column, WatermarkModel } from "../tables/columns";
import type { DataType } from "../../syntax/data-type";
import type { Address } from "./definitions";
import type { Facts } from "../tables/facts";
import type { Options } from "../options/options";
import type {
  AlterTable,
  ColumnSyntax,
  Constraint,
  CreateTable,
  Like,
  OptionSyntax,
  WatermarkSyntax,
} from "../../syntax/tree";
import type { Origin, TableDefinition } from "../tables/table";
import { placeholder, withPlaceholders } from "../arguments/unknown";

/** A `${name}` in a value becomes an unknown value. Of a repeated key, the last counts. */
export function optionsOf(list: readonly OptionSyntax[]): Options {
  return Object.fromEntries(list.map(({ key, value }) => [key, withPlaceholders(value)]));
}

/** The type of a column whose type is a placeholder, or none that the model knows. */
export const UNKNOWN_TYPE: DataType = { name: "UNKNOWN", nullable: true, parameters: [], elements: [], fields: [] };

function columnOf({ name, comment, expression, metadata, type: syntax }: ColumnSyntax, text: string): Column {
  if (expression) return { kind: "computed", name, comment, expression: text.slice(expression.start, expression.end) };
  const type = syntax?.dataType ?? UNKNOWN_TYPE;
  if (!metadata) return { kind: "physical", name, comment, type };
  return { kind: "metadata", name, comment, type, key: metadata.key ?? name, virtual: metadata.virtual };
}

function watermarkOf(syntax: WatermarkSyntax | undefined, text: string): WatermarkModel | undefined {
  return syntax && { column: syntax.column, expression: text.slice(syntax.expression.start, syntax.expression.end) };
}

function primaryKeyOf(constraints: readonly Constraint[]): string[] | undefined {
  return constraints.find(({ type }) => type === "primary-key")?.columns.map(({ name }) => name);
}

/** Each new column takes the place of the one of its name, or goes last. Flink makes key columns NOT NULL. */
function mergedColumns(before: readonly Column[], added: readonly Column[], key: readonly string[]): Column[] {
  return [...new Map([...before, ...added].map((column) => [column.name, column])).values()].map((column) =>
    column.kind === "physical" && key.includes(column.name)
      ? { ...column, type: { ...column.type, nullable: false } }
      : column,
  );
}

function offsetsOf(before: Origin | undefined, { columns, options }: CreateTable | AlterTable): Origin["offsets"] {
  return {
    columns: { ...before?.offsets.columns, ...Object.fromEntries(columns.map(({ name, start }) => [name, start])) },
    options: { ...before?.offsets.options, ...Object.fromEntries(options.map(({ key, start }) => [key, start])) },
  };
}

/** Everything is inherited unless it is excluded. A feature's own clause wins over `ALL`, wherever that stands. */
function inherits(like: Like | undefined, feature: Like["merges"][number]["feature"]): boolean {
  const clause = (wanted: string): string | undefined => like?.merges.find((each) => each.feature === wanted)?.strategy;
  return like !== undefined && (clause(feature) ?? clause("ALL")) !== "EXCLUDING";
}

export interface Surroundings {
  readonly text: string;
  readonly address: Address;
  /** Those that its comments state. */
  readonly facts?: Facts;
  /** The table that `LIKE` names, if the job defines it. */
  readonly like?: TableDefinition;
  /** The options of the catalog that stores the table, if the script creates that. */
  readonly catalog?: Options;
  readonly hiveDialect: boolean;
}

/** A Hudi catalog decides the connector, and the path: always on a file system, by default in a metastore. */
function catalogOptions(stated: Options, statement: CreateTable, surroundings: Surroundings): Options {
  const { catalog, address, hiveDialect } = surroundings;
  if (catalog?.type !== "hudi") {
    return stated.connector === undefined && (statement.hive || hiveDialect) ? { connector: "hive" } : {};
  }
  const onFiles = (catalog.mode ?? "dfs").toLowerCase() === "dfs";
  const root = (onFiles && catalog["catalog.path"]?.replace(/\/+$/, "")) || placeholder(`${address.catalog}.warehouse`);
  const path = (!onFiles && stated.path) || withPlaceholders(`${root}/${address.database}/${address.object}`);
  return { connector: stated.connector ?? "hudi", path };
}

export function createdTable(statement: CreateTable, surroundings: Surroundings): TableDefinition {
  const { text, address, like: source } = surroundings;
  const from = (feature: Parameters<typeof inherits>[1]): TableDefinition | undefined =>
    inherits(statement.like, feature) ? source : undefined;
  const inherited = (source?.columns ?? []).filter(
    ({ kind }) => kind === "physical" || from(kind === "computed" ? "GENERATED" : "METADATA"),
  );
  const primaryKey = primaryKeyOf(statement.constraints) ?? from("CONSTRAINTS")?.primaryKey ?? [];
  const partitionBy = statement.partitionBy.map(({ name }) => name);
  const stated = { ...from("OPTIONS")?.options, ...optionsOf(statement.options) };
  const hasAll = (part: "allColumns" | "allOptions"): boolean =>
    source !== undefined && source.origin?.[part] !== false;
  return {
    tableName: address.object,
    comment: statement.comment,
    columns: mergedColumns(
      inherited,
      statement.columns.map((column) => columnOf(column, text)),
      primaryKey,
    ),
    watermark: watermarkOf(statement.watermark, text) ?? from("WATERMARKS")?.watermark,
    primaryKey,
    partitionBy: partitionBy.length > 0 ? partitionBy : (from("PARTITIONS")?.partitionBy ?? []),
    options: { ...stated, ...catalogOptions(stated, statement, surroundings) },
    facts: { ...from("OPTIONS")?.facts, ...surroundings.facts },
    origin: {
      statement,
      catalog: address.catalog,
      catalogOptions: surroundings.catalog,
      database: address.database,
      stated,
      offsets: offsetsOf(source?.origin, statement),
      allColumns: !statement.query && (!statement.like || hasAll("allColumns")),
      allOptions: !inherits(statement.like, "OPTIONS") || hasAll("allOptions"),
    },
  };
}

/** The table as one statement sees it through an `OPTIONS` hint. */
export function hinted(table: TableDefinition, hint: readonly OptionSyntax[]): TableDefinition {
  const { origin, options } = table;
  const offsets = Object.fromEntries(hint.map(({ key, start }) => [key, start]));
  return {
    ...table,
    options: { ...options, ...optionsOf(hint) },
    origin: origin && {
      ...origin,
      stated: { ...origin.stated, ...optionsOf(hint) },
      offsets: { ...origin.offsets, options: { ...origin.offsets.options, ...offsets } },
    },
  };
}

export function altered(table: TableDefinition, change: AlterTable, text: string): TableDefinition {
  const renamed = (name: string): string => (name === change.renameColumn?.from ? change.renameColumn.to : name);
  const changed = (options: Options): Options => ({
    ...Object.fromEntries(Object.entries(options).filter(([key]) => !change.reset.includes(key))),
    ...optionsOf(change.options),
  });
  const kept = table.columns
    .filter((column) => !change.dropColumns.some(({ name }) => name === column.name))
    .map((column) => ({ ...column, name: renamed(column.name) }));
  const primaryKey =
    primaryKeyOf(change.constraints) ?? (change.drop === "primary-key" ? [] : table.primaryKey.map(renamed));
  const watermark = change.drop === "watermark" ? undefined : table.watermark;
  const { origin } = table;
  return {
    ...table,
    tableName: change.renameTo?.parts.at(-1) ?? table.tableName,
    columns: mergedColumns(
      kept,
      change.columns.map((column) => columnOf(column, text)),
      primaryKey,
    ),
    watermark:
      watermarkOf(change.watermark, text) ?? (watermark && { ...watermark, column: renamed(watermark.column) }),
    primaryKey,
    partitionBy: table.partitionBy.map(renamed),
    options: changed(table.options),
    origin: origin && { ...origin, stated: changed(origin.stated), offsets: offsetsOf(origin, change) },
  };
}
