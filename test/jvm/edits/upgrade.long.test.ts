/** A job's state on the next Flink release. Two releases describe a plan differently, so operators go by their names. */
import { FLINK_VERSIONS, pairOf, versionPair } from "../../../tools/engines";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { COLUMNS, records } from "../gaps/support/run";
import { Edited, JOB, order, ORDERS } from "./support/edited";

const sessions = FLINK_VERSIONS.map((flink) => new Session({ versions: pairOf(flink), sets: [] }));
afterAll(() => sessions.forEach((session) => session.close()));

const [OLDEST, LAST_OF_1, FIRST_OF_2] = sessions;
const TIMED = {
  columns: { ...ORDERS, ts: "TIMESTAMP(3)" },
  watermark: { column: "ts", delay: "1 s" },
};
const at = (second, ...fields) => ({ ...order(...fields), ts: `2026-01-01 00:00:${String(second).padStart(2, "0")}` });

const QUERIES = {
  "a sum": ["SELECT customer, SUM(amount) FROM orders WHERE amount IN (1, 2, 4) GROUP BY customer", [[1, 7]]],
  "a distinct count": ["SELECT customer, CAST(COUNT(DISTINCT v) AS INT) FROM orders GROUP BY customer", [[1, 1]]],
  "a join": [
    "SELECT b.id, a.amount FROM orders a JOIN orders b ON a.id + 2 = b.id",
    [
      [3, 1],
      [4, 2],
    ],
  ],
  "a Top-N": [
    `SELECT CAST(n AS INT), amount FROM (
      SELECT *, ROW_NUMBER() OVER (PARTITION BY customer ORDER BY amount) AS n FROM orders) WHERE n <= 3`,
    [
      [1, 1],
      [2, 2],
      [3, 4],
    ],
  ],
  "the first row by event time": [
    `SELECT customer, amount FROM (
      SELECT *, ROW_NUMBER() OVER (PARTITION BY customer ORDER BY ts) AS n FROM orders) WHERE n = 1`,
    [[1, 1]],
  ],
  "a window": [
    `SELECT customer, SUM(amount) FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '20' SECOND))
      GROUP BY customer, window_start, window_end`,
    [[1, 7]],
  ],
  "a running sum": [
    "SELECT id, SUM(amount) OVER (PARTITION BY customer ORDER BY ts) FROM orders",
    [
      [1, 1],
      [2, 3],
      [3, 7],
    ],
  ],
};

async function deciding(run, from) {
  const restore = { for: (await run.model()).fingerprint, from };
  return (await run.change({ job: { ...run.spec.job, restore } })).refusals;
}

async function saved(session, query) {
  const run = new Edited(session, {
    sources: { orders: TIMED },
    tables: {},
    others: () => ({
      sinks: [run.sinkTopic({ columns: { id: "INT NOT NULL", total: "INT" }, primaryKey: ["id"], upsert: true })],
    }),
    sql: `INSERT INTO copy ${query}`,
    job: { ...JOB, checkpoint: { interval: "1 s" } },
  });
  await kafka.createTopic(run.topic("copy"));
  await run.with({ orders: [at(1, 1, 1, 1), at(5, 2, 1, 2)] });
  return run;
}

test.each(Object.keys(QUERIES))("within Flink 1, %s goes on", async (name) => {
  const [query, rows] = QUERIES[name];
  const run = await saved(OLDEST, query);
  run.session = LAST_OF_1;
  expect((await run.change({})).refusals).toEqual([expect.stringContaining("Flink's release")]);
  expect(await deciding(run, "last-savepoint")).toEqual([]);
  await run.deploy();
  await run.take({ orders: [at(10, 3, 1, 4), at(40, 4, 1, 8)] });
  const latest = async () => [...new Map((await run.copied()).map(({ id, total }) => [id, total]))];
  await run.until("the rows", async () => (await latest()).length >= rows.length);
  await run.suspend();
  expect(await latest()).toEqual(rows);
});

test("the preview and the runner refuse state of Flink 1 on Flink 2, and the job can go back", async () => {
  const run = await saved(LAST_OF_1, QUERIES["a running sum"][0]);
  run.session = FIRST_OF_2;
  expect(await deciding(run, "last-savepoint")).toEqual([expect.stringContaining("another major release")]);
  expect(await run.refusal()).toContain("which Flink 1 has saved");

  run.session = LAST_OF_1;
  run.edit({ restore: undefined });
  await run.with({ orders: [at(10, 3, 1, 4), at(40, 4, 1, 8)] });
  expect((await run.copied()).map(({ total }) => total)).toEqual([1, 3, 7]);
});

test("a job with no stateful query moves to Flink 2 from its committed offsets, and repeats no row", async () => {
  // Only the Hudi of the pair under test is at hand.
  const hasHudi = versionPair().hudi === FIRST_OF_2.versions.hudi;
  const appended = {
    columns: COLUMNS,
    operation: "insert",
    primaryKey: undefined,
    precombineField: undefined,
    index: undefined,
    tableType: "COPY_ON_WRITE",
  };
  const run = new Edited(LAST_OF_1, {
    sources: { t_in: { columns: COLUMNS } },
    tables: hasHudi ? { t: { columns: COLUMNS }, log: appended } : {},
    others: () => ({ sinks: [run.sinkTopic({ columns: COLUMNS })] }),
    sql: (tables) => ["copy", ...Object.keys(tables)].map((name) => `INSERT INTO ${name} SELECT * FROM t_in;`).join(""),
    job: { checkpoint: { interval: "1 s" } },
  });
  await kafka.createTopic(run.topic("copy"));
  await run.with({ t_in: records([1, 2]) });
  run.session = FIRST_OF_2;
  expect(await deciding(run, "committed-offsets")).toEqual([]);
  run.savepoint = undefined;
  await run.with({ t_in: records([3]) });

  expect(await run.ids()).toEqual([1, 2, 3]);
  for (const table of Object.keys(run.spec.tables)) expect(await run.values(table, "id")).toEqual([[1], [2], [3]]);
});
