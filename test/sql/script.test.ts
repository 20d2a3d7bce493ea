import fc from "fast-check";
import { decodeSql } from "../../lib/syntax/decode";
import { quoteName, quoteText } from "../../lib/syntax/quote";
import { parseScript } from "../../lib/sql/script";

const inserts = (text) => parseScript(text).inserts.map((insert) => insert.text);

test("semicolons and comment marks inside strings, names and hints split nothing", () => {
  const insert = "INSERT INTO `a;b` /*+ OPTIONS('glob' = '/x/*/;') */ SELECT 'it''s; -- no' /* ; */ FROM t";
  const script = parseScript(`-- 说明; it's\nCREATE VIEW t AS SELECT '/*';;${insert} // done`);

  expect(script.statements).toEqual(["CREATE VIEW t AS SELECT '/*'"]);
  expect(script.inserts).toEqual([{ text: insert, table: "a;b", local: true, hint: { glob: "/x/*/;" } }]);
  expect(script.created).toEqual(["t"]);
});

test.each([
  "insert into a select 1; insert into b select case when x then 1 end",
  "EXECUTE STATEMENT SET BEGIN insert into a select 1; insert into b select case when x then 1 end; end;",
  "begin statement set;\ninsert into a select 1;\ninsert into b select case when x then 1 end;\nEND",
  "EXECUTE insert into a select 1; insert into b select case when x then 1 end;",
])("the inserts of %j", (text) => {
  expect(inserts(text)).toEqual(["insert into a select 1", "insert into b select case when x then 1 end"]);
});

test("SET is read with and without quotes, and the last one wins", () => {
  const text = "SET 'a.b'='1'; set table.exec.mini-batch.allow-latency = 5 s; SET a.b=2; INSERT INTO t SELECT 1";
  expect(parseScript(text).settings).toEqual({ "a.b": "2", "table.exec.mini-batch.allow-latency": "5 s" });
});

test("a placeholder inside quotes is text", () => {
  const insert = "INSERT INTO `${t}` SELECT '${x}', a$b";
  expect(inserts(`${insert} -- \${y}`)).toEqual([insert]);
});

test.each([
  ["-- nothing", "has no INSERT"],
  ["SELECT 1", 'starts with "SELECT"'],
  ["INSERT INTO t SELECT 'x", "never closed"],
  ["INSERT INTO t SELECT 1 /* x", "never closed"],
  ["INSERT INTO", "Expected a table's name"],
  ["SET a; INSERT INTO t SELECT 1", "Expected SET 'key' = 'value'"],
  ["SET 'a' = 'b # c'; INSERT INTO t SELECT 1", "cannot hold"],
  ["INSERT INTO t_${env} SELECT 1", "Nothing fills in the placeholder in t_${env}"],
  ["INSERT INTO t /*+ OPTIONS('a' = ${b}) */ SELECT 1", "placeholder in ${b}"],
  ["INSERT INTO t SELECT 1; USE other", "Move it before them"],
  ["CREATE TABLE h (a INT) WITH ('connector' = 'hudi'); INSERT INTO h SELECT 1", "Declare it as a HudiSinkTable"],
])("%j is refused", (text, cause) => expect(() => parseScript(text)).toThrow(cause));

test("any quoted text stays inside its statement", () => {
  const text = fc.string({ unit: fc.constantFrom(..."'`;-/*+\n\\é中 a"), minLength: 1 });
  const property = fc.property(text, text, (name, value) => {
    const insert = `INSERT INTO ${quoteName(name)} SELECT ${quoteText(value)}`;
    expect(parseScript(`${insert};${insert}`).inserts).toMatchObject([{ text: insert, table: name }, { text: insert }]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  ["UTF-8 with a mark", Buffer.from("\uFEFF-- 中\r\nx")],
  ["UTF-16", Buffer.from("\uFEFF-- 中\r\nx", "utf16le")],
  ["UTF-16, big-endian", Buffer.from("\uFEFF-- 中\nx", "utf16le").swap16()],
])("a file in %s is read", (_, bytes) => expect(decodeSql(bytes)).toBe("-- 中\nx"));
