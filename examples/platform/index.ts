import * as pulumi from "@pulumi/pulumi";
import { CompactionCronJob, FlinkPlatform, HudiSinkTable, KafkaSource } from "pulumi-flink-hudi";
import { lakeRules } from "./rules";

const config = new pulumi.Config();
const flink = config.require<"2.1" | "1.20" | "1.17">("flinkVersion", { allowedValues: ["2.1", "1.20", "1.17"] });
const bucket = config.require("bucket");

const lake = new FlinkPlatform("lake", {
  versions: flink === "1.17" ? { flink, hudi: "0.14" } : { flink, hudi: "1.2" },
  namespace: config.require("namespace"),
  stateUri: `s3a://${bucket}/flink`,
  warehouseUri: `s3a://${bucket}/warehouse`,
  image: config.get("image"),
  pod: { tolerations: [{ key: "data", operator: "Exists" }] },
  policy: { levels: { "kafka/rate-limit": "error" }, ruleSets: [lakeRules] },
});

const columns = {
  ticket_id: "BIGINT NOT NULL",
  status: "STRING",
  update_time: "TIMESTAMP(3) NOT NULL",
  created_day: "STRING NOT NULL",
} as const;

const source = new KafkaSource("ods_ticket", {
  bootstrapServers: config.require("bootstrapServers"),
  topic: "ods_ticket",
  groupId: "lake-ticket",
  partitions: 4,
  format: "json",
  startFrom: "earliest",
  rateLimit: 5000,
  columns,
});

// The platform defines and maintains this table, and one of the teams writes it.
const table = new HudiSinkTable("dwd_ticket", {
  platform: lake,
  columns,
  primaryKey: ["ticket_id"],
  precombineField: "update_time",
  partitionBy: ["created_day"],
  index: { type: "bucket", buckets: 4 },
});

new CompactionCronJob("shared-tables", { platform: lake, tables: [table] });

export const platform = lake.contract;
export const ticketTopic = source.contract;
export const ticketTable = table.contract;
