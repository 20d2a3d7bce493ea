import { hudiOptions, hudiProperties } from "../versions/engine-options";
import { BOOLEAN, Catalogue, INTEGER, key, NAMES, NUMBER, oneOf, POSITIVE, renamed, STRING } from "../options/options";
import type { Versions } from "../versions/versions";

/**
 * The Hudi options that the library generates or judges. Where a core `hoodie.*` key means the same as a Flink one it
 * is listed as a spelling of it: which of the two wins differs between Hudi releases, so only one is ever emitted.
 */
export const HUDI = {
  connector: key(STRING, "connector"),
  path: key(STRING, "path"),
  database: key(STRING, "hoodie.database.name"),
  tableName: key(STRING, "hoodie.table.name"),
  tableType: key(oneOf(["MERGE_ON_READ", "COPY_ON_WRITE"]), "table.type", "hoodie.table.type"),
  operation: key(
    oneOf(["upsert", "insert", "bulk_insert", "insert_overwrite", "insert_overwrite_table"], "any case"),
    "write.operation",
  ),
  recordKey: key(NAMES, "hoodie.datasource.write.recordkey.field"),
  partitionFields: key(NAMES, "hoodie.datasource.write.partitionpath.field"),
  hiveStylePaths: key(BOOLEAN, "hoodie.datasource.write.hive_style_partitioning"),
  urlEncodedPaths: key(BOOLEAN, "hoodie.datasource.write.partitionpath.urlencode"),
  partitionFormat: key(STRING, "write.partition.format"),
  keyGeneratorClass: key(STRING, "hoodie.datasource.write.keygenerator.class"),
  keyGeneratorType: key(STRING, "hoodie.datasource.write.keygenerator.type"),
  newKeyEncoding: key(BOOLEAN, "hoodie.write.complex.keygen.new.encoding"),
  precombineField: renamed(
    "ordering.fields",
    key(NAMES, "precombine.field", "write.precombine.field", "hoodie.datasource.write.precombine.field"),
  ),
  precombine: key(BOOLEAN, "write.precombine"),
  payloadClass: key(STRING, "payload.class", "write.payload.class", "hoodie.datasource.write.payload.class"),
  mergeMode: key(STRING, "hoodie.write.record.merge.mode"),
  overwriteMode: key(STRING, "write.partition.overwrite.mode"),
  changelog: key(BOOLEAN, "changelog.enabled"),
  schemaOnRead: key(BOOLEAN, "hoodie.schema.on.read.enable"),
  schedulesClustering: key(BOOLEAN, "clustering.schedule.enabled"),
  executesClustering: key(BOOLEAN, "clustering.async.enabled"),
  mergesInserts: key(BOOLEAN, "write.insert.cluster"),
  emptyCommits: key(BOOLEAN, "hoodie.allow.empty.commit"),
  cdc: key(BOOLEAN, "cdc.enabled", "hoodie.table.cdc.enabled"),
  ignoreFailed: key(BOOLEAN, "write.ignore.failed", "hoodie.write.ignore.failed"),
  metadataTable: key(BOOLEAN, "metadata.enabled", "hoodie.metadata.enable"),

  indexType: key(STRING, "index.type", "hoodie.index.type"),
  buckets: key(POSITIVE, "hoodie.bucket.index.num.buckets"),
  bucketEngine: key(STRING, "hoodie.index.bucket.engine"),
  hashFields: key(NAMES, "hoodie.bucket.index.hash.field"),
  indexBootstrap: key(BOOLEAN, "index.bootstrap.enabled"),
  globalIndex: key(BOOLEAN, "index.global.enabled"),
  indexTtlDays: key(NUMBER, "index.state.ttl"),

  writeTasks: key(POSITIVE, "write.tasks"),
  writeRateLimit: key(INTEGER, "write.rate.limit"),
  writeMemoryMb: key(NUMBER, "write.task.max.size"),
  batchMb: key(NUMBER, "write.batch.size"),
  mergeMemoryMb: key(INTEGER, "write.merge.max_memory"),
  maxFileMb: key(POSITIVE, "write.parquet.max.file.size"),
  maxFileBytes: key(INTEGER, "hoodie.parquet.max.file.size"),
  smallFileBytes: key(INTEGER, "hoodie.parquet.small.file.limit"),

  schedulesCompaction: key(BOOLEAN, "compaction.schedule.enabled"),
  executesCompaction: key(BOOLEAN, "compaction.async.enabled"),
  planTrigger: key(
    oneOf(["num_commits", "num_commits_after_last_request", "time_elapsed", "num_and_time", "num_or_time"], "any case"),
    "compaction.trigger.strategy",
  ),
  deltaCommits: key(POSITIVE, "compaction.delta_commits", "hoodie.compact.inline.max.delta.commits"),
  deltaSeconds: key(POSITIVE, "compaction.delta_seconds", "hoodie.compact.inline.max.delta.seconds"),
  compactionMemoryMb: key(POSITIVE, "compaction.max_memory"),
  cleans: key(BOOLEAN, "clean.async.enabled", "hoodie.clean.async.enabled"),
  cleanPolicy: key(
    oneOf(["KEEP_LATEST_COMMITS", "KEEP_LATEST_FILE_VERSIONS", "KEEP_LATEST_BY_HOURS"]),
    "clean.policy",
    "hoodie.clean.policy",
    "hoodie.cleaner.policy",
  ),
  retainedCommits: key(
    POSITIVE,
    "clean.retain_commits",
    "hoodie.clean.commits.retained",
    "hoodie.cleaner.commits.retained",
  ),
  archives: key(BOOLEAN, "hoodie.archive.automatic"),
  minCommits: key(POSITIVE, "archive.min_commits", "hoodie.keep.min.commits"),
  maxCommits: key(POSITIVE, "archive.max_commits", "hoodie.keep.max.commits"),

  concurrencyMode: key(
    oneOf(["SINGLE_WRITER", "OPTIMISTIC_CONCURRENCY_CONTROL", "NON_BLOCKING_CONCURRENCY_CONTROL"], "any case"),
    "hoodie.write.concurrency.mode",
  ),
  tableVersion: key(POSITIVE, "hoodie.write.table.version"),
  upgrades: key(BOOLEAN, "hoodie.write.auto.upgrade"),
  lockProvider: key(STRING, "hoodie.write.lock.provider"),
  failedWrites: renamed(
    "hoodie.clean.failed.writes.policy",
    key(oneOf(["EAGER", "LAZY", "NEVER"]), "hoodie.cleaner.policy.failed.writes"),
  ),

  streamingRead: key(BOOLEAN, "read.streaming.enabled"),

  hiveSync: key(BOOLEAN, "hive_sync.enabled", "hive_sync.enable"),
  hiveSyncMode: key(oneOf(["hms", "jdbc", "hiveql", "glue"], "any case"), "hive_sync.mode"),
  hiveUris: key(STRING, "hive_sync.metastore.uris"),
  hiveDatabase: key(STRING, "hive_sync.db"),
  hiveTable: key(STRING, "hive_sync.table"),
  hivePartitionFields: key(NAMES, "hive_sync.partition_fields"),
  hivePartitionExtractor: key(STRING, "hive_sync.partition_extractor_class"),
} as const;

/** The runner's own option, for the argument `columnsByName`. Hudi takes any option. */
export const BY_NAME = "flink-hudi.columns-by-name";

export const HUDI_CATALOGUE = new Catalogue(
  HUDI,
  (versions) => [hudiOptions(versions), hudiProperties(versions)],
  /^hoodie\.clean\.(policy|\w+\.retained)$/,
);

/** The properties that the connector fills in, from its own options or with their defaults, before it adds a table's. */
const FILLED_IN = /^hoodie\.(clean|clustering|metadata)\./;

/**
 * Some old `hoodie.*` names have no effect, because the connector always sets the new name and Hudi prefers that.
 * Returns the new name for such a spelling.
 */
export function supersededBy(versions: Versions, spelling: string): string | undefined {
  const property = hudiProperties(versions).find(spelling);
  if (!property || property.key === spelling) return undefined;
  const filled =
    property.default === undefined ? property.key.endsWith(".implementation.classes") : FILLED_IN.test(property.key);
  return filled ? property.key : undefined;
}

/** A BOOLEAN column of this name makes a row a delete. */
export const DELETE_FLAG = "_hoodie_is_deleted";

/** The value of the precombine option that turns ordering off. Without it Hudi picks any column named `ts`. */
export const NO_PRECOMBINE = "no_precombine";
