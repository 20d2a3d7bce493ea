import { maintenanceFileOf, optionsIn, rendered } from "../support/pipeline";
import { checked } from "../support/script";
import { VERSION_PAIRS } from "../../lib/model/versions/releases";

const ofOptions = (findings) => findings.filter(({ rule }) => rule.startsWith("options/"));
const pairs = (options) => Object.entries(options).map(([key, value]) => `'${key}' = '${value}'`);
const table = (options, name = "t") => `CREATE TABLE ${name} (id INT) WITH (\n${pairs(options).join(",\n")});\n`;

const HUDI = { connector: "hudi", path: "s3a://b/t", "table.type": "MERGE_ON_READ" };
const KAFKA = { connector: "kafka", topic: "t", format: "json" };
const PLACES = {
  hudi: (key) => table({ ...HUDI, [key]: "true" }),
  kafka: (key) => table({ ...KAFKA, [key]: "1" }),
  jdbc: (key) => table({ connector: "jdbc", [key]: "1" }),
  set: (key) => `SET '${key}' = '1';`,
  hint: (key) => `SELECT * FROM a JOIN b /*+ OPTIONS('${key}' = '1') */ ON a.id = b.id`,
};

test.each([
  ["hudi", "hoodie.datasource.write.parital.fields", "PartialUpdateAvroPayload"],
  ["hudi", "hoodie.datasource.write.partial.fields", "send NULL"],
  ["hudi", "hoodie.run.compact.only.inline", "without --schedule"],
  ["hudi", "hoodie.schedule.compact.only.inline", "compaction.schedule.enabled"],
  ["hudi", "hoodie.log.index.enabled", "no equivalent"],
  ["hudi", "hoodie.support.partition.lock", "hoodie.write.lock.provider"],
  ["hudi", "hoodie.enable.log.column.prune", "no equivalent"],
  ["hudi", "read.rate.limit", "read.splits.limit"],
  ["hudi", "read.streaming.start-commit", "read.start-commit"],
  ["hudi", "write.insert.drop.duplicates", "write.precombine"],
  ["hudi", "write.log_block.size.MB", "write.log_block.size,"],
  ["hudi", "hoodie.clean.automatic", "clean.async.enabled"],
  ["hudi", "hoodie.clean.async", "clean.async.enabled"],
  ["hudi", "hoodie.compact.inline", "compaction.async.enabled"],
  ["hudi", "hoodie.t.consume.mode", "Hive's reader"],
  ["hudi", "primaryKey", "PRIMARY KEY"],
  ["hudi", "write.task", '"write.tasks"'],
  ["hudi", "table.exec.state.ttl", "setting of the job"],
  ["kafka", "kafka.topic", "is topic"],
  ["kafka", "parallelism", "sink.parallelism"],
  ["kafka", "scan.records-per-second.limit", "rateLimit"],
  ["kafka", "properties.kerberos.domain.name", "properties.sasl.kerberos.service.name"],
  ["kafka", "value.json.ignore-parse-errors", '"json.ignore-parse-errors"'],
  ["kafka", "sink.buffer-flush.max-rows", "upsert-kafka"],
  ["jdbc", "filter.record.enabled", "no equivalent"],
  ["jdbc", "lookup.parallelism", "lookup.async"],
  ["set", "execution.checkpointing.enable", "execution.checkpointing.interval"],
  ["set", "table.exec.topn.cache-size", "table.exec.rank.topn-cache-size"],
  ["set", "table.exec.runtime-filter.enabled", "table.optimizer.runtime-filter.enabled"],
  ["set", "rate_limit_num", "pipeline.global-job-parameters"],
  ["set", "write.tasks", "option of the hudi connector"],
  ["set", "web.backpressure.num-samples", "no longer reads"],
  ["hint", "state.ttl.left", "STATE_TTL"],
  ["hint", "eliminate-state.right.threshold", "table.exec.state.ttl"],
])("in %s, %s is answered with %s", (place, key, answer) => {
  for (const { hudi } of VERSION_PAIRS) {
    const messages = ofOptions(checked(PLACES[place](key), { hudi })).map(({ message }) => message);
    expect(messages).toEqual([expect.stringContaining(answer)]);
  }
});

test("the DISTRIBUTEBY hint is answered with a keyed sink", () => {
  const [finding] = ofOptions(checked("INSERT INTO a SELECT /*+ DISTRIBUTEBY('id') */ id FROM b"));
  expect(finding.message).toContain("key.fields");
});

test("a key of the other pair says so, with this pair's spelling", () => {
  const [finding] = ofOptions(checked(table({ ...HUDI, "ordering.fields": "id" }), { hudi: "0.14" }));
  expect(finding).toMatchObject({ rule: "options/unknown", subject: "table t", line: 5, column: 1 });
  expect(finding.message).toContain("another version pair, Flink 1.20 with Hudi 1.2");
  expect(finding.fix).toBe("Write 'ordering.fields' as precombine.field.");
});

test("a fault is reported once, where it is written, however many tables inherit it", () => {
  const sql = `${table({ ...HUDI, "write.taks": 1 })} CREATE TABLE u LIKE t; CREATE TABLE v LIKE u;
    INSERT INTO v /*+ OPTIONS('write.tasks' = 'x') */ VALUES (1)`;
  expect(ofOptions(checked(sql)).map(({ rule, line }) => [rule, line])).toEqual([
    ["options/unknown", 5],
    ["options/invalid-value", 7],
  ]);
});

test("a source's fault is reported once, and on the job only where the pair decides", async () => {
  const source = { options: { topik: "t", "scan.watermark.idle-timeout": "1 min" } };
  const { findings } = await rendered({ source, platform: { versions: VERSION_PAIRS[1] } });
  expect(ofOptions(findings).map(({ subject, fix }) => [subject, fix])).toEqual([
    ["KafkaSource ods_ticket", 'Correct or remove options["topik"].'],
    ["FlinkSqlJob ticket-ingest", 'Remove options["scan.watermark.idle-timeout"], or use that pair.'],
  ]);
});

test.each([
  "SET 'pipeline.global-job-parameters' = 'token hunter2';",
  "SET 'user.artifacts.http-headers' = 'Bearer hunter2';",
  "SET 'security.ssl.keystore-pasword' = 'hunter2';",
  table({ ...HUDI, "hive_sync.pasword": "hunter2", "hoodie.datasource.hive_sync.password": "hunter2" }),
])("no finding repeats the credential in %s", (sql) => {
  const findings = ofOptions(checked(sql));
  expect(findings).not.toEqual([]);
  expect(JSON.stringify(findings)).not.toContain("hunter2");
});

const append = { index: undefined, primaryKey: undefined, precombineField: undefined };

describe.each(VERSION_PAIRS)("on Flink $flink", (versions) => {
  test.each([
    {},
    { table: { tableType: "COPY_ON_WRITE" }, job: { stateTtl: "36 h" } },
    { table: { index: { type: "state", ttl: "36 h", global: true } }, source: { startFrom: { timestamp: 17e11 } } },
    { table: { index: { type: "bucket", buckets: 2, hashFields: ["ticket_id"] } }, source: { format: "csv" } },
    { table: { ...append, options: { "write.operation": "insert" } }, source: { startFrom: { offsets: { 0: 1 } } } },
    { source: { badRecords: "skip", startFrom: "group-offsets", offsetReset: "none", format: "canal-json" } },
  ])("all that the library generates for %j passes as a script", async (changes) => {
    const { sql, one } = await rendered({ ...changes, platform: { versions } });
    const settings = pairs(one("FlinkDeployment").spec.flinkConfiguration).map((pair) => `SET ${pair};\n`);
    const maintained = maintenanceFileOf(one("CronJob")).tables[0].options;
    const faults = (script) => ofOptions(checked(script, { hudi: versions.hudi }));

    expect(settings.length).toBeGreaterThan(20);
    expect(Object.keys(optionsIn(sql, "dwd_ticket")).length).toBeGreaterThan(10);
    expect(faults(settings.join("") + sql)).toEqual([]);
    // Maintenance gives every table a merge buffer, whatever its type.
    expect(faults(table({ ...maintained, connector: "hudi", "table.type": "MERGE_ON_READ" }))).toEqual([]);
  });
});
