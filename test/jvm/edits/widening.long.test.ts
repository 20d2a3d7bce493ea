/** A wider type for a column of a table that has base files and log files, and of the state ahead of it. */
import { hudiOf } from "../../../lib/model/versions/releases";
import { versionPair } from "../../../tools/engines";
import { Lake } from "../support/lake";
import { Session } from "../support/session";
import { APPENDED, COPIED } from "../values/support/type-cases";
import { CUSTOMERS, Edited, JOB, KEYED, LATEST, order, ORDERS } from "./support/edited";

let session: Session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

const SHORT = "DECIMAL(10, 2)";
const LONG = "DECIMAL(20, 2)";
const longest = hudiOf(versionPair()).takesAnyLongerDecimal ? LONG : "DECIMAL(11, 2)";
const KINDS = { merged: {}, nested: {}, copied: COPIED, appended: { ...APPENDED, ...COPIED } };

function specOf(x: string, names: readonly string[]) {
  const columns = { id: "INT NOT NULL", v: "INT NOT NULL", p: "STRING NOT NULL", x };
  const table = (name) => ({
    columns: { ...columns, ...(name === "nested" && { a: "ARRAY<INT>" }) },
    ...{ partitionBy: ["p"], primaryKey: ["id", "p"], ...KINDS[name] },
  });
  return {
    sources: { s: { columns } },
    tables: Object.fromEntries(names.map((name) => [name, table(name)])),
    sql: names.map((name) => `INSERT INTO ${name} SELECT *${name === "nested" ? ", ARRAY[1]" : ""} FROM s`).join(";"),
  };
}

/** Partition a has a base file and a log file, b only the first, and c only the second. */
async function written(type: string, value: unknown, names: readonly string[]): Promise<Lake> {
  const lake = new Lake(session, specOf(type, names));
  const rows = (...places) => [{ s: places.map(([id, p]) => ({ id, v: 1, p, x: value })) }];
  await lake.stream(rows([1, "a"], [2, "b"]));
  if (names.includes("merged")) await lake.compact();
  await lake.stream(rows([3, "a"], [4, "c"]));
  return lake;
}

test.each([
  [["merged", "nested"], longest],
  [["copied", "appended"], LONG],
])("in %j a decimal becomes %s, for Hudi's own reader too", async (names, type) => {
  const lake = await written(SHORT, "-12.34", names);
  lake.spec = specOf(type, names);
  await lake.stream([{ s: [{ id: 5, v: 1, p: "a", x: "123456789.01" }] }]);
  const expected = [...Array(4).fill("-12.34"), "123456789.01"].map((x) => ({ x }));
  const read = async () => {
    for (const name of names) expect(await lake.rows(name, { stock: name !== "nested" })).toMatchObject(expected);
  };

  await read();
  if (names.includes("merged")) await lake.compact();
  await read();
  expect(await lake.independentRows(...names)).toMatchObject(names.map(() => expected));
});

test.each([
  ["INT", "BIGINT"],
  ["FLOAT", "DOUBLE"],
])("the job refuses %s to %s, which Hudi's own reader fails on", async (from, to) => {
  const lake = await written(from, 7, ["merged"]);
  lake.spec = specOf(to, ["merged"]);
  await expect(lake.rows("merged", { stock: true })).rejects.toThrow(/Unexpected type|cannot be cast/);
  await expect(lake.stream([{ s: [] }])).rejects.toThrow(`column x: stored ${from}, declared ${to}`);
});

test("a deduplication, a join and a materializer widen the rows that they have stored", async () => {
  const spec = (type) => ({
    sources: {
      orders: { columns: { ...ORDERS, price: type } },
      customers: { columns: { ...CUSTOMERS, credit: type } },
    },
    tables: { wide: { columns: { ...KEYED, price: type, credit: type } } },
    sql: `INSERT INTO wide SELECT o.id, c.v, price, credit FROM orders o JOIN (${LATEST}) c ON o.customer = c.id`,
    job: JOB,
  });
  const run = new Edited(session, spec(SHORT));
  const customers = [1, 2].map((id) => ({ id, v: 1, credit: "-0.50" }));
  await run.with({ customers, orders: [order(1, 1, 0, { price: "-12.34" })] });

  expect(await run.safely(spec(longest))).toMatchObject({
    "join:customers+orders": "kept",
    "materializer:wide": "kept",
  });
  await run.with({ customers: [{ id: 1, v: 2, credit: "123456789.01" }], orders: [order(2, 2, 0, { price: "1" })] });
  expect(await run.values("wide", "id", "price", "credit")).toEqual([
    [1, "-12.34", "123456789.01"],
    [2, "1.00", "-0.50"],
  ]);
});
