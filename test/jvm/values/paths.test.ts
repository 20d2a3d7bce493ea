/** Values that become folders and keys come back unchanged, or are bad records. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Lake } from "../support/lake";
import { Session } from "../support/session";

const columns = { id: "INT NOT NULL", v: "BIGINT NOT NULL", p: "STRING" };
const partitioned = { columns, partitionBy: ["p"], facts: { stableColumns: ["p"] } };
const HELD = ["N", "x", "a b", "é中😀", "_x", "a+b", "a,b", null];
const ESCAPED = [
  "N/A",
  ".",
  "..",
  "../out",
  "a/",
  "2026/01/02",
  "a%20b",
  "/home",
  "2026-01-01 10:00",
  ".hoodie",
  "a\\b",
];
const AWKWARD = ["a=b", "a*?[b]{c}", "100%", "a\nb", " a ", 'a"#', "default", "X"];
const UNHELD = ["", "__HIVE_DEFAULT_PARTITION__", "y".repeat(1100)];

const rowsOf = (values, from = 0) => values.map((p, at) => ({ id: from + at, v: 1, p }));
const offsets = async (lake, source) => (await lake.deadLetters(source)).map(({ offset }) => Number(offset));
const range = (from, count) => Array.from({ length: count }, (_, at) => from + at);

let session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

test("a new table holds any partition value that has a name, and two keys never become one", async () => {
  const pair = { id: "STRING NOT NULL", b: "STRING NOT NULL", v: "BIGINT NOT NULL" };
  const lake = new Lake(session, {
    sources: {
      t_in: { columns, deadLetters: true },
      log_in: { columns: { ...columns, id: "INT", v: "BIGINT" }, badRecords: "skip" },
      pairs_in: { columns: pair, deadLetters: true },
    },
    tables: {
      t: partitioned,
      log: {
        ...{ columns: { ...columns, id: "INT", v: "BIGINT" }, partitionBy: ["p"], operation: "insert" },
        ...{ primaryKey: [], precombineField: undefined, index: undefined },
      },
      pairs: { columns: pair, primaryKey: ["id", "b"] },
    },
  });
  const rows = rowsOf([...HELD, ...ESCAPED, ...AWKWARD]);
  for (const source of ["t_in", "log_in"]) await lake.send(source, [...rows, ...rowsOf(UNHELD, rows.length)]);
  const pairs = [
    ["", "q"],
    ["a,", "b"],
    ["x", "y,b:z"],
    ["x,b:y", "z"],
    ["__empty__", "q"],
    ["", ""],
  ].map(([id, b]) => ({ id, b, v: 1 }));
  await lake.send("pairs_in", pairs);
  await lake.run();

  expect(await offsets(lake, "t_in")).toEqual(range(rows.length, UNHELD.length));
  expect(await lake.rows("t", { stock: true })).toEqual(rows);
  expect(await lake.rows("log", { stock: true })).toEqual(rows);
  await lake.compact();
  expect(await lake.rows("t", { stock: true })).toEqual(rows);
  expect(await lake.rows("t", { query: "SELECT * FROM reader WHERE p IN ('N/A', 'a=b')" })).toEqual(
    rows.filter(({ p }) => p === "N/A" || p === "a=b"),
  );
  expect(await lake.independentRows("t")).toEqual([rows]);
  expect(readdirSync(join(lake.folder, "lake")).sort()).toEqual(["log", "pairs", "t"]);

  expect(await lake.rows("pairs", { stock: true })).toEqual(pairs.slice(0, 3));
  expect(await offsets(lake, "pairs_in")).toEqual([3, 4, 5]);
});

test("a stored table keeps its plain folders, and a value that they cannot hold is a bad record", async () => {
  const lake = new Lake(session, { sources: { t_in: { columns, deadLetters: true } }, tables: { t: partitioned } });
  const rows = rowsOf([...HELD, ...AWKWARD]);
  await lake.stream([{ t_in: rows.slice(0, 1) }], { plain: true });
  await lake.stream([{ t_in: [...rows.slice(1), ...rowsOf([...ESCAPED, ...UNHELD], rows.length)] }]);

  expect(await offsets(lake, "t_in")).toEqual(range(rows.length, ESCAPED.length + UNHELD.length));
  expect(readdirSync(lake.path("t"))).toEqual(expect.arrayContaining(["N", "x"]));
  expect(await lake.rows("t", { stock: true })).toEqual(rows);
  await lake.compact();
  expect(await lake.rows("t", { stock: true })).toEqual(rows);
  expect(readdirSync(join(lake.folder, "lake"))).toEqual(["t"]);
});
