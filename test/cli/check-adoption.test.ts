/** What lets `check` into a repository that has scripts already: `--init`, `--baseline`, and repeats that are folded. */
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { hudiTable, ingest, kafkaTable } from "../support/ingest-script";
import { flinkHudi, folderWith, writeFiles } from "../support/project";

const LOSSY = { "write.ignore.failed": true };
const inserting = (name, options = {}) =>
  `${hudiTable({ path: `s3a://acme/${name}`, ...options }, { name })}INSERT INTO ${name} SELECT * FROM ods_ticket;\n`;
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split("\n").length;

function json(folder, ...args) {
  const { status, stdout, stderr } = flinkHudi(folder, "check", "--format", "json", ...args);
  const report = JSON.parse(stdout);
  const blocking = report.findings.filter(({ level }) => level === "error" || level === "locked");
  return { ...report, status, stderr, blocking: blocking.map(({ file, line, rule }) => `${file}:${line} ${rule}`) };
}

describe("--init", () => {
  const INIT = `SET 'execution.checkpointing.interval' = '60 s';\n${kafkaTable()}`;

  test.each([
    ["as written", INIT],
    [
      "saved on Windows, with no last semicolon",
      `\uFEFF${INIT.trimEnd().slice(0, -1).replaceAll("\n", "\r\n")} -- end`,
    ],
  ])("a file %s gives each script its tables, and findings keep their lines", (_, init) => {
    const b = inserting("b", LOSSY);
    const folder = folderWith({ "jobs/init.sql": init, "jobs/a.sql": inserting("a"), "jobs/b.sql": b });

    expect(json(folder, "jobs/a.sql").blocking).toEqual([expect.stringContaining("sql/references")]);
    expect(json(folder, "--init", "jobs/init.sql", "jobs").blocking).toEqual([
      `jobs/b.sql:${lineOf(b, "'write.ignore")} hudi/ignore-failed`,
    ]);
  });

  test("a fault in it is reported there once, and only for a table that a script uses", () => {
    const init = kafkaTable({ "scan.startup.modus": "x" }) + hudiTable(LOSSY);
    const folder = folderWith({ "init.sql": init, "a.sql": inserting("a"), "b.sql": inserting("b") });

    expect(json(folder, "--init", "init.sql", ".").blocking).toEqual([
      `init.sql:${lineOf(init, "modus")} options/unknown`,
    ]);
  });

  test.each([
    [{ "init.sql": "\nSELECT 1" }, "init.sql:2 runs a query"],
    [{}, "init.sql: There is no such file"],
    [{ "init.sql/a.sql": "" }, "init.sql is a folder"],
  ])("%j cannot be used", (files, message) => {
    const { status, stderr } = flinkHudi(
      folderWith({ "a.sql": ingest(), ...files }),
      "check",
      "--init",
      "init.sql",
      "a.sql",
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("--baseline", () => {
  const BASELINE = ["--baseline", "ci/baseline.json"];
  const SCRIPT = ingest({ hudi: LOSSY, kafka: { "properties.ssl.key.password": "hunter2-hunter2" } });
  const OTHER = kafkaTable() + inserting("b", LOSSY);
  let folder;
  const stored = () => readFileSync(join(folder, "ci/baseline.json"), "utf8");

  beforeEach(() => {
    folder = folderWith({ "jobs/a.sql": SCRIPT, "jobs/b.sql": OTHER, "ci/.keep": "" });
    expect(flinkHudi(folder, "check", ...BASELINE, "--update-baseline", "jobs").status).toBe(0);
  });

  test("it passes what it lists, after lines have moved and from another folder, and holds no credential", () => {
    writeFiles(folder, { "jobs/a.sql": `-- A comment.\n\n${SCRIPT.replaceAll("\n  ", "\r\n\t")}` });
    const report = json(join(folder, "jobs"), "--baseline", "../ci/baseline.json", "--strict", ".");

    expect(report).toMatchObject({ status: 0, blocking: [], fixed: [] });
    expect(report.baselined.map(({ rule }) => rule)).toEqual(
      expect.arrayContaining(["hudi/ignore-failed", "job/plaintext-secret"]),
    );
    expect(stored()).not.toContain("hunter2");
  });

  test("it blocks the same rule on another option and in another table", () => {
    const text = SCRIPT.replace("ssl.key.password", "ssl.keystore.password") + inserting("c", LOSSY);
    writeFiles(folder, { "jobs/a.sql": text });

    expect(json(folder, ...BASELINE, "jobs")).toMatchObject({
      status: 1,
      blocking: [expect.stringContaining("job/plaintext-secret"), expect.stringContaining("hudi/ignore-failed")],
      fixed: [{ file: "../jobs/a.sql", rule: "job/plaintext-secret", at: "properties.ssl.key.password", count: 1 }],
    });
  });

  test("it reports what is fixed or deleted, and keeps the entries of files that were not checked", () => {
    writeFiles(folder, { "jobs/a.sql": ingest() });
    const { status, stdout } = flinkHudi(folder, "check", ...BASELINE, "jobs/a.sql");
    expect([status, stdout]).toEqual([
      0,
      expect.stringContaining("Fixed: hudi/ignore-failed on table dwd_ticket in ../jobs/a.sql"),
    ]);
    expect(stdout).not.toContain("b.sql");

    flinkHudi(folder, "check", ...BASELINE, "--update-baseline", "jobs/a.sql");
    expect([...new Set(JSON.parse(stored()).findings.map(({ file }) => file))]).toEqual(["../jobs/b.sql"]);
    rmSync(join(folder, "jobs/b.sql"));
    expect(json(folder, ...BASELINE, "jobs").fixed).toEqual(JSON.parse(stored()).findings);
  });

  test("a script that cannot be read, or a damaged baseline, changes nothing", () => {
    const before = stored();
    writeFiles(folder, { "jobs/b.sql": "SELECT 'open" });
    expect(flinkHudi(folder, "check", ...BASELINE, "--update-baseline", "jobs").status).toBe(2);
    expect(stored()).toBe(before);

    writeFiles(folder, { "ci/baseline.json": `<<<<<<< ours\n${before}` });
    expect(flinkHudi(folder, "check", ...BASELINE, "--update-baseline", "jobs/a.sql").stderr).toContain(
      "merge conflict",
    );
    expect(flinkHudi(folder, "check", "--baseline", "none.json", "jobs/a.sql").stderr).toContain(
      "Make it with --update-baseline",
    );
  });
});

test("a finding that many tables share is printed once, with the others' places", () => {
  const text = kafkaTable() + ["a", "b", "c"].map((name) => inserting(name, LOSSY)).join("");
  const { stdout } = flinkHudi(folderWith({ "a.sql": text }), "check", "a.sql");

  expect(stdout.match(/hudi\/ignore-failed/g)).toHaveLength(1);
  expect(stdout).toMatch(/The same for 2 more: table b \(a\.sql:\d+\), table c \(a\.sql:\d+\)\.\n[^]*blocking: 3/);
});
