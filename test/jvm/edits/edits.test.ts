/** Edits of a running job's SQL, with Kafka, Flink and Hudi: what the preview says, and the rows that follow. */
import { Session } from "../support/session";
import { CUSTOMERS, Edited, JOB, KEYED, LATEST, order, ORDERS } from "./support/edited";

let session: Session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

test("a sum keeps its state through safe edits, refuses to become a maximum, and is emptied once", async () => {
  const totals = { columns: { ...KEYED, total: "INT" } };
  const grouped = (total, from = "orders") =>
    `INSERT INTO totals SELECT customer, COUNT(*), ${total} FROM ${from} GROUP BY customer`;
  const run = new Edited(session, {
    sources: { orders: { columns: ORDERS } },
    tables: { totals },
    sql: grouped("SUM(amount)"),
    job: JOB,
  });
  await run.with({ orders: [order(1, 1, 10), order(2, 1, 20), order(3, 2, 5)] });

  const view = "CREATE VIEW paid AS SELECT customer, amount AS cents FROM orders WHERE amount > 0";
  expect(
    await run.safely({
      tables: { copy: { columns: KEYED }, totals },
      sql: `${view}; INSERT INTO copy SELECT id, v FROM orders; ${grouped("SUM(cents) * 2", "paid")}`,
    }),
  ).toEqual({ "source:orders": "kept", "sink:copy": "new", "aggregate:orders": "kept", "sink:totals": "kept" });
  await run.with({ orders: [order(4, 1, 1), order(5, 2, -9)] });
  expect(await run.values("totals", "id", "v", "total")).toEqual([
    [1, 3, 62],
    [2, 1, 5],
  ]);
  expect(await run.values("copy", "id")).toEqual([[4], [5]]);

  const { state, refusals } = await run.change({ tables: { totals }, sql: grouped("MAX(amount)") });
  expect(state).toMatchObject({ "aggregate:orders": "incompatible", "sink:copy": "dropped" });
  expect(refusals).toEqual([
    expect.stringContaining("aggregate:orders, at line 1 of the SQL: What it computes changed."),
  ]);
  expect(await run.refusal()).toMatch(/cannot restore .* aggregate:orders: what it computes changed/);

  await run.dropping(["aggregate:orders"]);
  await run.with({ orders: [order(6, 3, 7), order(7, 2, 3)] });
  await run.with({ orders: [order(8, 3, 2)] });
  expect(await run.values("totals", "id", "v", "total")).toEqual([
    [1, 3, 62],
    [2, 1, 3],
    [3, 2, 7],
  ]);
});

test("a join and a deduplication carry new columns, also after a crash before the first checkpoint", async () => {
  const spec = (orders, customers) => ({
    sources: { orders: { columns: { ...ORDERS, ...orders } }, customers: { columns: { ...CUSTOMERS, ...customers } } },
    tables: { wide: { columns: { ...KEYED, name: "STRING", ...orders, ...customers } } },
    sql: `INSERT INTO wide SELECT o.id, c.v, c.name${Object.keys({ ...orders, ...customers })
      .map((name) => `, ${name}`)
      .join("")}
      FROM orders o JOIN (${LATEST}) c ON o.customer = c.id`,
    job: JOB,
  });
  const run = new Edited(session, spec({}, {}));
  const customers = [1, 2].map((id) => ({ id, name: `c${id}`, v: 5 }));
  await run.with({ customers, orders: [order(1, 1, 10), order(2, 2, 20)] });

  expect(await run.safely(spec({ note: "STRING" }, { city: "STRING" }))).toMatchObject({
    "deduplication:customers": "kept",
    "join:customers+orders": "kept",
  });
  await run.begin();
  await run.send("customers", [{ id: 2, name: "older", v: 1, city: "Oslo" }]);
  await run.read(1);
  await run.crash();
  await run.with({ customers: [{ id: 1, name: "new", v: 6, city: "Rome" }], orders: [order(3, 2, 1, { note: "x" })] });
  await run.with({ customers: [{ id: 2, name: "last", v: 7, city: "Bern" }] });

  expect(await run.values("wide", "id", "name", "note", "city")).toEqual([
    [1, "new", null, "Rome"],
    [2, "last", null, "Bern"],
    [3, "last", "x", "Bern"],
  ]);
});
