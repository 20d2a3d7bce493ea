/** The connector rules that block a deployment refuse what the real connectors refuse, and no more. No cluster is needed. */
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import {
  APPENDS,
  create,
  KAFKA,
  KEYED,
  reading,
  ROW,
  source,
  UPDATES,
  UPSERT_KAFKA,
} from "../../support/connector-sql";
import { checked } from "../../support/script";
import { flinkHome, javaProgram, pipelineJars } from "../../../tools/engines";

async function probe(name, flink, jars, input) {
  const folder = mkdtempSync(join(tmpdir(), "connectors-"));
  try {
    const [from, to] = [join(folder, "input.json"), join(folder, "output.json")];
    writeFileSync(from, JSON.stringify(input));
    const classPath = [join(flinkHome(flink), "lib", "*"), ...jars].join(delimiter);
    const options = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", `-Djava.io.tmpdir=${folder}`, "-cp", classPath];
    await promisify(execFile)(javaProgram("java", flink), [...options, join(__dirname, name), from, to], {
      env: { PATH: "/usr/bin:/bin", AWS_EC2_METADATA_DISABLED: "true" },
    });
    return JSON.parse(readFileSync(to, "utf8"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function blocks(rules, sql, hudi) {
  return checked(sql, { hudi }).some(({ rule, level }) => rules.includes(rule) && ["locked", "error"].includes(level));
}

const TYPES =
  `BOOLEAN; TINYINT; SMALLINT; INT; BIGINT; FLOAT; DOUBLE; STRING; CHAR(3); VARCHAR(10); BYTES; VARBINARY(10);
  VARBINARY(2147483647); BINARY(4); DATE; TIME; TIME(3); TIMESTAMP(0); TIMESTAMP(1); TIMESTAMP; TIMESTAMP(7); TIMESTAMP(8);
  TIMESTAMP(9); TIMESTAMP_LTZ(3); DECIMAL; DECIMAL(31, 2); DECIMAL(32, 2); DECIMAL(38); ARRAY<INT>; ARRAY<ARRAY<STRING>>;
  ARRAY<TIMESTAMP_LTZ(3)>; ARRAY<ROW<a INT>>; MAP<STRING, INT>; MULTISET<INT>; ROW<a INT>`.split(/;\s+/);

const url = (database) => ({ url: `jdbc:${database}://db/shop` });
const OLDER_DIALECTS = ["mysql", "postgresql", "oracle", "sqlserver", "derby"].map(url);
const NEWER_DIALECTS = [
  ...["db2", "trino", "crate", "oceanbase"].map(url),
  { ...url("oceanbase"), "compatible-mode": "oracle" },
];

function jdbcCases(dialects) {
  return dialects.flatMap((dialect) =>
    TYPES.flatMap((type) => {
      const table = create("t", { connector: "jdbc", "table-name": "t", ...dialect }, { columns: `c ${type}` });
      return [
        { tables: [table], use: "read", sql: `${table}SELECT * FROM t` },
        { tables: [table], use: "write", sql: `${table}INSERT INTO t SELECT * FROM t` },
      ];
    }),
  );
}

function sink(options, { query = APPENDS, from = {}, ...shape } = {}) {
  const [tables, insert] = [[source(from), create("t", options, shape)], `INSERT INTO t ${query}`];
  return { tables, insert, sql: tables.join("") + insert };
}

const ROUTED = { columns: "id BIGINT, v STRING METADATA FROM 'topic'" };
const TOPICS = [
  {},
  { topic: undefined },
  { topic: "" },
  { topic: "a;" },
  { topic: "a;b" },
  { topic: undefined, "topic-pattern": "t.*" },
];
const ONCE = { ...KAFKA, "sink.delivery-guarantee": "EXACTLY-ONCE" };
const KAFKA_CASES = [
  ...["json", "csv", "debezium-json", "canal-json", "maxwell-json", "ogg-json"].flatMap((format) => [
    sink({ ...KAFKA, format }, { query: UPDATES }),
    sink({ ...KAFKA, format }, { columns: KEYED }),
    sink(KAFKA, { from: { format } }),
  ]),
  ...["JOIN", "LEFT JOIN"].map((kind) =>
    sink(KAFKA, { query: `SELECT a.id, b.v FROM s a ${kind} s b ON a.id = b.id` }),
  ),
  sink(KAFKA, {
    query:
      "SELECT id, v FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY v DESC, id) AS n FROM s) WHERE n = 1",
  }),
  sink(UPSERT_KAFKA, { query: UPDATES, columns: KEYED }),
  sink(UPSERT_KAFKA, { query: UPDATES }),
  sink({ ...UPSERT_KAFKA, "value.format": "debezium-json" }, { columns: KEYED }),
  sink(ONCE),
  sink({ ...ONCE, "sink.transactional-id-prefix": "p" }),
];

/** Flink 1.20 plans a sink of several topics even without the metadata column, and then fails at its first row. */
function topicCases(flink) {
  const columns = flink === "1.17" ? ROW : ROUTED.columns;
  return [
    ...TOPICS.map((topic) => sink({ ...KAFKA, ...topic }, { columns })),
    ...["a", "a;b"].map((topic) => sink({ ...KAFKA, topic }, ROUTED)),
    sink({ ...UPSERT_KAFKA, topic: "a;b" }, { columns: `${columns}, PRIMARY KEY (id) NOT ENFORCED` }),
  ];
}

describe.each([
  ["1.17", "0.14", OLDER_DIALECTS],
  ["1.20", "1.2", [...OLDER_DIALECTS, ...NEWER_DIALECTS]],
])("on Flink %s", (flink, hudi, dialects) => {
  const cases = [...topicCases(flink), ...KAFKA_CASES, ...jdbcCases(dialects)];
  let errors;

  beforeAll(async () => {
    const jars = [...pipelineJars(flink).filter((jar) => /kafka[^/]*$/.test(jar)), ...pipelineJars(flink, "jdbc")];
    const input = cases.map(({ tables, insert, use }) => ({
      tables: tables.map((text) => text.replace(/;\n$/, "")),
      insert,
      use,
    }));
    errors = await probe("SinkProbe.java", flink, jars, input);
  });

  test.each([
    ["JDBC", ["jdbc/types"], "use"],
    ["Kafka", ["kafka/sink-topic", "kafka/updates-need-upsert", "kafka/exactly-once"], "insert"],
  ])("the rules block just what the %s connector refuses", (_, rules, field) => {
    const judged = cases.map((each, at) => ({ ...each, error: errors[at] })).filter((each) => field in each);

    const disputed = judged.filter(({ sql, error }) => blocks(rules, sql, hudi) !== (error !== null));
    expect(disputed.map(({ sql, error }) => ({ sql, error }))).toEqual([]);
    expect(new Set(judged.map(({ error }) => error === null)).size).toBe(2);
  });
});

test("hudi/read-range refuses the bounds under which Hudi silently reads other commits than were meant", async () => {
  const commits = ["20260130120000000", "20260131120000000", "20260201120000000"];
  const [first, second, third] = commits;
  const cases = [
    { start: "20260131000000", reads: [second, third], refused: false },
    { start: "EARLIEST", end: "20260201000000", reads: [first, second], refused: false },
    { start: "00000000000000", reads: commits, refused: false },
    { start: second, end: second, reads: [second], refused: false },
    // Each of these two starts is meant as 31 January.
    { start: "2026-01-31 00:00:00", reads: commits, refused: true },
    { start: "1769817600000", reads: commits, refused: true },
    { start: "latest", reads: [], refused: true },
    { start: "earliest", end: "20260131", reads: [first], refused: true },
    { start: third, end: first, reads: [], refused: true },
    { start: second, end: second.slice(0, 14), reads: [], refused: true },
  ];
  const options = cases.map(({ start, end }) => ({ "read.start-commit": start, "read.end-commit": end }));

  const reads = await probe("ReadRangeProbe.java", "1.17", pipelineJars("1.17"), { commits, options });

  const refuses = (bounds) =>
    blocks(["hudi/read-range"], reading({ connector: "hudi", path: "/t", ...bounds }), "0.14");
  expect(cases.map((each, at) => ({ ...each, reads: reads[at], refused: refuses(options[at]) }))).toEqual(cases);
});
