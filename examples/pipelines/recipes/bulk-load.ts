/** History is loaded once, and a stream goes on from there: into a state-indexed, a copy-on-write and an append-only table. */
import { CompactionCronJob, FlinkSqlJob, HudiSinkTable, KafkaSource } from "pulumi-flink-hudi";
import { checkpoint, compactEvery, config, lake, reader, schedule, topic } from "../site";
import { columns } from "../tickets";

const platform = lake();

const stored = { platform, columns, partitionBy: ["created_day"] } as const;
const keyed = { ...stored, primaryKey: ["ticket_id"], precombineField: "update_time" } as const;

const tables = [
  new HudiSinkTable("by_state", { ...keyed, index: { type: "state" }, compactEvery }),
  new HudiSinkTable("by_bucket", {
    ...keyed,
    index: { type: "bucket", buckets: 2 },
    tableType: "COPY_ON_WRITE",
    waivers: [{ rule: "hudi/streaming-needs-mor", reason: "It is small, and its readers take Parquet only." }],
  }),
  new HudiSinkTable("every_version", { ...stored, operation: "insert", tableType: "COPY_ON_WRITE" }),
];
const copy = (from: string): string =>
  tables.map(({ tableName }) => `INSERT INTO ${tableName} SELECT * FROM ${from}`).join(";\n");

const load = new FlinkSqlJob("load", {
  platform,
  mode: "batch",
  bulkLoad: true,
  sources: [new KafkaSource("history", { ...topic("history"), ...reader("history"), columns })],
  sinks: tables,
  sql: copy("history"),
  jobManager: { cpu: config.getNumber("loadCpu") },
});

new FlinkSqlJob("stream", {
  platform,
  checkpoint,
  after: [load],
  sources: [new KafkaSource("tickets", { ...topic("tickets"), ...reader("tickets"), columns })],
  sinks: tables,
  sql: copy("tickets"),
});

new CompactionCronJob("upkeep", { platform, schedule, tables });
