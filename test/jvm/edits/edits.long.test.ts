/** More edits with Kafka, Flink and Hudi, and state that no register describes. */
import { Session } from "../support/session";
import { CUSTOMERS, Edited, JOB, KEYED, LATEST, order, ORDERS } from "./support/edited";

let session: Session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

const SOURCES = { orders: { columns: ORDERS }, customers: { columns: CUSTOMERS } };
const customer = (id, name, v = 1) => ({ id, name, v });
const WIDE = { wide: { columns: { ...KEYED, name: "STRING" } } };
const joined = (join = "JOIN", on = "customer") =>
  `INSERT INTO wide SELECT o.id, COALESCE(c.v, 0), c.name FROM orders o ${join} (${LATEST}) c ON o.${on} = c.id`;

test("change data with no key deletes a row from before a new column and a new expression", async () => {
  const spec = (more, name) => ({
    sources: { people: { format: "debezium-json", columns: { ...CUSTOMERS, ...more } } },
    tables: { copy: { columns: { ...KEYED, name: "STRING", ...more } } },
    sql: `INSERT INTO copy SELECT id, v, ${[name, ...Object.keys(more)].join()} FROM people`,
    job: JOB,
  });
  const row = (id, v = 1) => ({ id, name: `n${id}`, v, city: "Rome" });
  const run = new Edited(session, spec({}, "name"));
  await run.with({ people: [1, 2, 3].map((id) => ({ op: "c", after: row(id) })) });

  expect(await run.safely(spec({ city: "STRING" }, "UPPER(name)"))).toMatchObject({ "materializer:copy": "kept" });
  await run.with({
    people: [
      { op: "d", before: row(1) },
      { op: "u", before: row(2), after: row(2, 2) },
    ],
  });
  expect(await run.values("copy", "id", "name", "city")).toEqual([
    [2, "N2", "Rome"],
    [3, "n3", null],
  ]);
  await run.with({
    people: [
      { op: "d", before: row(2, 2) },
      { op: "d", before: row(3) },
    ],
  });
  expect(await run.values("copy", "id")).toEqual([]);
});

test("reordered INSERTs keep their own offsets and sums, beside a source that comes and goes", async () => {
  const tables = Object.fromEntries(["a", "b", "c"].map((name) => [name, { columns: KEYED }]));
  const spec = (...names) => ({
    sources: Object.fromEntries(names.map((name) => [`${name}_in`, { columns: ORDERS }])),
    tables: Object.fromEntries(names.map((name) => [name, tables[name]])),
    sql: names
      .map((name) => `INSERT INTO ${name} SELECT customer, SUM(amount) FROM ${name}_in GROUP BY customer`)
      .join(";"),
    job: JOB,
  });
  const run = new Edited(session, spec("a", "b"));
  await run.with({ a_in: [order(1, 1, 1), order(2, 1, 2)], b_in: [order(1, 1, 100)] });
  await run.safely(spec("c", "b", "a"));
  await run.with({ a_in: [order(3, 1, 4)], b_in: [order(2, 1, 200)], c_in: [order(1, 1, 50)] });
  expect(await run.safely(spec("a", "c"))).toMatchObject({ "source:b_in": "dropped", "aggregate:b_in": "dropped" });
  await run.with({ a_in: [order(4, 1, 8)], c_in: [order(2, 1, 1)] });
  expect([await run.values("a", "v"), await run.values("c", "v")]).toEqual([[[15]], [[51]]]);
});

test.each([
  ["RocksDB, and no TTL", { stateTtl: "forever" }],
  ["the heap", { ...JOB, flinkConfiguration: { "state.backend.type": "hashmap" } }],
])("an outer join gains and loses a column, in %s", async (_, job) => {
  const spec = (amount) => ({
    sources: SOURCES,
    tables: { wide: { columns: { ...WIDE.wide.columns, ...(amount && { amount: "INT" }) } } },
    sql: joined("LEFT JOIN").replace(" FROM orders", `${amount ? `, ${amount}` : ""} FROM orders`),
    job,
  });
  const run = new Edited(session, spec(undefined));
  await run.with({ orders: [order(1, 1, 10), order(2, 2, 20)], customers: [customer(1, "a")] });
  await run.safely(spec("o.amount"));
  await run.with({ orders: [order(3, 2, 30)], customers: [customer(2, "b")] });
  expect(await run.values("wide", "id", "name", "amount")).toEqual([
    [1, "a", null],
    [2, "b", null],
    [3, "b", 30],
  ]);
  await run.safely(spec("CAST(NULL AS INT)"));
  await run.with({ customers: [customer(2, "c", 2)] });
  expect(await run.values("wide", "id", "name", "amount")).toEqual([
    [1, "a", null],
    [2, "c", null],
    [3, "c", null],
  ]);
});

test("the runner refuses each change of meaning, and undoing it brings the job back", async () => {
  const sums = (where, key = "id") =>
    `INSERT INTO sums SELECT ${key}, COUNT(*) FROM (${LATEST}) WHERE ${where} GROUP BY ${key}`;
  const windows = (size) => `INSERT INTO counts SELECT customer, COUNT(*)
    FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(seen), INTERVAL '${size}' HOUR)) GROUP BY customer, window_start, window_end`;
  const sql = ({ join = joined(), sum = sums("v > 0", "v"), window = windows(1) }) => [join, sum, window].join(";\n");
  const run = new Edited(session, {
    sources: { ...SOURCES, orders: { columns: { ...ORDERS, seen: { expression: "PROCTIME()" } } } },
    tables: { ...WIDE, sums: { columns: KEYED }, counts: { columns: KEYED } },
    sql: sql({}),
    job: JOB,
  });
  await run.with({ customers: [customer(1, "a")], orders: [order(1, 1, 10)] });

  for (const [edit, operator, why] of [
    [{ join: joined("JOIN", "id") }, "join:customers+orders", "its keys changed"],
    [{ join: joined("LEFT JOIN") }, "join:customers+orders", "it is now another kind"],
    [{ sum: sums("v > 0", "v + 1") }, "aggregate:customers", "its keys changed"],
    [{ sum: sums("name <> 'x'", "v") }, "aggregate:customers", "a filter on its updating input changed"],
    [{ window: windows(2) }, "aggregate:orders", ""],
  ]) {
    const { refusals } = await run.change({ sql: sql(edit) });
    expect(refusals.join().toLowerCase()).toMatch(
      new RegExp(`${operator.replace("+", "\\+")}, at line \\d+ of the sql: ${why}`),
    );
    expect(await run.refusal()).toContain(`${operator}: ${why}`);
  }
  await run.safely({ sql: sql({}) });
  await run.with({ customers: [customer(1, "b", 2)] });
  expect(await run.values("wide", "id", "name")).toEqual([[1, "b"]]);
});

test("a sum and a join go on while a union ahead of them gains and loses a source", async () => {
  const spec = (...names) => {
    const all = `(${names.map((name) => `SELECT * FROM ${name}`).join(" UNION ALL ")})`;
    return {
      sources: { ...Object.fromEntries(names.map((name) => [name, SOURCES.orders])), customers: SOURCES.customers },
      tables: { ...WIDE, sums: { columns: KEYED } },
      sql: `${joined().replace("orders", all)}; INSERT INTO sums SELECT customer, SUM(amount) FROM ${all} GROUP BY customer`,
      job: JOB,
    };
  };
  const run = new Edited(session, spec("orders"));
  await run.with({ orders: [order(1, 1, 1)], customers: [customer(1, "a")] });
  expect(await run.safely(spec("phone", "orders"))).toMatchObject({ "aggregate:orders+phone": "kept" });
  await run.with({ orders: [order(2, 1, 2)], phone: [order(3, 1, 4)] });
  expect(await run.safely(spec("phone"))).toMatchObject({ "aggregate:phone": "kept", "source:orders": "dropped" });
  await run.with({ phone: [order(4, 1, 8)], customers: [customer(1, "b", 2)] });
  expect(await run.values("sums", "v")).toEqual([[15]]);
  expect(await run.values("wide", "name")).toEqual(Array(4).fill(["b"]));
});

test("an edit is checked against a job that restored old state, and failed before its first checkpoint", async () => {
  const spec = (...names) => ({
    sources: { a_in: SOURCES.orders, b_in: SOURCES.orders },
    tables: { a: { columns: KEYED }, b: { columns: KEYED } },
    sql: names
      .map((name) => `INSERT INTO ${name} SELECT customer, SUM(amount) FROM ${name}_in GROUP BY customer`)
      .join(";"),
    job: JOB,
  });
  const run = new Edited(session, spec("a", "b"));
  await run.with({ a_in: [order(1, 1, 1)], b_in: [order(1, 1, 100)] }, { plain: true });
  await run.deploy();
  await run.crash();

  await run.change({ sql: spec("a", "b").sql.replace("SUM", "MAX") });
  expect(await run.refusal()).toContain("aggregate:a_in: what it computes changed");
  await run.safely(spec("b", "a"));
  await run.with({ a_in: [order(2, 1, 2)], b_in: [order(2, 1, 200)] });
  expect([await run.values("a", "v"), await run.values("b", "v")]).toEqual([[[3]], [[300]]]);
});

test("a job of Flink's SQL client, whose keys and rows are NOT NULL, is adopted and then edited", async () => {
  const run = new Edited(session, { sources: SOURCES, tables: WIDE, sql: joined(), job: JOB });
  await run.with({ customers: [customer(1, "a", 5)], orders: [order(1, 1, 10)] }, { plain: true });
  await run.with({ customers: [customer(1, "older", 1)], orders: [order(2, 1, 10)] });
  expect(await run.values("wide", "id", "name")).toEqual([
    [1, "a"],
    [2, "a"],
  ]);
  await run.safely({ sql: `${joined()} WHERE o.amount > 0` });
  await run.with({ orders: [order(3, 1, 0)], customers: [customer(1, "b", 6)] });
  expect(await run.values("wide", "id", "name")).toEqual([
    [1, "b"],
    [2, "b"],
  ]);
});
