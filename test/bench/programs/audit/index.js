const pulumi = require("@pulumi/pulumi");
const { CompactionCronJob, FlinkPlatform, FlinkSqlJob, HudiSinkTable, KafkaSource } = require("pulumi-flink-hudi");

const { versions, bootstrapServers, topic } = new pulumi.Config().requireObject("load");

const platform = new FlinkPlatform("lake", {
  versions,
  namespace: "lake",
  stateUri: "s3a://acme/flink",
  warehouseUri: "s3a://acme/warehouse",
});

const columns = {
  id: "BIGINT NOT NULL",
  status: "STRING",
  paid: "BOOLEAN",
  total: "DECIMAL(12, 2)",
  weight: "DOUBLE",
  updated: "TIMESTAMP(3) NOT NULL",
  note: "STRING",
};
const source = new KafkaSource("orders", {
  ...{ bootstrapServers, topic, groupId: topic, partitions: 2 },
  ...{ format: "json", startFrom: "earliest", columns },
});
const table = new HudiSinkTable("target", {
  platform,
  columns,
  primaryKey: ["id"],
  precombineField: "updated",
  index: { type: "bucket", buckets: 4 },
});

new FlinkSqlJob("copy", {
  platform,
  sources: [source],
  sinks: [table],
  sql: "INSERT INTO target SELECT * FROM orders",
});
new CompactionCronJob("upkeep", { platform, tables: [table] });
