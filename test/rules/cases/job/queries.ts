/** The rules on settings that depend on what a query keeps in state. */
import { V17 } from "../../../support/pipeline";
import { COPY, GROUPED, job, lookingUp, ranks, sql, top, UNIQUES, WINDOW } from "../../builders/queries";

const cached = (rows) => `SET 'parallelism.default' = '2'; SET 'table.exec.rank.topn-cache-size' = '${rows}';`;
const LATEST = `${COPY} (${ranks("update_time DESC", "ods_ticket", "ticket_id")}) WHERE rn = 1`;
const TWICE = "FROM ods_ticket a JOIN ods_ticket b ON a.ticket_id = b.ticket_id";

export const CASES = {
  "job/state-ttl": {
    broken: [
      job(LATEST),
      job(GROUPED),
      job(`CREATE VIEW v AS SELECT a.* ${TWICE}; INSERT INTO dwd_ticket WITH w AS (SELECT * FROM v) SELECT * FROM w`),
      job(`INSERT INTO dwd_ticket SELECT /*+ STATE_TTL('a' = '1d') */ a.* ${TWICE}`),
      { ...job("INSERT INTO dwd_ticket SELECT DISTINCT * FROM ods_ticket"), platform: V17 },
    ],
    held: [
      {},
      job(LATEST, { stateTtl: "1 d" }),
      job(GROUPED, { stateTtl: "forever" }),
      job(`SET 'table.exec.state.ttl' = '0'; ${GROUPED}`),
      job(`INSERT INTO dwd_ticket SELECT /*+ STATE_TTL('a' = '1d', 'b' = '2d') */ a.* ${TWICE}`),
      job(`CREATE VIEW unused AS SELECT a.* ${TWICE}; ${COPY} ods_ticket`),
      sql(`SELECT COUNT(*) FROM ${WINDOW} GROUP BY window_start, window_end`),
      sql("SELECT 1 FROM trips t JOIN tips p ON t.id = p.trip AND p.ts BETWEEN t.ts AND t.ts + INTERVAL '1' HOUR"),
      sql(lookingUp("plans")),
      sql("SELECT zone, COUNT(*) FROM zones GROUP BY zone"),
    ],
    notEvaluated: [
      sql(UNIQUES),
      sql(`${UNIQUES}; SET 'table.exec.state.ttl' = '1 d'; ${UNIQUES}`),
      job("INSERT INTO dwd_ticket SELECT DISTINCT * FROM hms.ods.ticket"),
    ],
  },
  "job/topn-cache": {
    broken: [
      sql(cached(2499) + top(10), { trips: "rankedKeys = 1000" }),
      sql(`${cached(10)} CREATE VIEW v AS ${ranks("fare")}; SELECT id FROM v WHERE rn = 1`, {
        trips: "rankedKeys = 1000",
      }),
      job(LATEST, {}, { facts: { rankedKeys: 80_001 } }),
    ],
    held: [
      sql(cached(2500) + top(10), { trips: "rankedKeys = 1000" }),
      job(LATEST, {}, { facts: { rankedKeys: 80_000 } }),
      sql(cached(1) + top(1, "id", "pt DESC"), { trips: "rankedKeys = 1000" }),
      sql(top(10), { trips: "rankedKeys = 1000" }),
    ],
    notEvaluated: [job(LATEST), sql(top(10), { trips: "rankedKeys = 1000000" })],
  },
};
