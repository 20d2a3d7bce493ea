/** Scripts that break each rule, and scripts that come close and do not. */
import { hudiTable, ingest, NO_SETTINGS } from "../../../support/ingest-script";
import {
  append,
  BARE,
  cow,
  ddl,
  elsewhere,
  files,
  hint,
  hudi,
  load,
  LOAD,
  old,
  reader,
  script,
  table,
  VALUES,
} from "../../builders/hudi-scripts";

const fromCatalog = (options) =>
  hudi(options, {}, { set: NO_SETTINGS, sql: "INSERT INTO dwd_ticket SELECT * FROM hive.ods.ticket" });
const state = { "index.type": undefined, "hoodie.bucket.index.num.buckets": undefined };
const local = { ...state, "index.global.enabled": false };
const PATH = "s3a://acme/warehouse/dwd_ticket";
const LOCK = "org.apache.hudi.client.transaction.lock";
const concurrent = {
  "hoodie.write.concurrency.mode": "OPTIMISTIC_CONCURRENCY_CONTROL",
  "hoodie.cleaner.policy.failed.writes": "LAZY",
  "hoodie.write.lock.provider": `${LOCK}.ZookeeperBasedLockProvider`,
};
const hive = { "hive_sync.enable": true, "hive_sync.metastore.uris": "thrift://hive:9083" };
const inCatalog = (catalog, options = {}) => ({
  script: `CREATE CATALOG lake WITH ('type' = 'hudi', ${catalog}); USE CATALOG lake;
    ${hudiTable({ connector: undefined, path: undefined, ...options })}`,
});
const select = (day, time = "update_time", options = {}) =>
  hudi(
    options,
    {},
    {
      source: {
        columns: {
          create_time: "TIMESTAMP(3)",
          payload: "STRING",
          millis: "BIGINT",
          meta: "ROW<a STRING, b TIMESTAMP(3)>",
        },
      },
      sql: `CREATE VIEW named AS SELECT ticket_id AS id, status, ${day} AS d, ${time} AS t FROM ods_ticket;
      INSERT INTO dwd_ticket WITH c AS (SELECT * FROM named) SELECT id, status, t, d FROM c`,
    },
  );
const MERGED = { "write.precombine": true };
const CHANGES = { kafka: { format: "debezium-json" } };
const NUMBERED = { columns: { update_time: "BIGINT NOT NULL" } };
const joined = (how, options = {}, shape = {}, rest = {}) =>
  hudi(options, shape, {
    ...rest,
    sql: `INSERT INTO dwd_ticket SELECT a.ticket_id, b.status, a.update_time, a.created_day
      FROM ods_ticket AS a ${how} ods_ticket AS b ON a.status = b.created_day`,
  });
const dayOf = (time) => `DATE_FORMAT(${time}, 'yyyy-MM-dd')`;

export const CASES = {
  "hudi/table-name": {
    broken: [table({ name: "order" }), hudi({ "hive_sync.table": "a-b" }), ddl({}, { name: "1st" })],
    held: [
      table({ name: "t_${ENV}" }),
      table({ name: "order" }, { "hoodie.table.name": "orders" }),
      reader({}, { name: "order" }),
    ],
  },
  "hudi/lowercase-names": {
    broken: [table({ columns: { Note: "STRING" } }), hudi({ "hive_sync.table": "Tickets" })],
    held: [table({ name: "t_${ENV}" }), reader({}, { name: "Tickets" })],
  },
  "hudi/path": {
    broken: [
      hudi({ path: undefined }),
      reader({ path: undefined }),
      files(script(), table({ name: "other" })),
      files(script(), table({ name: "other" }, { path: `${PATH}/inner` })),
    ],
    held: [
      inCatalog("'catalog.path' = 's3a://acme/warehouse'"),
      inCatalog("'mode' = 'hms'"),
      hint(`'path' = '${PATH}'`, { path: undefined }),
      files(script(), reader()),
      files(
        script(),
        load({ "write.operation": "bulk_insert" }, `INSERT INTO first_load ${VALUES}`, { name: "first_load" }),
      ),
      files(hudi(concurrent), table({ name: "other" }, concurrent)),
      {
        script: `${hudiTable({ path: undefined }, { name: "base" })} CREATE TABLE t WITH ('path' = '${PATH}') LIKE base`,
      },
    ],
    notEvaluated: [
      files(hudi({ path: "${path}" }), table({ name: "other" }, { path: "${path}" })),
      { script: `USE CATALOG lake; ${hudiTable({ path: undefined })}` },
    ],
  },
  "hudi/primary-key": {
    broken: [
      table({ key: undefined }),
      ddl({}, { key: undefined }),
      table({ key: undefined, columns: { uuid: "STRING" } }),
      hudi({ "hoodie.datasource.write.recordkey.field": "status" }),
      table({ key: undefined }, { "hoodie.datasource.write.recordkey.field": "ticket_id, status" }),
      script({ sql: "CREATE TABLE t LIKE dwd_ticket (EXCLUDING CONSTRAINTS); INSERT INTO t SELECT * FROM ods_ticket" }),
    ],
    held: [
      old(table({ key: undefined, columns: { uuid: "STRING" } })),
      reader(),
      hint("'hoodie.datasource.write.recordkey.field' = 'ticket_id'"),
      table({ key: undefined }, append),
      hudi({}, { key: undefined }, { sql: `ALTER TABLE dwd_ticket ADD PRIMARY KEY (ticket_id) NOT ENFORCED; ${LOAD}` }),
    ],
    notEvaluated: [ddl(BARE, { key: undefined }), table({ key: undefined }, { "write.operation": "${operation}" })],
  },
  "hudi/precombine-field": {
    broken: [
      old(hudi({ "precombine.field": undefined })),
      ddl({ "precombine.field": undefined, "read.streaming.enabled": true }),
      hudi({ "precombine.field": undefined }, { columns: { ts: "TIMESTAMP(3)" } }),
      hint("'write.precombine.field' = 'updated'"),
      script({ sql: `ALTER TABLE dwd_ticket RESET ('precombine.field'); ${LOAD}` }),
    ],
    held: [
      old(hudi({ "precombine.field": undefined }, { columns: { ts: "TIMESTAMP(3)" } })),
      hint("'write.precombine.field' = 'update_time'", { "precombine.field": undefined }),
      load({ "precombine.field": undefined }, `INSERT OVERWRITE dwd_ticket ${VALUES}`),
      reader({}, { key: "ticket_id" }),
      ddl({ ...BARE, "read.streaming.enabled": true }),
    ],
    notEvaluated: [
      hudi({ "precombine.field": "${order}" }),
      { script: `CREATE TABLE t WITH ('connector' = 'hudi') LIKE hive.ods.t; INSERT INTO t ${VALUES}` },
    ],
  },
  "hudi/key-not-null": {
    broken: [
      table({ columns: { update_time: "TIMESTAMP(3)" } }),
      table({ key: undefined }, { "hoodie.datasource.write.recordkey.field": "ticket_id" }),
    ],
    held: [script(), table({ columns: { update_time: "${time_type}" } })],
  },
  "hudi/precombine-orders": { broken: [hudi({ "precombine.field": "ticket_id" })], held: [script()] },
  "hudi/streaming-needs-mor": {
    broken: [hudi(cow), hint("'table.type' = 'COPY_ON_WRITE'")],
    held: [load(cow), ddl(cow), hudi({ ...cow, ...append }), hint("'hoodie.table.type' = 'MERGE_ON_READ'", cow)],
    notEvaluated: [hudi({ "table.type": "${type}" }), fromCatalog(cow)],
  },
  "hudi/cow-dedup": { broken: [hudi({ ...cow, "write.precombine": false })], held: [hudi(cow)] },
  "hudi/delete-order": {
    broken: [
      joined("LEFT JOIN"),
      old(joined("FULL JOIN")),
      joined("JOIN", {}, {}, CHANGES),
      joined("LEFT JOIN", MERGED),
      hudi(MERGED, {}, CHANGES),
      hudi({}, {}, CHANGES),
    ],
    held: [
      script(),
      joined("JOIN"),
      old(joined("LEFT JOIN", MERGED)),
      joined("LEFT JOIN", { "changelog.enabled": true }),
      joined("LEFT JOIN", cow),
      hudi(MERGED, NUMBERED, { ...CHANGES, source: NUMBERED }),
    ],
  },
  "hudi/hive-sync": {
    broken: [hudi({ "hive_sync.enable": false })],
    held: [hudi(hive), inCatalog("'mode' = 'hms'"), reader()],
    notEvaluated: [script()],
  },
  "hudi/hive-sync-complete": {
    broken: [
      hudi({ "hive_sync.enable": true }),
      hudi({ ...hive, "hive_sync.partition_extractor_class": "org.apache.hudi.hive.MultiPartKeyValueExtractor" }),
    ],
    held: [
      hudi({ ...hive, "hive_sync.metastore.uris": "${uris}" }),
      inCatalog("'mode' = 'hms'", { "hive_sync.enable": true }),
    ],
  },
  "hudi/index-type": {
    broken: [hudi({ "index.type": "BLOOM" }), hudi({ "index.type": "bucket" })],
    held: [reader({ "index.type": "BLOOM" })],
    notEvaluated: [hudi({ "index.type": "${index}" })],
  },
  "hudi/state-index-bootstrap": {
    broken: [hudi(state), hudi({ "index.bootstrap.enabled": true })],
    held: [hudi({ ...state, "index.bootstrap.enabled": true }), reader()],
  },
  "hudi/state-index-ttl": {
    broken: [hudi({ ...state, "index.state.ttl": 7 }, { facts: "updateWindow = 7 d" })],
    held: [hudi({ ...state, "index.state.ttl": 7.1 }, { facts: "updateWindow = 7 d" })],
    notEvaluated: [hudi({ ...state, "index.state.ttl": 7 })],
  },
  "hudi/global-index": { broken: [hudi(state)], held: [hudi(local), hudi(state, { facts: "rowsMove = true" })] },
  "hudi/bucket-hash-field": {
    broken: [hudi({ "hoodie.bucket.index.hash.field": "status" })],
    held: [hudi({ "hoodie.bucket.index.hash.field": "ticket_id" })],
  },
  "hudi/bucket-count": {
    broken: [hudi({ "hoodie.bucket.index.num.buckets": 5 })],
    held: [hudi({ "hoodie.bucket.index.num.buckets": undefined }, { partitionBy: undefined })],
  },
  "hudi/partition-key-immutable": {
    broken: [
      select(dayOf("update_time")),
      select(dayOf("update_time"), "update_time", local),
      select("FROM_UNIXTIME(millis / 1000, 'yyyy-MM-dd')", "TO_TIMESTAMP_LTZ(millis, 3)"),
      select("CAST(CURRENT_DATE AS STRING)"),
      select("FROM_UNIXTIME(UNIX_TIMESTAMP(), 'yyyy-MM-dd')"),
      script({ source: { columns: { created_day: `AS ${dayOf("update_time")}` } } }),
      script({
        sql: `INSERT INTO dwd_ticket SELECT * FROM ods_ticket
          UNION ALL SELECT ticket_id, status, update_time, ${dayOf("update_time")} FROM ods_ticket`,
      }),
      {
        job: { sql: `INSERT INTO dwd_ticket SELECT ticket_id, status, update_time, ${dayOf("NOW()")} FROM ods_ticket` },
      },
    ],
    held: [
      select(dayOf("create_time")),
      select(dayOf("create_time"), "COALESCE(update_time, create_time)"),
      select(dayOf("create_time"), "LOCALTIMESTAMP"),
      select("JSON_VALUE(payload, '$.day')", "TO_TIMESTAMP(JSON_VALUE(payload, '$.updated'))"),
      select("meta.a", "meta.b"),
      select(dayOf("update_time"), "update_time", state),
      select(dayOf("update_time"), "update_time", append),
      hudi(
        {},
        { key: "ticket_id, update_time" },
        {
          sql: `INSERT INTO dwd_ticket SELECT ticket_id, status, update_time, ${dayOf("update_time")} FROM ods_ticket`,
        },
      ),
      script({
        sql: `INSERT INTO dwd_ticket SELECT ticket_id, MAX(status), MAX(update_time), ${dayOf("MIN(update_time)")}
          FROM ods_ticket GROUP BY ticket_id`,
      }),
    ],
  },
  "hudi/partition-type": {
    broken: [table({ columns: { created_day: "DATE" } })],
    held: [reader({}, { columns: { created_day: "DATE" }, partitionBy: "created_day" })],
  },
  "hudi/column-type": {
    broken: [
      table({ columns: { at: "TIMESTAMP(9)" } }),
      table({ columns: { note: "TEXT" } }),
      old(table({ columns: { _hoodie_commit_time: "STRING METADATA VIRTUAL" } })),
    ],
    held: [
      reader({}, { columns: { _hoodie_commit_time: "STRING" } }),
      table({ columns: { _hoodie_commit_time: "STRING METADATA VIRTUAL", note: "${type}" } }),
      {
        script: `CREATE TABLE t WITH ('connector' = 'hudi', 'hoodie.datasource.write.partitionpath.field' = 'd') AS SELECT 'a' AS d`,
      },
    ],
  },
  "hudi/operation": {
    broken: [
      hudi({ "write.operation": "bulk_insert" }),
      script({ sql: "INSERT OVERWRITE dwd_ticket SELECT * FROM ods_ticket" }),
    ],
    held: [
      hudi({ "write.operation": "bulk_insert" }, {}, { kafka: { "scan.bounded.mode": "latest-offset" } }),
      hudi({ ...cow, "write.operation": "insert", "write.insert.cluster": true }),
    ],
    notEvaluated: [fromCatalog({ "write.operation": "bulk_insert" })],
  },
  "hudi/ignore-failed": {
    broken: [script({ sql: `ALTER TABLE dwd_ticket SET ('write.ignore.failed' = 'true'); ${LOAD}` })],
    held: [
      hint("'write.ignore.failed' = 'false'", { "write.ignore.failed": true }),
      { script: `${hudiTable({ "write.ignore.failed": true })} DROP TABLE dwd_ticket; ${ingest()}` },
    ],
  },
  "hudi/file-sizes": {
    broken: [hudi({ "hoodie.parquet.max.file.size": 10000 })],
    held: [hudi({ "hoodie.parquet.max.file.size": 10000, "hoodie.parquet.small.file.limit": 9999 })],
  },
  "hudi/single-writer": {
    broken: [
      files(script(), script()),
      files(hudi({ path: "${warehouse}/t" }), hudi({ path: "${warehouse}/t" })),
      load({}, `EXECUTE STATEMENT SET BEGIN ${LOAD} ${LOAD} END`),
      load({}, `INSERT INTO dwd_ticket SELECT * FROM ods_ticket; ${LOAD}`),
    ],
    held: [
      files(hudi(concurrent), hudi(concurrent)),
      files(hudi({ path: "${warehouse}/${table}" }), hudi({ path: "${warehouse}/${table}" })),
      files(script(), ddl({})),
      load({}, `SET 'table.dml-sync' = 'true'; ${LOAD} ${LOAD}`),
    ],
    notEvaluated: [load({}, `${LOAD} ${LOAD}`), files(script(), load({}))],
  },
  "hudi/lock-provider": {
    broken: [
      hudi({ "metadata.enabled": undefined }, elsewhere),
      files(hudi(concurrent), hudi({ ...concurrent, "hoodie.write.lock.zookeeper.url": "other" })),
    ],
    held: [
      old(hudi({ "metadata.enabled": undefined }, elsewhere)),
      hudi({ "metadata.enabled": undefined, "compaction.async.enabled": undefined }),
    ],
    notEvaluated: [hudi({ "metadata.enabled": undefined })],
  },
  "hudi/definitions-agree": {
    broken: [
      files(script(), ddl({ "hoodie.bucket.index.num.buckets": 8 })),
      files(script(), reader({ "table.type": "COPY_ON_WRITE" })),
      files(script(), reader({}, { key: "status" })),
    ],
    held: [
      files(script(), reader(cow)),
      files(script(), reader({ "write.precombine.field": "update_time" }, { key: "ticket_id" })),
      hint("'hoodie.bucket.index.num.buckets' = '8'"),
    ],
  },
};
