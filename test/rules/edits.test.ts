/** What the preview says of an edit of the SQL. test/jvm/edits holds these verdicts to Flink. */
import { ConnectorTable, JdbcTable } from "../../lib";
import { declarations } from "../../lib/components/lifecycle/declaration";
import { inherited, stateOutcomes } from "../../lib/formats/state/change";
import { jobProposal } from "../../lib/formats/state/propose";
import { compareJobProposal } from "../../lib/rules/engine/compare";
import { collect, declare } from "../support/pipeline";

const RULE = "change/state-compatibility";
const ROW = { id: "INT", k: "INT", n: "INT", s: "STRING", ts: "TIMESTAMP(3)", pt: { expression: "PROCTIME()" } };
const SOURCES = { a: {}, b: {}, c: {}, keyless: { format: "debezium-json" }, renamed: { topic: "a" } };

/** Sinks are named t and u, and have as many nullable columns as `width` says. */
async function declared(edit) {
  const {
    sql,
    width = 2,
    more = {},
    type = "INT",
    primaryKey,
    ...args
  } = typeof edit === "string" ? { sql: edit } : edit;
  const names = (name) => new RegExp(`\\b${name}\\b`).test(sql);
  const { result, findings } = await collect(() => {
    const sources = Object.entries(SOURCES)
      .filter(([name]) => names(name))
      .map(([name, own]) => declare.source({ topic: name, groupId: name, columns: { ...ROW, ...more }, ...own }, name));
    if (names("dim")) {
      const columns = { id: "INT NOT NULL", n: "INT" };
      sources.push(new JdbcTable("dim", { url: "jdbc:postgresql://db/x", table: "dim", columns, primaryKey: ["id"] }));
    }
    const columns = Object.fromEntries(
      Array.from({ length: width }, (_, at) => [`c${at}`, at === 0 && primaryKey ? "INT NOT NULL" : type]),
    );
    const sinks = ["t", "u"]
      .filter(names)
      .map((name) => new ConnectorTable(name, { connector: "blackhole", columns, primaryKey }));
    return declare.job({ platform: declare.platform(), sources, sinks, sql, stateTtl: "1 d", ...args });
  });
  const { model } = declarations.get(result);
  return { job: jobProposal(model, model), findings: findings.filter(({ rule }) => rule === RULE) };
}

function compared(before, job) {
  const outcomes = stateOutcomes({ before, after: job.record, job });
  return {
    state: Object.fromEntries(
      outcomes.map(({ operator, outcome, reason }) => [operator, `${outcome} ${reason}`.trim()]),
    ),
    findings: compareJobProposal(job, before)
      .map(({ finding }) => finding)
      .filter(({ rule }) => rule === RULE),
  };
}

const edited = async (first, second) => compared((await declared(first)).job.record, (await declared(second)).job);

async function restoring(sql, more) {
  return { sql, restore: { for: (await declared(sql)).job.record.fingerprint, from: "last-savepoint", ...more } };
}

const into = (query) => `INSERT INTO t ${query}`;
const SUM = into("SELECT k, SUM(n) FROM a GROUP BY k");
const MAX = SUM.replace("SUM", "MAX");
const JOIN = into("SELECT a.id, b.n FROM a JOIN b ON a.k = b.id");
const latest = (columns) =>
  into(
    `SELECT ${columns} FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY ts DESC) AS r FROM a) WHERE r = 1`,
  );
const wider = (sql) => ({ sql, width: 3, more: { x: "INT" } });
const tumble = (size) =>
  into(
    `SELECT k, SUM(n) FROM TABLE(TUMBLE(TABLE a, DESCRIPTOR(pt), INTERVAL '${size}' HOUR)) GROUP BY k, window_start, window_end`,
  );
const LOOKUP = into("SELECT a.id, d.n FROM a JOIN dim FOR SYSTEM_TIME AS OF a.pt AS d ON a.k = d.id");
const united = (sql, branch = "SELECT * FROM c") =>
  sql.replace("FROM a", `FROM (SELECT * FROM a UNION ALL ${branch}) a`);
const long = (sql, n = "BIGINT") => ({ sql, more: { n }, type: n });
const IN = into("SELECT id, n FROM a WHERE k IN (SELECT id FROM b)");

test.each([
  ["an expression behind an aggregate", SUM, SUM.replace("SUM(n)", "SUM(n) + 1"), { "aggregate:a": "kept" }],
  ["a HAVING", SUM, `${SUM} HAVING SUM(n) > 1`, { "aggregate:a": "kept" }],
  [
    "a filter ahead of it",
    SUM,
    SUM.replace("GROUP", "WHERE s = 'x' GROUP"),
    { "aggregate:a": /^kept .*new rows only/ },
  ],
  [
    "a filter ahead of a window",
    tumble(1),
    tumble(1).replace("GROUP", "WHERE s <> 'x' GROUP"),
    { "aggregate:a": /^kept/ },
  ],
  [
    "views and aliases",
    SUM,
    `CREATE VIEW v (x, y) AS SELECT n, k FROM a; ${into("WITH w AS (SELECT * FROM v) SELECT y, SUM(z.x) FROM w z GROUP BY y")}`,
    { "aggregate:a": "kept" },
  ],
  ["a comma for a JOIN", JOIN, into("SELECT a.id, b.n FROM a, b WHERE b.id = a.k"), { "join:a+b": "kept" }],
  ["a column through a join", JOIN, wider(JOIN.replace(" FROM", ", a.x FROM")), { "join:a+b": /^kept .*NULL in x/ }],
  [
    "a column through a deduplication",
    latest("id, n"),
    wider(latest("id, n, x")),
    { "deduplication:a": /^kept .*NULL in x/ },
  ],
  ["a column beside a lookup", LOOKUP, wider(LOOKUP.replace(" FROM", ", a.x FROM")), { "source:a": "kept" }],
  [
    "a new sink",
    SUM,
    `INSERT INTO u SELECT id, n FROM a; ${SUM}`,
    { "sink:u": /^new .*from now on/, "aggregate:a": "kept" },
  ],
  [
    "a removed INSERT",
    `INSERT INTO u SELECT id, n FROM b; ${SUM}`,
    SUM,
    { "sink:u": /^dropped/, "source:b": /^dropped/ },
  ],
  ["a join with a new source", into("SELECT id, n FROM a"), JOIN, { "join:a+b": /^new/, "source:b": "new" }],
  ["a new source in a union", SUM, united(SUM), { "aggregate:a+c": /^kept .*other branches/, "source:c": "new" }],
  ["a source less in a union", united(JOIN), JOIN, { "join:a+b": /^kept .*earlier rows of c/ }],
  ["a wider column through a join", JOIN, long(JOIN), { "join:a+b": /^kept$/ }],
  ["a wider column through a deduplication", latest("id, n"), long(latest("id, n")), { "deduplication:a": /^kept$/ }],
  [
    "an INSERT beside one that cannot be taken apart",
    IN,
    `${IN}; INSERT INTO u SELECT id, n FROM a`,
    { "query:a+b": "kept" },
  ],
])("%s needs no line", async (_, first, second, expected) => {
  const { state, findings } = await edited(first, second);
  expect(findings).toEqual([]);
  for (const [operator, outcome] of Object.entries(expected)) expect(state[operator]).toMatch(outcome);
});

const COUNTED = into("SELECT k, SUM(n) FROM keyless GROUP BY k");
const KEYLESS = into("SELECT keyless.id, b.n FROM keyless JOIN b ON keyless.k = b.id");

test.each([
  [SUM, `\n\n${MAX}`, "aggregate:a", "line 3 of the SQL: What it computes changed"],
  [SUM, SUM.replaceAll("k", "id"), "aggregate:a", "Its keys changed"],
  [JOIN, JOIN.replace("a.k", "a.n"), "join:a+b", "Its keys changed"],
  [JOIN, JOIN.replace("JOIN", "LEFT JOIN"), "join:a+b", "another kind"],
  [tumble(1), tumble(2), "aggregate:a", "another kind"],
  [latest("id, n"), latest("id, n").replace("DESC", ""), "deduplication:a", "Its order"],
  [COUNTED, COUNTED.replace("GROUP", "WHERE n > 0 GROUP"), "aggregate:keyless", "A filter on its updating input"],
  [JOIN, JOIN.replace("b.n", "b.n * a.n"), "join:a+b", "lack n, which the sink's column c1 needs"],
  [KEYLESS, wider(KEYLESS.replace(" FROM", ", keyless.x FROM")), "join:b+keyless", "by all their values"],
  [SUM, long(SUM), "aggregate:a", "What it computes changed"],
  [KEYLESS.replace("b.n", "keyless.n"), long(KEYLESS.replace("b.n", "keyless.n")), "join:b+keyless", "lack n"],
  [SUM, united(MAX), "aggregate:a+c", "other rows"],
  [SUM, united(SUM, "SELECT * FROM keyless"), "aggregate:a+keyless", "other rows"],
  [
    { sql: into("SELECT id, n FROM keyless"), primaryKey: ["c0"] },
    { sql: into("SELECT id, n FROM keyless"), primaryKey: ["c0"], type: "DOUBLE" },
    "materializer:t",
    "have c1 as INT",
  ],
  [into("SELECT id, n FROM a"), latest("id, n"), "deduplication:a", "would start empty"],
])("%s is refused when it becomes %j", async (first, second, operator, why) => {
  const { findings } = await edited(first, second);
  expect(findings).toMatchObject([{ level: "error", fix: expect.stringContaining(`drop: ["${operator}"] },`) }]);
  expect(findings[0].message).toContain(`${operator}, at line`);
  expect(findings[0].message).toContain(why);
});

test("a filter on one of two like INSERTs is not passed, though a filter behind one makes them look apart", async () => {
  const both = (where) => `${latest("id, n").replace("FROM a", `FROM a ${where}`)} AND id IN (1, 2);
    ${latest("id, n").replace("INTO t", "INTO u")}`;
  const { findings } = await edited(both(""), both("WHERE k < 100"));
  expect(findings).toMatchObject([{ message: expect.stringContaining("part or merge") }]);
});

test("a source under another name is refused, since it would read its topic again", async () => {
  const [finding] = (await edited(into("SELECT id, n FROM a"), into("SELECT id, n FROM renamed"))).findings;
  expect(finding.message).toContain("It takes the place of source:a");
  expect(finding.fix).not.toContain("drop:");
});

test("an edit of SQL that cannot be taken apart asks for a line that tries", async () => {
  const second = `${IN} AND n > 0`;
  expect((await edited(IN, second)).findings).toMatchObject([
    { fix: expect.stringContaining('from: "last-savepoint" },') },
  ]);
  expect((await edited(IN, await restoring(second))).findings).toEqual([]);
});

describe("drop", () => {
  const twice = (call) =>
    into(`SELECT total, COUNT(*) FROM (SELECT k, ${call}(n) AS total FROM a GROUP BY k) GROUP BY total`).replace(
      "COUNT(*)",
      "MAX(k)",
    );

  test("empties the operator, and keeps the offsets", async () => {
    const { state, findings } = await edited(SUM, await restoring(MAX, { drop: ["aggregate:a"] }));
    expect(findings).toEqual([]);
    expect(state).toEqual({
      "source:a": "kept",
      "aggregate:a": expect.stringMatching(/^dropped .*from zero/),
      "sink:t": "kept",
    });
  });

  test("must name the operators behind an emptied one too", async () => {
    const [finding] = (await edited(twice("SUM"), await restoring(twice("SUM"), { drop: ["aggregate:a>t#1"] })))
      .findings;
    expect(finding).toMatchObject({
      level: "error",
      message: expect.stringContaining("holds rows of aggregate:a>t#1"),
    });
    expect(finding.fix).toContain('drop: ["aggregate:a>t#1", "aggregate:a>t#2"]');
  });

  test("is applied once", async () => {
    const line = await restoring(MAX, { drop: ["aggregate:a"] });
    expect((await edited(line, { ...line, parallelism: 2 })).state["aggregate:a"]).toBe("kept");
  });

  test.each(["aggregat:a", "source:a"])("does not take %s", async (name) => {
    expect((await declared(await restoring(MAX, { drop: [name] }))).findings).toMatchObject([{ level: "error" }]);
  });
});

test("a line that only tries passes with a warning, and undoing that edit needs none", async () => {
  const [first, { job: tried }] = [(await declared(SUM)).job, await declared(await restoring(MAX))];
  expect(compared(first.record, tried).findings).toMatchObject([{ level: "warn" }]);
  expect(compared({ ...tried.record, ...inherited(tried, first.record) }, first).findings).toEqual([]);
});

test("state from release 0.1.0 needs a line for any edit, until the job has run again", async () => {
  const released = { ...(await declared(SUM)).job.record, operators: undefined };
  const { job: filtered } = await declared(`${SUM} HAVING SUM(n) > 1`);
  const upgraded = async (suspended) => {
    const { job } = await declared({ sql: SUM, suspended });
    expect(compared(released, job).findings).toEqual([]);
    return { ...job.record, ...inherited(job, released) };
  };

  for (const before of [released, await upgraded(true)])
    expect(compared(before, filtered).findings).toMatchObject([{ message: expect.stringContaining("upgrade") }]);
  expect(compared(await upgraded(false), filtered).findings).toEqual([]);
});
