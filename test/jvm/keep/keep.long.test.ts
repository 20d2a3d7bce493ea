/** Dropping, merging and purging: at size, with readers, and with a writer that is stopped or killed. */
import * as lib from "../../../lib";
import { range, Run } from "../gaps/support/run";
import { instants } from "../runtime/support/tables";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { COMMITTING, daysAgo, Kept } from "./support/kept";

let [session, second]: Session[] = [];
beforeAll(() => {
  [session, second] = [new Session({ sets: ["hive"] }), new Session({ sets: ["hive"] })];
});
afterAll(() => [session, second].forEach((each) => each.close()));

const columns = { id: "INT NOT NULL", v: "INT NOT NULL", created_day: "STRING NOT NULL", note: "STRING" };
const partitioned = { columns, partitionBy: ["created_day"] };
const appended = { ...partitioned, operation: "insert", primaryKey: [], precombineField: undefined, index: undefined };
const row = (id, note = null, v = 1, created_day = "2024-01-31") => ({ id, v, created_day, note });

async function readerOf(lake: Kept, tableType: string, options = {}) {
  const reader = new Run(second, {
    sources: {},
    tables: {},
    others: () => ({
      sources: [
        new lib.HudiSourceTable("appended", {
          ...{ path: "s3a://acme/read", versions: second.versions, tableType, ...partitioned, options },
          ...{ mode: "streaming", startFrom: "earliest", checkInterval: "1 s" },
        }),
      ],
      sinks: [reader.sinkTopic({ columns, delivery: "at-least-once" })],
    }),
    sql: "INSERT INTO copy SELECT * FROM appended",
    places: { "s3a://acme/read": `file://${lake.path("t")}` },
  });
  await kafka.createTopic(reader.topic("copy"));
  const reaches = (last) => reader.until(`the row ${last}`, async () => (await reader.ids()).includes(last));
  return { reader, reaches };
}

test.each(["COPY_ON_WRITE", "MERGE_ON_READ"])(
  "a reader of a clustered %s table gets each row once, live and after the small files are gone",
  async (tableType) => {
    const options = { "clean.retain_commits": 2, "archive.min_commits": 4, "archive.max_commits": 5 };
    const lake = new Kept(session, {
      sources: { t_in: { columns } },
      tables: { t: { ...appended, tableType, options } },
    });
    const limit = session.versions.hudi === "0.14" ? {} : { "read.commits.limit": 2 };
    const { reader, reaches } = await readerOf(lake, tableType, limit);
    let last = 0;
    const round = async () => {
      for (const id of range(last + 1, (last += 4))) await lake.commit({ t_in: [row(id)] });
      expect((await lake.upkeep()).t.clustered).toBeGreaterThanOrEqual(4);
    };
    await lake.begin();
    await round();
    await reader.begin();
    await reaches(last);
    await round();
    await reaches(last);
    await reader.suspend();
    for (let rounds = 0; rounds < 3; rounds++) await round();
    await reader.begin();
    await reaches(last);
    await lake.commit({ t_in: [row(++last)] });
    await reaches(last);
    await reader.suspend();
    await lake.suspend();
    expect(await reader.ids()).toEqual(range(1, last));
    expect((await lake.rows("t")).map(({ id }) => id)).toEqual(range(1, last));
  },
);

test("a read up to a commit whose files are merged and gone is refused", async () => {
  const table = { ...appended, tableType: "COPY_ON_WRITE", retention: 1 };
  const lake = new Kept(session, { sources: { t_in: { columns } }, tables: { t: table } });
  await lake.begin();
  for (const id of [1, 2]) await lake.commit({ t_in: [row(id)] });
  const endAt = { timestamp: Date.now() };
  const read = () => lake.rows("t", { reader: { mode: "incremental", startFrom: "earliest", endAt } });
  for (const id of [3, 4]) await lake.commit({ t_in: [row(id)] });
  const before = await read();
  // On Hudi 0.14 a commit has the time at which the one before it ended.
  expect(before.map(({ id }) => id).join()).toMatch(/^1,2(,3)?$/);
  await lake.upkeep();
  expect(await read()).toEqual(before);
  for (const id of [5, 6]) await lake.commit({ t_in: [row(id)] });
  await lake.upkeep();
  await lake.suspend();
  await expect(read()).rejects.toThrow("since a clustering has merged the files of that time");
});

test("a day's commits end in a twentieth of the files, across a new column and a crash of the writer", async () => {
  const table = { ...appended, tableType: "COPY_ON_WRITE" };
  const lake = new Kept(session, { sources: { t_in: { columns } }, tables: { t: table } });
  const [day, hour] = [1440, 60];
  await lake.begin();
  for (const id of range(1, day)) {
    await lake.commit({ t_in: [row(id)] });
    // Four runs stand for the day's 24.
    if (id % (6 * hour) === 0) await lake.upkeep();
    if (id === 2 * hour) {
      await lake.suspend();
      const wider = { ...columns, extra: "STRING" };
      lake.spec = { sources: { t_in: { columns: wider } }, tables: { t: { ...table, columns: wider } } };
      await lake.begin();
    } else if (id === 7 * hour) {
      await lake.killedAt(COMMITTING);
      await lake.crash();
      lake.savepoint = lake.lastCheckpoint();
      await lake.begin();
    }
  }
  // The files that the last run has replaced go with the retention.
  for (const id of range(day + 1, day + 11)) await lake.commit({ t_in: [row(id)] });
  await lake.upkeep();
  await lake.suspend();
  expect(lake.parquetFiles("t").length).toBeLessThanOrEqual(day / 20);
  expect((await lake.rows("t")).map(({ id }) => id)).toEqual(range(1, day + 11));
  expect(instants({ path: lake.path("t") }, "commit").length).toBeLessThan(hour);
}, 3_600_000);

test("purgeWithin holds while the writer is suspended, and the writer goes on afterwards", async () => {
  const table = { ...partitioned, purgeWithin: "1 d" };
  const changes = { ...table, tableType: "COPY_ON_WRITE", changelog: true };
  const lake = new Kept(session, {
    sources: { t_in: { columns, format: "debezium-json", primaryKey: ["id"] } },
    tables: { t: table, changes },
    sql: "INSERT INTO t SELECT * FROM t_in; INSERT INTO changes SELECT * FROM t_in",
  });
  lake.heedsRules = false;
  const later = {
    "flink-hudi.purge-history": "0",
    "flink-hudi.purge-unplanned": "0",
    "hoodie.client.heartbeat.interval_in_ms": "1000",
  };
  await lake.begin();
  await lake.commit({ t_in: [row(1, "gone"), row(2, "stays")].map((after) => ({ op: "c", after })) });
  await lake.commit({ t_in: [{ op: "d", before: row(1, "gone") }] });
  await lake.suspend();
  const overdue = await lake.maintain({ "flink-hudi.purge-within": "1", "flink-hudi.purge-history": "0" });
  expect(overdue.tables.t.error).toContain("purgeWithin is not kept");

  expect(lake.holding("t", "gone")).not.toEqual([]);
  await lake.killedAt(/delete .*\.log\..*/, later);
  await lake.upkeep(later);
  await lake.begin();
  await lake.commit({ t_in: [{ op: "c", after: row(3, "later") }] });
  await lake.suspend();
  for (const name of ["t", "changes"]) {
    expect(lake.holding(name, "gone")).toEqual([]);
    expect((await lake.rows(name)).map(({ note }) => note)).toEqual(["stays", "later"]);
  }
});

test("partitions of every form expire, and a row that moves into an expired one is deleted", async () => {
  const typed = { id: "INT NOT NULL", v: "INT NOT NULL", on_date: "DATE", region: "STRING" };
  const moving = { index: { type: "state", global: true } };
  const sql = (name, more = "") => `INSERT INTO ${name} SELECT id, v, ${more} FROM t_in`;
  const key = { id: typed.id, v: typed.v };
  const tables = {
    dated: { ...moving, columns: { ...key, on_date: "DATE" }, partitionBy: ["on_date"] },
    nested: { ...moving, columns: { ...key, region: "STRING", dt: "STRING" }, partitionBy: ["region", "dt"] },
    parts: { ...moving, columns: { ...key, p_year: "INT", p_month: "INT" }, partitionBy: ["p_year", "p_month"] },
    whole: { ...moving, columns: { ...key, dt: "STRING" }, partitionBy: ["dt"], tableType: "COPY_ON_WRITE" },
    listed: { ...moving, columns: { ...key, dt: "STRING" }, partitionBy: ["dt"], metadataTable: true },
  };
  const lake = new Kept(session, {
    sources: { t_in: { columns: typed } },
    tables,
    sql: [
      sql("dated", "on_date"),
      sql("nested", "region, REPLACE(CAST(on_date AS STRING), '-', '/')"),
      sql("parts", "CAST(YEAR(on_date) AS INT), CAST(MONTH(on_date) AS INT)"),
      ...["whole", "listed"].map((name) => sql(name, "CAST(on_date AS STRING)")),
    ].join(";"),
  });
  lake.heedsRules = false;
  const dated = (id, v, days) => ({ id, v, on_date: daysAgo(days), region: "eu" });
  const each = async (expected) => {
    for (const name of Object.keys(tables))
      expect([name, (await lake.rows(name)).map(({ id }) => id)]).toEqual([name, expected]);
  };
  await lake.begin();
  await lake.commit({ t_in: [dated(1, 1, 100), dated(2, 1, 1), dated(3, 1, 1)] });
  await lake.suspend();
  lake.editTables({ expireAfter: "30 d" });
  await lake.begin();
  await lake.upkeep();
  await lake.commit({ t_in: [dated(1, 2, 100), dated(2, 2, 100)] });
  await lake.upkeep();
  await each([3]);
  for (const name of Object.keys(tables))
    expect(lake.holding(name, daysAgo(100)).filter((file) => !file.startsWith(".hoodie"))).toEqual([]);
  await lake.suspend();
  lake.editTables({ expireAfter: undefined });
  await lake.begin();
  await lake.commit({ t_in: [dated(1, 3, 100), dated(2, 3, 100)] });
  await lake.suspend();
  await each([1, 2, 3]);
});
