import * as z from "zod";
import { checkStoredColumns, checkWatermark, type Column, storedColumns } from "../tables/columns";
import { type DataType, mapType } from "../../syntax/data-type";
import type { Declared, Identity } from "../arguments/declared";
import { HUDI, HUDI_CATALOGUE, NO_PRECOMBINE } from "./keys";
import { lockOptions, syncOptions } from "./services";
import { type Key, type Options, read, type Setting, textOf, toOptions } from "../options/options";
import { locationOf } from "../tables/paths";
import { deepFreeze, isPlainObject, withoutUndefined } from "../../util/plain";
import { databaseName, type Platform, versions } from "../platform/platform";
import { rawOptions, refuseOtherConnector } from "../options/raw-options";
import {
  choose,
  count,
  crossChecked,
  duration,
  identifier,
  object,
  type Report,
  storageUri,
  text,
} from "../arguments/schema";
import { tableShape, type TableDefinition } from "../tables/table";
import { DAY, HOUR, SECOND } from "../options/units";
import type { Versions } from "../versions/versions";
import { readWord } from "../options/words";
import { hudiOf } from "../versions/releases";

const indexType = z.enum(["bucket", "state"]);
const bucketIndex = object({
  type: indexType.transform(() => "bucket" as const),
  buckets: count.max(99_999_999),
  hashFields: z.array(identifier).min(1).optional(),
});
const stateIndex = object({ type: z.literal("state"), global: z.boolean().optional(), ttl: duration.optional() });

type Index = z.infer<typeof bucketIndex | typeof stateIndex>;

export type Retention = { readonly commits: number } | { readonly millis: number };

const retainedCommits = count.transform((commits) => ({ commits }));
const retainedTime = duration.transform((millis) => ({ millis }));

const hiveName = object({ database: databaseName.optional(), table: identifier.optional() });

const PARTIAL_UPDATE = "org.apache.hudi.common.model.PartialUpdateAvroPayload";

/** The two table types keep their changes in different ways. */
export function changelogKey(mergeOnRead: boolean): Key<boolean> {
  return mergeOnRead ? HUDI.changelog : HUDI.cdc;
}

function checkWriting(args: Readonly<Record<string, unknown>>, report: Report): void {
  for (const name of args.operation === "insert" ? ["partialUpdate", "changelog"] : []) {
    if (args[name] === true)
      report([name], 'A table with the operation "insert" has no updates. Remove one of the two.');
  }
  if (args.partialUpdate === true && args.changelog === true) {
    report(
      ["changelog"],
      "A partial update is not the whole row, so a reader could not retract it. Remove one of the two.",
    );
  }
}

function refuseOption(key: string, value: string): string | undefined {
  if (/^(hoodie\.)?write\.table\.version$/.test(key)) {
    return "Maintenance opens only tables of its own Hudi's version. Use the argument versions.";
  }
  return refuseOtherConnector("hudi")(key, value);
}

export const hudiTableSchema = crossChecked(
  object({
    ...tableShape,
    platform: z.unknown(),
    database: databaseName.optional(),
    path: storageUri.optional(),
    tableType: z.enum(["MERGE_ON_READ", "COPY_ON_WRITE"]).default("MERGE_ON_READ"),
    primaryKey: z.array(identifier).default([]),
    precombineField: identifier.optional(),
    partitionBy: z.array(identifier).default([]),
    index: choose<Index>((input) =>
      isPlainObject(input) && input.type === "state" ? stateIndex : bucketIndex,
    ).optional(),
    operation: z.enum(["upsert", "insert"]).default("upsert"),
    partialUpdate: z.boolean().default(false),
    changelog: z.boolean().default(false),
    metadataTable: z.boolean().default(false),
    hiveSync: choose<z.infer<typeof hiveName> | false>((input) =>
      input === false ? z.literal(false) : hiveName,
    ).optional(),
    updateWindow: duration.optional(),
    compactEvery: duration.default(2 * HOUR),
    retention: choose<Retention>((input) => (typeof input === "number" ? retainedCommits : retainedTime)).optional(),
    maintainedBy: text.optional(),
    versions: versions.optional(),
    existing: z.boolean().default(false),
    recreated: object({ reason: text }).optional(),
    retired: z.boolean().default(false),
    options: rawOptions({ catalogue: HUDI_CATALOGUE, late: [HUDI.path, HUDI.hiveUris], refuse: refuseOption }),
  }),
  (args, report) => {
    for (const property of ["primaryKey", "precombineField", "partitionBy"]) checkStoredColumns(args, property, report);
    checkWatermark(args, report);
    if (isPlainObject(args.facts)) {
      checkStoredColumns({ ...args, ...args.facts }, "stableColumns", (path, message) =>
        report(["facts", ...path], message),
      );
    }
    checkWriting(args, report);
  },
);

type Settings = z.infer<typeof hudiTableSchema>;

export interface HudiTable extends Declared<"HudiSinkTable">, TableDefinition {
  readonly versions: Versions;
  /** Whether it names its versions itself, which is what allows Hudi to upgrade it. */
  readonly ownVersions: boolean;
  readonly database: string;
  /** Absent where the path follows from the warehouse. */
  readonly statedPath?: string;
  /** Declared through the typed index, which is what tells a chosen global index from an accidental one. */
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
  /** A script's table that the script does not write, and does not define for a writer. It is never "upserted". */
  readonly readOnly?: boolean;
  /** A script's table that no statement reads or writes. */
  readonly unused?: boolean;
}

/** Hudi stores the small integers as INT and then cannot write them, so the table declares what is stored. */
function asStored(column: Column): Column {
  const widen = (type: DataType): DataType => (/^(TINY|SMALL)INT$/.test(type.name) ? { ...type, name: "INT" } : type);
  return column.kind === "physical" ? { ...column, type: mapType(column.type, widen) } : column;
}

function indexSettings(index: Index | undefined, stated: Options): Setting[] {
  const type = read(stated, HUDI.indexType) ?? (index?.type === "bucket" ? "BUCKET" : "FLINK_STATE");
  if (type.toUpperCase() === "BUCKET") {
    const bucket = index?.type === "bucket" ? index : undefined;
    return [
      [HUDI.indexType, type],
      [HUDI.buckets, bucket?.buckets],
      [HUDI.hashFields, bucket?.hashFields?.join(",")],
    ];
  }
  const state = index?.type === "state" ? index : undefined;
  return [
    [HUDI.indexType, type],
    [HUDI.indexBootstrap, true],
    [HUDI.globalIndex, state?.global ?? false],
    [HUDI.indexTtlDays, (state?.ttl ?? 0) / DAY],
  ];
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

/**
 * A log file has a batch's deletes after its rows, so unless the batch is merged first, a row that is deleted and
 * written again with the same precombine value is lost.
 */
function mergesLogBatches({ options, changelog, columns, precombineField }: Settings, pair: Versions): boolean {
  // A changelog has its deletes among the rows, and needs every one of them.
  if (read(options, HUDI.changelog) ?? changelog) return false;
  return readsMergedDeletes(pair, columns, read(options, HUDI.precombineField) ?? [precombineField ?? NO_PRECOMBINE]);
}

/** Whether an option expects the folders that Hudi makes by default, so that a new table cannot have the job's own style. */
function expectsPlainPaths(stated: Options): boolean {
  const extractor = textOf(stated, HUDI.hivePartitionExtractor);
  return (
    [HUDI.partitionFormat, HUDI.keyGeneratorClass].some((key) => textOf(stated, key) !== undefined) ||
    (extractor !== undefined && !/\.(MultiPartKeys|HiveStylePartition)ValueExtractor$/.test(extractor))
  );
}

const PLAIN_PATHS: readonly Setting[] = [
  [HUDI.hiveStylePaths, false],
  [HUDI.urlEncodedPaths, false],
];

function generatedOptions(settings: Settings, platform: Platform, tableName: string): Options {
  const stated = settings.options;
  const database = settings.database ?? platform.database;
  const mergeOnRead = (read(stated, HUDI.tableType) ?? settings.tableType) === "MERGE_ON_READ";
  const operation = read(stated, HUDI.operation) ?? settings.operation;
  const upserted = operation === "upsert";
  const plans: Setting[] = [
    [HUDI.schedulesCompaction, true],
    [HUDI.executesCompaction, false],
    // Only a time trigger plans for a quiet table on Hudi 0.14, where idle checkpoints commit nothing.
    [HUDI.planTrigger, "num_or_time"],
    [HUDI.deltaSeconds, Math.ceil(settings.compactEvery / SECOND)],
  ];
  const pair = settings.versions ?? platform.versions;
  const own = toOptions(pair, [
    [HUDI.connector, "hudi"],
    [HUDI.path, settings.path ?? `${platform.warehouseUri}/${database}/${tableName}`],
    [HUDI.database, database],
    [HUDI.tableName, tableName],
    [HUDI.tableType, settings.tableType],
    [HUDI.operation, settings.operation],
    [HUDI.recordKey, settings.primaryKey.join(",") || (hudiOf(pair).needsRecordKeyOption ? "" : undefined)],
    [HUDI.precombineField, settings.precombineField ?? NO_PRECOMBINE],
    [HUDI.precombine, upserted && (!mergeOnRead || mergesLogBatches(settings, pair)) ? true : undefined],
    [HUDI.payloadClass, settings.partialUpdate ? PARTIAL_UPDATE : undefined],
    [changelogKey(mergeOnRead), settings.changelog || undefined],
    [HUDI.partitionFields, settings.partitionBy.join(",") || undefined],
    ...(expectsPlainPaths(stated) ? PLAIN_PATHS : []),
    ...(upserted || settings.index ? indexSettings(settings.index, stated) : []),
    [HUDI.ignoreFailed, false],
    // With the metadata table off, one writer and one CronJob need no lock.
    [HUDI.metadataTable, settings.metadataTable],
    ...(mergeOnRead && operation !== "insert" ? plans : []),
    [HUDI.cleans, false],
    [HUDI.archives, false],
  ]);
  const name = { database, table: tableName };
  const synced = settings.hiveSync !== false && { ...name, ...withoutUndefined(settings.hiveSync ?? {}) };
  return {
    ...own,
    ...syncOptions(platform, synced, pair),
    ...lockOptions(platform, name, HUDI_CATALOGUE.overlay(pair, own, stated), pair),
  };
}

export function hudiTableModel(identity: Identity, settings: Settings, platform: Platform): HudiTable {
  const tableName = settings.tableName ?? identity.name;
  const pair = settings.versions ?? platform.versions;
  return deepFreeze({
    ...identity,
    kind: "HudiSinkTable",
    waivers: settings.waivers,
    versions: pair,
    ownVersions: settings.versions !== undefined,
    database: settings.database ?? platform.database,
    statedPath: read(settings.options, HUDI.path) ?? settings.path,
    tableName,
    comment: settings.comment,
    columns: settings.columns.map(asStored),
    watermark: settings.watermark,
    facts: settings.facts,
    primaryKey: settings.primaryKey,
    partitionBy: settings.partitionBy,
    rowsMove: settings.index?.type === "state" && settings.index.global === true,
    updateWindow: settings.updateWindow,
    compactEvery: settings.compactEvery,
    retention: settings.retention,
    maintainedBy: settings.maintainedBy,
    existing: settings.existing,
    recreated: settings.recreated?.reason,
    retired: settings.retired,
    statedOptions: settings.options,
    options: HUDI_CATALOGUE.overlay(pair, generatedOptions(settings, platform, tableName), settings.options),
  });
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
  return !table.readOnly && (read(table.options, HUDI.operation) ?? "upsert") === "upsert";
}

/** False for a script's table that is only read: what it stores was decided by its writer. */
export function definesStorage({ readOnly, unused }: HudiTable): boolean {
  return !readOnly || unused === true;
}

export function needsCompaction(table: HudiTable): boolean {
  return isMergeOnRead(table) && isUpserted(table);
}

export function indexTypeOf(table: TableDefinition): string {
  return (readWord(table.options, HUDI.indexType) ?? "FLINK_STATE").toUpperCase();
}

/** Undefined without a bucket index. */
export function bucketsOf(table: TableDefinition): number | undefined {
  return indexTypeOf(table) === "BUCKET" ? (read(table.options, HUDI.buckets) ?? 4) : undefined;
}

export function usesStateIndex(table: HudiTable): boolean {
  return isUpserted(table) && indexTypeOf(table) === "FLINK_STATE";
}

export function hasGlobalIndex(table: HudiTable): boolean {
  return usesStateIndex(table) && (read(table.options, HUDI.globalIndex) ?? true);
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
