/** `hudi/delete-order` against Hudi: each script is both checked and run, and is found fault with only if it loses its row. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { checked } from "../../support/script";
import { versionPair } from "../../../tools/engines";
import { scratch, succeeded } from "../support/jvm";
import { jsonSink, runSql, withOptions } from "./support/sql";

const VERSIONS = {
  INT: "7",
  BIGINT: "CAST(7 AS BIGINT)",
  STRING: "'7'",
  "TIMESTAMP(3)": "TIMESTAMP '2026-01-01 00:00:00'",
};

/** Each ends with the row (1, 10), at the version that it had from the start. `ticks` takes seconds to reach 10. */
const QUERIES = {
  reinsert: "SELECT id, n FROM changes",
  "outer join": "SELECT l.id, r.n FROM (VALUES (1, 10)) AS l (id, n) LEFT JOIN ticks AS r ON l.n = r.n",
  "join on a foreign key": `SELECT l.id, r.n FROM (SELECT id, MIN(id + 1) AS k FROM (VALUES (1)) AS v (id) GROUP BY id) AS l
    JOIN (SELECT SIGN(n) + 1 AS k, MAX(n) AS n FROM ticks GROUP BY SIGN(n) + 1) AS r ON l.k = r.k`,
  "join on both keys": `SELECT l.id, r.n FROM (SELECT id, COUNT(*) AS k FROM (VALUES (1), (2)) AS v (id) GROUP BY id) AS l
    JOIN (SELECT SIGN(n) AS id, MAX(n) AS n FROM ticks GROUP BY SIGN(n)) AS r ON l.id = r.id WHERE l.k > 0`,
  aggregate: "SELECT SIGN(n) AS id, MAX(n) AS n FROM ticks GROUP BY SIGN(n)",
};

const MERGED = { "write.precombine": "true" };

const CASES = [
  ...Object.keys(QUERIES).map((query) => [query, "TIMESTAMP(3)", {}]),
  ...Object.keys(VERSIONS).map((type) => ["reinsert", type, MERGED]),
  ["outer join", "BIGINT", MERGED],
  ["outer join", "TIMESTAMP(3)", { "changelog.enabled": "true" }],
];

function sources() {
  const path = join(scratch("changes"), "changes.json");
  const changes = [
    { op: "c", after: { id: 1, n: 1 } },
    { op: "c", after: { id: 2, n: 1 } },
    { op: "d", before: { id: 1, n: 1 } },
    { op: "d", before: { id: 2, n: 1 } },
    { op: "c", after: { id: 1, n: 10 } },
  ];
  writeFileSync(path, changes.map((change) => JSON.stringify(change)).join("\n"));
  const slowly = { "rows-per-second": "1", "fields.n.kind": "sequence", "fields.n.start": "1", "fields.n.end": "10" };
  return [
    "SET 'execution.runtime-mode' = 'streaming'",
    `CREATE TABLE changes (id INT, n INT) ${withOptions({ connector: "filesystem", path, format: "debezium-json" })}`,
    `CREATE TABLE ticks (n INT) ${withOptions({ connector: "datagen", ...slowly })}`,
  ];
}

function table(name, type, options) {
  return `CREATE TABLE ${name} (id INT, n INT, version ${type}, PRIMARY KEY (id) NOT ENFORCED) ${withOptions({
    ...{ connector: "hudi", path: `file://${scratch("table")}`, "table.type": "MERGE_ON_READ", "index.type": "BUCKET" },
    ...{ "precombine.field": "version", "metadata.enabled": "false", "compaction.async.enabled": "false", ...options },
  })}`;
}

const together = (inserts) => `EXECUTE STATEMENT SET BEGIN ${inserts.join("; ")}; END`;
const isFatal = ({ finding }) => finding?.message.includes("unreadable");

function read(scripts) {
  const statements = scripts.flatMap(({ ddl, out }) => [ddl, out.ddl]);
  return runSql({ statements, inserts: scripts.map(({ copy }) => copy) }, { "execution.runtime-mode": "batch" });
}

let scripts;

beforeAll(async () => {
  const [streaming, ...inputs] = sources();
  scripts = CASES.map(([query, type, options], n) => {
    const ddl = table(`t${n}`, type, options);
    const insert = `INSERT INTO t${n} SELECT id, n, ${VERSIONS[type]} FROM (${QUERIES[query]})`;
    const findings = checked([streaming, ...inputs, ddl, insert].join(";\n"), versionPair());
    const stored = (query === "reinsert" ? [1, 2] : [1]).map((id) => `(${id}, 0, ${VERSIONS[type]})`);
    return {
      ...{ ddl, insert, load: `INSERT INTO t${n} VALUES ${stored.join(", ")}` },
      ...{ out: jsonSink(`out${n}`, "id INT, n INT"), copy: `INSERT INTO out${n} SELECT id, n FROM t${n}` },
      finding: findings.find(({ rule }) => rule === "hudi/delete-order"),
    };
  });
  const statements = [...inputs, ...scripts.map(({ ddl }) => ddl), together(scripts.map(({ load }) => load))];
  succeeded(await runSql({ statements, inserts: scripts.map(({ insert }) => insert) }));
  succeeded(await read(scripts.filter((script) => !isFatal(script))));
}, 300_000);

test.each(CASES.map((each, n) => [...each, n]))("%s, ordered by %s, with %j", async (_query, _type, _options, n) => {
  const script = scripts[n];

  if (isFatal(script)) expect((await read([script])).stderr).toMatch(/the inserts .* failed/);
  else expect(script.out.rows()).toEqual(script.finding ? [] : [{ id: 1, n: 10 }]);
});
