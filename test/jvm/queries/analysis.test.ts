/** The query analysis against Flink's own planner, in one JVM and with no cluster. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { VERSION_PAIRS } from "../../../lib/model/versions/releases";
import { versionPair } from "../../../tools/engines";
import { engineClassPath, scratch, startJava, succeeded, writeJson } from "../support/jvm";
import { analysed, planned } from "./compare";
import { CONVERSIONS, FILTERS, INSERTS, NAMES, OPERATORS, TABLES } from "./corpus";
import { EXPRESSIONS, JOINS, ORDERINGS, TABLE_CASES, WINDOWS } from "./refusals";

const ANALYSED = [...NAMES, ...INSERTS, ...CONVERSIONS, ...OPERATORS, ...FILTERS.map(([sql]) => sql)];
const REFUSALS = [...WINDOWS, ...ORDERINGS, ...JOINS, ...EXPRESSIONS, ...TABLE_CASES];
const CORPUS = [...ANALYSED, ...REFUSALS];

describe.each(VERSION_PAIRS)("on Flink $flink", (versions) => {
  // Only the run's own pair is sure to have its Hudi bundle.
  const corpus = CORPUS.filter((sql) => versions.flink === versionPair().flink || !/\blake\b/.test(sql));
  let results;

  beforeAll(async () => {
    const input = writeJson("queries.json", { tables: TABLES, cases: corpus.map((sql) => sql.split(";")) });
    const output = join(scratch("queries"), "plans.json");
    const args = ["-cp", engineClassPath(versions.flink), join(__dirname, "QueryProbe.java"), input, output];
    succeeded(await startJava(args, {}, versions.flink).exit);
    results = JSON.parse(readFileSync(output, "utf8")).map((result, at) => ({
      sql: corpus[at],
      plan: result.plan,
      flink: planned(result),
      ours: analysed(corpus[at], versions),
    }));
  });

  const accepted = () => results.filter(({ flink }) => !flink.refusal);

  test("nothing that Flink accepts is refused", () => {
    expect(accepted().filter(({ ours }) => ours.refusal)).toEqual([]);
    expect(accepted().length).toBeGreaterThan(200);
  });

  test.each([
    ["names", NAMES, 0.7],
    ["inserts", INSERTS, 0.85],
    ["conversions", CONVERSIONS, 0.99],
    ["windows, joins, expressions and tables", REFUSALS, 0.93],
    ["all cases", CORPUS, 0.93],
  ])("most of what Flink refuses in %s is refused", (name, cases, share) => {
    const refused = results.filter(({ sql, flink }) => cases.includes(sql) && flink.refusal);
    const found = refused.filter(({ ours }) => ours.refusal).length;
    process.stdout.write(`Flink ${versions.flink}, ${name}: ${found} of ${refused.length} refusals are found\n`);
    expect(found / refused.length).toBeGreaterThan(share);
  });

  test("Flink plans the operators' cases, so that the next test compares something", () => {
    const refused = results.filter(({ sql, flink }) => OPERATORS.includes(sql) && flink.refusal);
    const expected = /doesn't support consuming update|STATE_TTL should be registered/;
    expect(refused.filter(({ flink }) => !expected.test(flink.refusal))).toEqual([]);
  });

  test.each([
    ["updates", 0.9],
    ["state", 0.9],
    ["joins", 0.9],
    ["keyed", 0.1],
  ])("%s: what the analysis claims is what the plan shows", (aspect, share) => {
    const queries = accepted().filter(({ sql }) => ANALYSED.includes(sql));
    const claimed = queries.filter(({ ours }) => ours[aspect] !== undefined);
    expect(claimed.filter(({ ours, flink }) => ours[aspect] !== flink[aspect])).toEqual([]);
    expect(claimed.length / queries.length).toBeGreaterThan(share);
    expect(new Set(claimed.map(({ ours }) => ours[aspect])).size).toBeGreaterThan(1);
  });

  test.each(FILTERS)("in %s, the filter is moved ahead of the join: %s", (sql, moved) => {
    const { plan } = results.find((result) => result.sql === sql);
    expect(plan.indexOf(">(amount, 10)") > plan.indexOf("\n", plan.indexOf("Join("))).toBe(moved);
  });
});
