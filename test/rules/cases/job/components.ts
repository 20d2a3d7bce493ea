/** Changes to the README's pipeline that break each rule, and changes that come close and do not. */
import { unknownOutput } from "../../../support/pipeline";
import { cron, flink, job, options, secondJob, source, table } from "../../builders/components";

export const CASES = {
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
      flink({ "state.checkpoint-storage": "jobmanager" }),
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
    broken: [
      {},
      { platform: { image: "mirror/flink", maven: { url: "https://nexus/maven" } } },
      { platform: { image: "acme/flink-hudi", catalog: { type: "hive", uri: "thrift://hive:9083" } } },
    ],
    held: [{ platform: { image: "acme/flink-hudi" } }],
  },
};
