/** Our parser beside Flink's own, of both versions. It needs no cluster. */
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import { walk } from "../../../lib/syntax/tree/walk";
import { parseSql } from "../../../lib/syntax/parse";
import { RESERVED_WORDS } from "../../../lib/syntax/parse/reserved";
import { conditions, CORPUS, LEFT_ALONE, mutants, statements } from "../../support/sql/samples";
import { FLINK_VERSIONS, flinkHome, javaProgram } from "../../../tools/engines";

/** Multiplies the number of samples. */
const SCALE = Number(process.env.FLINK_HUDI_SQL_SCALE ?? 1);
const GENERATED = fc.sample(statements, { seed: 5, numRuns: 500 * SCALE });
const CONDITIONS = fc.sample(conditions, { seed: 5, numRuns: 200 * SCALE });
const MUTANTS = fc.sample(mutants, { seed: 5, numRuns: 2000 * SCALE });
const KEYWORDS = [
  "SELECT §, §.§, a §, f(§) AS § FROM § § JOIN b § ON §",
  "CREATE TABLE § (§ INT, § AS §)",
  "SELECT §(a)",
  "SELECT § UPPER(a)",
  "SELECT {fn §(a, 1, 1, b)}",
];
const EVERY_KEYWORD = "SELECT 1 /* § */";
/** The places of a name. */
const NAMES = [
  "SELECT 1 AS §",
  "INSERT INTO § SELECT 1",
  "INSERT INTO db.§ SELECT 1",
  "INSERT INTO t (a, §) SELECT 1, 2",
  "INSERT INTO t PARTITION (§ = 1) SELECT 1",
  "SELECT 1 FROM § WHERE a",
  "SELECT 1 FROM t § WHERE a",
  "SELECT a §, b FROM t",
  "SELECT a, §, b FROM t",
  "SELECT t.§ FROM t",
  "SELECT a, §.b FROM t",
  "SELECT a[1].§ FROM t",
  "SELECT a FROM t JOIN u USING (§)",
  "SELECT /*+ BROADCAST(§) */ a FROM t",
  "SELECT CAST(a AS ROW<b MAP<INT, INT>, § INT>) FROM t",
  "SELECT SUM(a) OVER § FROM t",
  "WITH § AS (SELECT 1) SELECT 2",
  "CREATE VIEW § AS SELECT 1",
  "CREATE TABLE § (a INT)",
  "CREATE TABLE t (a INT, § INT)",
  "CREATE TABLE t (a INT, WATERMARK FOR § AS a)",
  "CREATE FUNCTION § AS 'a.B'",
];

/** With brackets around each operation, as we read it. If Flink reads it as we do, they change nothing. */
function bracketed(text) {
  const nodes = parseSql(text).syntax.flatMap((statement) => [...walk(statement)]);
  const marks = nodes
    .filter(({ kind }) => kind === "operation" || kind === "arithmetic")
    .flatMap(({ start, end }) => [
      [start, "("],
      [end, ")"],
    ]);
  return marks.sort(([a], [b]) => b - a).reduce((sql, [at, mark]) => sql.slice(0, at) + mark + sql.slice(at), text);
}

const BRACKETED = new Map(CONDITIONS.map((text) => [text, bracketed(text)]));

async function acceptedBy(flink) {
  const folder = mkdtempSync(join(tmpdir(), "parser-"));
  try {
    const [input, output] = [join(folder, "texts.json"), join(folder, "trees.json")];
    writeFileSync(
      input,
      JSON.stringify([
        ...new Set([
          ...CORPUS,
          ...GENERATED,
          ...[...BRACKETED].flat(),
          ...MUTANTS,
          ...LEFT_ALONE,
          ...KEYWORDS,
          EVERY_KEYWORD,
          ...NAMES,
        ]),
      ]),
    );
    const flags = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", `-Djava.io.tmpdir=${folder}`];
    const args = [
      ...flags,
      "-cp",
      join(flinkHome(flink), "lib", "*"),
      join(__dirname, "ParserProbe.java"),
      input,
      output,
    ];
    await promisify(execFile)(javaProgram("java", flink), args, { env: {} });
    return new Map(Object.entries(JSON.parse(readFileSync(output, "utf8"))));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function outcomeOf(text) {
  try {
    const unread = parseSql(text).syntax.find(({ kind }) => kind === "unanalysed");
    return unread ? { text, unread: `${unread.reason} At: ${text.slice(unread.at, unread.at + 30)}` } : { text };
  } catch (error) {
    return { text, refused: error.message };
  }
}

/** What `sql/syntax` or `sql/reserved-word` would say. */
function faultOf(text, flink) {
  try {
    const { syntax, reservedNames } = parseSql(text);
    const reserved = [...reservedNames.values()]
      .flat()
      .find(({ name }) => RESERVED_WORDS[flink].has(name.toUpperCase()));
    return syntax.find(({ kind, known }) => kind === "unanalysed" && !known)?.reason ?? reserved?.name;
  } catch (error) {
    return error.message;
  }
}

const trees = {};
beforeAll(async () => {
  await Promise.all(FLINK_VERSIONS.map(async (flink) => (trees[flink] = await acceptedBy(flink))));
});

test("every statement of the corpus is one that a Flink accepts", () => {
  expect([...CORPUS, ...LEFT_ALONE].filter((text) => FLINK_VERSIONS.every((flink) => !trees[flink].has(text)))).toEqual(
    [],
  );
});

describe.each(FLINK_VERSIONS)("of what Flink %s accepts", (flink) => {
  const generated = () => GENERATED.filter((text) => trees[flink].has(text));

  test("we refuse nothing but whitespace in a key, and analyse all but one in a hundred", () => {
    const outcomes = [...trees[flink].keys()].map(outcomeOf);
    const unread = outcomes.filter((outcome) => outcome.unread && !LEFT_ALONE.includes(outcome.text));
    const notes = unread.map((outcome) => `  ${outcome.unread}\n`).join("");
    process.stderr.write(`Flink ${flink} accepts ${outcomes.length} texts. Not analysed: ${unread.length}.\n${notes}`);

    expect(outcomes.filter(({ refused }) => refused && !refused.includes("key has whitespace"))).toEqual([]);
    expect(MUTANTS.filter((text) => trees[flink].has(text)).length).toBeGreaterThan(100);
    expect(unread.length > outcomes.length / 100 ? unread : []).toEqual([]);
  });

  test("we find no fault in the corpus, in what the grammar makes, or in what we leave alone", () => {
    const texts = [...CORPUS, ...GENERATED, ...LEFT_ALONE].filter((text) => trees[flink].has(text));
    expect(texts.filter((text) => faultOf(text, flink))).toEqual([]);
  });

  test("we take no word for a reserved name", () => {
    const isReserved = (fault = "") => RESERVED_WORDS[flink].has(fault.toUpperCase());
    expect([...trees[flink].keys()].filter((text) => isReserved(faultOf(text, flink)))).toEqual([]);
  });

  const keywords = () => [...trees[flink].keys()].flatMap((text) => /^SELECT 1 \/\* (\w+) \*\/$/.exec(text)?.[1] ?? []);

  test("its reserved words are ours", () => {
    const refused = keywords().filter((word) => !trees[flink].has(`SELECT 1 AS ${word}`));
    expect([...RESERVED_WORDS[flink]].sort()).toEqual(refused.sort());
  });

  test.each(NAMES)("we find a fault in %s for just the words that it refuses there", (template) => {
    const differing = keywords().filter((word) => {
      const text = template.replace("§", word);
      return trees[flink].has(text) === (faultOf(text, flink) !== undefined);
    });
    expect(differing).toEqual([]);
  });

  test("we analyse all that the grammar makes", () => {
    expect(generated().length).toBeGreaterThan(GENERATED.length * 0.7);
    expect(
      generated()
        .map(outcomeOf)
        .filter(({ unread }) => unread),
    ).toEqual([]);
  });

  test("we group operators as it does", () => {
    const treeOf = (text) => trees[flink].get(text);

    expect(CONDITIONS.filter((text) => !treeOf(text))).toEqual([]);
    expect([...BRACKETED].filter(([text, ours]) => treeOf(text) !== treeOf(ours))).toEqual([]);
  });
});
