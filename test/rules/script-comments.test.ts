import { annotationsOf } from "../../lib/model/script/annotations";
import { scriptOf } from "../../lib/sql/script";
import { hudiTable, ingest } from "../support/ingest-script";
import { rendered } from "../support/pipeline";
import { reviewed, scriptJob } from "../support/script";

const RULE = "hudi/ignore-failed";
const lossy = (name) => hudiTable({ "write.ignore.failed": true, path: `s3a://acme/${name}` }, { name });
const waive = (text = `${RULE}: known`) => `-- flink-hudi waive ${text}\n`;

function outcome(sql, options = {}) {
  const { findings, waived } = reviewed(sql, options);
  const brief = ({ rule, level, subject }) => `${rule} ${level} ${subject}`;
  return {
    found: findings.filter(({ level }) => level !== "not-evaluated").map(brief),
    waived: waived.map(brief),
    findings,
  };
}

describe("a waiver", () => {
  test.each([
    ["above", waive() + lossy("a") + lossy("b")],
    ["inside", lossy("a").replace("(\n", `( /* FLINK-HUDI waive ${RULE}：已知 */\n`) + lossy("b")],
    ["at the end of", `${lossy("a").trimEnd()} ${waive()}${lossy("b")}`],
  ])("%s a statement covers that one alone", (_, sql) => {
    expect(outcome(sql)).toMatchObject({ found: [`${RULE} error table b`], waived: [`${RULE} error table a`] });
  });

  test("for the file covers that file alone", () => {
    const files = { "a.sql": `${lossy("a")}${lossy("b")}-- flink-hudi waive-file ${RULE}: known`, "c.sql": lossy("c") };
    expect(outcome(files).found).toEqual([`${RULE} error table c`]);
  });

  test.each(["CREATE TABLE `dwd_ticket`", "INSERT"])("above %s covers what is said of the write", (statement) => {
    const sql = ingest({ hudi: { "table.type": "COPY_ON_WRITE", "compaction.async.enabled": undefined } });
    const rules = "hudi/streaming-needs-mor, maintenance/cow-retention";

    const { found, waived } = outcome(sql.replace(statement, `${waive(`${rules}: small`)}$&`));

    expect([found, waived.length]).toEqual([[], 2]);
  });

  test("holds on its last day, and fails the check after it", () => {
    const until = (day) => outcome(waive(`${RULE} until ${day}: known`) + lossy("a")).found;

    expect(until(new Date(Date.now() + 60_000).toISOString().slice(0, 10))).toEqual([]);
    expect(until("2020-01-01")).toEqual(["waiver/expired error script job.sql", `${RULE} error table a`]);
  });

  test.each([
    ["hudi/file-sizes", "waiver/unused"],
    ["hudi/ignore-faild", "waiver/unknown-rule"],
    ["hudi/path", "waiver/locked"],
  ])("of %s is reported as %s, at its comment", (rule, fault) => {
    const { findings } = outcome(`\n  ${waive(`${rule}: why`)}${hudiTable({ path: undefined })}`);

    expect(findings).toContainEqual(expect.objectContaining({ rule: fault, level: "warn", line: 2, column: 3 }));
    expect(findings).toContainEqual(expect.objectContaining({ rule: "hudi/path", level: "locked" }));
  });

  test("inside a string is text", () => {
    expect(outcome(`SELECT '\n${waive()}';${lossy("a")}`).found).toEqual([`${RULE} error table a`]);
  });

  test("in a component's SQL covers its job", async () => {
    const sql = `${waive("job/legacy-cast: ported")}SET 'table.exec.legacy-cast-behaviour' = 'enabled';
      INSERT INTO dwd_ticket SELECT * FROM ods_ticket`;
    expect((await rendered({ job: { sql } })).waived).toMatchObject([{ rule: "job/legacy-cast", reason: "ported" }]);
  });
});

test("facts are read with their units, add up, and pass through LIKE", () => {
  const { tables } = scriptJob(`
    -- flink-hudi facts: rows = 5e8, rowSize = 2 KiB, skewedColumns = [a, "b c"]
    CREATE TABLE a (a INT -- flink-hudi facts: role = 'fact', rowsPerDay = 1_000, updateWindow = "1 h"
    );
    /* flink-hudi facts: rows = 1,
       rowsMove = TRUE */
    CREATE TABLE b LIKE a;
    CREATE TABLE c LIKE a (EXCLUDING OPTIONS)`);
  const facts = {
    rows: 5e8,
    rowSize: 2048,
    skewedColumns: ["a", "b c"],
    role: "fact",
    rowsPerDay: 1000,
    updateWindow: 3_600_000,
  };

  expect(tables.map((table) => table.facts)).toEqual([facts, { ...facts, rows: 1, rowsMove: true }, {}]);
});

test.each([
  [`waive ${RULE}`, /needs a rule and a reason/],
  [`waive ${RULE}:  `, /needs a rule and a reason/],
  [`waive ${RULE} because: it is known`, /needs a rule and a reason/],
  [`waive ${RULE} until 2027-02-30: known`, /expires: Expected an ISO date/],
  [`wave ${RULE}: known`, /Did you mean "waive"/],
  ["facts: row = 5", /row: Unknown fact. Did you mean "rows"/],
  ["facts: rows = many", /rows: Expected a/],
  ["facts: updateWindow = 7", /updateWindow: Expected/],
  ["facts: rows = 5 role = fact", /name = value, with commas/],
  ["job-facts: rows = 5", /The facts here are: checkpointDuration/],
])("the comment %j is refused", (comment, cause) => {
  const { problems } = annotationsOf(scriptOf(`\n-- flink-hudi ${comment}\nCREATE TABLE t (a INT)`));
  expect(problems).toEqual([{ at: 1, message: expect.stringMatching(cause) }]);
});

test.each([
  ["-- flink-hudi facts: rows = 5\nSELECT 1", [expect.stringContaining("Facts belong to a table")]],
  [`SELECT 1;\n${waive()}`, [expect.stringContaining("No statement follows")]],
  ["-- flink-hudi check passes on this file\n-- flink-hudi: 入湖\n-- see flink-hudi waive\nSELECT 1", []],
])("%j has the problems %j", (sql, messages) => {
  expect(annotationsOf(scriptOf(sql)).problems.map(({ message }) => message)).toEqual(messages);
});
