import { succeeded } from "../support/jvm";
import { jsonSink, runSql } from "./support/sql";

describe("a job", () => {
  const TEXT = "a; b -- c /* d */ 'e' \\n\n${f} 工单 🎫";
  const texts = jsonSink<{ text: string }>("texts", "text STRING");
  const numbers = jsonSink<{ n: number }>("numbers", "n INT");
  const times = jsonSink<{ text: string }>("times", "text STRING");
  const firsts = jsonSink<{ n: number }>("firsts", "n INT");
  let stdout: string;

  beforeAll(async () => {
    const statements = [
      ...[texts.ddl, numbers.ddl, times.ddl, firsts.ddl],
      `-- a comment; with a semicolon
       CREATE TABLE \`源;表\` (n INT) WITH (
         'connector' = 'datagen', 'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '9')`,
      `CREATE TABLE slow (n INT, arrived AS PROCTIME()) WITH ('connector' = 'datagen', 'rows-per-second' = '1',
         'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '4')`,
    ];
    const inserts = [
      `INSERT INTO texts VALUES ('${TEXT.replaceAll("'", "''")}')`,
      "INSERT INTO numbers SELECT n FROM `源;表` /*+ OPTIONS('fields.n.end' = '2') */",
      "INSERT INTO times SELECT CAST(TO_TIMESTAMP_LTZ(0, 3) AS STRING)",
      `INSERT INTO firsts SELECT n FROM (
         SELECT n, ROW_NUMBER() OVER (PARTITION BY SIGN(n) ORDER BY arrived) AS place FROM slow) WHERE place = 1`,
    ];
    const settings = { "table.local-time-zone": "Asia/Shanghai", "table.exec.state.ttl": "1 ms" };
    ({ stdout } = succeeded(await runSql({ statements, inserts }, settings)));
  });

  test("gets its literals, names and hints unchanged", () => {
    expect(texts.rows()).toEqual([{ text: TEXT }]);
    expect(numbers.rows()).toEqual([{ n: 1 }, { n: 2 }]);
  });

  test("runs all its inserts as one Flink job", () => {
    expect(stdout.match(/Job has been submitted/g)).toHaveLength(1);
  });

  test("follows the cluster's table settings", () => {
    expect(times.rows()).toEqual([{ text: "1970-01-01 08:00:00.000" }]);
    // Had its state not expired, the deduplication would have let one row through.
    expect(firsts.rows().length).toBeGreaterThan(1);
  });
});

describe("a failure names the statement, and shows no option value", () => {
  const source = "CREATE TABLE source (n INT) WITH ('connector' = 'datagen', 'number-of-rows' = '1')";
  const sink = "CREATE TABLE sink (n INT) WITH ('connector' = 'blackhole', 'login' = 'hunter2')";

  test.each([
    [
      "in parsing",
      { statements: [source, "/* 'x' */ CREATE TABLE t (n INT) WITH ('login' 'hunter2')"], inserts: [] },
      /statement 2 of 2 \(CREATE TABLE t \.\.\.\) failed: .*Encountered/,
    ],
    [
      "in a connector's options",
      { statements: [source, sink], inserts: ["INSERT INTO sink SELECT n FROM source"] },
      /INSERT INTO sink SELECT n FROM \.\.\.\) failed: .*Unsupported options: login/,
    ],
  ])("%s", async (_, job, message) => {
    const { code, stdout, stderr } = await runSql(job);
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(message) });
    expect(stdout + stderr).not.toContain("hunter2");
  });
});
