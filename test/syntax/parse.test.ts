import fc from "fast-check";
import { childrenOf, nodesOf, walk } from "../../lib/syntax/tree/walk";
import { parseExpression, parseSql } from "../../lib/syntax/parse";
import { scriptOf } from "../../lib/sql/script";
import { SqlTextError } from "../../lib/syntax/tokens";
import { CORPUS, mutants, statements } from "../support/sql/samples";

const first = (text) => parseSql(text).syntax[0];
const queryOf = (text) => first(text).query;

/** An expression, with its operators before their operands. */
function shown(node) {
  const operator = node.operator ?? node.operators?.join(" ") ?? (node.kind === "call" && node.name);
  if (operator) return `${operator}(${childrenOf(node).map(shown).join(", ")})`;
  return node.parts?.join(".") ?? node.value ?? node.text ?? node.kind;
}

test("the whole corpus is analysed", () => {
  const unread = parseSql(CORPUS.join(";\n")).syntax.filter(({ kind }) => kind === "unanalysed");
  expect(unread).toEqual([]);
});

test.each([
  ["a or b and not c = 1 or d", "OR(a, AND(b, NOT(=(c, 1))), d)"],
  ["a + b * c || d - -1", "+ -(a, * ||(b, c, d), -(1))"],
  ["a != b is not null", "IS NOT NULL(<>(a, b))"],
  ["a not between 1 and 2 and b in (1, 2)", "AND(NOT BETWEEN(a, 1, 2), IN(b, 1, 2))"],
  ["a not regexp 'x' or regexp(a, b)", "OR(NOT RLIKE(a, x), REGEXP(a, b))"],
  ["a > any (select 1)", "> SOME(a, subquery)"],
  ["((select 1)) + (a, m['k'])", "+(subquery, ROW(a, [](m, k)))"],
  ["trim(both 'x' from t.a)", "TRIM(BOTH, x, t.a)"],
  ["timestampdiff(day, a, current_timestamp)", "TIMESTAMPDIFF(DAY, a, CURRENT_TIMESTAMP())"],
  ["json_object(key 'k' value key null on null)", "JSON_OBJECT(k, key, NULL ON NULL)"],
  ["${limit} > ${db}.t_${env}.a", ">(${limit}, ${db}.t_${env}.a)"],
  ["U&'\\4e2d' || 'a' 'b'", "||(中, ab)"],
])("%s is %s", (text, tree) => expect(shown(parseExpression(text))).toBe(tree));

test.each(["", "a b", "(a", "'a"])("%j is no expression", (text) => expect(parseExpression(text)).toBeUndefined());

test("an insert keeps its hints, joins and places", () => {
  const text = `INSERT INTO db.t /*+ OPTIONS('a' = '1') */ PARTITION (d = 'x') (k)
    SELECT /*+ STATE_TTL('o' = '1d') */ o.k FROM o LEFT JOIN d FOR SYSTEM_TIME AS OF o.p AS x ON o.k = x.k, UNNEST(o.a) u (e)`;
  const insert = first(text);

  expect(insert).toMatchObject({
    target: { name: { parts: ["db", "t"] }, hints: [{ name: "OPTIONS", options: [{ key: "a", value: "1" }] }] },
    partition: [{ key: "d", value: "x" }],
    columns: [{ name: "k" }],
    query: {
      hints: [{ name: "STATE_TTL", options: [{ key: "o", value: "1d" }] }],
      from: {
        steps: [
          { type: "left", relation: { alias: "x", asOf: { parts: ["o", "p"] } }, on: { operator: "=" } },
          { type: "comma", relation: { kind: "unnest", columnAliases: [{ name: "e" }] } },
        ],
      },
    },
  });
  expect(nodesOf(insert, "option").map(({ start, end }) => text.slice(start, end))).toEqual([
    "'a' = '1'",
    "d = 'x'",
    "'o' = '1d'",
  ]);
});

test("INTERSECT binds tighter than UNION, and an ordering belongs to the whole", () => {
  expect(queryOf("SELECT 1 UNION ALL SELECT 2 INTERSECT SELECT 3 ORDER BY 1 DESC LIMIT 4")).toMatchObject({
    operators: ["UNION ALL"],
    operands: [{ kind: "select" }, { operators: ["INTERSECT"], orderBy: [] }],
    orderBy: [{ descending: true }],
    limit: { value: "4" },
  });
  expect(queryOf("(SELECT 1 LIMIT 2) LIMIT 3")).toMatchObject({
    limit: { value: "3" },
    from: { query: { limit: { value: "2" } } },
  });
});

test("a table's parts are read", () => {
  const text = `CREATE TEMPORARY TABLE t (a ARRAY<INT> NOT NULL PRIMARY KEY NOT ENFORCED, b TEXT METADATA FROM 'k' VIRTUAL,
    c AS PROCTIME(), WATERMARK FOR b AS b) PARTITIONED BY (a) WITH ('k' = '1', 'k' = \${v}) LIKE u (EXCLUDING OPTIONS)`;

  expect(first(text)).toMatchObject({
    temporary: true,
    columns: [
      { name: "a", type: { dataType: { name: "ARRAY", nullable: false } } },
      { type: { text: "TEXT", dataType: undefined }, metadata: { key: "k", virtual: true } },
      { expression: { name: "PROCTIME" } },
    ],
    constraints: [{ type: "primary-key", columns: [{ name: "a" }], enforced: false }],
    watermark: { column: "b" },
    partitionBy: [{ name: "a" }],
    options: [{ value: "1" }, { value: "${v}" }],
    like: { source: { parts: ["u"] }, merges: [{ strategy: "EXCLUDING", feature: "OPTIONS" }] },
    hive: false,
  });
});

test("the Hive dialect has its own tables and escapes, while it is set", () => {
  const { syntax } = parseSql(`SET table.sql-dialect=hive;
    CREATE TABLE t (a INT COMMENT 'it\\'s;') PARTITIONED BY (d STRING) STORED AS PARQUET TBLPROPERTIES ("k" = "v");
    SET table.sql-dialect=default; SELECT '\\'`);

  expect(syntax[1]).toMatchObject({ hive: true, columns: [{ name: "a" }, { name: "d" }], options: [{ key: "k" }] });
  expect(syntax.map(({ kind }) => kind)).toEqual(["set", "create-table", "set", "query"]);
});

test("inserts know their statement set, and explained ones are none", () => {
  const insert = "INSERT INTO t SELECT 1;";
  const text = `BEGIN STATEMENT SET; ${insert} END; ${insert} EXPLAIN STATEMENT SET BEGIN ${insert} ${insert} END;
    EXECUTE STATEMENT SET BEGIN ${insert} ${insert} END`;

  expect(parseSql(text).syntax.map(({ kind, statementSet }) => statementSet ?? kind)).toEqual([
    0,
    "insert",
    "other",
    1,
    1,
  ]);
});

test("a statement that cannot be read keeps what is certain, and stops nothing", () => {
  const text = `INSERT INTO db.t /*+ OPTIONS('a' = '1') */ SELECT * FROM s /*+ OPTIONS('b' = '2') */ x 'secret';
    CREATE TABLE u (a INT) USING hudi TBLPROPERTIES (type = 'mor'); SELECT 1`;
  const script = scriptOf(text);

  expect(script.syntax).toMatchObject([
    { kind: "unanalysed", at: text.indexOf("'secret"), reason: "Expected the end of the statement, found a string." },
    { kind: "unanalysed", defines: { object: "table" }, options: [{ key: "type", value: "mor" }] },
    { kind: "query" },
  ]);
  expect(script).toMatchObject({
    inserts: [{ table: "t", local: false, hint: { a: "1" } }],
    hintedReads: [{ table: "s", hint: { b: "2" } }],
    created: ["u"],
  });
});

test("comments are kept with their places, and hints are none", () => {
  expect(parseSql("-- a\nSELECT /*+ B */ /* c */ '--' // d").comments).toEqual([
    { text: " a", start: 0, end: 4 },
    { text: " c ", start: 21, end: 28 },
    { text: " d", start: 34, end: 38 },
  ]);
});

const noise = fc.string({
  unit: fc.constantFrom(..."'\"`;()[]{}<>,.=-/*+$\\ \n\0，中\ud83d1e", "SET ", "CASE ", "/*+"),
  maxLength: 30,
});
const cut = fc.tuple(statements, fc.nat(), noise).map(([text, at, tail]) => text.slice(0, at % text.length) + tail);

test.each([
  ["generated", statements],
  ["damaged", mutants],
  ["cut short", cut],
  ["random", noise],
])("%s SQL gives a tree whose parts lie inside one another, or our own error", (_, texts) => {
  const property = fc.property(texts, (text) => {
    let script;
    try {
      script = scriptOf(text);
    } catch (error) {
      if (!(error instanceof SqlTextError)) throw error;
      return error.offset >= 0 && error.offset <= text.length;
    }
    const holds = (outer) => (inner) =>
      outer.start <= inner.start && inner.start <= inner.end && inner.end <= outer.end;
    const nodes = script.syntax.flatMap((statement) => [...walk(statement)]);
    return (
      nodes.every(holds({ start: 0, end: text.length })) && nodes.every((node) => childrenOf(node).every(holds(node)))
    );
  });
  fc.assert(property, { seed: 5, numRuns: 1500 * Number(process.env.FLINK_HUDI_SQL_SCALE ?? 1) });
});
