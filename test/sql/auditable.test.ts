/** Which queries an audit repeats, and why it refuses the others. */
import { COLUMNS, jobFileOf, rendered } from "../support/pipeline";

const FIELDS = "ticket_id, status, update_time, created_day";
const source = { columns: { ...COLUMNS, arrived: { expression: "PROCTIME()" } } };
const from = (rest) => `SELECT ${FIELDS} FROM ${rest}`;
const ranked = (over, test = "= 1", rank = "ROW_NUMBER") =>
  from(`(SELECT *, ${rank}() OVER (${over}) AS place FROM ods_ticket) WHERE place ${test}`);

async function planOf(query, table = {}) {
  const { one } = await rendered({ source, table, job: { sql: `INSERT INTO dwd_ticket ${query}` } });
  return jobFileOf(one("FlinkDeployment")).audit;
}

test.each([
  [from("ods_ticket WHERE status <> 'x'"), {}],
  [`${from("ods_ticket WHERE status = 'a'")} UNION ALL ${from("ods_ticket WHERE status = 'b'")}`, {}],
  [ranked("PARTITION BY ticket_id ORDER BY update_time DESC"), {}],
  [ranked("PARTITION BY ticket_id ORDER BY arrived"), { keepsFirst: true }],
  ["SELECT ticket_id, UUID(), update_time, created_day FROM ods_ticket", { unequal: ["status"] }],
])("%s is audited", async (query, more) => {
  const { tables, refused } = await planOf(query);
  expect([tables, refused]).toMatchObject([[{ name: "dwd_ticket", sources: ["ods_ticket"], ...more }], []]);
});

test.each([
  [`SELECT DISTINCT ${FIELDS} FROM ods_ticket`, "SELECT DISTINCT"],
  [from("ods_ticket WHERE ticket_id IN (SELECT ticket_id FROM ods_ticket)"), "a join"],
  [ranked("PARTITION BY status ORDER BY update_time DESC", "<= 3"), "a Top-N"],
  [ranked("PARTITION BY ticket_id ORDER BY RAND()"), "by chance"],
  [
    "SELECT ticket_id, MAX(status) OVER (PARTITION BY ticket_id ORDER BY arrived), update_time, created_day FROM ods_ticket",
    "an OVER window",
  ],
  [from("ods_ticket WHERE update_time > LOCALTIMESTAMP"), "filters by the clock"],
  [from("(SELECT *, RAND() AS luck FROM ods_ticket) WHERE luck < 0.1"), "by chance"],
  ["SELECT UNIX_TIMESTAMP(), status, update_time, created_day FROM ods_ticket", "column ticket_id"],
])("%s is refused for %s", async (query, words) => {
  expect(await planOf(query)).toMatchObject({
    tables: [],
    refused: [{ name: "dwd_ticket", reason: expect.stringContaining(words) }],
  });
});
