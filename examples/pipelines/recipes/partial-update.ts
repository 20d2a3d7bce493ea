/** Orders and their shipments fill one wide table, with no join. */
import { CompactionCronJob, FlinkSqlJob, HudiSinkTable, KafkaSource } from "pulumi-flink-hudi";
import { checkpoint, compactEvery, lake, reader, schedule, topic } from "../site";

const platform = lake();

const shared = { order_id: "BIGINT NOT NULL", event_time: "TIMESTAMP(3) NOT NULL" } as const;

const orders = new KafkaSource("orders", {
  ...topic("orders"),
  ...reader("orders"),
  columns: { ...shared, amount: "DECIMAL(10, 2)", status: "STRING" },
});

const shipments = new KafkaSource("shipments", {
  ...topic("shipments"),
  ...reader("shipments"),
  columns: { ...shared, carrier_code: "STRING" },
});

const wide = new HudiSinkTable("order_wide", {
  platform,
  columns: { ...shared, amount: "DECIMAL(10, 2)", status: "STRING", carrier: "STRING" },
  primaryKey: ["order_id"],
  precombineField: "event_time",
  index: { type: "bucket", buckets: 4 },
  partialUpdate: true,
  compactEvery,
});

new FlinkSqlJob("widen", {
  platform,
  checkpoint,
  sources: [orders, shipments],
  sinks: [wide],
  sql: wide.partialUpdateSql([
    { from: orders, columns: ["amount", "status"] },
    { from: shipments, columns: { carrier: "UPPER(carrier_code)" } },
  ]),
});

new CompactionCronJob("upkeep", { platform, schedule, tables: [wide] });
