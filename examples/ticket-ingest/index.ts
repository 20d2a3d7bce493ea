import * as pulumi from "@pulumi/pulumi";
import {
  CompactionCronJob,
  type Duration,
  FlinkPlatform,
  FlinkSqlJob,
  HudiSinkTable,
  KafkaSource,
  type MavenArgs,
  parseDuration,
  type S3Args,
  type TaskManagerArgs,
} from "pulumi-flink-hudi";

// Pulumi.yaml has the defaults. A setting with none there falls back on the library's.
const config = new pulumi.Config();

function duration(key: string): Duration | undefined {
  const text = config.get(key);
  return text === undefined ? undefined : parseDuration(text);
}

const flink = config.require<"2.1" | "1.20" | "1.17">("flinkVersion", { allowedValues: ["2.1", "1.20", "1.17"] });

const platform = new FlinkPlatform("lake", {
  versions: flink === "1.17" ? { flink, hudi: "0.14" } : { flink, hudi: "1.2" },
  namespace: config.require("namespace"),
  createNamespace: config.requireBoolean("createNamespace"),
  stateUri: config.require("stateUri"),
  warehouseUri: config.require("warehouseUri"),
  s3: config.getObject<S3Args>("s3"),
  maven: config.getObject<MavenArgs>("maven"),
  image: config.get("image"),
});

const columns = {
  ticket_id: "BIGINT NOT NULL",
  status: "STRING",
  update_time: "TIMESTAMP(3) NOT NULL",
  created_day: "STRING NOT NULL",
} as const;

const source = new KafkaSource("ods_ticket", {
  bootstrapServers: config.require("bootstrapServers"),
  topic: config.require("topic"),
  groupId: "lake-ticket",
  partitions: config.requireNumber("partitions"),
  format: "json",
  startFrom: "earliest",
  rateLimit: config.getNumber("rateLimit") ?? 5000,
  columns,
});

const table = new HudiSinkTable("dwd_ticket", {
  platform,
  columns,
  primaryKey: ["ticket_id"],
  precombineField: "update_time",
  partitionBy: ["created_day"],
  index: { type: "bucket", buckets: 4 },
  compactEvery: duration("compactEvery"),
});

new FlinkSqlJob("ticket-ingest", {
  platform,
  sources: [source],
  sinks: [table],
  sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket",
  checkpoint: { interval: duration("checkpointInterval") },
  taskManager: config.getObject<TaskManagerArgs>("taskManager"),
});

new CompactionCronJob("ticket-compaction", { platform, tables: [table], schedule: config.get("schedule") });

export const tablePath = table.path;
