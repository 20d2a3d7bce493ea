import { type Column, storedColumns } from "../tables/columns";
import type { DataType } from "../../syntax/data-type";
import type { Declared } from "../arguments/declared";
import { DELETE_FLAG, HUDI, HUDI_CATALOGUE, NO_PRECOMBINE } from "./keys";
import { type Key, type Options, read, type Setting, textOf, toOptions } from "../options/options";
import { locationOf } from "../tables/paths";
import type { TableDefinition } from "../tables/table";
import type { Versions } from "../versions/versions";
import { readWord } from "../options/words";
import { hudiOf } from "../versions/releases";
import { hudiDefault, hudiOption } from "../versions/engine-keys";

export type Retention = { readonly commits: number } | { readonly millis: number };

export interface HudiTable extends Declared<"HudiSinkTable">, TableDefinition {
  readonly versions: Versions;
  /** Whether it names its versions itself, which is what allows Hudi to upgrade it. */
  readonly ownVersions: boolean;
  /** Whether it names its `tableVersion` itself. */
  readonly ownTableVersion?: boolean;
  readonly database: string;
  /** Absent where the path follows from the warehouse. */
  readonly statedPath?: string;
  /**
   * Whether `index.global` was set to true. An index that is global only through a raw option or a default does not
   * count.
   */
  readonly rowsMove: boolean;
  readonly updateWindow?: number;
  readonly compactEvery: number;
  readonly retention?: Retention;
  readonly maintainedBy?: string;
  /** Absent for a table of another stack, or of a script. */
  readonly platformName?: string;
  readonly existing: boolean;
  /** The reason that `recreated` gives. */
  readonly recreated?: string;
  readonly retired: boolean;
  /** Set for a table in a checked script that is only read, or is unused and has no writer's options. */
  readonly readOnly?: boolean;
  /** A script's table that no statement reads or writes. */
  readonly unused?: boolean;
}

/** The option that makes a table keep its changes, which differs between the two table types. */
export function changelogKey(mergeOnRead: boolean): Key<boolean> {
  return mergeOnRead ? HUDI.changelog : HUDI.cdc;
}

/** Whether Hudi can read back a delete that the writer has merged with the rows of its batch. */
export function readsMergedDeletes(
  versions: Versions,
  columns: readonly Column[],
  ordering: readonly string[],
): boolean {
  const isInteger = ({ name }: DataType): boolean => /^(TINY|SMALL|BIG)?INT$/.test(name);
  return (
    !hudiOf(versions).ordersDeletesByInteger ||
    storedColumns(columns).every(({ name, type }) => !ordering.includes(name) || isInteger(type))
  );
}

/** The table with more options over its own. */
export function withOverrides(table: HudiTable, overrides: Options): HudiTable {
  return { ...table, options: HUDI_CATALOGUE.overlay(table.versions, table.options, overrides) };
}

/** The table with values for the options that it leaves unset. */
export function withDefaults(table: HudiTable, defaults: readonly Setting[]): HudiTable {
  const unset = defaults.filter(([key]) => textOf(table.options, key) === undefined);
  return withOverrides(table, toOptions(table.versions, unset));
}

export function qualifiedName(table: HudiTable): string {
  return `${table.database}.${table.tableName}`;
}

export function pathOf(table: TableDefinition): string {
  return read(table.options, HUDI.path) ?? "";
}

/** What identifies the stored table, whatever it is called. */
export function tableLocation(table: TableDefinition): string {
  return locationOf(pathOf(table));
}

export function isMergeOnRead(table: TableDefinition): boolean {
  return read(table.options, HUDI.tableType) === "MERGE_ON_READ";
}

export function isUpserted(table: HudiTable): boolean {
  return !table.readOnly && hudiOption(table, HUDI.operation) === "upsert";
}

/** False for a script's table that is only read: what it stores was decided by its writer. */
export function definesStorage({ readOnly, unused }: HudiTable): boolean {
  return !readOnly || unused === true;
}

export function needsCompaction(table: HudiTable): boolean {
  return isMergeOnRead(table) && isUpserted(table);
}

export function indexTypeOf(table: TableDefinition & { readonly versions?: Versions }): string {
  return (readWord(table.options, HUDI.indexType) ?? hudiDefault(HUDI.indexType, table.versions)).toUpperCase();
}

/** Undefined without a bucket index. */
export function bucketsOf(table: TableDefinition): number | undefined {
  return indexTypeOf(table) === "BUCKET" ? hudiOption(table, HUDI.buckets) : undefined;
}

export function usesStateIndex(table: HudiTable): boolean {
  return isUpserted(table) && indexTypeOf(table) === "FLINK_STATE";
}

export function hasGlobalIndex(table: HudiTable): boolean {
  return usesStateIndex(table) && hudiOption(table, HUDI.globalIndex);
}

/** As in Hudi, the constraint wins over the option. */
export function keyOf(table: TableDefinition): readonly string[] {
  return table.primaryKey.length > 0 ? table.primaryKey : (read(table.options, HUDI.recordKey) ?? []);
}

export function partitionColumnsOf(table: TableDefinition): readonly string[] {
  return table.partitionBy.length > 0 ? table.partitionBy : (read(table.options, HUDI.partitionFields) ?? []);
}

export function precombineOf(table: TableDefinition): readonly string[] {
  return (read(table.options, HUDI.precombineField) ?? []).filter((name) => name !== NO_PRECOMBINE);
}

export function hasDeleteFlag({ columns }: TableDefinition): boolean {
  return storedColumns(columns).some(({ name }) => name === DELETE_FLAG);
}

export function tableVersionOf({ options, versions }: Pick<HudiTable, "options" | "versions">): number {
  return read(options, HUDI.tableVersion) ?? hudiOf(versions).tableVersion;
}
