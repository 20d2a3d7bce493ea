import { typeText } from "../../../lib/sql/emit/ddl";
import { checked, scriptJob } from "../../support/script";

const tableOf = (sql, name = "t") => scriptJob(sql).tables.findLast(({ tableName }) => tableName === name);

function summary({ columns, primaryKey, partitionBy, watermark, options }) {
  return {
    columns: columns.map(({ name }) => name).join(""),
    primaryKey,
    partitionBy,
    watermark: watermark?.column,
    options,
  };
}

const BASE = `CREATE TABLE base (
  k INT PRIMARY KEY NOT ENFORCED, w TIMESTAMP(3), g AS k + 1, m INT METADATA, WATERMARK FOR w AS w
) PARTITIONED BY (k) WITH ('a' = '1', 'b' = '1');`;
const ALL = { columns: "kwgmx", primaryKey: ["k"], partitionBy: ["k"], watermark: "w", options: { a: "1", b: "2" } };
const NONE = { columns: "kwx", primaryKey: [], partitionBy: [], watermark: undefined, options: { b: "2" } };

test.each([
  ["", ALL],
  ["(EXCLUDING ALL)", NONE],
  ["(INCLUDING GENERATED EXCLUDING ALL)", { ...NONE, columns: "kwgx" }],
  ["(EXCLUDING METADATA EXCLUDING WATERMARKS)", { ...ALL, columns: "kwgx", watermark: undefined }],
  ["(EXCLUDING CONSTRAINTS EXCLUDING PARTITIONS OVERWRITING OPTIONS)", { ...ALL, primaryKey: [], partitionBy: [] }],
])("LIKE base %s", (merges, expected) => {
  expect(summary(tableOf(`${BASE} CREATE TABLE t (x INT) WITH ('b' = '2') LIKE base ${merges}`))).toEqual(expected);
});

test("ALTER changes columns, keys, options and the name", () => {
  const table = tableOf(`${BASE}
    ALTER TABLE base ADD x INT; ALTER TABLE base DROP (g, m); ALTER TABLE base RENAME w TO v;
    ALTER TABLE base MODIFY x BIGINT; ALTER TABLE base SET ('b' = '2'); ALTER TABLE base RESET ('a');
    ALTER TABLE base RENAME TO t`);

  expect(summary(table)).toEqual({ ...ALL, columns: "kvx", watermark: "v", options: { b: "2" } });
  expect(table.columns.map(({ type }) => typeText(type))).toEqual(["INT NOT NULL", "TIMESTAMP(3)", "BIGINT"]);
});

const hudi = (head, path) => `CREATE ${head} (a INT) WITH ('connector' = 'hudi', 'path' = '${path}');`;
const INSERT = "INSERT INTO t VALUES (1);";

test.each([
  [`${hudi("TABLE t", "a")} ${INSERT} DROP TABLE t; ${hudi("TABLE t", "b")} ${INSERT}`, ["a", "b"]],
  [`${hudi("TABLE t", "a")} ${INSERT} ALTER TABLE t SET ('path' = 'b'); ${INSERT}`, ["a", "b"]],
  [`${hudi("TEMPORARY TABLE t", "a")} ${hudi("TABLE t", "b")} ${INSERT} DROP TEMPORARY TABLE t; ${INSERT}`, ["a", "b"]],
  [`${hudi("TABLE t", "a")} ${hudi("TABLE IF NOT EXISTS t", "b")} ${INSERT}`, ["a"]],
  [
    `${hudi("TABLE t", "a")} ${hudi("TABLE d.t", "b")} USE d; ${INSERT} INSERT INTO default_database.t VALUES (1)`,
    ["b", "a"],
  ],
  [`${hudi("TABLE t", "a")} USE CATALOG other; ${INSERT} INSERT INTO T VALUES (1)`, []],
  ["CREATE TABLE t WITH ('connector' = 'hudi', 'path' = 'a') AS SELECT 1 AS a", ["a"]],
  [
    `CREATE CATALOG c WITH ('type' = 'hudi', 'catalog.path' = 's3a://w/', 'default-database' = 'ods');
     USE CATALOG c; CREATE TABLE t (a INT); ${INSERT} USE dwd; ${hudi("TABLE t", "ignored")} ${INSERT}
     ${hudi("TEMPORARY TABLE t", "own")} ${INSERT}`,
    ["s3a://w/ods/t", "s3a://w/dwd/t", "own"],
  ],
])("%s writes %j", (sql, paths) => {
  expect(scriptJob(sql).writes.map(({ table }) => table.options.path)).toEqual(paths);
});

test("names that JavaScript's objects have are names like any other", () => {
  const sql = `CREATE CATALOG __proto__ WITH ('type' = 'hudi', '__proto__' = 'x'); USE CATALOG \`constructor\`;
    CREATE TABLE toString (__proto__ INT, \`constructor\` INT) WITH ('connector' = 'hudi', 'path' = 'p', 'constructor' = 'x');
    SET '__proto__' = 'x'; INSERT INTO toString SELECT * FROM valueOf`;

  expect(checked(sql).map(({ rule }) => rule)).toContain("hudi/primary-key");
});

test("a finding stands where its value is written: in the hint, the ALTER, the table that LIKE names, or the SET", () => {
  const lines = [
    "SET 'state.backend' = 'rocksdb';",
    "SET 'state.backend.type' = 'hashmap';",
    "CREATE TABLE base (k INT PRIMARY KEY NOT ENFORCED,",
    "  Up INT) WITH ('connector' = 'hudi', 'path' = 'p',",
    "  'hoodie.index.type' = 'BLOOM', 'write.precombine.field' = 'k');",
    "CREATE TABLE t LIKE base;",
    "ALTER TABLE t SET ('write.ignore.failed' = 'true');",
    "INSERT INTO t /*+ OPTIONS('precombine.field' = 'x') */ VALUES (1, 1)",
  ];
  const places = Object.fromEntries(checked(lines.join("\n")).map(({ rule, line }) => [rule, line]));

  expect(places).toMatchObject({
    "job/state-backend": 2,
    "hudi/lowercase-names": 4,
    "hudi/index-type": 5,
    "hudi/ignore-failed": 7,
    "hudi/precombine-field": 8,
  });
});
