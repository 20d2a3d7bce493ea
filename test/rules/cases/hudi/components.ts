/** Changes to the README's pipeline that break each rule, and changes that come close and do not. */
import { HudiSourceTable } from "../../../../lib";
import { COLUMNS, declare, unknownOutput, V17 } from "../../../support/pipeline";
import { cow, hint, job, options, secondJob, source, table } from "../../builders/components";

const columns = (more, args = {}) => table({ columns: { ...COLUMNS, ...more }, ...args });
const second = (args, name = "other") => ({ also: ({ platform }) => declare.table({ platform, ...args }, name) });
const named = (tableName) =>
  table({ tableName }, job({ sql: `INSERT INTO \`${tableName}\` SELECT * FROM ods_ticket` }));
const state = { index: { type: "state" } };
const append = { index: undefined, primaryKey: undefined, precombineField: undefined };
const PATH = "s3a://acme/warehouse/lake/dwd_ticket";
const LOCK = "org.apache.hudi.client.transaction.lock";
const zooKeeper = { "hoodie.write.lock.provider": `${LOCK}.ZookeeperBasedLockProvider` };
const storageLock = (platform) => ({
  platform: { lock: { type: "storage" }, ...platform },
  table: { metadataTable: true },
});
const fileLock = { "hoodie.write.lock.provider": `${LOCK}.FileSystemBasedLockProvider` };
const concurrent = {
  "hoodie.write.concurrency.mode": "OPTIMISTIC_CONCURRENCY_CONTROL",
  "hoodie.cleaner.policy.failed.writes": "LAZY",
};
const changes = source({ format: "debezium-json" });
const outerJoin = job({
  sql: `INSERT INTO dwd_ticket SELECT a.ticket_id, b.status, a.update_time, a.created_day
    FROM ods_ticket AS a LEFT JOIN ods_ticket AS b ON a.status = b.created_day`,
  stateTtl: "1 d",
});
const hive = { "hive_sync.enable": true, "hive_sync.metastore.uris": "thrift://hive:9083" };
const readerOf = (tableType) => ({
  also: () => new HudiSourceTable("reader", { path: PATH, ...V17, columns: COLUMNS, tableType, mode: "snapshot" }),
  platform: V17,
});
const syncedAs = (name) => ({
  platform: { catalog: { type: "hive", uri: "thrift://hive:9083" } },
  ...second({ hiveSync: { table: name } }),
});

export const CASES = {
  "hudi/table-name": {
    broken: [named("1st"), named("a-b"), named("order"), named("t".repeat(129))],
    held: [named("_orders2"), named("t".repeat(128))],
  },
  "hudi/lowercase-names": {
    broken: [named("Tickets"), columns({ Note: "STRING" })],
    held: [columns({ note: "ROW<A INT>" })],
  },
  "hudi/path": {
    broken: [
      second({ path: "s3://ACME//warehouse/./lake/dwd_ticket/" }),
      second({ path: `${PATH}/inner` }),
      second({ path: "s3a://acme/warehouse" }),
      options({ path: "" }),
    ],
    held: [second({ path: `${PATH}2` }), second({ tableName: "dwd_ticket" })],
    notEvaluated: [() => table({ path: unknownOutput() })],
  },
  "hudi/primary-key": {
    broken: [
      table({ primaryKey: undefined }),
      options({ "hoodie.datasource.write.recordkey.field": "status" }),
      options({ "hoodie.datasource.write.recordkey.field": "id" }, { primaryKey: undefined }),
    ],
    held: [
      options({ "hoodie.datasource.write.recordkey.field": "ticket_id" }, { primaryKey: undefined }),
      options({ "write.operation": "insert" }, append),
    ],
  },
  "hudi/precombine-field": {
    broken: [
      table({ precombineField: undefined }),
      options({ "write.precombine.field": "ts" }),
      options({ "ordering.fields": "update_time,status" }),
    ],
    held: [options({ "precombine.field": "update_time" }, { precombineField: undefined })],
  },
  "hudi/key-not-null": {
    broken: [columns({ ticket_id: "BIGINT" }), columns({ update_time: "TIMESTAMP(3)" })],
    held: [columns({ created_day: "STRING" })],
  },
  "hudi/precombine-orders": {
    broken: [table({ precombineField: "ticket_id" }), columns({ update_time: "BOOLEAN NOT NULL" })],
    held: [columns({ update_time: "BIGINT NOT NULL" })],
  },
  "hudi/streaming-needs-mor": {
    broken: [table(cow), options({ "hoodie.table.type": "COPY_ON_WRITE" })],
    held: [options({ "write.operation": "insert" }, { ...cow, ...append })],
  },
  "hudi/delete-order": {
    broken: [options({ "write.precombine": true }, {}, changes)],
    held: [
      outerJoin,
      changes,
      options({ "write.precombine": false }, V17, outerJoin),
      table(V17, outerJoin),
      table({ changelog: true }, outerJoin),
      table({ precombineField: "ticket_id" }, changes),
    ],
  },
  "hudi/cow-dedup": { broken: [options({ "write.precombine": false }, cow)], held: [table(cow)] },
  "hudi/hive-sync": { broken: [], held: [options(hive)], notEvaluated: [{}] },
  "hudi/hive-sync-complete": {
    broken: [
      options({ "hive_sync.enabled": true }),
      options({ ...hive, "hive_sync.mode": "jdbc" }),
      options({ ...hive, "hive_sync.partition_fields": "status" }),
      options({ ...hive, "hive_sync.partition_extractor_class": "org.apache.hudi.hive.NonPartitionedExtractor" }),
      syncedAs("dwd_ticket"),
    ],
    held: [syncedAs("tickets"), options({ ...hive, "hive_sync.partition_fields": "created_day" })],
  },
  "hudi/index-type": {
    broken: [
      options({ "index.type": "BLOOM" }),
      options({ "hoodie.index.type": "INMEMORY" }),
      options({ "index.type": "RECORD_LEVEL_INDEX", "metadata.enabled": true }, {}, { platform: V17 }),
      options({ "index.type": "RECORD_LEVEL_INDEX" }),
    ],
    held: [table(state), options({ "index.type": "RECORD_LEVEL_INDEX", "metadata.enabled": true })],
  },
  "hudi/state-index-bootstrap": {
    broken: [options({ "index.bootstrap.enabled": false }, state), options({ "index.bootstrap.enabled": true })],
    held: [table(state), options({ "index.type": "FLINK_STATE" })],
  },
  "hudi/state-index-ttl": {
    broken: [table({ index: { type: "state", ttl: "7 d" }, updateWindow: "7 d" })],
    held: [
      table({ index: { type: "state", ttl: "169 h" }, updateWindow: "7 d" }),
      table({ ...state, updateWindow: "7 d" }),
    ],
    notEvaluated: [options({ "index.state.ttl": 1.5 }, state)],
  },
  "hudi/global-index": {
    broken: [options({ "index.global.enabled": true }, state)],
    held: [
      table({ index: { type: "state", global: true } }),
      options({ "index.global.enabled": true }, { ...state, partitionBy: [] }),
    ],
  },
  "hudi/bucket-hash-field": {
    broken: [table({ index: { type: "bucket", buckets: 4, hashFields: ["status"] } })],
    held: [
      table({
        primaryKey: ["ticket_id", "created_day"],
        index: { type: "bucket", buckets: 4, hashFields: ["ticket_id"] },
      }),
    ],
  },
  "hudi/bucket-count": {
    broken: [
      table({ index: { type: "bucket", buckets: 3 } }),
      table({ index: { type: "bucket", buckets: 2 }, partitionBy: [] }),
    ],
    held: [table({ index: { type: "bucket", buckets: 1 } }), table({ partitionBy: [] })],
  },
  "hudi/partition-key-immutable": {
    broken: [table({ partitionBy: ["update_time"] })],
    held: [table({ partitionBy: ["update_time"], index: { type: "state", global: true } })],
  },
  "hudi/partition-type": {
    broken: [columns({ created_day: "TIMESTAMP(3)" })],
    held: [columns({ created_day: "CHAR(10)" })],
  },
  "hudi/column-type": {
    broken: [
      columns({ at: "TIMESTAMP(7)" }),
      columns({ at: "ARRAY<TIME(4)>" }),
      columns({ m: "ROW<m MAP<INT, INT>>" }),
      columns({ r: "ROW<`a b` INT>" }),
      columns({ "a-b": "INT" }),
      columns({ _hoodie_commit_time: "STRING" }),
      columns({ at: { type: "BIGINT", metadata: "offset" } }),
      columns({ ticket_id: "BYTES NOT NULL" }),
    ],
    held: [
      columns({
        at: "TIMESTAMP",
        t: "TIME(3)",
        m: "MAP<VARCHAR(9), INT>",
        s: "SMALLINT",
        _hoodie_is_deleted: "BOOLEAN",
      }),
    ],
  },
  "hudi/operation": {
    broken: [
      options({ "write.operation": "bulk_insert" }),
      options({ "write.operation": "insert" }),
      options({ "cdc.enabled": true, "changelog.enabled": true }),
    ],
    held: [options({ "changelog.enabled": true }), options({ "write.operation": "insert" }, append)],
  },
  "hudi/ignore-failed": {
    broken: [options({ "write.ignore.failed": "TRUE" }), hint("'write.ignore.failed' = 'true'")],
    held: [options({ "write.ignore.failed": false })],
  },
  "hudi/file-sizes": {
    broken: [options({ "write.parquet.max.file.size": 100 })],
    held: [options({ "write.parquet.max.file.size": 101 })],
  },
  "hudi/single-writer": {
    broken: [
      secondJob(),
      job({
        sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket; INSERT INTO `dwd_ticket` SELECT * FROM ods_ticket",
      }),
      options(concurrent, {}, secondJob()),
    ],
    held: [secondJob({ suspended: true }), options({ ...concurrent, ...zooKeeper }, {}, secondJob())],
  },
  "hudi/lock-provider": {
    broken: [
      options({ "metadata.enabled": true }),
      options({ "hoodie.metadata.enable": true, ...fileLock }),
      options({ "metadata.enabled": true, ...zooKeeper }, {}, { platform: V17 }),
      options({ ...concurrent, "hoodie.write.lock.provider": `${LOCK}.InProcessLockProvider` }, {}, secondJob()),
    ],
    held: [
      options({ "metadata.enabled": true, ...zooKeeper }),
      options({ "metadata.enabled": true, ...fileLock }, { path: "hdfs://nn/t" }),
    ],
  },
  "hudi/storage-lock": {
    broken: [
      storageLock({ ...V17, s3: { region: "eu-west-1" } }),
      storageLock({}),
      storageLock({ s3: { region: "eu-west-1" }, warehouseUri: "hdfs://nn/w" }),
      storageLock({ s3: { region: "eu-west-1" }, catalog: { type: "glue", region: "us-east-1" }, tableVersion: 6 }),
      storageLock({ s3: { region: "eu-west-1", endpoint: "http://minio:9000" } }),
    ],
    held: [
      storageLock({ s3: { region: "eu-west-1" } }),
      storageLock({ s3: { region: "eu-west-1", endpoint: "http://10.0.0.1:9000" } }),
      storageLock({ s3: { region: "eu-west-1", endpoint: "https://s3.example.com", pathStyleAccess: false } }),
    ],
  },
  "hudi/definitions-agree": {
    broken: [
      second({ tableName: "dwd_ticket", index: { type: "bucket", buckets: 8 } }),
      hint("'hoodie.bucket.index.num.buckets' = '8'"),
      hint("'path' = 's3a://acme/elsewhere'"),
      readerOf("COPY_ON_WRITE"),
    ],
    held: [
      readerOf("MERGE_ON_READ"),
      second({ tableName: "dwd_ticket", comment: "the same" }),
      hint("'write.tasks' = '8'"),
    ],
  },
};
