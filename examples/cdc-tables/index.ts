import * as pulumi from "@pulumi/pulumi";
import { FlinkPlatform, HudiDatabase } from "pulumi-flink-hudi";

const config = new pulumi.Config();

const platform = new FlinkPlatform("lake", {
  versions: { flink: "1.20", hudi: "1.2" },
  namespace: "cdc",
  stateUri: `s3a://${config.require("bucket")}/flink`,
  warehouseUri: `s3a://${config.require("bucket")}/warehouse`,
});

// The dump has several databases, so a table is `<database>.<table>`, and its topic `cdc.<database>.<table>`.
const cdc = new HudiDatabase("cdc", {
  platform,
  bootstrapServers: config.require("bootstrapServers"),
  topicPrefix: "cdc",
  schema: { dialect: "mysql", file: config.require("schemaFile") },
  tables: { "billing.payments": { omit: ["card_number"] } },
});

export const orders = cdc.tables["shop.orders"]!.contract;
