/** Components and scripts that break each rule, and ones that come close and do not. */
import { unknownOutput, V17 } from "../../../support/pipeline";

const table = (options, args = {}, platform = {}) => ({ table: { options, ...args }, platform });
const source = (options, platform = {}) => ({ source: { options }, platform });
const flink = (flinkConfiguration, platform = {}) => ({ job: { flinkConfiguration }, platform });
const sql = (before, hint = "") => ({
  job: { sql: `${before} INSERT INTO dwd_ticket ${hint && `/*+ OPTIONS(${hint}) */`} SELECT * FROM ods_ticket` },
});

const create = (name, options, rest = "") => `CREATE TABLE ${name} (id INT) WITH (${options}) ${rest};\n`;
const HUDI = "'connector' = 'hudi', 'path' = 's3a://b/t'";
const MOR = `${HUDI}, 'table.type' = 'MERGE_ON_READ'`;
const KAFKA = "'connector' = 'kafka', 'topic' = 't', 'format' = 'json'";
const UPSERT = "'connector' = 'upsert-kafka', 'topic' = 't', 'key.format' = 'raw', 'value.format' = 'json'";
const script = (text, hudi = "1.2") => ({ script: text, hudi });
const written = (options, hudi = "1.2", hint = "") =>
  script(`${create("t", options)} INSERT INTO t ${hint && `/*+ OPTIONS(${hint}) */`} VALUES (1)`, hudi);
const cow = { tableType: "COPY_ON_WRITE" };
const state = { index: { type: "state" } };

export const CASES = {
  "options/unknown": {
    broken: [
      table({ "write.task": 4 }),
      table({ "read.splits.limit": 4 }, {}, V17),
      source({ "scan.startup.mod": "timestamp" }),
      source({ "csv.ignore-parse-errors": true }),
      source({ "scan.watermark.idle-timeout": "1 min" }, V17),
      flink({ "table.exec.state.tll": "1 h" }),
      flink({ "job.autoscaler.enable": false }),
      sql("SET 'table.exec.topn.cache-size' = '1';"),
      sql("", "'write.taks' = '4'"),
      written(`${KAFKA}, 'kafka.topic' = 't'`),
      script("SET execution.checkpointing.dir = s3a://b/c;", "0.14"),
      written(`${MOR}, 'ordering.fields' = 'id'`, "0.14"),
      written(MOR, "0.14", "'ordering.fields' = 'id'"),
      written(`${UPSERT}, 'json.ignore-parse-errors' = 'true'`),
      written(`${UPSERT}, 'scan.startup.mode' = 'latest-offset'`, "0.14"),
      script(`${create("t", HUDI)} ALTER TABLE t SET ('write.taks' = '1')`),
      script(
        create("a", `${KAFKA}, 'scan.startup.mode' = 'latest-offset'`) +
          "CREATE TABLE b WITH ('connector' = 'upsert-kafka') LIKE a",
      ),
    ],
    held: [
      table({ "read.splits.limit": 4, "hadoop.fs.s3a.x": 1, "hoodie.parquet.compression.codec": "zstd" }),
      // The library writes a typed key as the pair reads it.
      table({ "ordering.fields": "update_time" }, {}, V17),
      table({ "hoodie.datasource.write.operation": "upsert" }),
      source({ "json.timestamp-format.standard": "SQL", "properties.anything": 1 }),
      source({ "scan.watermark.idle-timeout": "1 min" }),
      flink({ "s3.endpoint": "e", "metrics.reporter.prom.port": 9249, "kubernetes.taskmanager.labels.team": "a" }),
      flink({
        "state.backend.rocksdb.block.cache-size": "64m",
        "kubernetes.operator.periodic.savepoint.interval": "6h",
      }),
      script("SET execution.checkpointing.dir = s3a://b/c; SET 'sql-client.execution.result-mode' = 'tableau';"),
      script("SET 'table.exec.emit.early-fire.enabled' = 'true'; SET 'akka.ask.timeout' = '1 min';"),
      written(`${MOR}, 'ordering.fields' = 'id'`),
      written(`${UPSERT}, 'value.json.ignore-parse-errors' = 'true', 'sink.delivery-guarantee' = 'exactly-once'`),
      written("'connector' = 'kafka', 'format' = 'avro-confluent', 'avro-confluent.url' = 'http://registry'"),
      written("'connector' = 'redis', 'lookup.parallelism' = '2', 'anything' = '1'"),
      script("INSERT INTO elsewhere /*+ OPTIONS('anything' = '1') */ VALUES (1)"),
    ],
    notEvaluated: [flink({ "job.autoscaler.memory.tuning.enabled": true }), written(`${HUDI}, '\${key}' = '1'`)],
  },
  "options/invalid-value": {
    broken: [
      flink({ "taskmanager.network.netty.client.connectTimeoutSec": "120s" }),
      flink({ "state.backend.rocksdb.thread.num": 2 ** 31 }),
      flink({ "state.backend": "rocksbd" }),
      flink({ "pipeline.global-job-parameters": "password=hunter2" }),
      flink({ "kubernetes.operator.periodic.savepoint.interval": "1h", "job.autoscaler.metrics.window": "PT5M" }),
      table({ "write.log_block.size": "128MB" }),
      table({ "hoodie.parquet.block.size": "20*1024*1024" }),
      table({ "hoodie.embed.timeline.server": "no" }),
      table({ "hoodie.write.concurrency.mode": "NON_BLOCKING_CONCURRENCY_CONTROL" }, {}, V17),
      source({ "json.timestamp-format.standard": "iso" }),
      sql("SET 'table.exec.source.idle-timeout' = '5 mins';"),
      sql("SET 'table.exec.source.idle-timeout' = '${idle}';"),
      sql("", "'write.batch.size' = '64m'"),
      written(`${KAFKA}, 'sink.delivery-guarantee' = 'exactly_once'`),
      written(`${MOR}, 'hive_sync.enable' = 'yes'`),
      written(`${MOR}, 'write.tasks' = 'password=hunter2'`),
    ],
    held: [
      flink({ "taskmanager.network.netty.client.connectTimeoutSec": 120 }),
      flink({ "state.backend.rocksdb.thread.num": 2 ** 31 - 1, "state.backend": "RocksDB" }),
      flink({ "pipeline.global-job-parameters": "a:1,b:'x:y'", "table.exec.source.idle-timeout": "500 micros" }),
      table({ "write.log_block.size": 128, "write.batch.size": "64.5D", "hoodie.parquet.block.size": 20_971_520 }),
      table({ "hoodie.write.concurrency.mode": "NON_BLOCKING_CONCURRENCY_CONTROL" }),
      written(`${KAFKA}, 'sink.delivery-guarantee' = 'EXACTLY-ONCE', 'properties.group.id' = '\${group}'`),
    ],
    notEvaluated: [
      script("SET 'table.exec.source.idle-timeout' = '${idle}';"),
      written(`${MOR}, 'write.tasks' = '\${tasks}'`),
      written(MOR, "1.2", "'write.tasks' = '${tasks}'"),
      () => flink({ "state.backend.rocksdb.thread.num": unknownOutput() }),
    ],
  },
  "options/no-effect": {
    broken: [
      table({ "hoodie.datasource.write.operation": "upsert" }),
      table({ "hoodie.compact.inline": true }),
      table({ "hoodie.datasource.hive_sync.enable": true }),
      table({ "write.precombine.field": "status", "precombine.field": "update_time" }),
      table({ "compaction.tasks": 2 }, cow),
      table({ "write.bucket_assign.tasks": 2 }),
      table({ "hoodie.bucket.index.num.buckets": 8 }, state),
      table({ "write.insert.cluster": true }, cow),
      table({ "clean.retain_hours": 48 }),
      table({ "hoodie.cleaner.hours.retained": 48, "clean.policy": "KEEP_LATEST_BY_HOURS" }),
      source({ "scan.startup.timestamp-millis": 1_700_000_000_000 }),
      flink({ "state.backend": "hashmap", "state.backend.type": "rocksdb" }),
      flink({ "state.backend": "hashmap", "state.backend.rocksdb.thread.num": 2 }),
      flink({ "yarn.application.queue": "etl" }),
      // The table's own spelling is the one that Hudi prefers.
      sql("", "'write.precombine.field' = 'status'"),
      script("SET 'state.backend.type' = 'rocksdb'; SET 'state.backend' = 'hashmap';"),
      written(`${MOR}, 'write.tasks' = '1', 'write.tasks' = '2'`),
      written(`${MOR}, 'hoodie.cleaner.commits.retained' = '100'`),
      written(`${MOR}, 'hoodie.cleaner.policy.failed.writes' = 'LAZY'`),
      written(`${MOR}, 'archive.min_commits' = '45', 'hoodie.keep.min.commits' = '46'`),
      written(`${MOR}, 'compaction.delta_seconds' = '60'`),
      written(`${HUDI}, 'compaction.tasks' = '1'`),
    ],
    held: [
      table({ "write.precombine.field": "update_time", "precombine.field": "update_time" }),
      table({ "compaction.tasks": 2, "compaction.delta_seconds": 60, "hoodie.cleaner.commits.retained": 500 }),
      table({ "write.bucket_assign.tasks": 2 }, state),
      table({ "write.bucket_assign.tasks": 2, "hoodie.index.bucket.engine": "CONSISTENT_HASHING" }),
      table({ "write.insert.cluster": true, "write.operation": "insert" }, { ...cow, index: undefined }),
      table({ "clean.retain_hours": 48, "clean.policy": "KEEP_LATEST_BY_HOURS" }),
      flink({ "rest.port": 8081, "rest.bind-port": "8082", "state.backend.rocksdb.thread.num": 2 }),
      flink({ "state.backend.local-recovery": true, "execution.state-recovery.from-local": false }),
      sql("", "'ordering.fields' = 'status'"),
      script("SET 'state.backend' = 'hashmap'; SET 'state.backend' = 'rocksdb'; SET 'yarn.application.queue' = 'q';"),
      script("SET 'state.backend.type' = 'rocksdb'; RESET 'state.backend.type'; SET 'state.backend' = 'hashmap';"),
      written(`${MOR}, 'hoodie.cleaner.commits.retained' = '100'`, "0.14"),
      written(`${HUDI}, 'table.type' = '\${type}', 'compaction.tasks' = '1'`),
      // A reader takes the table's type from the table.
      script(`${create("t", `${HUDI}, 'compaction.max_memory' = '512'`)} SELECT * FROM t`),
    ],
  },
};
