/** Scripts that break each rule, and scripts that come close and do not. */
import { writing } from "../../../support/connector-sql";
import { hudiTable, ingest, NO_SETTINGS } from "../../../support/ingest-script";
import { hint, INSERT, kafka, script, set, VALUES } from "../../builders/job-scripts";

const silent = set(NO_SETTINGS);
const load = (settings = NO_SETTINGS) => set(settings, { sql: `INSERT INTO dwd_ticket ${VALUES}` });
const INTERVAL = "execution.checkpointing.interval";
const TIMEOUT = "execution.checkpointing.timeout";
const SIZE = "taskmanager.memory.process.size";
const SLOTS = "taskmanager.numberOfTaskSlots";
const measured = (time, settings = {}) => ({
  script: `-- flink-hudi job-facts: checkpointDuration = ${time}\n${ingest({ set: settings })}`,
});
const batchedRedis = { connector: "redis", "sink.batch.max-size": 100 };
const into = (options, interval) => ({ script: writing(options, { before: `SET '${INTERVAL}' = '${interval}';` }) });

export const CASES = {
  "job/name": { held: [{ script: { "Ticket Ingest.sql": ingest() } }] },
  "job/checkpointing": {
    broken: [set({ [INTERVAL]: 9 }), into({ connector: "doris" }, "0 s"), into(batchedRedis, "0 s")],
    held: [
      set({ [INTERVAL]: 10 }),
      into({ connector: "doris" }, "60 s"),
      into({ connector: "redis" }, "0 s"),
      load({ [INTERVAL]: 0 }),
      set({ ...NO_SETTINGS, "execution.runtime-mode": "batch" }),
      { script: hudiTable() },
      { script: `${ingest()} SET '${INTERVAL}' = '0';` },
    ],
    notEvaluated: [
      silent,
      set({ [INTERVAL]: "${interval}" }),
      set({ [INTERVAL]: 0 }, { sql: `RESET '${INTERVAL}'; ${INSERT}` }),
      set({ [INTERVAL]: 0 }, { sql: `RESET; ${INSERT}` }),
    ],
  },
  "job/checkpoint-timeout": {
    broken: [set({ [TIMEOUT]: "1 min" })],
    held: [set({ [TIMEOUT]: "61 s" }), load()],
    notEvaluated: [silent, set({ [INTERVAL]: "20 min", [TIMEOUT]: undefined })],
  },
  "job/checkpoint-duration": {
    broken: [measured("60 s")],
    held: [measured("59 s"), load()],
    notEvaluated: [script(), measured("60 s", NO_SETTINGS)],
  },
  "job/aligned-checkpoints": {
    broken: [set({ "execution.checkpointing.unaligned": true })],
    held: [
      set(
        { "execution.checkpointing.unaligned": true },
        { sql: `RESET 'execution.checkpointing.unaligned.enabled'; ${INSERT}` },
      ),
    ],
  },
  "job/ttl-covers-updates": {
    broken: [set({ "table.exec.state.ttl": "24 h" }, { table: { facts: "updateWindow = '1 d'" } })],
    held: [set({ "table.exec.state.ttl": "25 h" }, { table: { facts: "updateWindow = '1 d'" } })],
    notEvaluated: [set({ "table.exec.state.ttl": "24 h" })],
  },
  "job/tolerable-failures": {
    broken: [set({ "execution.checkpointing.tolerable-failed-checkpoints": 0 })],
    held: [script(), load()],
    notEvaluated: [silent],
  },
  "job/retained-checkpoints": {
    broken: [set({ "execution.checkpointing.num-retained": 1 })],
    held: [set({ "execution.checkpointing.num-retained": 2 })],
    notEvaluated: [silent],
  },
  "job/state-backend": {
    broken: [set({ "state.backend": "filesystem" }), set({ ...NO_SETTINGS, "state.backend.incremental": false })],
    held: [script()],
    notEvaluated: [silent, set({ "state.backend.incremental": undefined }), set({ "state.backend": "${backend}" })],
  },
  "job/exactly-once": { broken: [set({ "execution.checkpointing.mode": "AT_LEAST_ONCE" })], held: [silent] },
  "job/durable-state": {
    broken: [set({ "state.checkpoints.dir": "file:///tmp" }), set({ "high-availability": "none" })],
    held: [set({ "state.checkpoints.dir": "oss://acme/${job}" }), script({ hudi: { path: "/warehouse/t" } })],
    notEvaluated: [silent, set({ "state.checkpoints.dir": "${state}/checkpoints" })],
  },
  "job/slots-per-core": {
    broken: [set({ [SLOTS]: 5, "kubernetes.taskmanager.cpu": 1 })],
    held: [set({ [SLOTS]: 4, "yarn.containers.vcores": 1 }), silent],
    notEvaluated: [set({ [SLOTS]: 5 })],
  },
  "job/memory-model": {
    broken: [set({ [SIZE]: "980m" }), set({ "jobmanager.memory.process.size": "512m" })],
    held: [set({ [SIZE]: "1g" }), silent],
    notEvaluated: [set({ "taskmanager.memory.managed.fraction": 0.1 })],
  },
  "job/write-memory": {
    broken: [set({ [SIZE]: "4g", [SLOTS]: 2 }), { script: hudiTable({ "write.task.max.size": 200 }) }],
    held: [set({ [SIZE]: "4g" }), { script: hudiTable({ "write.task.max.size": 201 }) }],
    notEvaluated: [script()],
  },
  "job/write-tasks": {
    broken: [script({ hudi: { "write.tasks": 6 } })],
    held: [script({ hudi: { "write.tasks": 8 } }), silent],
    notEvaluated: [set(NO_SETTINGS, { hudi: { "write.tasks": 6 } })],
  },
  "job/mini-batch": {
    broken: [set({ "table.exec.mini-batch.enabled": true }), { script: "SET table.exec.mini-batch.enabled=true" }],
    held: [set({ "table.optimizer.agg-phase-strategy": "TWO_PHASE", "execution.runtime-mode": "batch" })],
  },
  "job/legacy-cast": { broken: [set({ "table.exec.legacy-cast-behaviour": "enabled" })], held: [silent] },
  "job/autoscaler": { broken: [set({ "job.autoscaler.enabled": true })], held: [silent] },
  "job/baked-image": { held: [script()] },
  "job/plaintext-secret": {
    broken: [
      kafka({ "properties.sasl.jaas.config": "Plain required password=''hunter2'';" }),
      hint("'properties.ssl.key.password' = 'hunter2'"),
      { script: "SET 's3.secret-key' = 'hunter2'; RESET;" },
      { script: "CREATE CATALOG c WITH ('type' = 'jdbc', 'password' = 'hunter2')" },
      { script: "CREATE TABLE t (a INT) WITH ('url' = 'jdbc:oracle:thin:scott/hunter2@db:1521:x')" },
    ],
    held: [
      kafka({ "properties.sasl.jaas.config": 'Plain required password="${password}";' }),
      { script: "CREATE TABLE t (a INT) WITH ('password' = '${db.password}', 'url' = 'jdbc:x://db:3306/t?user=a@b')" },
    ],
  },
};
