import { declarations } from "../../lib/components/lifecycle/declaration";
import { compareJob, compareTable, compareWriters } from "../../lib/rules/engine/compare";
import { applyWaivers, distinct } from "../../lib/rules/waiver/waivers";
import { jobRecord, tableRecord } from "../../lib/formats/state/write";
import { collect, COLUMNS, pipeline, unknownOutput, V17 } from "../support/pipeline";

const SQL = "INSERT INTO dwd_ticket SELECT * FROM ods_ticket";
const table = (args) => ({ table: args });
const options = (raw) => table({ options: raw });
const job = (args) => ({ job: args });
const source = (args) => ({ source: args });
const columns = (all) => table({ columns: all });
const known = ({ model }) => ({ model, declared: model });

async function declared(changes) {
  const { result } = await collect(() => pipeline(changes));
  return { table: declarations.get(result.table), job: declarations.get(result.job) };
}

const fingerprintOf = async (changes) => (await declared(changes)).job.model.fingerprint;

/** The findings of the second deployment, with the first one's records as they come back from the state. */
async function findingsOf(first, second, from = undefined) {
  const before = await declared(first);
  const restore = from && { for: await fingerprintOf(second), from };
  const after = await declared({ ...second, job: { ...second.job, restore } });
  const [oldTable, oldJob] = JSON.parse(
    JSON.stringify([
      tableRecord(before.table.model, before.table.model),
      jobRecord(before.job.model, before.job.model),
    ]),
  );
  const judgements = [
    ...compareTable(known(after.table), oldTable),
    ...compareJob(known(after.job), oldJob),
    ...compareWriters(after.table.model, [known(after.job)], [oldJob], after.table.stack),
  ];
  return distinct(applyWaivers(judgements, { today: "2026-01-01", expired: "warn" }).findings);
}

const messagesOf = async (rule, ...change) =>
  (await findingsOf(...change)).filter((it) => it.rule === rule).map((it) => it.message);

test("an unchanged pipeline has no finding", async () => expect(await findingsOf({}, {})).toEqual([]));

test.each([
  [undefined, "30 d", "is set to 30 d"],
  ["40 d", "30 d", "is shortened from 40 d to 30 d"],
  ["30 d", "30 d", undefined],
  ["30 d", "40 d", undefined],
  ["30 d", undefined, undefined],
])("change/expire-after, from %s to %s", async (first, second, words) => {
  const clock = jest.spyOn(Date, "now").mockReturnValue(Date.UTC(2026, 0, 31, 12));
  const messages = await messagesOf(
    "change/expire-after",
    ...[first, second].map((expireAfter) => table({ expireAfter })),
  );
  clock.mockRestore();
  expect(messages).toEqual(words ? [expect.stringMatching(`${words}.* kept is 2026-01-01\\.$`)] : []);
});

describe("change/frozen-property", () => {
  test.each([
    [table({ tableType: "COPY_ON_WRITE" }), "table type", "MERGE_ON_READ to COPY_ON_WRITE"],
    [table({ primaryKey: ["ticket_id", "status"] }), "key", "ticket_id to ticket_id, status"],
    [options({ "hoodie.datasource.write.keygenerator.type": "COMPLEX" }), "key generator", "SIMPLE to COMPLEX"],
    [options({ "hoodie.write.complex.keygen.new.encoding": true }), "new key encoding", "false to true"],
    [options({ "write.precombine.field": "status" }), "precombine field", "update_time to status"],
    [options({ "write.payload.class": "Mine" }), "payload", "EventTimeAvroPayload to Mine"],
    [table({ partitionBy: [] }), "partitioning", "created_day to none"],
    [
      options({ "hoodie.datasource.write.hive_style_partitioning": true }),
      "Hive-style partition path",
      "as stored to true",
    ],
    [
      options({ "hoodie.datasource.write.partitionpath.urlencode": true }),
      "URL-encoded partition path",
      "as stored to true",
    ],
    [options({ "hoodie.index.type": "FLINK_STATE" }), "index type", "BUCKET to FLINK_STATE"],
    [options({ "hoodie.bucket.index.num.buckets": 8 }), "bucket count", "4 to 8"],
    [options({ "hoodie.bucket.index.hash.field": "status" }), "hash field", "ticket_id to status"],
    [options({ "changelog.enabled": true }), "changelog mode", "false to true"],
  ])("%j is refused", async (edit, property, values) => {
    expect(await messagesOf("change/frozen-property", {}, edit)).toContainEqual(
      expect.stringMatching(`^The ${property} of s3a:.*${values}\\.`),
    );
  });

  const eight = { index: { type: "bucket", buckets: 8 } };
  const recreated = { reason: "Rescaled" };

  test.each([
    [
      "a default that is spelled out",
      {},
      table({ index: { type: "bucket", buckets: 4, hashFields: ["ticket_id"] } }),
      0,
    ],
    [
      "retention and the codec",
      {},
      table({ retention: 900, options: { "hoodie.parquet.compression.codec": "zstd" } }),
      0,
    ],
    ["another path", {}, table({ ...eight, path: "s3a://acme/v2" }), 0],
    ["the same path, spelled another way", {}, table({ ...eight, path: "s3://acme/warehouse//lake/dwd_ticket/" }), 1],
    ["recreated", {}, table({ ...eight, recreated }), 0],
    ["recreated, used before", table({ recreated }), table({ ...eight, recreated }), 1],
    ["a waiver", {}, table({ ...eight, waivers: [{ rule: "change/frozen-property", reason: "Please" }] }), 1],
  ])("%s", async (_, first, second, count) => {
    expect(await messagesOf("change/frozen-property", first, second)).toHaveLength(count);
  });

  test.each([
    ["was an Output too", () => ({ platform: { warehouseUri: unknownOutput() } })],
    ["was a plain value", () => ({})],
  ])("an unknown warehouse that %s hides nothing", async (_, first) => {
    const second = { platform: { warehouseUri: unknownOutput() }, table: eight };
    expect(await messagesOf("change/frozen-property", first(), second)).toHaveLength(1);
  });
});

describe("change/schema", () => {
  const { status, ...withoutStatus } = COLUMNS;

  test.each([
    [{ ...COLUMNS, note: "STRING" }, []],
    [{ ...COLUMNS, status: { type: "VARCHAR(20)", comment: "New" }, next: { expression: "1" } }, []],
    [{ ...COLUMNS, note: "STRING NOT NULL" }, ['The new column "note" is NOT NULL']],
    [{ note: "STRING", ...COLUMNS }, ['"ticket_id" changes its place']],
    [{ ...withoutStatus, status }, ['"status" changes its place']],
    [withoutStatus, ['"status" is removed']],
    [{ ...COLUMNS, update_time: "TIMESTAMP NOT NULL" }, ["from TIMESTAMP(3) NOT NULL to TIMESTAMP(6) NOT NULL"]],
  ])("%j", async (all, faults) => {
    expect(await messagesOf("change/schema", {}, columns(all))).toEqual(
      faults.map((fault) => expect.stringContaining(fault)),
    );
  });

  const HIVE = { ...V17, catalog: { type: "hive", uri: "thrift://metastore:9083" } };

  test.each([
    ["DECIMAL(10, 2)", "DECIMAL(30, 2)", {}, {}, undefined],
    ["DECIMAL(10, 2)", "DECIMAL(11, 2)", V17, {}, undefined],
    ["DECIMAL(10, 2)", "DECIMAL(30, 2)", V17, { tableType: "COPY_ON_WRITE" }, undefined],
    ["DECIMAL(10, 2)", "DECIMAL(12, 2)", V17, {}, "have 5 bytes and not 6"],
    ["DECIMAL(10, 2)", "DECIMAL(11, 2)", HIVE, {}, "would stop syncing"],
    ["DECIMAL(10, 2)", "DECIMAL(12, 4)", {}, {}, "could no longer be read"],
    ["DECIMAL(10, 2)", "DECIMAL(9, 2)", {}, {}, "could no longer be read"],
    ["DECIMAL(10) NOT NULL", "DECIMAL(20) NOT NULL", {}, { precombineField: "x" }, "keeps its type"],
    ["INT", "BIGINT", {}, {}, "cannot read the old files' INT as BIGINT"],
    ["FLOAT", "DOUBLE", V17, {}, "cannot read the old files' FLOAT as DOUBLE"],
  ])("%s to %s, with %j %j", async (from, to, platform, args, fault) => {
    const [first, second] = [from, to].map((x) => ({ platform, table: { columns: { ...COLUMNS, x }, ...args } }));
    expect(await messagesOf("change/schema", first, second)).toEqual(fault ? [expect.stringContaining(fault)] : []);
  });
});

test.each([
  [{ platform: V17 }, { platform: { tableVersion: 6 } }, []],
  [{ platform: { tableVersion: 6 } }, {}, ["from version 6 to 9"]],
  [{ platform: { tableVersion: 6 } }, table({ versions: { flink: "1.20", hudi: "1.2" } }), ["from version 6 to 9"]],
  [{ platform: { tableVersion: 6 } }, table({ tableVersion: 9 }), []],
  [{}, { platform: { tableVersion: 6 } }, ["cannot write it as version 6"]],
])("the table version of %j becomes that of %j", async (first, second, faults) => {
  expect(await messagesOf("change/hudi-version", first, second)).toEqual(
    faults.map((fault) => expect.stringContaining(fault)),
  );
});

describe("change/hudi-version", () => {
  const NEW = { versions: { flink: "1.20", hudi: "1.2" } };
  const twoPartitions = { partitionBy: ["created_day", "status"] };
  const stateIndexed = { ...twoPartitions, index: { type: "state" } };

  test.each([
    [{ platform: V17 }, {}, ["The platform's versions would move the table"]],
    [{ platform: V17 }, table(V17), []],
    [{ platform: V17 }, table(NEW), []],
    [{}, table(V17), ["would go back to 0.14"]],
    [{ platform: V17, table: twoPartitions }, table({ ...NEW, ...twoPartitions }), ["into different buckets"]],
    [{ platform: V17, table: stateIndexed }, table({ ...NEW, ...stateIndexed }), ["encode differently"]],
    [{ platform: V17 }, table({ ...NEW, maintainedBy: "upkeep" }), ["the CronJob in upkeep"]],
  ])("%j to %j", async (first, second, faults) => {
    expect(await messagesOf("change/hudi-version", first, second)).toEqual(
      faults.map((fault) => expect.stringContaining(fault)),
    );
  });
});

describe("change/table-path", () => {
  test.each([
    [undefined, 1],
    ["last-savepoint", 1],
    ["committed-offsets", 1],
    ["startFrom", 0],
    [{ timestamp: "2026-01-01T00:00:00Z" }, 0],
  ])("a moved table, restoring from %j", async (from, count) => {
    expect(await messagesOf("change/table-path", {}, table({ database: "other" }), from)).toHaveLength(count);
  });
});

describe("change/state-compatibility", () => {
  test("the fingerprint of the README's job is the same in every release", async () => {
    expect(await fingerprintOf({})).toBe("dc7af3c10dd6");
  });

  test.each([
    job({
      sql: "-- note\ninsert  into `dwd_ticket` /*+ OPTIONS('write.tasks' = '8') */\tselect * /* all */ from ods_ticket;",
    }),
    job({
      parallelism: 9,
      taskManager: { memory: "9 GiB" },
      checkpoint: { interval: "5 s" },
      stateTtl: "1 d",
      namespace: "prod",
    }),
    { platform: { namespace: "prod", stateUri: "s3a://prod/s", warehouseUri: "s3a://prod/w" } },
    source({
      bootstrapServers: "prod:9092",
      topic: "prod",
      groupId: "prod",
      partitions: 64,
      rateLimit: 1,
      badRecords: "skip",
    }),
    table({
      comment: "New",
      columns: { ...COLUMNS, status: { type: "string", comment: "New" } },
      index: { type: "bucket", buckets: 64 },
    }),
  ])("%j keeps the fingerprint", async (edit) => expect(await fingerprintOf(edit)).toBe(await fingerprintOf({})));

  test("the options of a table in the SQL are not in the fingerprint, and its connector is", async () => {
    const withTable = (list) => fingerprintOf(job({ sql: `CREATE TABLE t (a INT) WITH (${list}); ${SQL}` }));
    const dev = await withTable("'connector' = 'jdbc', 'url' = 'dev'");

    expect(await withTable("'url' = 'prod', 'connector' = 'jdbc', 'table-name' = 't'")).toBe(dev);
    expect(await withTable("'connector' = 'print'")).not.toBe(dev);
  });

  test.each([
    job({ sql: `${SQL} WHERE status = 'open'` }),
    source({ rateLimit: undefined }),
    source({ watermark: { column: "update_time", delay: "1 s" } }),
  ])("%j changes the fingerprint, and needs no decision", async (edit) => {
    expect(await fingerprintOf(edit)).not.toBe(await fingerprintOf({}));
    expect(await messagesOf("change/state-compatibility", {}, edit)).toEqual([]);
  });

  test.each([
    job({ sql: `SET 'table.optimizer.distinct-agg.split.enabled' = 'true'; ${SQL}` }),
    job({ flinkConfiguration: { "pipeline.operator-chaining": false } }),
    source({ format: "debezium-json" }),
    { platform: V17 },
  ])("%j needs a decision, and prints the line that gives it", async (edit) => {
    const [finding] = (await findingsOf({}, edit)).filter(({ rule }) => rule === "change/state-compatibility");

    expect(finding.fix).toContain(`restore: { for: "${await fingerprintOf(edit)}", from: "last-savepoint" },`);
    expect(await messagesOf("change/state-compatibility", {}, edit, "last-savepoint")).toEqual([]);
  });
});

describe("change/state-loss", () => {
  const stopped = job({ suspended: true });
  const renamed = job({ deploymentName: "other" });
  const latest = source({ startFrom: "latest" });
  const appended = table({ operation: "insert", primaryKey: undefined, precombineField: undefined, index: undefined });
  const noBootstrap = table({ index: { type: "state" }, options: { "index.bootstrap.enabled": false } });

  test.each([
    [{}, renamed, undefined, ["which is running", "has none of the state"]],
    [{}, job({ namespace: "other" }), "committed-offsets", ["which is running"]],
    [stopped, renamed, "last-savepoint", ["has none of the state"]],
    [stopped, renamed, { savepoint: "s3a://acme/savepoint-1" }, []],
    [latest, latest, "startFrom", ["is the latest offset"]],
    [latest, latest, "committed-offsets", []],
    [appended, appended, "startFrom", ['"dwd_ticket", which would get their rows twice']],
    [appended, appended, { timestamp: "2026-01-01T00:00:00Z" }, ["would get their rows twice"]],
    [appended, appended, "committed-offsets", []],
    [appended, { ...appended, ...source({ topic: "other" }) }, "startFrom", []],
    [appended, table({ ...appended.table, path: "s3a://acme/other" }), "startFrom", []],
    [noBootstrap, noBootstrap, "startFrom", ["drops the state index"]],
    [{}, source({ topic: "other" }), undefined, ['no longer reads "ods_ticket"']],
    [{}, source({ topic: "other" }), "startFrom", []],
    [{}, source({ topic: ["ods_ticket", "other"] }), undefined, []],
    [{}, job({ mode: "batch" }), undefined, ["changes its mode"]],
  ])("%j to %j, restoring from %j", async (first, second, from, faults) => {
    expect(await messagesOf("change/state-loss", first, second, from)).toEqual(
      faults.map((fault) => expect.stringContaining(fault)),
    );
  });

  test("an edit of startFrom that a restored job would ignore only warns", async () => {
    expect(await findingsOf({}, latest)).toMatchObject([{ rule: "change/state-loss", level: "warn" }]);
  });
});

describe.each([
  ["maintenance/writer-schedules", { table: { retired: true }, job: { suspended: true } }, "is still running"],
  ["hudi/single-writer", job({ mode: "batch", deploymentName: "load" }), "is writing the same table"],
])("%s, against the table's last writer,", (rule, second, fault) => {
  test("is broken while that is running", async () => {
    expect(await messagesOf(rule, {}, second)).toEqual([expect.stringContaining(fault)]);
  });

  test("holds once it has been suspended", async () => {
    expect(await messagesOf(rule, job({ suspended: true }), second)).toEqual([]);
  });
});

describe("a TTL", () => {
  const SUM =
    "INSERT INTO dwd_ticket SELECT ticket_id, MAX(status), MAX(update_time), MAX(created_day) FROM ods_ticket GROUP BY ticket_id";
  const summed = (stateTtl, more = {}) => job({ sql: SUM, stateTtl, ...more });
  const perTable = (ttl) => summed("30 d", { tableStateTtl: { ods_ticket: ttl } });
  const indexed = (ttl) => table({ index: { type: "state", ttl } });
  const [SWITCHED, SHORTENED] = ["change/ttl-switched", "change/ttl-shortened"];

  test.each([
    [summed("forever"), summed("30 d"), undefined, [SWITCHED]],
    [summed("30 d"), summed("forever"), "last-savepoint", [SWITCHED]],
    [summed("30 d"), summed("30 d", { flinkConfiguration: { "table.exec.state.ttl": "0" } }), undefined, [SWITCHED]],
    [summed("30 d"), summed("30 d", { sql: `SET 'table.exec.state.ttl' = '1 h'; ${SUM}` }), undefined, [SHORTENED]],
    [summed("30 d"), perTable("forever"), "last-savepoint", [SWITCHED]],
    [perTable("2 d"), perTable("1 d"), "last-savepoint", [SHORTENED]],
    [indexed(undefined), indexed("90 d"), undefined, [SWITCHED]],
    [indexed("90 d"), indexed("30 d"), undefined, [SHORTENED]],
    [summed("forever"), summed("30 d"), "startFrom", []],
    [summed("1 h"), summed("30 d"), undefined, []],
    [summed(undefined), summed("forever"), undefined, []],
    [perTable("2 d"), job({ ...perTable("2 d").job, stateTtl: "forever" }), undefined, []],
    [{}, job({ stateTtl: "1 h" }), undefined, []],
  ])("case %#", async (first, second, from, rules) => {
    expect((await findingsOf(first, second, from)).map(({ rule }) => rule)).toEqual(rules);
  });

  test("that is shortened says what is dropped", async () => {
    expect(await messagesOf(SHORTENED, summed("30 d"), summed("1 h"))).toEqual([
      expect.stringMatching(/the aggregate over "ods_ticket" falls from 30 d to 1 h, .* is dropped/),
    ]);
  });

  test("that is turned on prints the line that resets the job", async () => {
    const [{ fix }] = await findingsOf(summed("forever"), summed("1 h"));
    expect(fix).toContain(`restore: { for: "${await fingerprintOf(summed("1 h"))}", from: "startFrom" },`);
  });
});

describe("change/flink-major", () => {
  const two = { platform: { versions: { flink: "2.1", hudi: "1.2" } } };
  test.each([
    [{}, two, undefined, ["change/flink-major"]],
    [{}, two, "last-savepoint", ["change/flink-major"]],
    [two, {}, undefined, ["change/flink-major"]],
    [{}, two, "committed-offsets", []],
    [two, two, undefined, []],
  ])("%j to %j, restoring from %j", async (first, second, from, rules) => {
    expect((await findingsOf(first, second, from)).map(({ rule }) => rule)).toEqual(rules);
  });
});

describe("change/max-parallelism", () => {
  test.each([
    [{}, job({ parallelism: 200 }), undefined, []],
    [
      {},
      job({ parallelism: 721 }),
      undefined,
      ["max parallelism of 720. Flink cannot restore it at a parallelism of 721"],
    ],
    [{}, options({ "write.tasks": 800 }), undefined, ["at a parallelism of 800"]],
    [{}, job({ parallelism: 721 }), "committed-offsets", []],
    [job({ parallelism: 400 }), job({ parallelism: 1600 }), undefined, []],
    [job({ maxParallelism: 8 }), job({ parallelism: 9 }), "last-savepoint", ["max parallelism of 8"]],
    [{}, job({ maxParallelism: 720 }), "last-savepoint", []],
    [{}, job({ maxParallelism: 1024 }), "last-savepoint", ["with a maxParallelism of 1024"]],
    [{}, job({ flinkConfiguration: { "pipeline.max-parallelism": 64 } }), "last-savepoint", ["maxParallelism of 64"]],
    [job({ suspended: true }), job({ deploymentName: "b", parallelism: 721 }), { savepoint: "s3a://a/b" }, ["of 720"]],
  ])("%j to %j, restoring from %j", async (first, second, from, faults) => {
    expect(await messagesOf("change/max-parallelism", first, second, from)).toEqual(
      faults.map((fault) => expect.stringContaining(fault)),
    );
  });
});

test.each([
  [["other:9092"], undefined, 1],
  [["other:9092"], "startFrom", 0],
  [["b:9092", "a:9092"], undefined, 0],
  [[unknownOutput()], undefined, 0],
])("change/kafka-brokers says what the job will check (%#)", async (bootstrapServers, from, count) => {
  const first = source({ bootstrapServers: ["a:9092", "b:9092"] });
  expect(await messagesOf("change/kafka-brokers", first, source({ bootstrapServers }), from)).toEqual(
    Array(count).fill(expect.stringMatching(/ids of the Kafka cluster.*stops before it writes.*acceptGaps/)),
  );
});
