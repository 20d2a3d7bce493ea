import fc from "fast-check";
import { Stack } from "../../../lib/model/stack";
import { SQL_RULES } from "../../../lib/rules/sql";
import { analyse, branchesOf, functionsOf, sourcesOf, suppliesNull } from "../../../lib/sql/analysis";
import { checked, scriptJob } from "../../support/script";
import { SqlTextError } from "../../../lib/syntax/tokens";
import { CORPUS, mutants, statements } from "../../support/sql/samples";

// test/jvm/queries/ holds the analysis to Flink's planner. These are the parts that no plan shows.

const TABLES = `
CREATE TABLE trips (id BIGINT, city STRING, ts TIMESTAMP(3), pt AS PROCTIME(), today AS DATE_FORMAT(NOW(), 'yyyy'))
  WITH ('connector' = 'kafka', 'format' = 'json');
CREATE TABLE zones (id BIGINT, kind INT, zone STRING, PRIMARY KEY (id, kind) NOT ENFORCED) WITH ('connector' = 'jdbc');
CREATE TABLE sink (id BIGINT, label STRING, dt STRING) PARTITIONED BY (dt) WITH ('connector' = 'hudi', 'path' = '/a');
`;
const analysed = (sql) => analyse(scriptJob(TABLES + sql));
const insertOf = (sql) => analysed(sql).inserts[0];
const origins = ({ value }) => sourcesOf(value).map(({ read, column }) => `${read.name}.${column}`);
const times = (count, piece, glue = "\n") => Array.from({ length: count }, (_, at) => piece(at)).join(glue);

test("follows a column through a view, a common table and a union, to the sink's column of its position", () => {
  const { columns } = insertOf(`
    CREATE VIEW v (a, b, c) AS SELECT id, UPPER(city), today FROM trips;
    INSERT INTO sink WITH w AS (SELECT * FROM v UNION ALL SELECT id, CAST(NULL AS STRING), zone FROM zones) SELECT * FROM w`);

  expect(columns.map((column) => [column.name, origins(column).sort(), suppliesNull(column.value)])).toEqual([
    ["id", ["trips.id", "zones.id"], false],
    ["label", ["trips.city"], true],
    ["dt", ["trips.today", "zones.zone"], false],
  ]);
  expect([...functionsOf(columns[2].value)]).toEqual(["DATE_FORMAT", "NOW"]);
  expect(branchesOf(columns[0].value).map(({ source }) => source.read.name)).toEqual(["trips", "zones"]);
});

test("matches a column list and a static partition to the sink", () => {
  const { columns } = insertOf("INSERT INTO sink PARTITION (dt = 'x') (label) SELECT city FROM trips");
  expect(columns.map(({ name, value }) => [name, value.source?.column ?? value.expression.value])).toEqual([
    ["label", "city"],
    ["dt", "x"],
  ]);
});

test("gives each read its hint, its place, and how it is read", () => {
  const sql = `
    CREATE VIEW v AS SELECT * FROM trips /*+ OPTIONS('format' = 'canal-json') */;
    INSERT INTO sink /*+ OPTIONS('write.tasks' = '3') */
    SELECT /*+ LOOKUP('table' = 'z', 'async' = 'true') */ v.id, zone, today
    FROM v JOIN zones FOR SYSTEM_TIME AS OF v.pt AS z ON z.id = v.id AND z.kind = 1 AND zone <> city`;
  const { reads, target, updates, bounded } = insertOf(sql);

  expect(reads).toMatchObject([
    { name: "trips", access: "scan", updates: true, at: (TABLES + sql).indexOf("trips /*") },
    { name: "zones", access: "lookup", lookupKeys: ["id", "kind"], lookupHint: { async: "true" } },
  ]);
  expect([reads[0].table.options.format, reads[0].declared.options.format]).toEqual(["canal-json", "json"]);
  expect([target.table.options["write.tasks"], updates, bounded]).toEqual(["3", true, false]);
});

const COUNTS = "INSERT INTO sink SELECT COUNT(*), city, 'x' FROM";

test.each([
  [`${COUNTS} trips GROUP BY city`, true],
  [`SET 'execution.runtime-mode' = 'batch'; ${COUNTS} trips GROUP BY city`, false],
  [`${COUNTS} (SELECT zone AS city FROM zones) GROUP BY city`, undefined],
  [`SET 'execution.runtime-mode' = 'streaming'; ${COUNTS} (SELECT zone AS city FROM zones) GROUP BY city`, true],
  [`${COUNTS} hms.ods.trips GROUP BY city, window_start, window_end`, undefined],
  ["INSERT INTO sink SELECT * FROM hms.ods.trips", undefined],
  ["INSERT INTO sink SELECT id, city, today FROM trips /*+ OPTIONS('format' = '${format}') */", undefined],
  ["INSERT INTO sink SELECT mine(id), 'a', 'b' FROM trips", undefined],
  ["INSERT INTO sink SELECT mine(id), city, 'b' FROM trips", false],
  ["INSERT INTO sink SELECT ~~ FROM trips", undefined],
])("says whether %s emits updates only when that is certain", (sql, updates) => {
  expect(insertOf(sql).updates).toBe(updates);
});

test("names unique keys as the sink does", () => {
  expect(insertOf(`${COUNTS} trips GROUP BY city`).uniqueKeys).toEqual([["label"]]);
  expect(insertOf("INSERT INTO sink SELECT id, zone, 'x' FROM zones").uniqueKeys).toEqual([]);
  expect(insertOf("INSERT INTO sink SELECT id, zone, 'x' FROM zones WHERE kind = 1").uniqueKeys).toEqual([["id"]]);
});

test("knows the target of an INSERT that was not analysed, and no more", () => {
  const { target, complete, reads, columns } = insertOf("INSERT INTO sink SELECT ~~ FROM trips");
  expect([target.table.tableName, complete, reads, columns]).toEqual(["sink", false, [], undefined]);
});

test("places a fault at the name, says it once, and suggests the nearest", () => {
  const sql = `${TABLES}CREATE VIEW v AS\nSELECT id, citty FROM trips;\nSELECT a.citty FROM v a, v b`;
  expect(checked(sql).filter(({ rule }) => rule === "sql/references")).toMatchObject([
    { level: "locked", line: 7, column: 12, message: '"trips" has no column "citty". Did you mean "city"?' },
  ]);
});

describe("views that each read the one before twice", () => {
  const chain = (count, select) =>
    `CREATE VIEW v0 AS SELECT id FROM trips;\n${times(count, (at) => `CREATE VIEW v${at + 1} AS ${select(`v${at}`)};`)}
     INSERT INTO sink (id) SELECT id FROM v${count}`;

  test.each([
    (view) => `SELECT id FROM ${view} UNION ALL SELECT id + id FROM ${view}`,
    (view) => `SELECT a.id + b.id AS id FROM ${view} a FULL JOIN ${view} b ON a.id = b.id`,
    (view) => `SELECT * FROM ${view} a LEFT JOIN ${view} b ON a.id = b.id`,
  ])("cost a few steps each, not 2^200 (%#)", (select) => {
    const { steps, reads } = analysed(chain(200, select));
    expect([steps.length < 200 * 10, reads.length]).toEqual([true, 1]);
    expect(checked(TABLES + chain(200, select)).filter(({ rule }) => rule === "sql/references")).toEqual([]);
  });
});

test.each([
  [
    "views",
    `CREATE VIEW v0 AS SELECT id FROM trips; ${times(5000, (at) => `CREATE VIEW v${at + 1} AS SELECT id + 1 AS id FROM v${at};`)} INSERT INTO sink (id) SELECT id FROM v5000`,
  ],
  [
    "common tables",
    `INSERT INTO sink (id) WITH v0 AS (SELECT id FROM trips) ${times(5000, (at) => `, v${at + 1} AS (SELECT id + 1 AS id FROM v${at})`)} SELECT id FROM v5000`,
  ],
])("follows a value through 5,000 %s", (_, sql) => {
  expect(origins(insertOf(sql).columns[0])).toEqual(["trips.id"]);
});

test("the rules on queries judge whatever the parser lets through, and throw nothing", () => {
  const made = [statements, mutants].flatMap((texts) => fc.sample(texts, { seed: 5, numRuns: 300 }));
  const jobs = [...CORPUS, ...made, "SET a b = 任务（一）"].flatMap((sql) => {
    try {
      return scriptJob(`CREATE TABLE t (a INT, b ROW<a INT>) WITH ('connector' = 'datagen'); ${sql}`);
    } catch (error) {
      if (error instanceof SqlTextError) return [];
      throw error;
    }
  });
  const verdicts = jobs.flatMap((job) => SQL_RULES.map((rule) => rule.job?.(job, new Stack()))).flat(Infinity);
  const texts = verdicts.filter(Boolean).map(({ message, fix }) => message + fix);

  expect([jobs.length > 500, texts.length > 100]).toEqual([true, true]);
  expect(texts.filter((text) => /undefined|NaN|\[object/.test(text))).toEqual([]);
});
