/** Jobs with an audit, a backfill or an erasure. */
import { job } from "../../builders/components";

const COPY = "INSERT INTO dwd_ticket SELECT * FROM ods_ticket";
const COUNT = `INSERT INTO dwd_ticket
  SELECT ticket_id, MAX(status), MAX(update_time), MAX(created_day) FROM ods_ticket GROUP BY ticket_id`;
const audit = { schedule: "0 3 * * *" };
const backfilled = (table = {}) => ({ table, job: { backfills: [{ id: "old", sql: COPY }] } });
const erased = (table = {}) => ({
  table,
  job: { erasures: [{ id: "t7", table: "dwd_ticket", where: "ticket_id = 7" }] },
});
const appended = { operation: "insert", primaryKey: [], precombineField: undefined, index: undefined };

export const CASES = {
  "job/audit": {
    broken: [
      job({ audit: { schedule: "nightly" } }),
      job({ audit: { ...audit, timeZone: "Beijing" } }),
      job({ audit, sql: COUNT }),
    ],
    held: [job({ audit }), job({ sql: COUNT })],
  },
  "job/repair-by-key": {
    broken: [backfilled(appended), erased(appended), backfilled({ precombineField: undefined })],
    held: [backfilled(), erased({ precombineField: undefined })],
  },
  "job/backfill-changelog": {
    broken: [backfilled({ changelog: true })],
    held: [backfilled(), erased({ changelog: true })],
  },
  "job/erasure-purged": { broken: [erased()], held: [erased({ purgeWithin: "7 d" }), backfilled()] },
};
