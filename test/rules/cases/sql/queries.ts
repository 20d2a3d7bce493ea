import { COPY, GROUPED, job, lookingUp, lookup, ranks, sql, top, UNIQUES, WINDOW } from "../../builders/queries";

const times = (count, piece, glue = " ") => Array.from({ length: count }, (_, at) => piece(at)).join(glue);
const BATCH = "SET 'execution.runtime-mode' = 'batch';";
const CATALOG = "CREATE CATALOG hms WITH ('type' = 'hive'); USE CATALOG hms;";
const HIVE = "SET 'table.sql-dialect' = 'hive';";

const joins = (count) => times(count, (at) => `JOIN clubs c${at} ON c${at}.id = t.id`);
const lookups = (count) => times(count, (at) => lookup("plans", `p${at}`));
const within = (depth) => `SELECT id FROM trips${depth > 1 ? ` WHERE id IN (${within(depth - 1)})` : ""}`;
const wrapped = (depth, inner = "SELECT id FROM trips") =>
  depth > 1 ? `SELECT id FROM (${wrapped(depth - 1, inner)})` : inner;
const nested = (depth, inner = "city") => (depth > 0 ? `clean(${nested(depth - 1, inner)})` : inner);
const SKEWED = { facts: { skewedColumns: ["status"] } };
const MINI_BATCH = {
  "table.exec.mini-batch.enabled": "true",
  "table.exec.mini-batch.size": "100",
  "table.exec.mini-batch.allow-latency": "1 s",
};
const ROLES = { trips: 'role = "fact"', riders: 'role = "dimension"' };
const RIDES = "t.id FROM trips t JOIN riders r ON r.id = t.rider";
const split = (value) => `SET 'table.optimizer.distinct-agg.split.enabled' = '${value}';`;

export const CASES = {
  "sql/references": {
    broken: [
      job(`${COPY} ods_tickets`),
      job("INSERT INTO dwd_ticket SELECT ticket_id, state, update_time, created_day FROM ods_ticket"),
      job("INSERT INTO dwd_ticket SELECT ticket_id, status FROM ods_ticket"),
      job("INSERT INTO dwd_ticket SELECT status, ticket_id, update_time, created_day FROM ods_ticket"),
      job("INSERT INTO dwd_ticket (status) SELECT status FROM ods_ticket"),
      sql("CREATE VIEW v AS SELECT id AS k FROM trips; WITH w AS (SELECT * FROM v) SELECT id FROM w"),
      sql("SELECT id FROM trips JOIN tips ON trip = rider"),
      sql("SELECT id FROM v; CREATE VIEW v AS SELECT id FROM trips"),
      sql("CREATE VIEW trips AS SELECT 1 AS a"),
      sql(lookingUp("zones"), {}, "0.14"),
      sql(`SELECT /*+ STATE_TTL('r' = '1d') */ ${RIDES}`, {}, "0.14"),
      sql("CREATE CATALOG hms WITH ('type' = 'hive'); SELECT * FROM trip"),
    ],
    held: [
      job(`${COPY} later; CREATE VIEW later AS SELECT * FROM ods_ticket`),
      sql("CREATE VIEW v AS SELECT id AS k FROM trips; WITH w AS (SELECT * FROM v) SELECT k FROM w"),
      sql("CREATE TEMPORARY VIEW trips AS SELECT id AS k FROM trips; SELECT k FROM trips"),
      sql("DROP TABLE tips; CREATE VIEW tips AS SELECT 1 AS a; SELECT a FROM tips"),
      sql("CREATE TEMPORARY SYSTEM FUNCTION md5 AS 'my.Hash'; INSERT INTO totals SELECT city, MD5(city) FROM trips"),
      sql("ALTER TABLE totals ADD fare INT FIRST; INSERT INTO totals SELECT fare, city, id FROM trips"),
      sql("INSERT INTO totals SELECT ${columns} FROM trips WHERE ${column}_id = ${value}"),
      sql("CREATE TABLE copy WITH ('connector' = 'print') AS SELECT id FROM trips; SELECT id FROM copy"),
    ],
    notEvaluated: [
      job("INSERT INTO dwd_ticket SELECT * FROM ods_ticket PIVOT (COUNT(*) FOR status IN ('x'))"),
      sql(`${CATALOG} SELECT anything FROM elsewhere`),
      sql("SELECT t.id, anything FROM trips t JOIN ods.elsewhere e ON e.id = t.id"),
      sql("SELECT * FROM trips_${stage}"),
      sql("CREATE VIEW v AS SELECT * FROM cards; ALTER TABLE cards ADD fee INT; SELECT fee FROM v"),
      sql(`${HIVE} SELECT ID FROM cars`),
      { script: "INSERT INTO a SELECT * FROM b" },
    ],
  },
  "sql/lookup-join-count": {
    broken: [
      sql(`SELECT t.id FROM trips t ${lookups(6)}`),
      sql(
        `CREATE VIEW v AS SELECT t.* FROM trips t ${lookups(3)}; WITH w AS (SELECT t.* FROM v t ${lookups(2)}) SELECT 1 FROM w t ${lookups(1)}`,
      ),
    ],
    held: [
      sql(`SELECT t.id FROM trips t ${lookups(5)}`),
      sql(times(2, () => `SELECT t.id FROM trips t ${lookups(3)}`, " UNION ALL ")),
      sql(`SELECT 1 FROM trips t ${lookups(5)} JOIN riders FOR SYSTEM_TIME AS OF t.ts r ON r.id = t.rider`),
    ],
    notEvaluated: [sql(`${CATALOG} SELECT 1 FROM trips t ${lookups(6)}`)],
  },
  "sql/stream-join-count": {
    broken: [
      sql(`SELECT t.id FROM trips t ${joins(4)}`),
      sql(
        `CREATE VIEW v AS SELECT t.id FROM trips t ${joins(2)}; WITH w AS (SELECT t.id FROM v t ${joins(1)}) SELECT 1 FROM w t ${joins(1)}`,
      ),
      sql(`SELECT t.id FROM trips t ${joins(3)} WHERE t.id IN (SELECT trip FROM tips)`),
    ],
    held: [
      sql(`SELECT t.id FROM trips t ${joins(3)} ${lookups(2)}`),
      sql(
        `SELECT t.id FROM trips t ${joins(3)} JOIN (VALUES (1)) v (n) ON n = fare CROSS JOIN UNNEST(ARRAY[fare]) u (m)`,
      ),
      sql(times(2, () => `SELECT t.id FROM trips t ${joins(3)}`, " UNION ALL ")),
      sql(
        `CREATE VIEW v AS SELECT t.id FROM tips t ${joins(1)}; SELECT 1 FROM trips t ${joins(2)} JOIN v ON v.id = t.id`,
      ),
      sql(`${BATCH} SELECT t.id FROM trips t ${joins(4)}`),
    ],
  },
  "sql/nesting-depth": {
    broken: [
      sql(within(4)),
      sql(wrapped(4)),
      sql(`CREATE VIEW v AS ${within(4)}; SELECT * FROM v`),
      sql(`CREATE VIEW v AS ${within(3)}; WITH w AS (SELECT v.id FROM v JOIN clubs c ON c.id = v.id) SELECT * FROM w`),
    ],
    held: [
      sql(within(3)),
      sql(wrapped(3)),
      sql(wrapped(3, top(1))),
      sql(`CREATE VIEW v AS ${within(3)}; SELECT * FROM v`),
      sql(
        `CREATE VIEW v0 AS SELECT id FROM trips; ${times(9, (at) => `CREATE VIEW v${at + 1} AS SELECT id FROM v${at};`)} SELECT * FROM v9`,
      ),
      sql(`${BATCH} ${within(4)}`),
    ],
  },
  "sql/hudi-lookup-size": {
    broken: [
      sql(lookingUp("zones"), { zones: `rows = ${2 ** 20 + 1}` }),
      sql(`CREATE VIEW v AS ${lookingUp("zones")}; SELECT * FROM v`, { zones: 'rows = 600000, rowSize = "2 KiB"' }),
    ],
    held: [
      sql(lookingUp("zones"), { zones: `rows = ${2 ** 20}` }),
      sql(lookingUp("plans"), { plans: "rows = 9000000" }),
      sql("SELECT * FROM zones", { zones: "rows = 9000000" }),
    ],
    notEvaluated: [sql(lookingUp("zones"))],
  },
  "sql/lookup-memory": {
    broken: [
      sql(lookingUp("zones", "cars"), { zones: `rows = ${2 ** 19}`, cars: `rows = ${2 ** 19 + 1}` }),
      sql(`SET 'taskmanager.numberOfTaskSlots' = '2'; ${lookingUp("zones")}`, { zones: `rows = ${2 ** 19 + 1}` }),
    ],
    held: [
      sql(lookingUp("zones", "cars", "plans"), { zones: `rows = ${2 ** 19}`, cars: `rows = ${2 ** 19}` }),
      sql(`SET 'taskmanager.numberOfTaskSlots' = '2'; SET 'parallelism.default' = '1'; ${lookingUp("zones")}`, {
        zones: `rows = ${2 ** 20}`,
      }),
    ],
    notEvaluated: [sql(lookingUp("zones", "cars"), { zones: "rows = 5" })],
  },
  "sql/dimension-ttl": {
    broken: [
      sql(`SELECT ${RIDES}`, ROLES),
      sql(
        "CREATE VIEW v AS SELECT * FROM riders; WITH w AS (SELECT * FROM trips) SELECT name FROM v JOIN w ON v.id = rider",
        ROLES,
      ),
    ],
    held: [
      sql(`SELECT /*+ STATE_TTL('t' = '1d', 'r' = '0s') */ ${RIDES}`, ROLES),
      sql(`SELECT /*+ STATE_TTL('r' = '0s') */ ${RIDES}`, ROLES),
      sql(`SELECT ${RIDES}`, ROLES, "0.14"),
      sql(`SELECT ${RIDES}`, { ...ROLES, riders: ROLES.trips }),
      sql("SELECT name FROM trips t JOIN riders FOR SYSTEM_TIME AS OF t.ts r ON r.id = t.rider", ROLES),
    ],
    notEvaluated: [sql(`SELECT ${RIDES}`, { trips: ROLES.trips })],
  },
  "sql/bounded-in-stream-join": {
    broken: [
      sql("SELECT 1 FROM trips t JOIN zones z ON z.id = t.id"),
      sql(
        "CREATE VIEW v AS SELECT * FROM plans; WITH w AS (SELECT * FROM v) SELECT 1 FROM w JOIN trips t ON w.id = t.id",
      ),
      sql("SELECT 1 FROM trips t JOIN wallets /*+ OPTIONS('read.streaming.enabled' = 'false') */ w ON w.id = t.id"),
      sql("SELECT 1 FROM trips WHERE id IN (SELECT id FROM plans)"),
    ],
    held: [
      sql(lookingUp("zones")),
      sql("SELECT 1 FROM trips t JOIN zones /*+ OPTIONS('read.streaming.enabled' = 'true') */ z ON z.id = t.id"),
      sql("SELECT 1 FROM plans p JOIN zones z ON z.id = p.id"),
      sql("SELECT 1 FROM trips t JOIN (SELECT id FROM plans UNION ALL SELECT id FROM clubs) u ON u.id = t.id"),
      sql("SELECT 1 FROM trips JOIN (VALUES (1)) v (n) ON n = fare"),
    ],
    notEvaluated: [sql("SELECT 1 FROM trips t JOIN hms.ods.zones z ON z.id = t.id")],
  },
  "sql/aggregate-over-updates": {
    broken: [
      sql("SELECT city, SUM(balance) FROM wallets GROUP BY city"),
      sql("CREATE VIEW v AS SELECT * FROM wallets; WITH w AS (SELECT * FROM v) SELECT COUNT(*) FROM w"),
      sql("SELECT city, AVG(fare) FROM trips GROUP BY city", { trips: 'updateWindow = "1 d"' }),
    ],
    held: [
      sql("SELECT city, SUM(balance) FROM wallets /*+ OPTIONS('changelog.enabled' = 'true') */ GROUP BY city"),
      sql(
        `CREATE VIEW v AS ${ranks("ts DESC", "wallets", "id")}; SELECT city, SUM(balance) FROM v WHERE rn = 1 GROUP BY city`,
      ),
      sql("SELECT SUM(b) FROM (SELECT id, LAST_VALUE(balance) AS b FROM wallets GROUP BY id)"),
      sql("SELECT COUNT(DISTINCT id), MAX(ts) FROM wallets"),
      sql("SELECT COUNT(*) FROM zones"),
      sql("SELECT city, SUM(fare) FROM trips GROUP BY city"),
    ],
  },
  "sql/cast-char": {
    broken: [
      sql("SELECT CAST(id AS CHAR) FROM trips"),
      sql("INSERT INTO totals SELECT CASE WHEN CAST(id AS CHAR) = '1' THEN 'a' ELSE city END, id FROM trips"),
      ...[
        sql("INSERT INTO totals SELECT CAST(id AS CHAR), id FROM trips"),
        sql(
          "CREATE VIEW v AS SELECT cast(id as char) AS k, id FROM trips; INSERT INTO totals WITH w AS (SELECT * FROM v) SELECT k || 'x', id FROM w",
        ),
        sql("SELECT 1 FROM trips t JOIN clubs c ON CAST(t.id AS CHAR) = c.title"),
        sql("CREATE TABLE more (k AS CAST(id AS CHAR)) LIKE trips; INSERT INTO totals SELECT k, id FROM more"),
      ].map((each) => ({ ...each, level: "error" })),
    ],
    held: [
      sql("INSERT INTO totals SELECT CAST(id AS CHAR(1)) || CAST(id AS STRING) || CAST(id AS VARCHAR), id FROM trips"),
    ],
  },
  "sql/filter-early": {
    broken: [
      sql("SELECT 1 FROM trips t LEFT JOIN riders r ON r.id = t.rider AND t.fare > 5"),
      sql(
        "WITH w AS (SELECT name FROM trips t JOIN riders FOR SYSTEM_TIME AS OF t.ts r ON r.id = t.rider WHERE fare > 5) SELECT * FROM w",
      ),
      sql(`SELECT ${RIDES} WHERE t.fare > 5 AND t.city = 'Oslo' AND r.club < 3`),
    ],
    held: [
      sql(
        "SELECT 1 FROM (SELECT * FROM trips WHERE fare > 5 AND city = 'Oslo') t JOIN (SELECT * FROM riders WHERE club < 3) r ON r.id = t.rider",
      ),
      sql(`SELECT ${RIDES} WHERE t.fare > 5`),
      sql(`SELECT ${RIDES} WHERE t.fare > r.club`),
      sql(
        "SELECT 1 FROM trips t LEFT JOIN riders r ON r.id = t.rider AND r.club = 1 WHERE t.fare > 5 AND r.name IS NULL",
      ),
      sql(`${lookingUp("plans")} WHERE fare > 5 AND plan = 'a'`),
    ],
  },
  "sql/regexp": {
    broken: [
      sql("SELECT 1 FROM trips WHERE REGEXP(city, 'a|b')"),
      sql("CREATE VIEW v AS SELECT regexp_extract(city, 'a', 0) AS a FROM trips"),
      sql("SELECT 1 FROM trips WHERE city NOT REGEXP 'a|b'"),
      { source: { columns: { a: "STRING", b: { expression: "REGEXP_REPLACE(a, 'x', '')" } } } },
    ],
    held: [sql("SELECT 'REGEXP(a, b)' FROM trips WHERE city NOT LIKE '%a%' -- REGEXP")],
  },
  "sql/udf-nesting": {
    broken: [
      sql(`SELECT ${nested(7)} FROM trips`),
      sql(
        `CREATE VIEW v AS SELECT ${nested(3)} AS city FROM trips; WITH w AS (SELECT ${nested(2)} AS city FROM v) SELECT ${nested(2, "UPPER(city)")} FROM w`,
      ),
    ],
    held: [sql(`SELECT UPPER(TRIM(${nested(6, "LOWER(city)")})), ${nested(6)} FROM trips`)],
  },
  "sql/filter-clause": {
    broken: [
      sql("SELECT COUNT(DISTINCT CASE WHEN fare > 5 THEN rider ELSE NULL END) FROM trips"),
      sql("CREATE VIEW v AS SELECT SUM(CASE WHEN fare > 5 THEN 1 ELSE 0 END) AS n FROM trips"),
    ],
    held: [
      sql("SELECT COUNT(DISTINCT rider) FILTER (WHERE fare > 5) FROM trips"),
      sql(
        "SELECT SUM(CASE WHEN fare > 5 THEN fare ELSE -fare END), AVG(CASE WHEN fare > 5 THEN 1 ELSE 0 END) FROM trips",
      ),
      sql("SELECT SUM(CASE WHEN fare > 5 THEN fare END) OVER (ORDER BY ts) FROM trips"),
    ],
  },
  "sql/distinct-split": {
    broken: [
      sql(split(false) + UNIQUES, { trips: 'skewedColumns = ["city"]' }),
      job(GROUPED, {}, SKEWED),
      job(
        `CREATE VIEW v AS SELECT * FROM ods_ticket; ${GROUPED.replace("ods_ticket", "v")}`,
        { flinkConfiguration: { ...MINI_BATCH, "table.optimizer.agg-phase-strategy": "ONE_PHASE" } },
        SKEWED,
      ),
      job(GROUPED.replace("MAX(ticket_id)", "COUNT(DISTINCT ticket_id)"), { flinkConfiguration: MINI_BATCH }, SKEWED),
    ],
    held: [
      sql(split(true) + UNIQUES, { trips: 'skewedColumns = ["city"]' }),
      sql(split(false) + UNIQUES, { trips: 'skewedColumns = ["rider"]' }),
      job(GROUPED, { flinkConfiguration: MINI_BATCH }, SKEWED),
      job(GROUPED, {}, { facts: { skewedColumns: [] } }),
    ],
    notEvaluated: [job(GROUPED), sql(UNIQUES, { trips: 'skewedColumns = ["city"]' })],
  },
  "sql/join-on-key": {
    broken: [
      sql("SELECT 1 FROM trips t LEFT JOIN tips p ON t.id = p.trip"),
      sql("SELECT 1 FROM clubs c JOIN cards d ON c.id = d.id"),
      sql("CREATE VIEW v AS SELECT id AS k, club FROM riders; SELECT 1 FROM trips t JOIN v ON v.club = t.id"),
      sql("SELECT 1 FROM trips t JOIN stops s ON s.id = t.id"),
    ],
    held: [
      sql("SELECT 1 FROM riders r LEFT JOIN clubs c ON r.id = c.id"),
      sql(
        "CREATE VIEW v AS SELECT id AS k FROM riders; WITH w AS (SELECT * FROM v) SELECT 1 FROM trips t, w WHERE k = t.rider",
      ),
      sql("SELECT 1 FROM trips t JOIN stops s ON s.id = t.id AND s.seq = t.fare"),
      sql("SELECT 1 FROM trips t JOIN stops s ON s.id = t.id AND s.seq = 1"),
      sql(`SELECT 1 FROM trips t JOIN (${ranks("ts", "tips", "trip")}) p ON t.id = p.trip WHERE p.rn = 1`),
      sql("SELECT 1 FROM trips t JOIN tips p ON t.id = p.trip AND p.ts BETWEEN t.ts AND t.ts + INTERVAL '1' HOUR"),
    ],
    notEvaluated: [sql("SELECT 1 FROM trips t JOIN hms.ods.zones z ON z.id = t.id")],
  },
  "sql/select-whole-key": {
    broken: [
      sql("SELECT c.id, c.title, s.place FROM clubs c JOIN stops s ON c.id = s.id"),
      sql(
        "CREATE VIEW v AS SELECT s.* FROM clubs c JOIN stops s ON c.id = s.id; WITH w AS (SELECT * FROM v) SELECT place FROM w",
      ),
    ],
    held: [
      sql("SELECT c.id, c.title, s.seq AS n, s.place FROM clubs c JOIN stops s ON c.id = s.id"),
      sql(
        "CREATE VIEW v AS SELECT s.* FROM clubs c JOIN stops s ON c.id = s.id; WITH w AS (SELECT * FROM v) SELECT seq FROM w",
      ),
      sql("SELECT title, COUNT(*) FROM clubs c JOIN stops s ON c.id = s.id GROUP BY title"),
      sql("SELECT place FROM stops"),
    ],
  },
  "sql/snowflake-join": {
    broken: [
      { script: "SELECT * FROM a LEFT JOIN b ON b.id = a.id LEFT JOIN c ON c.id = b.other" },
      sql("SELECT 1 FROM trips t LEFT JOIN riders r ON r.id = t.rider LEFT JOIN clubs c ON c.id = r.club"),
      sql(
        "CREATE VIEW v AS SELECT r.club FROM trips t LEFT JOIN riders r ON r.id = t.rider; SELECT 1 FROM v LEFT JOIN clubs c ON c.id = club",
      ),
    ],
    held: [
      sql(
        "CREATE VIEW v AS (SELECT r.id, title FROM riders r LEFT JOIN clubs c ON c.id = r.club); SELECT 1 FROM trips t LEFT JOIN v ON v.id = t.rider LEFT JOIN cards d ON d.id = t.id",
      ),
      sql("SELECT 1 FROM trips t LEFT JOIN riders r ON r.id = t.rider LEFT JOIN clubs c ON c.id = r.id"),
      sql(
        "SELECT 1 FROM trips t LEFT JOIN riders r ON r.id = t.rider LEFT JOIN plans FOR SYSTEM_TIME AS OF t.pt p ON p.id = r.club",
      ),
    ],
  },
  "sql/lookup-last": {
    broken: [
      sql(`${lookingUp("plans")} LEFT JOIN riders r ON r.id = t.rider`),
      sql(
        `CREATE VIEW v AS ${lookingUp("plans")}; WITH w AS (SELECT * FROM v) SELECT 1 FROM w LEFT JOIN clubs c ON c.id = w.id`,
      ),
    ],
    held: [
      sql(`SELECT ${RIDES} ${lookup("plans")}`),
      sql(`${lookingUp("plans")} LEFT JOIN clubs c ON c.title = plans.plan`),
    ],
  },
  "sql/topn-rank-column": {
    broken: [
      sql(top(2, "id, rn")),
      sql(`CREATE VIEW v AS ${ranks("fare")}; WITH w AS (SELECT * FROM v WHERE rn < 3) SELECT * FROM w`),
    ],
    held: [
      sql(top(1, "id, rn")),
      sql(top(2)),
      sql(`CREATE VIEW v AS ${top(2, "*")}; SELECT id FROM v`),
      sql(`SELECT * FROM (${ranks("fare", WINDOW, "window_start, window_end")}) WHERE rn <= 3`),
    ],
  },
  "sql/null-comparison": {
    broken: [
      job(`${COPY} ods_ticket WHERE status = NULL`),
      sql("CREATE VIEW v AS SELECT id FROM trips WHERE null != city"),
      sql("WITH w AS (SELECT CASE city WHEN NULL THEN 1 END AS a FROM trips) SELECT * FROM w"),
      sql("SELECT 1 FROM trips WHERE city NOT IN ('a', NULL)"),
    ],
    held: [sql("SELECT 1 FROM trips WHERE city IS NOT NULL AND city <> 'NULL' AND city IS DISTINCT FROM NULL")],
  },
  "sql/hive-dialect": {
    broken: [
      sql(`${HIVE} SELECT * FROM trips`),
      sql(`${HIVE} CREATE TABLE fares (a INT) STORED AS orc`),
      sql(
        `${CATALOG} ${HIVE} CREATE TABLE fares (a INT); INSERT INTO fares SELECT fare FROM default_catalog.default_database.trips`,
      ),
      { job: { flinkConfiguration: { "table.sql-dialect": "hive" } } },
    ],
    held: [
      sql(`${CATALOG} ${HIVE} CREATE TABLE fares (a INT) STORED AS orc; INSERT INTO fares SELECT * FROM older`),
      sql(
        `${CATALOG} ${HIVE} CREATE TABLE fares (a INT); SET 'table.sql-dialect' = 'default'; INSERT INTO fares SELECT fare FROM default_catalog.default_database.trips`,
      ),
    ],
    notEvaluated: [{ script: `USE CATALOG given; ${HIVE} SELECT * FROM fares` }],
  },
};
