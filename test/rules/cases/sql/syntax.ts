import { COLUMNS, V17 } from "../../../support/pipeline";

const COPY = "INSERT INTO dwd_ticket SELECT * FROM ods_ticket";
const sql = (text) => ({ job: { sql: text } });
const script = (text, hudi = undefined) => ({ script: text, hudi });
const computed = (expression) => ({ source: { columns: { ...COLUMNS, next: { expression } } } });
const into = (written) => ({ table: { tableName: "connect" }, ...sql(COPY.replace("dwd_ticket", written)) });
const aliased = (alias) => sql(`${COPY} AS ${alias}`);
const HIVE = "SET 'table.sql-dialect' = 'hive';";

export const CASES = {
  "sql/syntax": {
    broken: [
      sql(COPY.replace("FROM", "FORM")),
      sql(`CREATE VIEW v AS SELECT a, FROM ods_ticket; ${COPY}`),
      sql(`CREATE TABEL t (a INT); ${COPY}`),
      sql(`LOAD MODUL hive; ${COPY}`),
      sql(`${COPY}\n${COPY}`),
      sql(`${COPY} WHERE order = 1`),
      computed("ticket_id +"),
      script("INSERT INTO t SELECT * FORM s"),
      script("INSRET INTO t SELECT 1"),
      script("INSERT INTO ${target} SELECT * FORM s"),
      script("SELECT * FROM t LATERAL VIEW explode(a) e AS b"),
    ],
    held: [
      {},
      computed("ticket_id + 1"),
      sql(`${COPY} PIVOT (COUNT(*) FOR status IN ('a'))`),
      { job: { sql: COPY.replace("FROM", "FORM"), waivers: [{ rule: "sql/syntax", reason: "Our own parser" }] } },
      script("UPDATE t SET a = 1; DELETE FROM t; EXECUTE PLAN 'a.json'"),
      script("CREATE TABLE t (${columns}) WITH (${options}); SELECT a FROM t WHERE a = 1 ${more}; ${rest}"),
      script(`${HIVE} SELECT * FROM t LATERAL VIEW explode(a) e AS b`),
    ],
  },
  "sql/reserved-word": {
    broken: [
      into("connect"),
      aliased("result"),
      aliased("model"),
      sql(`CREATE VIEW system AS SELECT 1; ${COPY}`),
      { source: { columns: { ...COLUMNS, value: "INT" } }, ...sql(`${COPY} WHERE value > 0`) },
      computed("day + 1"),
      script("CREATE TABLE t (a ROW<year INT>) WITH ('connector' = 'print')"),
    ],
    held: [
      into("`connect`"),
      { ...aliased("model"), platform: V17 },
      sql(`${COPY} WHERE YEAR(update_time) > EXTRACT(DAY FROM CURRENT_DATE)`),
      script("SELECT user FROM t"),
      script(`${HIVE} SELECT value FROM t`),
    ],
  },
};
