/** KafkaSinkTable, HudiSourceTable, JdbcTable and ConnectorTable, and what a job makes of them. */
import { ArgumentError, ConnectorTable, HudiSourceTable, JdbcTable, KafkaSinkTable } from "../../lib";
import { collect, COLUMNS, declare, jobFileOf, optionsIn, pipeline, refusal, rendered, V17 } from "../support/pipeline";
import { Stacks } from "../support/stacks";

const TOPIC = { bootstrapServers: "kafka:9092", topic: "dwd", format: "json", columns: COLUMNS };
const DATABASE = { url: "jdbc:postgresql://db:5432/shop", table: "t", columns: COLUMNS, primaryKey: ["ticket_id"] };
const READER = { groupId: "g", startFrom: "earliest", rateLimit: 10 };
const stored = (args = {}) => declare.table({ platform: declare.platform(), ...args });

/** A job that copies the README's source into this table. */
async function into(make, { job } = {}) {
  const result = await collect(() =>
    declare.job({
      platform: declare.platform(),
      sources: [declare.source()],
      sinks: [make()],
      sql: "INSERT INTO target SELECT * FROM ods_ticket",
      ...job,
    }),
  );
  const deployment = result.one("FlinkDeployment");
  const [fetcher] = deployment.spec.podTemplate.spec.initContainers;
  return { ...result, deployment, fetched: fetcher.command.join(" "), options: optionsIn(result.sql, "target") };
}

test.each([
  [() => new KafkaSinkTable("t", { ...TOPIC, upsert: true }), "primaryKey"],
  [
    () => new KafkaSinkTable("t", { ...TOPIC, upsert: true, primaryKey: ["ticket_id"], delivery: "exactly-once" }),
    "delivery",
  ],
  [
    () => new KafkaSinkTable("t", { ...TOPIC, delivery: "at-least-once", transactionTimeout: "1 min" }),
    "transactionTimeout",
  ],
  [() => new KafkaSinkTable("t", { ...TOPIC, keyFormat: "raw" }), "keyFormat"],
  [() => new KafkaSinkTable("t", { ...TOPIC, format: "avro-confluent" }), "schemaRegistry"],
  [() => new KafkaSinkTable("t", { ...TOPIC, schemaRegistry: { url: "https://registry" } }), "schemaRegistry"],
  [
    () => declare.source({ options: { "properties.sasl.jaas.config": "org.apache.flink.kafka.shaded.org.Login;" } }),
    'options["properties.sasl.jaas.config"]',
  ],
  [() => declare.source({ security: { sasl: { mechanism: "AWS_MSK_IAM" }, tls: false } }), "security.tls"],
  [() => declare.source({ security: { sasl: { mechanism: "PLAIN" } } }), "security.sasl.credentialsSecret"],
  [() => declare.source({ primaryKey: ["ticket_id"] }), "primaryKey"],
  [
    () =>
      declare.source({ format: "debezium-json", columns: { ...COLUMNS, at: { type: "BIGINT", metadata: "offset" } } }),
    "primaryKey",
  ],
  [() => declare.source({ decoding: { timeZone: "EST" } }), "decoding.timeZone"],
  [() => declare.source({ decoding: { epochUnit: { status: "ms" } } }), "decoding.epochUnit.status"],
  [
    () => declare.source({ skipRecords: [{ topic: "t", partition: 0, offset: 2, lastOffset: 1 }] }),
    "skipRecords[0].lastOffset",
  ],
  [() => new HudiSourceTable("t", { table: stored(), mode: "streaming" }), "startFrom"],
  [() => new HudiSourceTable("t", { table: stored(), mode: "incremental", startFrom: "latest" }), "startFrom"],
  [() => new HudiSourceTable("t", { table: stored(), mode: "lookup", rateLimit: 1 }), "rateLimit"],
  [() => new HudiSourceTable("t", { table: declare.source(), mode: "snapshot" }), "table"],
  [() => stored({ operation: "insert", partialUpdate: true }), "partialUpdate"],
  [() => stored({ changelog: true, partialUpdate: true }), "changelog"],
  [() => stored({ hiveSync: { table: "other" } }), "hiveSync"],
  [() => stored().partialUpdateSql([{ from: "a", columns: ["status"] }]), "partialUpdate"],
  [
    () => stored({ partialUpdate: true }).partialUpdateSql([{ from: "a", columns: ["state"] }]),
    "streams[0].columns[0]",
  ],
  [() => new JdbcTable("t", { ...DATABASE, url: "postgres://db" }), "url"],
  [() => new JdbcTable("t", { ...DATABASE, jars: ["mysql.jar"] }), "jars[0]"],
  [() => new ConnectorTable("t", { connector: "upsert-kafka", columns: COLUMNS }), "connector"],
  [
    () =>
      new ConnectorTable("t", {
        connector: "x",
        columns: COLUMNS,
        options: { a: "1" },
        secretOptions: { a: { secret: "s", key: "k" } },
      }),
    "secretOptions.a",
  ],
])("case %# is refused at its property", async (make, path) => {
  const error = await refusal(make);
  expect([error instanceof ArgumentError, error.problems?.map((problem) => problem.path)]).toEqual([true, [path]]);
});

test("a topic's writer is exactly-once, with transaction ids of its own, and its reader has the same definition", async () => {
  let reader;
  const { options } = await into(() => {
    const table = new KafkaSinkTable("target", { ...TOPIC, primaryKey: ["ticket_id"] });
    reader = table.source("reader", READER);
    return table;
  });

  expect(options).toMatchObject({
    "sink.delivery-guarantee": "exactly-once",
    "sink.transactional-id-prefix": "lake/ticket-ingest/dwd",
    "properties.transaction.timeout.ms": "900000",
    "key.fields": "ticket_id",
  });
  expect(reader.contract.columns.map(({ name }) => name)).toEqual(Object.keys(COLUMNS));
  expect(reader.tableName).toBe("target");
});

test("MSK IAM and a schema registry bring their jars, and the registry's password stays a reference", async () => {
  const schemaRegistry = { url: "https://registry", credentialsSecret: "registry" };
  const make = () =>
    new KafkaSinkTable("target", {
      ...TOPIC,
      format: "avro-confluent",
      schemaRegistry,
      security: { sasl: { mechanism: "AWS_MSK_IAM" } },
    });
  const { options, fetched, deployment } = await into(make);

  expect(options).toMatchObject({
    "properties.security.protocol": "SASL_SSL",
    "properties.sasl.mechanism": "AWS_MSK_IAM",
    "avro-confluent.url": "https://registry",
    "avro-confluent.basic-auth.user-info": "${secret:registry/username}:${secret:registry/password}",
  });
  expect(fetched).toMatch(/avro-confluent-registry:1\.20.*aws-msk-iam-auth/);
  expect(jobFileOf(deployment).secrets.map(({ file }) => file)).toEqual(
    ["username", "password"].map((key) => `/opt/flink-hudi/secrets/registry/${key}`),
  );
});

test("a Secret's reference in the job's own SQL stays text", async () => {
  const sql = "CREATE VIEW v AS SELECT '${secret:db/password}' AS a; INSERT INTO target SELECT * FROM ods_ticket";
  const { deployment } = await into(() => new JdbcTable("target", { ...DATABASE, credentialsSecret: "db" }), {
    job: { sql },
  });
  const { secrets, statements } = jobFileOf(deployment);

  expect([...new Set(secrets.map(({ statement }) => statements[statement].split(" (")[0]))]).toEqual([
    "CREATE TABLE `target`",
  ]);
});

test.each([
  ["doris", { fenodes: "doris:8030", "table.identifier": "shop.Orders" }, "doris/names"],
  ["clickhouse", { url: "jdbc:clickhouse://one:8123", "table-name": "orders" }, "clickhouse/several-hosts"],
  ["hbase-2.2", { "table-name": "orders", "sink.buffer-flush.max-rows": "1" }, "hbase/buffered"],
  ["elasticsearch-7", {}, "elasticsearch/options"],
  ["redis", { "data-type": "nothing" }, "redis/options"],
])("a %s table brings its jar, and is held to its connector's rules", async (connector, options, rule) => {
  const { findings, fetched } = await into(
    () => new ConnectorTable("target", { connector, options, columns: COLUMNS, jars: ["a:b:1"] }),
  );

  expect(findings.filter(({ level }) => level !== "not-evaluated").map((finding) => finding.rule)).toContain(rule);
  expect(fetched).toMatch(/ a:b:1$/);
});

test("a Hudi source has its table's storage options, and none of the writer's", async () => {
  const { sql } = await collect(() => {
    const platform = declare.platform();
    const table = declare.table({ platform, partialUpdate: true }, "wide");
    const startFrom = { timestamp: "2026-01-02T03:04:05Z" };
    const sources = [new HudiSourceTable("stream", { table, mode: "streaming", startFrom })];
    declare.job({
      platform,
      sources,
      sinks: [new JdbcTable("target", DATABASE)],
      sql: "INSERT INTO target SELECT * FROM `stream`",
    });
  });
  const options = optionsIn(sql, "stream");

  expect(options).toMatchObject({
    path: "s3a://acme/warehouse/lake/wide",
    "payload.class": expect.stringContaining("PartialUpdate"),
    "read.start-commit": "20260102030405000",
    "read.streaming.skip_compaction": "false",
  });
  expect(Object.keys(options).filter((key) => /^(compaction|clean|write\.operation)/.test(key))).toEqual([]);
});

test("tableStateTtl becomes a hint on the query that keeps the tables", async () => {
  const sql = "INSERT INTO dwd_ticket SELECT a.* FROM ods_ticket a JOIN ods_ticket b ON a.ticket_id = b.ticket_id";
  const job = { sql, stateTtl: "1 h", tableStateTtl: { ods_ticket: "2 h" } };

  expect((await rendered({ job })).sql).toContain(
    "SELECT /*+ STATE_TTL('a' = '7200000 ms', 'b' = '7200000 ms') */ a.*",
  );
  expect((await refusal(() => pipeline({ job: { ...job, tableStateTtl: { other: "2 h" } } }))).message).toContain(
    "tableStateTtl",
  );
  expect((await refusal(() => pipeline({ job, platform: V17 }))).message).toContain('flink: "1.20"');
});

test.each([
  [KafkaSinkTable, { ...TOPIC, security: { sasl: { mechanism: "PLAIN", credentialsSecret: "k" } } }],
  [JdbcTable, { ...DATABASE, credentialsSecret: "db" }],
  [
    ConnectorTable,
    { connector: "print", columns: COLUMNS, jars: ["a:b:1"], secretOptions: { a: { secret: "s", key: "k" } } },
  ],
])("another stack's %p gives the same job as the component", async (Table, args) => {
  const stacks = new Stacks();
  const job = (sink) =>
    void declare.job({
      platform: declare.platform(),
      sources: [declare.source()],
      sinks: [sink],
      sql: "INSERT INTO target SELECT * FROM ods_ticket",
    });
  await stacks.up("owner", () => ({ table: new Table("target", args).contract }));
  const direct = await stacks.up("team", () => job(new Table("target", args)));
  const shared = await stacks.up("team", async (reference) => job(await Table.fromStack(reference("owner"), "table")));

  const [own, imported] = [direct, shared].map(({ one }) => {
    const { statements, ...file } = jobFileOf(one("FlinkDeployment"));
    // Pulumi sorts an output's keys, and so the options.
    return [file, statements.map((text) => text.split(/,?\n/).sort()), one("FlinkDeployment").spec.podTemplate];
  });
  expect(imported).toEqual(own);
});

test("an Avro source keeps its NOT NULL, which is part of the encoding", async () => {
  const ddlOf = async (format) =>
    (await rendered({ source: { format } })).sql.split(";\n").find((text) => text.includes("'topic' = 'ods_ticket'"));

  expect(await ddlOf("avro")).toContain("`ticket_id` BIGINT NOT NULL");
  expect(await ddlOf("json")).not.toContain("NOT NULL");
});

test.each([
  [V17, "true"],
  [{ precombineField: "ticket_id" }, "true"],
  [{}, undefined],
  [{ tableType: "COPY_ON_WRITE", changelog: true }, "true"],
  [{ ...V17, changelog: true }, undefined],
])("the writer of %j merges each batch only where that is safe", async (table, merges) => {
  expect(optionsIn((await rendered({ table })).sql, "dwd_ticket")["write.precombine"]).toBe(merges);
});

test.each([
  ["lookup", "INSERT INTO target SELECT * FROM stored"],
  [
    "snapshot",
    "INSERT INTO target SELECT s.* FROM (SELECT ticket_id, PROCTIME() AS p FROM ods_ticket) o JOIN stored FOR SYSTEM_TIME AS OF o.p s ON o.ticket_id = s.ticket_id",
  ],
])("a Hudi source whose mode is %s serves no other kind of read", async (mode, sql) => {
  const error = await refusal(() => {
    const platform = declare.platform();
    const sources = [declare.source(), new HudiSourceTable("stored", { table: declare.table({ platform }), mode })];
    declare.job({ platform, sources, sinks: [new JdbcTable("target", DATABASE)], sql });
  });

  expect(error.message).toContain('needs the mode "lookup" for a lookup join');
});

test("Hudi 1.2 reads a table of version 6 as a snapshot only", async () => {
  const reading = (args) => () => {
    const platform = declare.platform();
    const sources = [new HudiSourceTable("old", { table: declare.table({ platform, tableVersion: 6 }), ...args })];
    const sinks = [new JdbcTable("target", DATABASE)];
    declare.job({ platform, sources, sinks, sql: "INSERT INTO target SELECT * FROM `old`" });
  };

  const error = await refusal(reading({ mode: "streaming", startFrom: "earliest" }));
  expect(error.message).toContain("has table version 6, whose changes Hudi 1.2 cannot read");
  expect(optionsIn((await collect(reading({ mode: "snapshot" }))).sql, "old")).toMatchObject({ connector: "hudi" });
});
