/** A job's state on the next Flink release. Two releases describe a plan differently, so operators go by their names. */
import { FLINK_VERSIONS, pairOf, versionPair } from "../../../tools/engines";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { CUSTOMERS, Edited, JOB, KEYED, LATEST, order, ORDERS } from "./support/edited";

const sessions = FLINK_VERSIONS.map((flink) => new Session({ versions: pairOf(flink), sets: [] }));
afterAll(() => sessions.forEach((session) => session.close()));

const STEPS = sessions
  .slice(1)
  .map((next, at) => [sessions[at].versions.flink, next.versions.flink, sessions[at], next]);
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

async function tryRestoring(run) {
  expect((await run.change({})).refusals).toEqual([expect.stringContaining("Flink's release")]);
  await run.safely({
    job: { ...run.spec.job, restore: { for: (await run.model()).fingerprint, from: "last-savepoint" } },
  });
}

describe.each(STEPS)("from Flink %s to %s", (_, __, first, next) => {
  test.each(Object.keys(QUERIES))("%s goes on", async (name) => {
    const [query, rows] = QUERIES[name];
    const run = new Edited(first, {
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
    run.session = next;
    await tryRestoring(run);
    await run.deploy();
    await run.take({ orders: [at(10, 3, 1, 4), at(40, 4, 1, 8)] });
    const latest = async () => [...new Map((await run.copied()).map(({ id, total }) => [id, total]))];
    await run.until("the rows", async () => (await latest()).length >= rows.length);
    await run.suspend();
    expect(await latest()).toEqual(rows);
  });

  // Only the Hudi of the pair under test is at hand.
  if ([first, next].some(({ versions }) => versions.hudi !== versionPair().hudi)) return;

  test.each(["bucket", "state"])(
    "a writer with the %s index goes on, with a write that is not committed",
    async (type) => {
      const run = new Edited(first, {
        sources: { orders: { columns: ORDERS }, customers: { columns: CUSTOMERS } },
        tables: {
          t: { columns: { ...KEYED, name: "STRING" }, index: { type, ...(type === "bucket" && { buckets: 1 }) } },
        },
        sql: `INSERT INTO t SELECT o.id, c.v, c.name FROM orders o JOIN (${LATEST}) c ON o.customer = c.id`,
        job: JOB,
      });
      await run.deploy();
      await run.take({ customers: [{ id: 1, name: "a", v: 1 }], orders: [order(1, 1, 1)] });
      await run.committed();
      await run.send("orders", [order(2, 1, 1)]);
      await run.read(3);
      run.savepoint = await run.saveWithoutCommit();
      await run.crash();
      run.session = next;
      await tryRestoring(run);
      await run.with({ orders: [order(3, 1, 1)] });
      expect(await run.values("t", "id", "name")).toEqual([
        [1, "a"],
        [2, "a"],
        [3, "a"],
      ]);
      await run.with({ customers: [{ id: 1, name: "b", v: 2 }] });
      expect(await run.values("t", "id", "name")).toEqual([
        [1, "b"],
        [2, "b"],
        [3, "b"],
      ]);
    },
  );
});
