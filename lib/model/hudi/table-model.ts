/** Makes a Hudi table's model, with the options that its arguments stand for. */
import type { Column } from "../tables/columns";
import { type DataType, mapType } from "../../syntax/data-type";
import type { Identity } from "../arguments/declared";
import { BY_NAME, HUDI, HUDI_CATALOGUE, NO_PRECOMBINE } from "./keys";
import { lockOptions, syncOptions } from "./services";
import { type Options, read, type Setting, textOf, toOptions } from "../options/options";
import { deepFreeze, withoutUndefined } from "../../util/plain";
import { type Platform } from "../platform/platform";
import { DAY, MIB, SECOND } from "../options/units";
import type { Versions } from "../versions/versions";
import { hudiOf } from "../versions/releases";
import type { HudiTableSettings, Index } from "./table-schema";
import { changelogKey, type HudiTable, readsMergedDeletes, withDefaults } from "./table";
import { dateGrainsOf, UPKEEP } from "./upkeep";

const PARTIAL_UPDATE = "org.apache.hudi.common.model.PartialUpdateAvroPayload";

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

/**
 * Whether a MERGE_ON_READ writer should merge each batch before it writes it. A log file has a batch's deletes after
 * its rows, so without that a row that is deleted and written again with the same precombine value is lost.
 */
function mergesLogBatches(
  { options, changelog, columns, precombineField }: HudiTableSettings,
  pair: Versions,
): boolean {
  // A changelog has its deletes among the rows, and needs every one of them.
  if (read(options, HUDI.changelog) ?? changelog) return false;
  return readsMergedDeletes(pair, columns, read(options, HUDI.precombineField) ?? [precombineField ?? NO_PRECOMBINE]);
}

/**
 * Whether a raw option relies on Hudi's plain partition folders (`2024-01-31`). A new table otherwise gets Hive-style,
 * URL-encoded ones (`day=2024-01-31`).
 */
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

function olderFormat(version: number | undefined, pair: Versions): Setting[] {
  if (version === undefined || version >= hudiOf(pair).tableVersion) return [];
  return [
    [HUDI.tableVersion, version],
    [HUDI.upgrades, false],
  ];
}

function generatedOptions(settings: HudiTableSettings, platform: Platform, tableName: string): Options {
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
    ...olderFormat(settings.tableVersion ?? platform.tableVersion, pair),
    // With the metadata table off, one writer and one CronJob need no lock.
    [HUDI.metadataTable, settings.metadataTable],
    ...(mergeOnRead && operation !== "insert" ? plans : []),
    [HUDI.maxFileMb, settings.targetFileSize && Math.ceil(settings.targetFileSize / MIB)],
    [UPKEEP.clustering, settings.clustering === false ? false : undefined],
    [UPKEEP.expireAfter, settings.expireAfter],
    [UPKEEP.purgeWithin, settings.purgeWithin],
    // Hudi plans a compaction only after a commit.
    [HUDI.emptyCommits, settings.purgeWithin !== undefined && mergeOnRead && upserted ? true : undefined],
    [HUDI.cleans, false],
    [HUDI.archives, false],
  ]);
  const name = { database, table: tableName };
  const synced = settings.hiveSync !== false && { ...name, ...withoutUndefined(settings.hiveSync ?? {}) };
  return {
    ...own,
    ...(settings.columnsByName && { [BY_NAME]: "true" }),
    ...syncOptions(platform, synced, pair),
    ...lockOptions(platform, name, HUDI_CATALOGUE.overlay(pair, own, stated), pair),
  };
}

export function hudiTableModel(identity: Identity, settings: HudiTableSettings, platform: Platform): HudiTable {
  const tableName = settings.tableName ?? identity.name;
  const pair = settings.versions ?? platform.versions;
  const table: HudiTable = {
    ...identity,
    kind: "HudiSinkTable",
    waivers: settings.waivers,
    versions: pair,
    ownVersions: settings.versions !== undefined || settings.tableVersion !== undefined,
    ownTableVersion: settings.tableVersion !== undefined || undefined,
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
  };
  const expireBy = settings.expireAfter === undefined ? undefined : dateGrainsOf(table).join();
  return deepFreeze(withDefaults(table, [[UPKEEP.expireBy, expireBy]]));
}
