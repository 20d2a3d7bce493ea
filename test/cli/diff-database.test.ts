/** A new dump of a HudiDatabase, as its pull request shows it. */
import { comment } from "../../lib/cli/diff/comment";
import { database, dumpOf } from "../support/database";
import { diffOf } from "../support/renders";

const DUMP = `CREATE TABLE orders (id int PRIMARY KEY, total decimal(9,2), note text, paid datetime);
  CREATE TABLE users (id int PRIMARY KEY);`;

const diffTo = (from, to, args = {}) =>
  diffOf(
    () => database(DUMP),
    () => database(DUMP.replace(from, to), args),
  );

test.each([
  ["a column at the end", "datetime", "datetime, coupon text NOT NULL"],
  ["a column in the middle", "total", "coupon text, total"],
  ["a dropped column", "note text,", ""],
  ["a moved column", "note text, paid datetime", "paid datetime, note text"],
  ["a longer decimal", "9,2", "14,2"],
  ["a new table", "CREATE TABLE users", "CREATE TABLE carts (id int PRIMARY KEY); CREATE TABLE users"],
  ["a dropped table", "CREATE TABLE users (id int PRIMARY KEY);", ""],
  [
    "a renamed column that keeps its name in the lake",
    "note",
    "remark",
    { tables: { orders: { columns: { remark: { name: "note" } } } } },
  ],
])("%s needs no restore line", async (_, from, to, args = {}) => {
  const { verdict, findings } = await diffTo(from, to, args);
  expect([verdict, findings]).toEqual(["restart-from-savepoint", []]);
});

test("a change that the lake does not see restarts nothing", async () => {
  expect((await diffTo("note text", "note varchar(9) NOT NULL, KEY (note)")).verdict).toBe("no-restart");
});

test("a new partition needs no restore line", async () => {
  const args = { dialect: "postgresql", topicPrefix: "cdc.sales", include: ["payments"] };
  const more =
    "CREATE TABLE sales.payments_2027 PARTITION OF sales.payments FOR VALUES FROM ('2027-01-01') TO (MAXVALUE);";
  const { verdict, findings } = await diffOf(
    () => database(dumpOf("postgresql"), args),
    () => database(dumpOf("postgresql") + more, args),
  );
  expect([verdict, findings]).toEqual(["restart-from-savepoint", []]);
});

test.each([
  ["decimal(9,2)", "decimal(9,3)", '"total" changes from DECIMAL(9, 2) to DECIMAL(9, 3)'],
  ["datetime", "datetime(6)", '"paid" changes from TIMESTAMP(3) to TIMESTAMP(6)'],
  ["note", "remark", '"note" seems to be renamed to "remark"'],
  ["id int PRIMARY KEY, total decimal(9,2)", "id int, total decimal(9,2) PRIMARY KEY", "from id to total"],
])("%s to %s is refused by name", async (from, to, text) => {
  const report = await diffTo(from, to);

  expect(report.tables.filter(({ verdict }) => verdict === "refused")).toMatchObject([{ name: "shop.orders" }]);
  expect(comment(report).replaceAll("\\", "")).toContain(text);
});

test("a deployed table is not moved to another job while its writer runs", async () => {
  const report = await diffTo("", "", { tables: { orders: { job: "big" } } });
  expect([report.verdict, report.findings[0].fix]).toEqual(["refused", expect.stringContaining("suspended: true")]);
});
