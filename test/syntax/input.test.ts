/** Input as people save it, in `check` and in a job's SQL file. */
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { readInput } from "../../lib/cli/check/files";
import { MAX_SIZE } from "../../lib/syntax/decode";
import { positionsIn } from "../../lib/syntax/tokens";
import { jobFileOf, pipeline, refusal, rendered } from "../support/pipeline";
import { folderWith } from "../support/project";
import { checked } from "../support/script";

const JOB = `SET 'pipeline.name' = 'tickets';
SET 'table.exec.state.ttl' = '36 h';
-- note
CREATE VIEW latest AS SELECT * FROM ods_ticket WHERE status <> 'a; -- b';
INSERT INTO dwd_ticket /*+ OPTIONS('hoodie.datasource.write.recordkey.field' = 'status') */ SELECT * FROM latest;
`;
const COLUMNS = "ticket_id BIGINT, status STRING, update_time TIMESTAMP(3), created_day STRING";
const SCRIPT = `CREATE TABLE ods_ticket (${COLUMNS}) WITH ('connector' = 'kafka', 'topic' = 't', 'properties.client.id' = 'tickets');
CREATE TABLE dwd_ticket (${COLUMNS}) WITH ('connector' = 'hudi', 'path' = 's3a://acme/t');
${JOB}`;

const chinese = (text) => text.replace("note", "中文，；");

const SAVED = {
  "a byte order mark": (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16": (text) => Buffer.from(`\uFEFF${chinese(text).replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\uFEFF${chinese(text)}`, "utf16le").swap16(),
  "Chinese comments": chinese,
  "lower case": (text) => text.toLowerCase(),
  tabs: (text) => text.replace(/ (?=[A-Z=])/g, "\t"),
  "no final semicolon": (text) => text.replace(/;\n$/, ""),
  "SET without quotes": (text) => text.replace(/SET '(.*)' = '(.*)';/g, "SET $1=$2 ;"),
  placeholders: (text) => text.replaceAll("'tickets'", "'${name}'"),
};

const saved = (content) => join(folderWith({ "job.sql": content }), "job.sql");
const gist = (findings) => findings.map(({ rule, level, message, line }) => ({ rule, level, message, line }));

function inCheck(content) {
  const { scripts, unreadable } = readInput([saved(content)]);
  expect(unreadable).toEqual([]);
  return gist(checked(scripts[0].script.text));
}

async function inJob(content) {
  const { findings, one } = await rendered({ job: { sql: undefined, sqlFile: saved(content) } });
  const deployment = one("FlinkDeployment");
  const { state, inserts } = jobFileOf(deployment);
  const ttl = deployment.spec.flinkConfiguration["table.exec.state.ttl"];
  return { findings: gist(findings), fingerprint: state.fingerprint, inserts: inserts.length, ttl };
}

describe("a file", () => {
  let clean;
  beforeAll(async () => (clean = { check: inCheck(SCRIPT), job: await inJob(JOB) }));

  test("that is clean has findings with lines, to compare the others by", () => {
    expect(clean.check.filter(({ line }) => line > 0).length).toBeGreaterThan(2);
    expect(clean.job).toMatchObject({ inserts: 1, ttl: "36 h" });
    expect(clean.job.findings.filter(({ line }) => line > 0)).not.toEqual([]);
  });

  test.each(Object.entries(SAVED))("with %s gives the same result", async (_, save) => {
    expect({ check: inCheck(save(SCRIPT)), job: await inJob(save(JOB)) }).toEqual(clean);
  });
});

test.each([
  ["SET a.b=hdfs://host/x--y;", "hdfs://host/x--y"],
  ["SET a.b = 5 s -- five\n;", "5 s"],
  ["SET a.b=-Dx=y;", "-Dx=y"],
  ["SET a.b='x; y';", "x; y"],
  ["SET a.b=${v};", "${v}"],
  ["SET a.b=任务（一）;", "任务（一）"],
])("%j sets %j", (text, value) => {
  const { settings, inserts } = readInput([saved(`${text} INSERT INTO t SELECT 1`)]).scripts[0].script;
  expect([settings, inserts.length]).toEqual([{ "a.b": value }, 1]);
});

/** `»` marks the place of the cause. */
test.each([
  ["SELECT a»，b FROM t", "full-width character (U+FF0C), which Flink cannot read. Write the ASCII , instead"],
  ["SELECT f»（a)", "Write the ASCII ( instead"],
  ["SET a=b»；\nSELECT 1", "Write the ASCII ; instead"],
  ["SET »‘a’ = 'b'", "Write the ASCII ' instead"],
  ["CREATE TABLE t WITH ('a»’ = 'b',\n'c' = 'd')", "Write the ASCII ' instead"],
  ["SELECT 1 FROM t /*+ OPTIONS('a'»＝'b') */", "Write the ASCII = instead"],
  ["SELECT»\u30001", "a full-width space (U+3000)"],
  ["SELECT»\u00a01", "an invisible character (U+00A0)"],
  ["CREATE TABLE t WITH (\n\t'password' = 'sesame'\n\t»'c' = 'd')", "A comma is missing"],
  ["CREATE TABLE t WITH ('a'='b'»'c'='d')", "A comma is missing"],
  ["CREATE TABLE t (a INT b INT) WITH ('a' = 'b' »'c' = 'd')", "A comma is missing"],
  ["INSERT INTO t /*+ OPTIONS('a' = 'b' »c = 'd') */ SELECT 1", "A comma is missing"],
  [
    "CREATE TABLE t WITH (»'write. tasks' = '4')",
    "whitespace in it, so the option would not apply. Write 'write.tasks'.",
  ],
  ["CREATE TABLE t WITH (»'path ' = 'x')", "Write 'path'."],
  ["INSERT INTO t /*+ OPTIONS(»'write.\ntasks' = '4') */ SELECT 1", "Write 'write.tasks'."],
  ["SET »'table.exec. state.ttl' = '1 h'", "Write 'table.exec.state.ttl'."],
  ["SET »table.exec. state.ttl = 1 h", "Write 'table.exec.state.ttl'."],
  ["SELECT »'open", "never closed"],
  [`SELECT ${"(".repeat(200)}»(`, "nested more than 200 deep"],
])("%j is refused with its place and its cause", async (marked, cause) => {
  const text = `-- 中文\r\n${marked}`;
  const { line, column } = positionsIn(text)(text.indexOf("»"));
  const file = saved(`\uFEFF${text.replace("»", "")}`);
  const { message } = await refusal(() => pipeline({ job: { sql: undefined, sqlFile: file } }));

  expect(readInput([file]).unreadable).toEqual([{ file, line, column, message: expect.stringContaining(cause) }]);
  expect(message).toContain(`${file}, line ${line}, column ${column}: `);
  expect(message).toContain(cause);
  expect(message).not.toContain("sesame");
});

test("lines end at LF, CRLF or CR, and columns count characters from 1", () => {
  expect([1, 3, 4, 6, 9].map(positionsIn("\uFEFFa\n\tb\r\nc\rd"))).toEqual([
    { line: 1, column: 1 },
    { line: 2, column: 1 },
    { line: 2, column: 2 },
    { line: 2, column: 4 },
    { line: 4, column: 1 },
  ]);
});

test.each([
  ["too large", (file) => truncateSync(file, MAX_SIZE + 1), "larger than 8 MiB"],
  ["binary", (file) => truncateSync(file, 100), "not UTF-8 text"],
])("a file that is %s is refused", async (_, spoil, cause) => {
  const file = saved(JOB.slice(0, 50));
  spoil(file);

  expect(readInput([file]).unreadable).toMatchObject([{ message: expect.stringContaining(cause) }]);
  expect((await refusal(() => pipeline({ job: { sql: undefined, sqlFile: file } }))).message).toContain(cause);
});

describe("a file's encoding", () => {
  const around = (text) => `-- note\nINSERT INTO dwd_ticket SELECT * FROM ods_ticket WHERE status = '${text}'`;
  const bytes = (text) => Buffer.from(around(text), "latin1");
  const job = (content, encoding) => ({ job: { sql: undefined, sqlFile: saved(content), encoding } });

  test.each([
    ["windows-1252", bytes("Z\xfcrich \x80"), "Zürich €"],
    ["gbk", bytes("\xd6\xd0\xce\xc4"), "中文"],
    ["utf-16le", Buffer.from(around("中文"), "utf16le"), "中文"],
    ["gbk", Buffer.from(`\uFEFF${around("中文")}`), "中文"],
    [undefined, Buffer.from(around("\uFFFD")), "\uFFFD"],
  ])("is %s, unless it has a byte order mark", async (encoding, content, text) => {
    const { one } = await rendered(job(content, encoding));

    expect(jobFileOf(one("FlinkDeployment")).inserts[0]).toContain(`'${text}'`);
    expect(readInput([saved(content)], encoding).scripts[0].script.text).toBe(around(text));
  });

  test.each([
    [bytes("Z\xfcrich"), 2, 66],
    [bytes("\xd6\xd0\xce\xc4"), 2, 65],
    [Buffer.from(around("a"), "utf16le"), 1, 2],
  ])("is never guessed (%#)", async (content, line, column) => {
    const { message } = await refusal(() => pipeline(job(content)));

    expect(message).toMatch(
      new RegExp(`line ${line}, column ${column}: These bytes are not UTF-8 .*argument encoding`),
    );
    expect(readInput([saved(content)]).unreadable).toMatchObject([
      { line, column, message: expect.stringContaining("--encoding") },
    ]);
  });

  test.each([
    [() => job(JOB, "ansi"), 'encoding: "ansi" is no known encoding'],
    [() => ({ job: { encoding: "gbk" } }), "encoding: It names the encoding of sqlFile"],
  ])("is refused where it cannot apply (%#)", async (changes, cause) => {
    expect((await refusal(() => pipeline(changes()))).message).toContain(cause);
  });
});

test("a job's SQL is refused for a directive that cannot be read", async () => {
  const { message } = await refusal(() => pipeline({ job: { sql: `\n-- flink-hudi waive job/state-ttl\n${JOB}` } }));
  expect(message).toMatch(/Line 2, column \d+: A waiver needs a rule and a reason/);
});
