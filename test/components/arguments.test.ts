import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as pulumi from "@pulumi/pulumi";
import { ArgumentError, FlinkPlatform, RuleViolationError } from "../../lib";
import { COLUMNS, declare, deploy, pipeline, refusal, rendered, V17 } from "../support/pipeline";

const problemsOf = async (changes) => {
  const error = await refusal(() => pipeline(changes));
  expect(error).toBeInstanceOf(ArgumentError);
  return Object.fromEntries(error.problems.map(({ path, message }) => [path, message]));
};

test("all of a component's problems come at once, each with its path", async () => {
  const problems = await problemsOf({
    table: {
      platform: "lake",
      columns: { ...COLUMNS, status: "STRNG", note: { type: "STRING", coment: "x" } },
      primaryKey: ["ticketid", "status"],
      index: { type: "bucket", buckets: 2.5 },
      compactEvery: 120,
      partitionedBy: ["created_day"],
      options: { "write.tasks": [4] },
    },
  });

  expect(problems).toEqual({
    platform: 'Expected a FlinkPlatform, got "lake".',
    "columns.status": 'Cannot read the type "STRNG". STRNG is not a Flink column type. Did you mean "STRING"?',
    "columns.note.coment": 'Unknown argument. Did you mean "comment"?',
    "primaryKey[0]": 'The table has no column "ticketid". Did you mean "ticket_id"?',
    "index.buckets": "Expected a whole number, got 2.5.",
    compactEvery: expect.stringContaining("Expected a duration with a unit"),
    partitionedBy: 'Unknown argument. Did you mean "partitionBy"?',
    'options["write.tasks"]': "Expected a string, a number or a boolean, got an array.",
  });
});

test.each([
  [{ platform: { versions: { flink: "1.20", hudi: "0.14" } } }, "versions", "is not supported"],
  [{ platform: { versions: undefined } }, "versions", "Required"],
  [{ platform: { namespace: "Lake" } }, "namespace", "lower-case"],
  [{ platform: { stateUri: "acme/flink" } }, "stateUri", "with its scheme"],
  [{ platform: { maven: { url: "https://me:hunter2@nexus" } } }, "maven.url", 'got "https://***@nexus"'],
  [{ platform: { pod: { labels: { team: "a b" } } } }, "pod.labels.team", "a label value"],
  [{ platform: { pod: { tolerations: [{ value: "x" }] } } }, "pod.tolerations[0]", "needs a key"],
  [{ source: { bootstrapServers: ["kafka"] } }, "bootstrapServers[0]", "host:port"],
  [{ source: { format: "xml" } }, "format", 'one of "json"'],
  [{ source: { startFrom: { timestamp: "yesterday" } } }, "startFrom.timestamp", "ISO time"],
  [{ source: { columns: {} } }, "columns", "at least one column"],
  [{ source: { columns: { b: "INT", 1: "INT" } } }, 'columns["1"]', "as an array"],
  [
    {
      source: {
        columns: [
          { name: "a", type: "INT" },
          { name: "a", type: "INT" },
        ],
      },
    },
    "columns[1]",
    "Two columns",
  ],
  [{ source: { columns: { a: { expression: "1) WITH (" } } } }, "columns.a.expression", "closes nothing"],
  [{ source: { columns: { a: { type: "BIGINT", metadata: "ofset" } } } }, "columns.a", 'Did you mean "offset"?'],
  [{ source: { watermark: { column: "status", delay: "1 s" } } }, "watermark.column", "TIMESTAMP(3)"],
  [{ source: { options: { connector: "jdbc" } } }, "options.connector", 'declares a "kafka" table'],
  [{ source: { options: { "scan.startup.mode ": "x" } } }, 'options["scan.startup.mode "]', "white space"],
  [{ table: { columns: { ...COLUMNS, created_day: { expression: "'x'" } } } }, "partitionBy[0]", "computed column"],
  [{ table: { primaryKey: ["ticket_id", "ticket_id"] } }, "primaryKey[1]", "named twice"],
  [{ table: { index: { type: "bloom", buckets: 4 } } }, "index.type", 'one of "bucket", "state"'],
  [{ source: { format: "raw" } }, "columns", "one column"],
  [{ job: { existing: true, restore: { for: "0123456789ab", from: "startFrom" } } }, "restore.from", "remove existing"],
  [{ table: { options: { "write.table.version": 6 } } }, 'options["write.table.version"]', "argument tableVersion"],
  [{ job: { sql: undefined } }, "sql", "either sql or sqlFile"],
  [{ job: { sql: "CREATE VIEW v AS SELECT 1;\n  SELECT 2" } }, "sql", "Line 2, column 3"],
  [{ job: { sql: undefined, sqlFile: "missing.sql" } }, "sqlFile", "no such file"],
  [{ job: { sql: `INSERT INTO dwd_ticket SELECT '${"x".repeat(250_000)}'` } }, "sql", "a pod carries 240 KiB"],
  [{ job: { sources: [undefined] } }, "sources[0]", "Expected a KafkaSource"],
  [
    { job: { flinkConfiguration: { "kubernetes.namespace": "x" } } },
    'flinkConfiguration["kubernetes.namespace"]',
    "namespace",
  ],
  [{ job: { flinkConfiguration: { a: "b\nc: d" } } }, "flinkConfiguration.a", "line break"],
  [{ platform: { image: "acme/baked" }, job: { maven: { caSecret: "ca" } } }, "maven", "nothing is fetched"],
  [{ table: { maintainedBy: "other" }, cronJob: { tables: [] } }, "tables", "at least one"],
])("case %# is refused at its path", async (changes, path, cause) => {
  expect(await problemsOf(changes)).toEqual({ [path]: expect.stringContaining(cause) });
});

test("an Output is refused where a rule has to read the value", async () => {
  const table = { index: pulumi.output({ type: "state" }), options: { "write.tasks": Promise.resolve("4") } };
  expect(await problemsOf({ table })).toEqual({
    index: expect.stringContaining("as a plain value"),
    'options["write.tasks"]': expect.stringContaining("as a plain value"),
  });
});

test("a workload refuses tables on two Hudis", async () => {
  const { problems } = await refusal(() => {
    const platform = declare.platform();
    declare.cronJob({ platform, tables: [declare.table({ platform }), declare.table({ platform, ...V17 }, "old")] });
  });
  expect(problems).toEqual([{ path: "tables[1]", message: expect.stringContaining("is on Hudi 0.14") }]);
});

test("a refused component registers nothing", async () => {
  const { registered } = await deploy(() => {
    expect(() => new FlinkPlatform("lake")).toThrow("versions: Required");
    expect(() => declare.source({ groupId: undefined })).toThrow(RuleViolationError);
  });
  expect(registered.filter(({ type }) => type !== "pulumi:pulumi:Stack")).toEqual([]);
});

test("one RuleViolationError carries every finding, and no stack trace", async () => {
  const error = await refusal(() => declare.source({ groupId: undefined, topicPattern: ".*", rateLimit: undefined }));

  const judged = error.findings.filter(({ level }) => level !== "not-evaluated");
  expect(judged.map(({ rule, level }) => `${rule} ${level}`)).toEqual([
    "kafka/group-id error",
    "kafka/topic-or-pattern locked",
    "kafka/rate-limit warn",
  ]);
  expect(error.findings[0]).toEqual({
    rule: "kafka/group-id",
    level: "error",
    subject: "KafkaSource ods_ticket",
    message: expect.any(String),
    fix: "Set groupId.",
  });
  expect(pulumi.RunError.isInstance(error)).toBe(true);
  expect(error.stack).toBe(error.message);
});

test("a column named __proto__ is kept", async () => {
  const { sql } = await rendered({ source: { columns: JSON.parse('{ "__proto__": "INT", "b": "INT" }') } });
  expect(sql).toContain("`__proto__` INT,\n  `b` INT");
});

test("SQL from a file is the same as SQL inline", async () => {
  const sqlFile = join(mkdtempSync(join(tmpdir(), "sql-")), "job.sql");
  writeFileSync(sqlFile, "\uFEFF-- 工单\r\nINSERT INTO dwd_ticket SELECT * FROM ods_ticket;\r\n", "utf16le");
  expect((await rendered({ job: { sql: undefined, sqlFile } })).manifests).toEqual((await rendered()).manifests);
});
