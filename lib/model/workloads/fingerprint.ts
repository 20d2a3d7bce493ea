import type { Column } from "../tables/columns";
import type { DataType } from "../../syntax/data-type";
import { shortHash } from "../../util/hash";
import { HUDI } from "../hudi/keys";
import { type HudiTable, indexTypeOf, isMergeOnRead, keyOf, partitionColumnsOf } from "../hudi/table";
import { formatOf, isUpsertTopic, type KafkaTable } from "../kafka/source";
import { type Options, read } from "../options/options";
import type { OtherTable } from "../tables/other-table";
import type { Script } from "../script/script";
import type { TableDefinition } from "../tables/table";
import type { Versions } from "../versions/versions";

/** The settings that change which operators a job has, or how they are chained and so identified. */
export const SHAPING_SETTING =
  /^(table\.optimizer\.|table\.exec\.(mini-batch\.enabled|sink\.(upsert-materialize|keyed-shuffle)|uid\.)|pipeline\.(operator-chaining|max-parallelism))/;

/** The options that add or remove operators, for the tables in `others`. */
const SHAPING_OPTIONS = [
  "connector",
  "read.streaming.enabled",
  "changelog.enabled",
  "cdc.enabled",
  "sink.delivery-guarantee",
];

export interface Shaped {
  readonly versions: Versions;
  readonly script: Script;
  readonly sources: readonly KafkaTable[];
  readonly writes: readonly { readonly table: HudiTable }[];
  readonly others: readonly OtherTable[];
  readonly configuration: Options;
}

function typeShape({ name, nullable, parameters, elements, fields }: DataType): unknown[] {
  return [
    name,
    nullable,
    parameters,
    elements.map(typeShape),
    fields.map((field) => [field.name, typeShape(field.type)]),
  ];
}

function columnShape(column: Column, normalize: (sql: string) => string): unknown[] {
  if (column.kind === "computed") return [column.name, normalize(column.expression)];
  return [column.name, typeShape(column.type), column.kind === "metadata" ? column.key : null];
}

export function tableShape(
  { tableName, columns, watermark }: TableDefinition,
  normalize: (sql: string) => string,
): unknown[] {
  return [tableName, columns.map((column) => columnShape(column, normalize)), watermark?.column ?? null];
}

/** What decides which operators write a Hudi table. */
export function writerShape(table: HudiTable): unknown[] {
  return [
    keyOf(table),
    partitionColumnsOf(table),
    indexTypeOf(table),
    isMergeOnRead(table),
    read(table.options, HUDI.operation),
    // These two fallbacks are part of the hash, and so not taken from a catalogue.
    read(table.options, HUDI.indexBootstrap) ?? false,
    read(table.options, HUDI.executesCompaction) ?? false,
    "write.rate.limit" in table.options,
  ];
}

export function connectorShape({ options }: TableDefinition): unknown[] {
  return SHAPING_OPTIONS.map((key) => options[key] ?? null);
}

/**
 * A hash of all that decides whether a savepoint fits a job: its SQL, its tables' schemas, and the options and settings
 * that add or remove operators. Endpoints, paths, topics, sizes, comments and layout are not in it, so it is the same in
 * every stack. Users paste it into `restore`, so the same job must keep its fingerprint in every release.
 *
 * @param normalize Takes comments and layout out of a piece of SQL.
 */
export function fingerprintOf(job: Shaped, normalize: (sql: string) => string): string {
  const sources = job.sources.map((source) => [
    ...tableShape(source, normalize),
    // A change format brings updates, and with them other operators.
    /-json$|^debezium-/.test(formatOf(source) ?? ""),
    source.rateLimit !== undefined,
    ...(source.primaryKey.length > 0 ? [source.primaryKey, isUpsertTopic(source)] : []),
  ]);
  const sinks = job.writes.map(({ table }) => [...tableShape(table, normalize), ...writerShape(table)]);
  const others = job.others.map((table) => [
    ...tableShape(table, normalize),
    table.primaryKey,
    table.rateLimit !== undefined,
    /-json$|^debezium-/.test(formatOf(table) ?? ""),
    connectorShape(table),
  ]);
  const settings = Object.entries(job.configuration).filter(([key]) => SHAPING_SETTING.test(key));
  const sorted = (items: readonly unknown[]): string[] => items.map((item) => JSON.stringify(item)).sort();
  const parts = [
    job.versions.flink,
    job.script.shape,
    sorted(sources),
    sorted([...sinks, ...others]),
    sorted(settings),
  ];
  return shortHash(JSON.stringify(parts), 12);
}
