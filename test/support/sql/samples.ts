/** SQL for the parser's tests: a corpus, grammars that make more, and damaged copies of both. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";

export const CORPUS = readFileSync(join(__dirname, "corpus.sql"), "utf8").trim().split("\n\n").slice(1);

/** Statements that a Flink accepts, and that we know and do not analyse. */
export const LEFT_ALONE = [
  "UPDATE t SET a = 1",
  "DELETE FROM t WHERE a = 1",
  "MERGE INTO t USING u ON TRUE WHEN MATCHED THEN UPDATE SET a = 1",
  "EXECUTE PLAN 'plan.json'",
  "CREATE MATERIALIZED TABLE t FRESHNESS = INTERVAL '1' MINUTE AS SELECT 1",
  "ALTER MATERIALIZED TABLE t SUSPEND",
  "CREATE TEMPORARY MODEL m WITH ('a' = 'b') AS SELECT 1",
  "SELECT * FROM t PIVOT (SUM(a) AS s FOR b IN (1, 2))",
  "SELECT * FROM t UNPIVOT INCLUDE NULLS (a FOR b IN (c, d))",
  "INSERT INTO t (a.b, c) SELECT 1, 2",
  "ALTER TABLE t MODIFY (a.b INT AFTER c.d)",
  "ALTER TABLE t RENAME a.b TO a.c",
];

type Text = fc.Arbitrary<string>;

const oneOf = (choices: string): Text => fc.constantFrom(...choices.split("|"));
const maybe = (part: Text): Text => fc.oneof(fc.constant(""), part);
const listOf = (item: Text): Text => fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join(", "));

/** A template whose holes are filled by other grammars. */
function sql(pieces: TemplateStringsArray, ...holes: Text[]): Text {
  return fc.tuple(...holes).map((values) => String.raw(pieces, ...values));
}

const content = fc.string({ unit: fc.constantFrom(..."ab 中，；'`\";-/*+\\${}()"), maxLength: 6 });
const string = content.map((text) => `'${text.replaceAll("'", "''")}'`);
const name = fc.oneof(
  oneOf("a|b|t|Col_1|名称|$x|type|data|key|first|options|days"),
  content.map((text) => `\`q${text.replaceAll("`", "``")}\``),
);
const path = fc.oneof(name, sql`${name}.${name}`);
const options = listOf(sql`'${oneOf("connector|a.b-c|path")}' = ${string}`);
const hint = maybe(sql`/*+ OPTIONS(${options}) */`);
const interval = sql`INTERVAL '1' ${oneOf("SECOND|MINUTES|HOUR|DAY(3)|MONTH")}`;

const grammar = fc.letrec<Record<"type" | "value" | "relation" | "select" | "query", string>>((tie) => {
  const [type, value, relation, select, query] = [
    tie("type"),
    tie("value"),
    tie("relation"),
    tie("select"),
    tie("query"),
  ];
  const nested = { maxDepth: 5, depthIdentifier: "sql", depthSize: "medium" } as const;
  const order = sql`ORDER BY ${listOf(sql`${value} ${oneOf("|ASC|DESC|DESC NULLS FIRST")}`)}`;
  const frame = oneOf("|ROWS 1 PRECEDING|RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW");
  const alias = maybe(sql`${oneOf("|AS")} ${name}`);
  const operator = fc.constantFrom(..."+ - * / % || = <> < >= AND OR LIKE".split(" "), "IS DISTINCT FROM");
  return {
    type: fc.oneof(
      nested,
      oneOf("INT|STRING|DECIMAL(10, 2)|TIMESTAMP(3)|TIMESTAMP WITH LOCAL TIME ZONE|VARCHAR(5)|DOUBLE PRECISION"),
      sql`ARRAY<${type} ${oneOf("|NOT NULL")}>`,
      sql`MAP<${type}, ${type}>`,
      sql`ROW<${listOf(sql`${name} ${type}`)}>`,
    ),
    value: fc.oneof(
      nested,
      { weight: 4, arbitrary: fc.oneof(path, string, interval, oneOf("1|2.5|1e3|NULL|TRUE|CURRENT_DATE|COUNT(*)")) },
      { weight: 6, arbitrary: sql`${value} ${operator} ${value}` },
      sql`${oneOf("NOT|-|+")} ${value}`,
      sql`${value} IS ${oneOf("NULL|NOT NULL|TRUE|NOT FALSE")}`,
      sql`${value} ${oneOf("|NOT")} BETWEEN ${path} + 1 AND ${value}`,
      sql`${value} ${oneOf("|NOT")} IN (${fc.oneof(listOf(value), query)})`,
      sql`(${listOf(value)})`,
      sql`${oneOf("|EXISTS")} (${query})`,
      sql`${path}[${value}]`,
      sql`${oneOf("f|COALESCE|db.g|CONCAT")}(${listOf(value)})`,
      sql`${oneOf("CAST|TRY_CAST")}(${value} AS ${type})`,
      sql`CASE ${maybe(value)} WHEN ${value} THEN ${value} ${maybe(sql`ELSE ${value}`)} END`,
      sql`SUM(${oneOf("|DISTINCT")} ${value}) ${maybe(sql`FILTER (WHERE ${value})`)}`,
      sql`MAX(${value}) OVER (${maybe(sql`PARTITION BY ${listOf(value)}`)} ${order} ${frame})`,
    ),
    relation: fc.oneof(
      nested,
      sql`${path} ${hint} ${alias}`,
      sql`(${query}) ${alias}`,
      sql`${relation} ${oneOf("|INNER|LEFT|RIGHT OUTER|FULL")} JOIN ${path} ${hint} ${maybe(sql`FOR SYSTEM_TIME AS OF ${path}`)} ${alias} ON ${value}`,
      sql`${relation} ${oneOf(",|CROSS JOIN")} ${fc.oneof(relation, sql`UNNEST(${path}) AS u (x)`, sql`LATERAL TABLE(f(${value}))`)}`,
      sql`TABLE(TUMBLE(TABLE ${path}, DESCRIPTOR(${name}), ${interval})) ${alias}`,
      sql`${path} MATCH_RECOGNIZE (${order} MEASURES ${value} AS m PATTERN (A+ B?) DEFINE A AS ${value}) ${alias}`,
    ),
    select: sql`SELECT ${oneOf("|DISTINCT|/*+ STATE_TTL('a' = '1d') */")} ${listOf(fc.oneof(oneOf("*|t.*"), sql`${value} ${alias}`))}
      FROM ${relation} ${maybe(sql`WHERE ${value}`)} ${maybe(sql`GROUP BY ${listOf(value)} ${maybe(sql`HAVING ${value}`)}`)}`,
    query: fc.oneof(
      nested,
      oneOf("SELECT 1|SELECT * FROM t|VALUES (1, 2)"),
      { weight: 4, arbitrary: select },
      sql`${select} ${order} ${oneOf("|LIMIT 1|OFFSET 1 ROWS FETCH FIRST 2 ROWS ONLY")}`,
      sql`${select} ${oneOf("UNION|UNION ALL|INTERSECT|EXCEPT")} ${fc.oneof(select, sql`(${query})`)}`,
      sql`WITH ${listOf(sql`${name} AS (${query})`)} ${select}`,
    ),
  };
});

const column = fc.oneof(
  sql`${name} ${grammar.type} ${oneOf("|NOT NULL|METADATA|METADATA FROM 'k' VIRTUAL|PRIMARY KEY NOT ENFORCED")} ${maybe(sql`COMMENT ${string}`)}`,
  sql`${name} AS ${grammar.value}`,
);

const plain = fc.oneof(
  sql`SELECT ${grammar.value}`,
  sql`INSERT ${oneOf("INTO|OVERWRITE")} ${path} ${hint} ${maybe(sql`(${listOf(name)})`)} ${grammar.query}`,
  sql`CREATE ${oneOf("|TEMPORARY")} VIEW ${path} AS ${grammar.query}`,
  sql`CREATE TABLE ${oneOf("|IF NOT EXISTS")} ${path} (${listOf(column)} ${maybe(sql`, WATERMARK FOR ${name} AS ${grammar.value}`)})
    ${maybe(sql`PARTITIONED BY (${listOf(name)})`)} WITH (${options}) ${maybe(sql`LIKE ${path}`)}`,
);

/** Statements in any case and layout. Flink accepts most of them. */
export const statements: Text = fc
  .tuple(plain, fc.boolean(), fc.constantFrom(" ", "\t", "\r\n", " /* 注释; ' */ ", " -- it's; `\n"))
  .map(([text, lower, gap]) =>
    (lower ? text.toLowerCase() : text).replace(/'(?:[^']|'')*'|`(?:[^`]|``)*`|\/\*\+.*?\(|\s+/g, (found) =>
      found.trim() === "" ? gap : found,
    ),
  );

const chain = (item: Text, operator: Text): Text =>
  fc
    .tuple(item, fc.array(sql`${operator} ${item}`, { maxLength: 2 }))
    .map(([first, rest]) => [first, ...rest].join(" "));
const amount = chain(sql`${oneOf("||-|+")} ${oneOf("a|1|m[2]")}`, fc.constantFrom("+", "-", "*", "/", "%", "||"));
const predicate = fc.oneof(
  amount,
  sql`${amount} ${oneOf("=|<>|<|LIKE|NOT LIKE|SIMILAR TO|IS NOT DISTINCT FROM")} ${amount}`,
  sql`${amount} ${oneOf("|NOT")} BETWEEN ${amount} AND ${amount}`,
  sql`${amount} ${oneOf("|NOT")} IN (1, 2) ${oneOf("|= TRUE")}`,
);

/** Every operator beside the others, with no brackets, in the orders that have a meaning. */
export const conditions: Text = sql`SELECT ${chain(sql`${oneOf("|NOT")} ${predicate} ${oneOf("|IS NULL|IS NOT TRUE")}`, oneOf("AND|OR"))}`;

const piecesOf = (text: string): string[] =>
  text.match(/'[^']*'|`[^`]*`|\/\*\+|\*\/|[\p{L}\p{N}_$]+|[<>!=|-]+|\S/gu) ?? [];
const PIECES = [...new Set(CORPUS.flatMap(piecesOf))];

/** A statement of the corpus with a few pieces dropped, replaced or added. */
export const mutants: Text = fc
  .tuple(
    fc.constantFrom(...CORPUS),
    fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.array(fc.constantFrom(...PIECES), { maxLength: 2 })), {
      minLength: 1,
      maxLength: 2,
    }),
  )
  .map(([text, edits]) => {
    const pieces = piecesOf(text);
    for (const [at, dropped, added] of edits) pieces.splice(at % (pieces.length + 1), dropped, ...added);
    return pieces.join(" ");
  });
