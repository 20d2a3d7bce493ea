const { readFileSync } = require("node:fs");
const pulumi = require("@pulumi/pulumi");

const config = new pulumi.Config();

function fromLibrary(count) {
  const { CompactionCronJob, FlinkPlatform, FlinkSqlJob, HudiSinkTable, KafkaSource } = require("pulumi-flink-hudi");
  const platform = new FlinkPlatform("lake", {
    versions: { flink: "1.20", hudi: "1.2" },
    namespace: config.get("namespace") ?? "lake",
    createNamespace: false,
    stateUri: "s3a://acme/flink",
    warehouseUri: "s3a://acme/warehouse",
    image: "registry.example.com/flink-hudi:1.20",
  });
  const columns = {
    ticket_id: "BIGINT NOT NULL",
    status: "STRING",
    update_time: "TIMESTAMP(3) NOT NULL",
    created_day: "STRING NOT NULL",
  };
  for (let n = 0; n < count; n++) {
    const source = new KafkaSource(`ods_${n}`, {
      ...{ bootstrapServers: "kafka:9092", topic: `ods_${n}`, groupId: `lake-${n}`, partitions: 4 },
      ...{ format: "json", startFrom: "earliest", rateLimit: 5000, columns },
    });
    const table = new HudiSinkTable(`dwd_${n}`, {
      ...{ platform, columns, primaryKey: ["ticket_id"], precombineField: "update_time" },
      ...{ partitionBy: ["created_day"], index: { type: "bucket", buckets: 4 } },
    });
    new FlinkSqlJob(`ingest-${n}`, {
      platform,
      sources: [source],
      sinks: [table],
      sql: `INSERT INTO dwd_${n} SELECT * FROM ods_${n}`,
    });
    new CompactionCronJob(`upkeep-${n}`, { platform, tables: [table] });
  }
}

/** The file lists the resources of the library's preview, each after its parent. */
function fromFile(file) {
  const k8s = require("@pulumi/kubernetes");
  const made = new Map();
  for (const { urn, type, parent, custom, inputs } of JSON.parse(readFileSync(file, "utf8"))) {
    const [name, opts] = [urn.split("::").slice(3).join("::"), { parent: made.get(parent) }];
    if (custom) {
      const [, group, version, kind] = /:(\w+)[\w.]*\/(\w+):(\w+)/.exec(type);
      new (k8s[group]?.[version][kind] ?? k8s.apiextensions.CustomResource)(name, inputs, opts);
    } else {
      made.set(urn, new pulumi.ComponentResource(type, name, {}, opts));
    }
  }
}

const file = config.get("resources");
if (file) fromFile(file);
else fromLibrary(config.requireNumber("count"));
