import { spawnSync } from "node:child_process";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { hudiTable, ingest } from "../support/ingest-script";
import { CHECKOUT, flinkHudi, folderWith } from "../support/project";

const CLEAN = ingest();
const LOSSY = ingest({ hudi: { "write.ignore.failed": true } });
const WARNED = ingest({ hudi: { "hoodie.bucket.index.num.buckets": 5 } });

const check = (files, ...args) => flinkHudi(folderWith(files), "check", ...args);

function json(files, ...args) {
  const result = check(files, "--format", "json", ...args);
  const report = JSON.parse(result.stdout);
  return { ...result, ...report, shown: report.findings.filter(({ level }) => level !== "not-evaluated") };
}

function placeOf(text, part) {
  const lines = text.slice(0, text.indexOf(part)).split("\n");
  return { line: lines.length, column: lines.at(-1).length + 1 };
}

const { line: LINE, column: COLUMN } = placeOf(LOSSY, "'write.ignore.failed'");

describe("exit codes", () => {
  test("a clean script passes, in strict mode too, whatever was not evaluated", () => {
    const { status, stdout, stderr } = check({ "a.sql": CLEAN }, "--strict", "a.sql");

    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(
      /^Not evaluated .*maintenance\/compaction-required.*\nChecked 1 file \(blocking: 0, warnings: 0, waived: 0\)\.\n$/,
    );
  });

  test("an error blocks, and is shown at its option", () => {
    const { status, stdout } = check({ "a.sql": LOSSY }, "a.sql");

    expect(status).toBe(1);
    expect(stdout).toContain(`a.sql:${LINE}:${COLUMN}: hudi/ignore-failed (error) on table dwd_ticket: write.ignore`);
    expect(stdout).toContain("\n  Fix: Remove 'write.ignore.failed'.\n");
  });

  test("a warning blocks only with --strict", () => {
    expect([[], ["--strict"]].map((flags) => check({ "a.sql": WARNED }, ...flags, "a.sql").status)).toEqual([0, 1]);
  });

  test("--hudi picks the engine's defaults", () => {
    const files = {
      "a.sql": ingest({ hudi: { "precombine.field": undefined }, table: { columns: { ts: "INT NOT NULL" } } }),
    };
    const rules = (...flags) => json(files, ...flags, "a.sql").shown.map(({ rule }) => rule);

    expect(rules()).toContain("hudi/precombine-field");
    expect(rules("--hudi", "0.14")).not.toContain("hudi/precombine-field");
  });

  test("--flink picks the words that are reserved", () => {
    const files = { "a.sql": `CREATE VIEW days AS SELECT 1 AS monday;\n${CLEAN}` };

    expect(["1.20", "2.1"].map((flink) => check(files, "--flink", flink, "a.sql").status)).toEqual([0, 1]);
  });

  test.each([
    [[], "missing required argument"],
    [["--flink", "2.1", "--hudi", "0.14", "a.sql"], "Hudi 0.14 is not supported on Flink 2.1"],
    [["--hudi", "0.15", "a.sql"], "Allowed choices are 1.2, 0.14"],
    [["--format", "xml", "a.sql"], "Allowed choices are text, json, sarif, github"],
    [["--jars", "lib", "a.sql"], "--jars is for the planner"],
    [["--stack", "dev", "a.sql"], "--stack is for a Pulumi project"],
    [["Pulumi.yaml"], "For a Pulumi project, use render, or check --planner"],
  ])("the arguments %j exit 2", (args, cause) => {
    const { status, stderr } = check({ "a.sql": CLEAN, "Pulumi.yaml": "name: a" }, ...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });
});

describe("input", () => {
  test("folders are searched, and a file that is reached twice is not its own rival", () => {
    const folder = folderWith({
      "jobs/deep/A.SQL": LOSSY,
      "jobs/notes.txt": "'",
      "jobs/.git/x.sql": "'",
      "jobs/node_modules/x.sql": "'",
    });
    symlinkSync("..", join(folder, "jobs/deep/up"));
    symlinkSync("deep/A.SQL", join(folder, "jobs/link.sql"));

    const { stdout, status } = flinkHudi(folder, "check", "jobs", "./jobs/deep/A.SQL", "--format=json");

    const blocking = JSON.parse(stdout).findings.filter(({ level }) => level !== "not-evaluated");
    expect([status, blocking.map(({ rule, file }) => [rule, file])]).toEqual([
      1,
      [["hudi/ignore-failed", "jobs/deep/A.SQL"]],
    ]);
  });

  test("files are judged together, and a fault between two is shown in both", () => {
    const { shown } = json({ "a.sql": CLEAN, "b.sql": CLEAN }, ".");
    const insert = placeOf(CLEAN, "INSERT");

    expect(shown).toMatchObject(["a.sql", "b.sql"].map((file) => ({ rule: "hudi/single-writer", file, ...insert })));
  });

  test("a file gives one result however it was saved", () => {
    const text = `-- 工单; 入湖\n${LOSSY.trimEnd().slice(0, -1)}`;
    const gbk = Buffer.concat([
      Buffer.from("2d2d20b9a4b5a53b20c8ebbafe", "hex"),
      Buffer.from(text.slice(text.indexOf("\n"))),
    ]);
    const saved = [
      `\uFEFF${text.replaceAll("\n", "\r\n")}`,
      Buffer.from(`\uFEFF${text}`, "utf16le"),
      Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
      text
        .replace(/CREATE TABLE|INSERT INTO|PRIMARY KEY|WITH|SET /g, (words) => words.toLowerCase())
        .replaceAll("\n  ", "\n\t\t"),
    ];
    const { findings } = json({ "a.sql": text }, "a.sql");

    expect(findings).toContainEqual(expect.objectContaining({ rule: "hudi/ignore-failed", line: LINE + 1 }));
    for (const bytes of saved) expect(json({ "a.sql": bytes }, "a.sql").findings).toEqual(findings);
    expect(json({ "a.sql": gbk }, "--encoding", "gbk", "a.sql").findings).toEqual(findings);
  });

  test("each unreadable file is reported with its position and cause, and the others are still judged", () => {
    const folder = folderWith({
      "a.sql": LOSSY,
      "binary.sql": Buffer.from([0x81, 0x20, 0xff, 0xff]),
      "comma.sql": "CREATE TABLE t (a INT) WITH (\n  'a' = 'b'\n  'c' = 'd')",
      "huge.sql": "",
      "waiver.sql": "\n-- flink-hudi waive hudi/ignore-failed\nSELECT 1",
      "wide.sql": "SELECT a，b FROM t",
      "empty/notes.txt": "",
    });
    truncateSync(join(folder, "huge.sql"), 2 ** 30);

    const { status, stdout, stderr } = flinkHudi(folder, "check", ".", "empty", "gone.sql", "--format", "json");

    expect(status).toBe(2);
    expect(stderr.trimEnd().split("\n")).toEqual(
      [
        /^error: binary.sql:1:1: These bytes are not UTF-8/,
        /^error: comma.sql:3:3: A comma is missing/,
        /^error: huge.sql: .*larger than/,
        /^error: waiver.sql:2:1: A waiver needs a rule and a reason/,
        /^error: wide.sql:1:9: .*full-width/i,
        /^error: empty: The folder has no .sql file/,
        /^error: gone.sql: There is no such file/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    const { findings, unreadable } = JSON.parse(stdout);
    expect(unreadable).toHaveLength(7);
    expect(findings).toContainEqual(expect.objectContaining({ rule: "hudi/ignore-failed", file: "a.sql" }));
  });

  test("a statement that was not analysed is pointed at, and does not block", () => {
    const { status, stdout } = check({ "a.sql": `${CLEAN}DELETE FROM t WHERE a = 1` }, "--strict", "a.sql");

    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`^a.sql:${CLEAN.split("\n").length}:\\d+: sql/not-analysed \\(not-evaluated\\)`));
    expect(stdout).toContain("not analysed: 1");
  });

  test("a statement that cannot be read blocks, at its place, until it is waived", () => {
    const slip = "INSERT INTO t SELECT * FORM s";
    const { status, stdout } = check({ "a.sql": `${CLEAN}${slip}` }, "a.sql");

    expect(status).toBe(1);
    expect(stdout).toContain(`a.sql:${CLEAN.split("\n").length}:29: sql/syntax (error)`);
    expect(stdout).toContain('Did you mean "FROM"?');
    const waived = check({ "a.sql": `${CLEAN}-- flink-hudi waive sql/syntax: Our own dialect.\n${slip}` }, "a.sql");
    expect(waived.stdout).toContain("sql/syntax (waived)");
    expect(waived.stdout).not.toContain("sql/syntax (error)");
  });

  test("a file that is not UTF-8 is read once --encoding names what it is", () => {
    const files = { "a.sql": Buffer.from(`${CLEAN}-- Zürich`, "latin1") };

    expect(check(files, "a.sql")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`a.sql:${CLEAN.split("\n").length}:5: .*--encoding`),
    });
    expect(check(files, "--encoding", "windows-1252", "a.sql").status).toBe(0);
    expect(check(files, "--encoding", "ansi", "a.sql")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"ansi" is no known encoding'),
    });
  });
});

describe("formats", () => {
  const NAME = "a b,c:%d.sql";
  const WAIVED = `-- flink-hudi waive-file hudi/bucket-count until 2999-01-01: 100% sure\n`;
  const files = {
    [NAME]: WAIVED + ingest({ hudi: { "write.ignore.failed": true, "hoodie.bucket.index.num.buckets": 5 } }),
  };

  test("json", () => {
    const { shown, findings, waived } = json(files, NAME);

    expect(shown).toEqual([
      {
        rule: "hudi/ignore-failed",
        level: "error",
        subject: "table dwd_ticket",
        message: expect.stringContaining("write.ignore.failed is on"),
        fix: "Remove 'write.ignore.failed'.",
        file: NAME,
        line: LINE + 1,
        column: COLUMN,
      },
    ]);
    expect(findings.length).toBeGreaterThan(1);
    for (const finding of findings) expect(Object.keys(finding)).toEqual(Object.keys(shown[0]));
    expect(waived).toMatchObject([{ rule: "hudi/bucket-count", reason: "100% sure", expires: "2999-01-01" }]);
  });

  test("sarif", () => {
    const { stdout, status } = check({ ...files, "bad.sql": "'" }, "--format", "sarif", ".");
    const { version, runs } = JSON.parse(stdout);
    const [{ tool, results, invocations }] = runs;

    expect([status, version]).toEqual([2, "2.1.0"]);
    expect(results).toMatchObject([
      { ruleId: "hudi/ignore-failed", level: "error" },
      {
        ruleId: "hudi/bucket-count",
        level: "warning",
        suppressions: [{ kind: "inSource", justification: "100% sure" }],
      },
    ]);
    expect(results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: "a%20b%2Cc%3A%25d.sql" },
      region: { startLine: LINE + 1, startColumn: COLUMN },
    });
    for (const { ruleId, ruleIndex } of results) {
      expect(tool.driver.rules[ruleIndex]).toMatchObject({ id: ruleId, help: { text: expect.any(String) } });
    }
    expect(invocations[0].executionSuccessful).toBe(false);
    expect(new Set(invocations[0].toolExecutionNotifications.map(({ level }) => level))).toEqual(
      new Set(["error", "note"]),
    );
  });

  test("github", () => {
    const [error, notice] = check(files, "--format", "github", `./${NAME}`).stdout.split("\n");

    expect(error).toMatch(
      `::error file=a b%2Cc%3A%25d.sql,line=${LINE + 1},col=${COLUMN},title=hudi/ignore-failed::table`,
    );
    expect(error).toMatch(/%0AFix: Remove 'write.ignore.failed'.$/);
    expect(notice).toMatch(/^::notice .*title=hudi\/bucket-count \(waived\)::100%25 sure$/);
  });

  test.each(["text", "github"])("a value cannot start a line of its own in %s", (format) => {
    const { stdout } = check({ "a.sql": hudiTable({ "index.type": "X\n::error::mine" }) }, "--format", format, "a.sql");

    expect(stdout).toContain("::error::mine");
    expect(stdout).not.toMatch(/^::error::mine/m);
  });

  test.each(["text", "json", "sarif", "github"])("%s repeats no credential", (format) => {
    const path = "s3a://AKIA:hunter2/x@acme/t";
    const leaking = {
      "a.sql": `-- flink-hudi waive-file hudi/ignore-failed: until hunter2 is changed
        SET 's3.secret-key' = 'hunter2'; SET 'parallelism.default' = 'password=hunter2';
        ${hudiTable({ path, "write.ignore.failed": true })} ${hudiTable({ path: `${path}/inner` }, { name: "b" })}
        CREATE TABLE c (a INT) WITH ('password' = 'hunter2') AND 'hunter2'`,
      "b.sql": "CREATE TABLE t (a INT) WITH ('password' = 'hunter3' 'user' = 'a')",
      "c.sql": "CREATE TABLE t (a INT) WITH ('password' = 'hunter4",
      "d.sql": "CREATE TABLE t (a INT) WITH ('password'：'hunter5', 'pass word' = 'hunter6')",
      "e.sql": "CREATE TABLE t (a INT) WITH ('password' = hunter7, 'password hunter8')",
    };

    const { output } = check(leaking, "--format", format, ".");

    for (const rule of ["job/plaintext-secret", "hudi/path", "options/invalid-value"]) expect(output).toContain(rule);
    expect(output).not.toContain("hunter");
  });
});

test("check loads no Pulumi", () => {
  const folder = folderWith({
    "a.sql": CLEAN,
    "list.js": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const main = join(CHECKOUT, "dist/cli/main.js");

  const { stderr } = spawnSync(process.execPath, ["-r", "./list.js", main, "check", "a.sql"], {
    cwd: folder,
    encoding: "utf8",
  });

  expect(stderr).toContain(join("rules", "engine", "scripts.js"));
  expect(stderr).not.toContain("@pulumi");
});
