import { Lake } from "../support/lake";
import { Session } from "../support/session";

const columns = { id: "INT NOT NULL", v: "BIGINT NOT NULL" };
const partitioned = { partitionBy: ["p"], facts: { stableColumns: ["p"] } };
const rowsOf = (values) => values.map((p, id) => ({ id, v: 1, p }));

let session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

test("a partition column that is no string comes back too", async () => {
  const values = {
    INT: [-1, 0],
    BIGINT: [-1, "9223372036854775807"],
    BOOLEAN: [true, false],
    DATE: ["0001-01-01", "2026-01-01"],
    DOUBLE: [0.1, -1e300],
    FLOAT: [0.5, -2],
    "DECIMAL(20, 8)": ["0.00000001", "-12.50000000"],
    "TIMESTAMP(3)": ["1969-12-31 23:59:59.123000", "2026-01-01 10:00:00.000000"],
    "TIMESTAMP(0)": ["2026-01-01 10:00:01.000000", "2026-01-01 10:00:00.000000"],
  };
  const names = Object.fromEntries(
    Object.keys(values).map((type) => [type.toLowerCase().replace(/\W+/g, "_") + "t", type]),
  );
  const each = (make) =>
    Object.fromEntries(Object.entries(names).map(([name, type]) => make(name, { ...columns, p: type }, type)));
  const lake = new Lake(session, {
    sources: each((name, typed) => [`${name}_in`, { columns: typed }]),
    tables: each((name, typed) => [name, { ...partitioned, columns: typed }]),
  });
  const rows = each((name, _, type) => [name, rowsOf([...values[type], null])]);
  for (const name of Object.keys(names)) await lake.send(`${name}_in`, rows[name]);
  await lake.run();
  await lake.compact();
  const found = {};
  for (const name of Object.keys(names)) found[name] = await lake.rows(name).catch(({ message }) => message);
  expect(found).toEqual(rows);
});
