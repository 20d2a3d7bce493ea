/** For each rule: changes to the README's pipeline that break it, and changes that come close and do not. */
import { COLUMNS, declare, unknownOutput, V17 } from "../../support/pipeline";

const table = (args, rest = {}) => ({ table: args, ...rest });
const options = (raw, args = {}, rest = {}) => table({ options: raw, ...args }, rest);
const source = (args) => ({ source: args });
const job = (args) => ({ job: args });
const flink = (flinkConfiguration, args = {}) => job({ flinkConfiguration, ...args });
const cron = (args, rest = {}) => ({ cronJob: args, ...rest });
const columns = (more, args = {}) => table({ columns: { ...COLUMNS, ...more }, ...args });
const hint = (text) => job({ sql: `INSERT INTO dwd_ticket /*+ OPTIONS(${text}) */ SELECT * FROM ods_ticket` });
const second = (args, name = "other") => ({ also: ({ platform }) => declare.table({ platform, ...args }, name) });
const secondJob = (args = {}) => ({
  also: ({ platform, source, table }) => declare.job({ platform, sources: [source], sinks: [table], ...args }, "other"),
});
const named = (tableName) =>
  table({ tableName }, job({ sql: `INSERT INTO \`${tableName}\` SELECT * FROM ods_ticket` }));
const alone = { cronJob: false };
const cow = { tableType: "COPY_ON_WRITE" };
const state = { index: { type: "state" } };
const append = { index: undefined, primaryKey: undefined, precombineField: undefined };
const PATH = "s3a://acme/warehouse/lake/dwd_ticket";
const LOCK = "org.apache.hudi.client.transaction.lock";
const zooKeeper = { "hoodie.write.lock.provider": `${LOCK}.ZookeeperBasedLockProvider` };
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
    ],
    held: [options({ ...hive, "hive_sync.partition_fields": "created_day" })],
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
      options({ ...concurrent, "hoodie.write.lock.provider": `${LOCK}.InProcessLockProvider` }, {}, secondJob()),
    ],
    held: [
      options({ "metadata.enabled": true, ...zooKeeper }),
      options({ "metadata.enabled": true, ...fileLock }, { path: "hdfs://nn/t" }),
    ],
  },
  "hudi/definitions-agree": {
    broken: [
      second({ tableName: "dwd_ticket", index: { type: "bucket", buckets: 8 } }),
      hint("'hoodie.bucket.index.num.buckets' = '8'"),
      hint("'path' = 's3a://acme/elsewhere'"),
    ],
    held: [second({ tableName: "dwd_ticket", comment: "the same" }), hint("'write.tasks' = '8'")],
  },

  "maintenance/compaction-required": {
    broken: [alone],
    held: [
      table({ maintainedBy: "acme/upkeep/prod" }, alone),
      options({ "compaction.async.enabled": true }, {}, alone),
      table(cow, alone),
    ],
  },
  "maintenance/clean-required": {
    broken: [table(cow, alone), options({ "clean.async.enabled": true })],
    held: [options({ "clean.async.enabled": true }, {}, alone)],
  },
  "maintenance/archive-required": {
    broken: [table(cow, alone), options({ "hoodie.archive.automatic": true })],
    held: [options({ "hoodie.archive.automatic": true }, {}, alone)],
  },
  "maintenance/daily": {
    broken: [cron({ schedule: "0 3 * * 1-5" }), table({ compactEvery: "25 h" })],
    held: [cron({ schedule: "@daily" }), table({ compactEvery: "24 h" })],
  },
  "maintenance/interval": { broken: [cron({ schedule: "0 */5 * * *" })], held: [cron({ schedule: "0 */4 * * *" })] },
  "maintenance/keeps-up": {
    broken: [table({ compactEvery: "119 min" }), options({ "compaction.delta_commits": 5 })],
    held: [table({ compactEvery: "20 min" }, cron({ schedule: "*/10 * * * *" }))],
  },
  "maintenance/offline": { broken: [options({ "compaction.async.enabled": true }, {}, alone)], held: [{}] },
  "maintenance/writer-schedules": {
    broken: [options({ "compaction.schedule.enabled": false }), table({ retired: true })],
    held: [table({ retired: true }, job({ suspended: true })), options({ "compaction.schedule.enabled": false }, cow)],
  },
  "maintenance/no-overlap": {
    broken: [
      { also: ({ platform, table }) => declare.cronJob({ platform, tables: [table] }, "other") },
      { ...alone, also: ({ platform, table }) => declare.cronJob({ platform, tables: [table, table] }) },
      options({ "compaction.async.enabled": true }),
      hint("'compaction.async.enabled' = 'true'"),
      table({ maintainedBy: "acme/upkeep/prod" }),
    ],
    held: [
      {
        also: ({ platform }) => declare.cronJob({ platform, tables: [declare.table({ platform }, "other")] }, "other"),
      },
    ],
  },
  "maintenance/cpu-memory-ratio": {
    broken: [cron({ resources: { cpu: 2, memory: "8191 MiB" } }), cron({ resources: { cpu: 2, memory: "16385 MiB" } })],
    held: [
      cron({ resources: { cpu: 2, memory: "8Gi" } }),
      cron({ resources: { cpu: 2, memory: "16 GiB" } }),
      cron({ resources: { memory: "5 GiB" } }),
      cron({ resources: { memory: "100 GiB" } }),
      cron({ resources: { cpu: 0.3 } }),
    ],
  },
  "maintenance/cores": {
    broken: [cron({ resources: { cpu: 3 } })],
    held: [cron({ resources: { cpu: 8 } }, table({ index: { type: "bucket", buckets: 64 } }))],
  },
  "maintenance/retention-order": {
    broken: [
      options({ "archive.min_commits": 240 }),
      options({ "hoodie.keep.min.commits": 300, "hoodie.keep.max.commits": 300 }),
      options({ "archive.max_commits": 100 }),
    ],
    held: [options({ "archive.min_commits": 241, "archive.max_commits": 242 })],
  },
  "maintenance/retain-over-plan": {
    broken: [options({ "clean.retain_commits": 120 }), options({ "hoodie.cleaner.commits.retained": 3 })],
    held: [options({ "clean.retain_commits": 121 })],
  },
  "maintenance/retention-agrees": {
    broken: [hint("'clean.retain_commits' = '250'"), options({ "clean.retain_commits": 130 }, { retention: 500 })],
    held: [table({ retention: "3 d" }, job({ checkpoint: { interval: "5 min" } }))],
  },
  "maintenance/cow-retention": { broken: [table({ ...cow, retention: 11 })], held: [table(cow)] },
  "maintenance/timeline-size": { broken: [table({ retention: 3253 })], held: [table({ retention: 3252 })] },
  "maintenance/schedule": {
    broken: [cron({ schedule: "0 0 30 2 *" }), cron({ schedule: "0 0 * * * *" }), cron({ timeZone: "Beijing" })],
    held: [cron({ schedule: "*/30 * ? JAN-DEC sun-sat", timeZone: "Asia/Shanghai" })],
  },

  "kafka/group-id": {
    broken: [source({ groupId: undefined })],
    held: [source({ groupId: undefined, options: { "properties.group.id": "g" } })],
  },
  "kafka/topic-or-pattern": {
    broken: [source({ topic: undefined }), source({ topicPattern: "ods_.*" })],
    held: [source({ topic: undefined, topicPattern: "ods_.*" }), source({ topic: ["a", "b"] })],
  },
  "kafka/startup": {
    broken: [
      source({ startFrom: undefined }),
      source({ startFrom: "group-offsets" }),
      source({ options: { "scan.startup.mode": "timestamp" } }),
      source({ startFrom: { offsets: { 0: 1, 1: 1, 2: 1 } } }),
    ],
    held: [
      source({ startFrom: "group-offsets", offsetReset: "earliest" }),
      source({ startFrom: { offsets: { 0: 1, 1: 1, 2: 1, 3: 0 } } }),
    ],
  },
  "kafka/startup-timestamp": {
    broken: [source({ startFrom: { timestamp: 160000000000 } }), source({ startFrom: { timestamp: 1.7e15 } })],
    held: [source({ startFrom: { timestamp: "2026-01-31T08:00:00+08:00" } })],
  },
  "kafka/rate-limit": { broken: [source({ rateLimit: undefined })], held: [source({ rateLimit: 0.5 })] },
  "kafka/parallelism": {
    broken: [job({ parallelism: 5 }), job({ parallelism: 2 }), flink({ "parallelism.default": 8 })],
    held: [job({ parallelism: 4 })],
    notEvaluated: [source({ partitions: undefined })],
  },
  "kafka/definitions-agree": {
    broken: [{ also: () => declare.source({ format: "csv" }, "other") }],
    held: [
      { also: () => declare.source({ format: "raw", columns: { line: "STRING" } }, "other") },
      { also: () => declare.source({ format: "csv", bootstrapServers: "elsewhere:9092" }, "other") },
    ],
  },

  "job/name": {
    broken: [
      job({ deploymentName: "j".repeat(46) }),
      job({ deploymentName: "ticket_ingest" }),
      job({ deploymentName: "1st" }),
      cron({ deploymentName: "c".repeat(53) }),
      secondJob({ deploymentName: "ticket-ingest", suspended: true }),
    ],
    held: [
      job({ deploymentName: "j".repeat(45) }),
      cron({ deploymentName: "c".repeat(52) }),
      cron({ deploymentName: "ticket-ingest" }),
      secondJob({ deploymentName: "ticket-ingest", namespace: "other", suspended: true }),
    ],
  },
  "job/checkpointing": {
    broken: [
      job({ checkpoint: { interval: "0 s" } }),
      flink({ "execution.checkpointing.interval": 9 }),
      flink({ "execution.runtime-mode": "batch" }),
    ],
    held: [flink({ "execution.checkpointing.interval": 10 })],
  },
  "job/checkpoint-timeout": {
    broken: [
      job({ checkpoint: { interval: "30 min" } }),
      job({ sql: "SET 'execution.checkpointing.timeout' = '1min'; INSERT INTO dwd_ticket SELECT * FROM ods_ticket" }),
    ],
    held: [job({ checkpoint: { timeout: "61 s" } })],
  },
  "job/checkpoint-duration": {
    broken: [job({ checkpoint: { expectedDuration: "60 s" } })],
    held: [job({ checkpoint: { expectedDuration: "59 s" } })],
    notEvaluated: [{}],
  },
  "job/aligned-checkpoints": {
    broken: [
      flink({ "execution.checkpointing.unaligned": true }),
      flink({ "execution.checkpointing.max-concurrent-checkpoints": 2 }),
    ],
    held: [flink({ "execution.checkpointing.unaligned.enabled": false })],
  },
  "job/ttl-covers-updates": {
    broken: [table({ updateWindow: "1 d" }, job({ stateTtl: "24 h" }))],
    held: [
      table({ updateWindow: "1 d" }, job({ stateTtl: "25 h" })),
      table({ updateWindow: "1 d" }, job({ stateTtl: "forever" })),
    ],
    notEvaluated: [job({ stateTtl: "24 h" })],
  },
  "job/tolerable-failures": {
    broken: [flink({ "execution.checkpointing.tolerable-failed-checkpoints": 0 })],
    held: [flink({ "execution.checkpointing.tolerable-failed-checkpoints": 1 })],
  },
  "job/retained-checkpoints": {
    broken: [flink({ "state.checkpoints.num-retained": 1 }), flink({ "execution.checkpointing.num-retained": 1 })],
    held: [flink({ "state.checkpoints.num-retained": 2 })],
  },
  "job/state-backend": {
    broken: [flink({ "state.backend": "hashmap" }), flink({ "state.backend.incremental": false })],
    held: [flink({ "state.backend": "rocksdb" })],
  },
  "job/exactly-once": {
    broken: [flink({ "execution.checkpointing.mode": "at_least_once" })],
    held: [flink({ "execution.checkpointing.mode": "exactly_once" })],
  },
  "job/durable-state": {
    broken: [
      { platform: { stateUri: "file:///flink" } },
      { platform: { stateUri: "gs://acme/flink" } },
      table({ path: "file:///tmp/table" }),
      flink({ "execution.checkpointing.dir": "/tmp" }),
      flink({ "high-availability": "NONE" }),
    ],
    held: [
      { platform: { stateUri: "hdfs://nn/flink" } },
      { platform: { stateUri: "gs://acme/flink", image: "acme/flink" } },
    ],
    notEvaluated: [() => ({ platform: { stateUri: unknownOutput() } })],
  },
  "job/slots-per-core": {
    broken: [job({ taskManager: { cpu: 1, slots: 5 } }), job({ taskManager: { cpu: 2, slots: 3 } })],
    held: [
      job({ taskManager: { cpu: 1, slots: 4 } }),
      job({ taskManager: { cpu: 1.5 } }),
      job({ taskManager: { cpu: 0.5 } }),
    ],
  },
  "job/memory-model": {
    broken: [
      job({ taskManager: { memory: "980m" } }),
      job({ jobManager: { memory: "512 MiB" } }),
      flink({ "taskmanager.memory.network.fraction": 0.6 }, { taskManager: { memory: "4 GiB" } }),
    ],
    held: [job({ taskManager: { memory: "1 GiB" } }), flink({ "taskmanager.memory.managed.fraction": 0.1 })],
  },
  "job/write-memory": {
    broken: [
      job({ taskManager: { memory: "1536 MiB" } }),
      options({ "write.task.max.size": 200 }),
      options({ "write.task.max.size": 1024 }, {}, job({ taskManager: { memory: "4 GiB" } })),
    ],
    held: [
      job({ taskManager: { memory: "2 GiB" } }),
      options({ "write.task.max.size": 201 }),
      options({ "write.task.max.size": 4096 }),
    ],
  },
  "job/write-tasks": { broken: [options({ "write.tasks": 6 })], held: [options({ "write.tasks": 8 })] },
  "job/mini-batch": {
    broken: [
      flink({ "table.exec.mini-batch.enabled": true, "table.exec.mini-batch.size": 500 }),
      flink({ "table.optimizer.agg-phase-strategy": "TWO_PHASE" }),
    ],
    held: [
      flink({
        "table.exec.mini-batch.enabled": "TRUE",
        "table.exec.mini-batch.size": 500,
        "table.exec.mini-batch.allow-latency": "1000 ms",
      }),
    ],
  },
  "job/legacy-cast": {
    broken: [flink({ "table.exec.legacy-cast-behaviour": "enabled" })],
    held: [flink({ "table.exec.legacy-cast-behaviour": "disabled" })],
  },
  "job/autoscaler": {
    broken: [flink({ "job.autoscaler.enabled": true }), flink({ "kubernetes.operator.job.autoscaler.enabled": true })],
    held: [flink({ "job.autoscaler.enabled": true, "job.autoscaler.scaling.enabled": false })],
  },
  "job/plaintext-secret": {
    broken: [
      flink({ "s3.access-key": "AKIA" }),
      options({ "hadoop.fs.s3a.secret.key": "hunter2" }),
      source({ options: { "properties.sasl.jaas.config": 'Plain required username="a" password="hunter2";' } }),
      { platform: { hadoopConfiguration: { "fs.azure.account.key.acme.dfs.core.windows.net": "hunter2" } } },
      job({
        sql: "CREATE TABLE t (a INT) WITH ('url' = 'jdbc:x://u:hunter2@db'); INSERT INTO dwd_ticket SELECT * FROM ods_ticket",
      }),
    ],
    held: [
      source({ options: { "properties.sasl.jaas.config": 'Plain required password="${dir:/secret:password}";' } }),
      flink({ "security.delegation.tokens.enabled": false, "kubernetes.secrets": "a:/b" }),
    ],
  },
  "job/baked-image": {
    broken: [{}, { platform: { image: "mirror/flink", maven: { url: "https://nexus/maven" } } }],
    held: [{ platform: { image: "acme/flink-hudi" } }],
  },
  "options/invalid-value": {
    broken: [
      flink({ "table.exec.state.ttl": "1.5h" }),
      flink({ "taskmanager.memory.managed.size": "2Gi" }),
      options({ "table.type": "MOR" }),
      source({ options: { "scan.startup.mode": "earliest" } }),
    ],
    held: [flink({ "table.exec.state.ttl": "60S", "taskmanager.memory.managed.size": "1 gb" })],
  },
  "change/state-compatibility": {
    broken: [job({ restore: { for: "0123456789ab", from: "startFrom" } }), job({ existing: true })],
    held: [{}],
  },
  "sql/references": {
    broken: [
      job({ sql: "INSERT INTO dwd_tickets SELECT * FROM ods_ticket" }),
      job({ sinks: [] }),
      source({ tableName: "dwd_ticket" }),
      job({ sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket /*+ OPTIONS('format' = 'csv') */" }),
    ],
    held: [job({ sql: "CREATE TABLE void (a INT) WITH ('connector' = 'blackhole'); INSERT INTO void SELECT 1" })],
    notEvaluated: [job({ sql: "INSERT INTO hive.ods.ticket SELECT * FROM ods_ticket" })],
  },
};
