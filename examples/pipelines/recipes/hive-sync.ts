/** A table in the metastore. Once `moved` is set, it is copied to one with more buckets, which takes over its name there. */
import { CompactionCronJob, FlinkSqlJob, HudiSinkTable, HudiSourceTable, KafkaSource } from "pulumi-flink-hudi";
import { checkpoint, compactEvery, config, lake, reader, schedule, topic } from "../site";
import { columns } from "../tickets";

const platform = lake({ catalog: { type: "hive", uri: config.get("metastore") ?? "thrift://metastore:9083" } });
const stage = config.get("stage", { allowedValues: ["running", "stopped", "moved"] }) ?? "running";

const keyed = { primaryKey: ["ticket_id"], precombineField: "update_time", partitionBy: ["created_day"] } as const;
const layout = { platform, columns, ...keyed, compactEvery };

const old = new HudiSinkTable("tickets", {
  ...layout,
  index: { type: "bucket", buckets: 1 },
  hiveSync: stage === "moved" ? false : undefined,
});

const source = new KafkaSource("updates", {
  ...topic("tickets"),
  ...reader("tickets"),
  columns,
  // The second job goes on where the first one stopped.
  ...(stage === "moved" && { startFrom: "group-offsets", offsetReset: "earliest" }),
});

if (stage === "moved") {
  const wider = new HudiSinkTable("tickets_v2", {
    ...layout,
    index: { type: "bucket", buckets: 4 },
    hiveSync: { table: "tickets" },
  });
  const copy = new FlinkSqlJob("copy", {
    platform,
    mode: "batch",
    bulkLoad: true,
    sources: [new HudiSourceTable("old_tickets", { table: old, mode: "snapshot" })],
    sinks: [wider],
    sql: "INSERT INTO tickets_v2 SELECT * FROM old_tickets",
  });
  const sql = "INSERT INTO tickets_v2 SELECT * FROM updates";
  new FlinkSqlJob("ingest-v2", { platform, checkpoint, after: [copy], sources: [source], sinks: [wider], sql });
  new CompactionCronJob("upkeep", { platform, schedule, tables: [old, wider] });
} else {
  const sql = "INSERT INTO tickets SELECT * FROM updates";
  new FlinkSqlJob("ingest", {
    platform,
    checkpoint,
    suspended: stage === "stopped",
    sources: [source],
    sinks: [old],
    sql,
  });
  new CompactionCronJob("upkeep", { platform, schedule, tables: [old] });
}
