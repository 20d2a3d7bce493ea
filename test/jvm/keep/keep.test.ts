/** The CronJob drops, merges and purges beside a job that runs. */
import { range } from "../gaps/support/run";
import { Session } from "../support/session";
import { COMMITTING, daysAgo, Kept } from "./support/kept";

let session: Session;
beforeAll(() => {
  session = new Session();
});
afterAll(() => session.close());

const columns = { id: "INT NOT NULL", v: "INT NOT NULL", created_day: "STRING NOT NULL", note: "STRING" };
const partitioned = { columns, partitionBy: ["created_day"] };
const appended = { operation: "insert", primaryKey: [], precombineField: undefined, index: undefined };
const intoAll = (tables) =>
  Object.keys(tables)
    .map((name) => `INSERT INTO ${name} SELECT * FROM t_in`)
    .join(";");
const ids = async (lake, table) => (await lake.rows(table)).map(({ id }) => id);

test("expireAfter drops old partitions, leaves late rows out, and takes them again once it is lengthened", async () => {
  const tables = {
    bucket: partitioned,
    state: { ...partitioned, index: { type: "state" } },
    append: { ...partitioned, ...appended },
  };
  const lake = new Kept(session, { sources: { t_in: { columns } }, tables, sql: intoAll });
  const days = [daysAgo(41), daysAgo(40), daysAgo(2), "unknown", "31-01-2001"];
  const row = (id, v = 1) => ({ id, v, created_day: days[id], note: null });
  const each = async (expected) => {
    for (const table of Object.keys(tables)) expect([table, await ids(lake, table)]).toEqual([table, expected]);
  };
  await lake.begin();
  await lake.commit({ t_in: range(0, 4).map((id) => row(id)) });
  await lake.suspend();

  lake.editTables({ expireAfter: "40 d" });
  await lake.begin();
  await lake.killedAt(COMMITTING);
  await lake.commit({ t_in: [row(0, 2)] });
  await each([0, 1, 2, 3, 4]);
  expect(Object.values(await lake.upkeep()).map(({ expired }) => expired)).toEqual([1, 1, 1]);
  await lake.commit({ t_in: [row(0, 3)] });
  await each([1, 2, 3, 4]);
  await lake.upkeep();
  for (const table of Object.keys(tables))
    expect(lake.folders(table).sort()).toEqual(
      days
        .slice(1)
        .map((day) => `created_day=${day}`)
        .sort(),
    );
  await lake.suspend();

  lake.editTables({ expireAfter: undefined });
  await lake.begin();
  await lake.commit({ t_in: [row(0, 4)] });
  await each([0, 1, 2, 3, 4]);
  await lake.suspend();
});

test("an append table's small files are merged, with the same rows, also by a run that follows a killed one", async () => {
  const typed = { ...columns, amount: "DECIMAL(12, 2)", tags: "ARRAY<STRING>", at: "TIMESTAMP(3)" };
  const table = { ...partitioned, ...appended, columns: typed, retention: 1, tableType: "COPY_ON_WRITE" };
  const lake = new Kept(session, { sources: { t_in: { columns: typed } }, tables: { t: table } });
  const tags = [[], ["a", null], null];
  const row = (id) => ({
    id,
    v: 1,
    created_day: "2024-01-31",
    amount: id / 4,
    tags: tags[id % 3],
    at: "2024-01-31 10:00:00.123",
  });
  await lake.begin();
  for (const id of range(1, 6)) await lake.commit({ t_in: [row(id)] });
  const before = await lake.rows("t");
  expect(lake.parquetFiles("t")).toHaveLength(6);

  await lake.killedAt(COMMITTING);
  expect(await lake.rows("t")).toEqual(before);
  await lake.commit({ t_in: [row(7)] });
  // The six of the killed run's plan, and then their file and the seventh.
  expect((await lake.upkeep()).t.clustered).toBe(8);
  for (const id of [8, 9]) await lake.commit({ t_in: [row(id)] });
  await lake.suspend();
  await lake.upkeep();

  const after = await lake.rows("t");
  expect(after.slice(0, 6)).toEqual(before);
  expect(after.map(({ id }) => id)).toEqual(range(1, 9));
  expect(lake.parquetFiles("t").length).toBeLessThanOrEqual(4);
});

test("purgeWithin leaves no byte of a deleted or replaced row, in a cold partition of a table that gets no more rows", async () => {
  const purged = { ...partitioned, purgeWithin: "1 d" };
  const lake = new Kept(session, {
    sources: { t_in: { columns, format: "debezium-json", primaryKey: ["id"] } },
    tables: { plain: purged, changes: { ...purged, changelog: true, index: { type: "state" } } },
    sql: intoAll,
  });
  const row = (id, v, note) => ({ id, v, created_day: `2024-01-0${id}`, note });
  const [deleted, replaced, kept] = [row(1, 1, "gone-deleted"), row(2, 1, "gone-replaced"), row(3, 1, "stays")];
  const now = { "flink-hudi.purge-history": "0" };
  // A plan at every other commit, in place of one every two hours.
  lake.editTables({ options: { "compaction.delta_commits": 2 } });
  lake.heedsRules = false;
  await lake.begin();
  await lake.commit({ t_in: [deleted, replaced, kept].map((after) => ({ op: "c", after })) });
  await lake.commit({});
  await lake.commit({});
  await lake.upkeep();
  await lake.commit({
    t_in: [
      { op: "d", before: deleted },
      { op: "u", before: replaced, after: row(2, 2, "new") },
    ],
  });
  await lake.commit({});
  await lake.commit({});
  await lake.upkeep();
  for (const table of ["plain", "changes"]) expect(lake.holding(table, "gone-")).not.toEqual([]);

  await lake.upkeep(now);
  for (const table of ["plain", "changes"]) {
    expect(lake.holding(table, "gone-")).toEqual([]);
    expect(lake.holding(table, "stays")).toHaveLength(1);
    expect((await lake.rows(table)).map(({ note }) => note)).toEqual(["new", "stays"]);
  }
  await lake.suspend();
});
