/** The runner on the Flink releases that are not under test, from Kafka to Kafka, since they may have no Hudi. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ConnectorTable } from "../../../lib";
import { VERSION_PAIRS } from "../../../lib/model/versions/releases";
import { versionPair } from "../../../tools/engines";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { CUSTOMERS, Edited, JOB, LATEST, order, ORDERS } from "./support/edited";

const OTHERS = VERSION_PAIRS.filter(({ flink }) => flink !== versionPair().flink);

describe.each(OTHERS)("on Flink $flink", (versions) => {
  let session;
  beforeAll(() => void (session = new Session({ versions, sets: [] })));
  afterAll(() => session.close());

  test("a job goes on from an incremental checkpoint with a new column", async () => {
    const spec = (more, counted) => ({
      sources: {
        orders: { columns: { ...ORDERS, ...more } },
        customers: { format: "debezium-json", columns: CUSTOMERS },
      },
      tables: {},
      others: () => ({
        sinks: [
          run.sinkTopic({ columns: { id: "INT NOT NULL", name: "STRING", ...more }, primaryKey: ["id"], upsert: true }),
          ...(counted ? [new ConnectorTable("counted", { connector: "blackhole", columns: { n: "BIGINT" } })] : []),
        ],
      }),
      sql: `${counted ? "INSERT INTO counted SELECT COUNT(*) FROM orders;" : ""}
      INSERT INTO copy SELECT o.id, c.name${more.note ? ", o.note" : ""} FROM orders o JOIN (${LATEST}) c ON o.customer = c.id`,
      job: { ...JOB, checkpoint: { interval: "1 s" } },
    });
    const run = new Edited(session, spec({}, true));
    const customer = (name, v) => ({ op: "c", after: { id: 1, name, v } });
    await kafka.createTopic(run.topic("copy"));
    await run.deploy();
    await run.take({ customers: [customer("a", 5)], orders: [order(1, 1, 10)] });
    await run.crash();
    const folder = join(run.state("checkpoints"), readdirSync(run.state("checkpoints"))[0]);
    const numbers = readdirSync(folder).flatMap((name) => (name.startsWith("chk-") ? Number(name.slice(4)) : []));
    run.savepoint = `file://${folder}/chk-${Math.max(...numbers)}`;

    expect(await run.safely(spec({ note: "STRING" }, false))).toMatchObject({
      "aggregate:orders": "dropped",
      "join:customers+orders": "kept",
    });
    await run.with({ orders: [order(2, 1, 20, { note: "x" })], customers: [customer("older", 1), customer("b", 6)] });
    expect(Object.values(Object.fromEntries((await run.copied()).map((row) => [row.id, row])))).toEqual([
      { id: 1, name: "b", note: null },
      { id: 2, name: "b", note: "x" },
    ]);

    await run.change({ sql: run.spec.sql.replace("JOIN", "LEFT JOIN") });
    expect(await run.refusal()).toContain("join:customers+orders: it is now another kind");
  });

  async function summing(orders, sql, sink = { primaryKey: ["id"], upsert: true }) {
    const run = new Edited(session, {
      sources: { orders },
      tables: {},
      others: () => ({
        sinks: [
          run.sinkTopic({ columns: { id: "INT NOT NULL", total: "INT" }, ...sink }),
          ...(run.spec.sql.includes("nowhere")
            ? [new ConnectorTable("nowhere", { connector: "blackhole", columns: ORDERS })]
            : []),
        ],
      }),
      sql,
      job: { ...JOB, checkpoint: { interval: "1 s" } },
    });
    await kafka.createTopic(run.topic("copy"));
    return run;
  }
  const lastTotal = async (run) => (await run.copied()).findLast(Boolean).total;
  const UPSERTS = { columns: ORDERS, upsert: true, primaryKey: ["id"] };
  const upsert = (id, amount) => ({
    key: JSON.stringify({ id }),
    value: amount && JSON.stringify(order(id, 1, amount)),
  });

  test("a sum of each key's lowest row takes back the row before", async () => {
    const run = await summing(
      { columns: ORDERS },
      `INSERT INTO copy SELECT customer, SUM(amount) FROM (
      SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY amount) AS n FROM orders) WHERE n = 1 GROUP BY customer`,
    );
    await run.with({ orders: [order(1, 1, 30), order(1, 1, 20), order(2, 1, 5)] });
    expect(await lastTotal(run)).toBe(25);
  });

  test("a batch job joins", async () => {
    const sql = "INSERT INTO copy SELECT a.id, b.amount FROM orders a JOIN orders b ON a.id = b.customer";
    const run = await summing({ columns: ORDERS }, sql, { delivery: "at-least-once" });
    run.spec = {
      ...run.spec,
      job: { mode: "batch", flinkConfiguration: { "table.optimizer.join.broadcast-threshold": 1 } },
    };
    await run.send("orders", [order(1, 2, 10), order(2, 9, 20)]);
    await run.run();
    expect(await run.copied()).toEqual([{ id: 2, total: 10 }]);
  });

  test("a tombstone deletes the whole row, in an exactly-once sink across a restart", async () => {
    const sink = { format: "debezium-json", primaryKey: ["id"] };
    const run = await summing(UPSERTS, "INSERT INTO copy SELECT id, amount FROM orders", sink);
    await run.with({ orders: [upsert(1, 7)] });
    await run.with({ orders: [upsert(1, null)] });
    expect((await run.copied()).map(({ before }) => before)).toEqual([null, { id: 1, total: 7 }]);
  });

  test("a row that a filter has held back is not taken back once the filter has the source to itself", async () => {
    const sum =
      "INSERT INTO copy SELECT customer, SUM(amount) FROM orders WHERE amount > 5 AND v = 1 GROUP BY customer";
    const run = await summing(UPSERTS, `${sum}; INSERT INTO nowhere SELECT * FROM orders`);
    await run.with({ orders: [upsert(1, 3), upsert(2, 10), upsert(3, 20)] });
    await run.change({ sql: sum });
    await run.with({ orders: [upsert(1, 100)] });
    expect(await lastTotal(run)).toBe(130);
  });
});
