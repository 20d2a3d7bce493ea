const pulumi = require("@pulumi/pulumi");
const { CompactionCronJob, ConnectorTable, FlinkPlatform, FlinkSqlJob, HudiSinkTable } = require("pulumi-flink-hudi");

const { versions, keys, rows, round, part, table: edits, job, discards } = new pulumi.Config().requireObject("load");

const platform = new FlinkPlatform("lake", {
  versions,
  namespace: "lake",
  stateUri: "s3a://acme/flink",
  warehouseUri: "s3a://acme/warehouse",
});

// The first round writes each key once. Later ones update keys at random.
const ids =
  round === 0
    ? { "fields.id.kind": "sequence", "fields.id.start": 1, "fields.id.end": keys }
    : { "fields.id.min": 1, "fields.id.max": keys };
const source = new ConnectorTable("generated", {
  connector: "datagen",
  columns: { id: "BIGINT NOT NULL", body: "STRING" },
  options: { "rows-per-second": 1e9, "number-of-rows": rows, "fields.body.length": 100, ...ids },
});

const columns = { id: "BIGINT NOT NULL", body: "STRING", version: "INT NOT NULL", ...(part && { part: "STRING" }) };
const table = discards
  ? new ConnectorTable("target", { connector: "blackhole", columns })
  : new HudiSinkTable("target", {
      platform,
      columns,
      primaryKey: ["id"],
      precombineField: "version",
      index: { type: "bucket", buckets: 4 },
      ...edits,
    });

new FlinkSqlJob("upserts", {
  platform,
  sources: [source],
  sinks: [table],
  parallelism: 2,
  sql: `INSERT INTO target SELECT id, body, ${round}${part ? `, ${part}` : ""} FROM generated`,
  ...job,
});
if (!discards) new CompactionCronJob("upkeep", { platform, tables: [table] });
