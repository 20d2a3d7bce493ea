/** Seeded, generated copy pipelines: the API server and Flink's planner accept each, and its text arrives unchanged. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { quoteName } from "../../../lib/syntax/quote";
import { collect, declare, jobFileOf } from "../../support/pipeline";
import { endpoints, kubernetes } from "../local";
import { engineClassPath, RUNTIME_JAR, scratch, startJava, succeeded, writeJson } from "../../jvm/support/jvm";
import { lakeName } from "../support/pipeline";

const COUNT = process.env.FLINK_HUDI_LONG ? 200 : 25;
const namespace = lakeName("generated");

const PIECES = [
  "'",
  "''",
  '"',
  "`",
  "\\",
  "\\n",
  "${HOME}",
  "$(POD_NAME)",
  "$$",
  ";",
  "--",
  "/*",
  "*/",
  "#",
  ": ",
  "%s",
  "{}",
  "?",
  " ",
  "a",
  "Z",
  "é",
  "工单",
  "🎫",
  "<b>",
  "&",
];
const joined = (pieces) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((parts) => parts.join(""));
const anyName = joined(PIECES).filter((name) => name.trim() !== "");
const anyText = joined([...PIECES, "\n", "\r\n", "\t"]);
const keyword = fc.constantFrom("order", "select", "time", "value", "user", "table", "year", "offset");
const hudiName = fc.oneof(fc.stringMatching(/^[a-z][a-z0-9_]{0,8}$/), keyword);

const scalar = fc.constantFrom(
  ..."STRING,VARCHAR(9),CHAR(2),BOOLEAN,TINYINT,SMALLINT,INTEGER,BIGINT,FLOAT,DOUBLE PRECISION,DECIMAL,NUMERIC(38),DATE,BYTES,VARBINARY(4)".split(
    ",",
  ),
  ..."TIME,TIME(3),TIME(6),TIMESTAMP,TIMESTAMP(0),TIMESTAMP(3),TIMESTAMP(9),TIMESTAMP_LTZ(3),TIMESTAMP_LTZ(6)".split(
    ",",
  ),
);
const nullability = fc.constantFrom("", "", " NOT NULL");
const { type } = fc.letrec((tie) => ({
  type: fc
    .tuple(
      fc.oneof({ maxDepth: 2 }, { arbitrary: scalar, weight: 3 }, { arbitrary: tie("nested"), weight: 1 }),
      nullability,
    )
    .map((parts) => parts.join("")),
  nested: fc.oneof(
    tie("type").map((element) => `ARRAY<${element}>`),
    fc.tuple(fc.constantFrom("STRING", "STRING", "INT"), tie("type")).map(([key, value]) => `MAP<${key}, ${value}>`),
    fc
      .uniqueArray(fc.tuple(hudiName, tie("type")), { minLength: 1, maxLength: 3, selector: ([name]) => name })
      .map((fields) => `ROW<${fields.map((field) => field.join(" ")).join(", ")}>`),
  ),
}));

const generated = fc.record({
  sourceName: anyName,
  comment: anyText,
  option: anyText,
  columns: fc.uniqueArray(fc.record({ from: anyName, name: hudiName, type, comment: anyText }), {
    minLength: 1,
    maxLength: 5,
    comparator: (a, b) => a.name === b.name || a.from.toLowerCase() === b.from.toLowerCase(),
  }),
  keyType: fc.constantFrom("BIGINT", "STRING", "SMALLINT", "DATE", "DECIMAL(9, 2)", "TIMESTAMP(3)"),
  partitionBy: fc.subarray(["_day", "_region"]),
  index: fc.constantFrom(
    { type: "bucket", buckets: 4 },
    { type: "state" },
    { type: "state", global: true, ttl: "36 h" },
    undefined,
  ),
  rateLimit: fc.option(fc.double({ min: 1e-7, max: 1e9, noNaN: true }), { nil: undefined }),
  badRecords: fc.constantFrom("fail", "skip"),
  startFrom: fc.constantFrom(
    "earliest",
    "latest",
    { timestamp: "2026-01-01T00:00:00Z" },
    { offsets: { 0: 1, 1: 0, 2: 0, 3: 5 } },
  ),
  delay: fc.constantFrom("0 s", "1 ms", "99.5 s", "100 s", "26 h", "400 d"),
  schedule: fc.constantFrom("@hourly", "*/7 * ? * sun-sat", "5,35 0-23/2 * JAN-DEC *", "@every 90m"),
  timeZone: fc.constantFrom("UTC", "Asia/Shanghai", "Etc/GMT+8"),
});

/** Flink 1.17 itself takes the quotes off both ends of a column's comment. */
const asKept = (comment) => (endpoints().versions.flink === "1.17" ? comment.replace(/^'+|'+$/g, "") : comment);

function declareAll(it) {
  const fixed = Object.entries({
    _id: `${it.keyType} NOT NULL`,
    _at: "TIMESTAMP(3) NOT NULL",
    _day: "STRING",
    _region: "STRING",
  });
  const columns = (key) => [
    ...it.columns.map((column) => ({ name: column[key], type: column.type, comment: column.comment })),
    ...fixed.map(([name, type]) => ({ name, type })),
  ];
  const { comment, rateLimit, badRecords, startFrom, index, partitionBy, schedule, timeZone } = it;
  const platform = declare.platform({
    versions: endpoints().versions,
    namespace,
    createNamespace: false,
    warehouseUri: `file://${scratch("warehouse")}`,
  });
  const source = declare.source({
    tableName: it.sourceName,
    columns: columns("from"),
    watermark: { column: "_at", delay: it.delay },
    options: { "properties.client.rack": it.option },
    ...{ comment, rateLimit, badRecords, startFrom },
  });
  const table = declare.table({
    platform,
    columns: columns("name"),
    primaryKey: ["_id"],
    precombineField: "_at",
    options: { "hadoop.note": it.option },
    waivers: [{ rule: "job/durable-state", reason: "It is only planned" }],
    ...{ comment, index, partitionBy },
  });
  declare.job({
    platform,
    sources: [source],
    sinks: [table],
    sql: `INSERT INTO dwd_ticket SELECT * FROM ${quoteName(it.sourceName)}`,
  });
  declare.cronJob({ platform, tables: [table], schedule, timeZone });
}

test(`${COUNT} generated pipelines`, async () => {
  await kubernetes.createNamespace(namespace);
  const accepted = [];
  for (const it of fc.sample(generated, { seed: 20261225, numRuns: COUNT })) {
    const { findings, manifests } = await collect(() => declareAll(it));
    if (findings.some(({ level }) => level === "locked" || level === "error")) continue;
    const stored = await Promise.all(manifests.map((manifest) => kubernetes.apply(manifest, { dryRun: true })));
    accepted.push({ it, job: jobFileOf(stored.find(({ kind }) => kind === "FlinkDeployment")) });
  }
  // Some have a type that Hudi cannot store.
  expect(accepted.length).toBeGreaterThan(COUNT / 2);
  expect(accepted.length).toBeLessThan(COUNT);

  const [jobs, output] = [
    writeJson(
      "jobs.json",
      accepted.map(({ job }) => job),
    ),
    join(scratch("planned"), "tables.json"),
  ];
  const probe = join(__dirname, "../support/PlannerProbe.java");
  succeeded(await startJava(["-cp", `${RUNTIME_JAR}:${engineClassPath()}`, probe, jobs, output]).exit);
  const planned = JSON.parse(readFileSync(output, "utf8"));

  expect(
    accepted.flatMap(({ job }, at) => (planned[at].error ? [{ error: planned[at].error, sql: job.statements }] : [])),
  ).toEqual([]);
  accepted.forEach(({ it }, at) => {
    const named = (key) => it.columns.map((column) => ({ name: column[key], comment: asKept(column.comment) }));
    const source = planned[at].tables[it.rateLimit ? `${it.sourceName}__unlimited` : it.sourceName];
    const sink = planned[at].tables.dwd_ticket;

    expect([source.comment, source.options["properties.client.rack"], source.columns.slice(0, -4)]).toEqual([
      it.comment,
      it.option,
      named("from"),
    ]);
    expect([sink.comment, sink.options["hadoop.note"], sink.columns.slice(0, -4)]).toEqual([
      it.comment,
      it.option,
      named("name"),
    ]);
  });
});
