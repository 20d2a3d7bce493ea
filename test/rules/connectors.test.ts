/** What the cases cannot show: where connector findings stand, who reports a pair, and what they leave out. */
import { Stack } from "../../lib/model/stack";
import { RULES } from "../../lib/rules/catalogue";
import { checkpointedSinks } from "../../lib/rules/support/checkpointed-sinks";
import { create, every, KAFKA, KEYED, reading, source, UPDATES, writing } from "../support/connector-sql";
import { rendered } from "../support/pipeline";
import { checked, reviewed, scriptJob } from "../support/script";

const JDBC = { connector: "jdbc", url: "jdbc:mysql://db/shop", "table-name": "orders" };
const NEVER = { "sink.buffer-flush.max-rows": 0, "sink.buffer-flush.interval": 0 };
const HUDI = { connector: "hudi", path: "s3a://acme/t", "table.type": "MERGE_ON_READ" };

const faults = (rule, sql) => checked(sql).filter((each) => each.rule === rule && each.level !== "not-evaluated");

test.each([
  ["jdbc/types", "v MAP<", reading(JDBC, { columns: "id INT, v MAP<INT, INT>" })],
  ["jdbc/flush", "'sink.buffer-flush.max-rows'", writing({ ...JDBC, ...NEVER })],
  [
    "jdbc/flush",
    "'sink.buffer-flush.max-rows'",
    `${create("base", NEVER)}CREATE TABLE t WITH ('connector' = 'jdbc') LIKE base`,
  ],
  ["kafka/sink-topic", "t /*+", writing(KAFKA, { hint: "'topic' = 'a;b'" })],
  ["kafka/sink-topic", "CREATE TABLE t", writing({ ...KAFKA, topic: undefined })],
  ["kafka/updates-need-upsert", "t SELECT", writing(KAFKA, { query: UPDATES })],
])("%s stands at %s", (rule, cause, sql) => {
  const found = faults(rule, sql).map(({ line, column }) =>
    sql.split("\n")[line - 1].slice(column - 1, column - 1 + cause.length),
  );
  expect(found).toEqual([cause]);
});

test("a table's fault is reported once, however often the table is used", () => {
  const table = create("t", JDBC, { columns: "id INT, v MAP<INT, INT>" });
  const sql = `${table}INSERT INTO t SELECT a.* FROM t a JOIN t /*+ OPTIONS('scan.fetch-size' = '1') */ b ON a.id = b.id`;
  expect(faults("jdbc/types", sql)).toHaveLength(1);
});

test("a placeholder in one table hides no fault of another", () => {
  const sql =
    create("a", { ...JDBC, ...NEVER, "sink.buffer-flush.interval": "${interval}" }) +
    create("b", { ...JDBC, ...NEVER });
  const own = checked(sql).filter(({ rule }) => rule === "jdbc/flush");
  expect(own.map(({ level }) => level)).toEqual(["not-evaluated", "locked"]);
});

test("a waiver above a table covers what an INSERT does to it", () => {
  const clickHouse = { ...JDBC, url: "jdbc:clickhouse://a:8123/shop" };
  const from = `${source()}-- flink-hudi waive clickhouse/append-only: A ReplacingMergeTree, read with FINAL.\n`;
  expect(reviewed(writing(clickHouse, { query: UPDATES, from })).waived.map(({ rule }) => rule)).toEqual([
    "clickhouse/append-only",
  ]);
});

test("a component's waiver covers what its job's rules say of it", async () => {
  const waivers = [{ rule: "kafka/message-size", reason: "Large messages are rare." }];
  const { waived } = await rendered({ source: { facts: { largestMessage: "2 MiB" }, waivers } });
  expect(waived.map(({ rule }) => rule)).toEqual(["kafka/message-size"]);
});

test.each([
  "jdbc:clickhouse://app:hunter2@a:8123/my-shop",
  "jdbc:clickhouse://app:x/hunter2-@a:8123/system",
  "jdbc:clickhouse://app:x/hunter2-?@a:8123/shop",
  "jdbc:clickhouse://a:8123/my-shop&password=hunter2",
  "jdbc:hunter2://db/shop",
])("no finding repeats the credential in %s", (url) => {
  const findings = checked(writing({ ...JDBC, url })).filter(({ rule }) => /^(clickhouse|jdbc)\//.test(rule));
  expect(findings).not.toEqual([]);
  expect(JSON.stringify(findings)).not.toContain("hunter2");
});

test("among many writers of one table, the one that differs is still found", () => {
  const files = Object.fromEntries(
    ["a", "b", "c", "d"].map((name) => [`${name}.sql`, writing(JDBC, { columns: KEYED })]),
  );
  const columns = "id BIGINT, w STRING, PRIMARY KEY (id) NOT ENFORCED";
  const found = faults("jdbc/shared-sink", { ...files, "e.sql": writing(JDBC, { columns, query: UPDATES }) });
  expect(found.map(({ file }) => file)).toEqual(["e.sql"]);
});

describe.each([
  [
    "hudi/changelog-both-sides",
    "writer.sql",
    writing(HUDI, { columns: KEYED, from: source({ format: "canal-json" }) }),
    reading({ ...HUDI, "read.streaming.enabled": true }),
  ],
  [
    "maintenance/retain-for-readers",
    "writer.sql",
    writing(HUDI, { columns: KEYED, before: every("60s") }),
    reading({ ...HUDI, "read.streaming.enabled": true }),
  ],
  ["kafka/message-size", "reader.sql", writing({ ...KAFKA, "properties.max.request.size": 5_000_000 }), reading(KAFKA)],
])("%s, between a writer and a reader,", (id, culprit, writer, reader) => {
  test("is reported in the script that has to change", () => {
    expect(faults(id, { "writer.sql": writer, "reader.sql": reader }).map(({ file }) => file)).toEqual([culprit]);
  });

  test.each([
    ["writer", [reader, writer]],
    ["reader", [writer, reader]],
  ])("is reported by the %s where that is declared second", (_, scripts) => {
    const [first, second] = scripts.map((sql, at) => ({ ...scriptJob(sql), id: `job-${at}`, scripted: false }));
    const stack = new Stack();
    stack.add(first);
    const verdicts = [RULES.find((rule) => rule.id === id).job(second, stack)].flat(Infinity);
    expect(verdicts.filter((verdict) => verdict && verdict.level === undefined)).toHaveLength(1);
  });
});

test.each([
  [{ connector: "doris" }, ["Doris"]],
  [{ connector: "doris", "sink.enable.batch-mode": true }, []],
  [{ connector: "redis", "sink.batch.max-size": 1 }, ["Redis"]],
  [{ connector: "redis", "sink.batch.max-size": -1 }, []],
])("%j needs checkpoints for %j", (options, systems) => {
  expect(checkpointedSinks(scriptJob(writing(options))).map(({ system }) => system)).toEqual(systems);
});
