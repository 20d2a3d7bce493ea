/**
 * What Flink's validator, planner and connectors may refuse, with sound neighbours. None is labelled: Flink judges. A
 * case may create the table or the view `t`, and may `SET` something for itself.
 */
import { cases, PAID, TUMBLE } from "./corpus";

const MINUTE = "INTERVAL '1' MINUTE";
const tumbled = (table: string, column: string): string =>
  `TABLE(TUMBLE(TABLE ${table}, DESCRIPTOR(${column}), ${MINUTE}))`;
const counted = (table: string, column: string): string =>
  `SELECT window_start, COUNT(*) FROM ${tumbled(table, column)} GROUP BY window_start, window_end`;
const viewed = (query: string, then: string): string => `CREATE VIEW t AS ${query}; ${then}`;
const ranked = (call: string, filter: string, from = "orders"): string =>
  `SELECT * FROM (SELECT *, ${call} AS rn FROM ${from}) WHERE ${filter}`;
const matched = (from: string, order: string, rows = "ONE ROW"): string =>
  `SELECT * FROM ${from} MATCH_RECOGNIZE (${order} MEASURES A.ts AS m ${rows} PER MATCH PATTERN (A B) DEFINE B AS TRUE)`;
const BATCH = "SET 'execution.runtime-mode' = 'batch';";
const BROKERS = "'properties.bootstrap.servers' = 'kafka:9092'";
const TOPIC = `'connector' = 'kafka', 'topic' = 't', ${BROKERS}, 'scan.startup.mode' = 'earliest-offset'`;
const JSON_TOPIC = `${TOPIC}, 'format' = 'json'`;
const UPSERTS = `'connector' = 'upsert-kafka', 'topic' = 't', ${BROKERS}`;
const BOTH_JSON = "'key.format' = 'json', 'value.format' = 'json'";
const KEYED = "a INT, b STRING, PRIMARY KEY (a) NOT ENFORCED";
const FILES = "'connector' = 'filesystem', 'path' = '/none'";
const GENERATED = "'connector' = 'datagen'";
const read = (columns: string, options = GENERATED): string =>
  `CREATE TABLE t (${columns}) WITH (${options}); SELECT * FROM t`;
const written = (columns: string, options: string, query = "INTO t SELECT amount, status FROM orders"): string =>
  `CREATE TABLE t (${columns}) WITH (${options}); INSERT ${query}`;
const versioned = (columns: string, options: string, on = "t.a = o.amount"): string =>
  `CREATE TABLE t (${columns}) WITH (${options}); SELECT o.id FROM orders o JOIN t FOR SYSTEM_TIME AS OF o.ts ON ${on}`;
const JOINED = "SELECT o.id, o.ts FROM orders o JOIN payments p ON o.id = p.order_id";
const WITHIN = `o.id = p.order_id AND p.paid BETWEEN o.ts AND o.ts + ${MINUTE}`;
const DUPLICATES = "SET 'table.exec.source.cdc-events-duplicate' = 'true';";

export const WINDOWS = cases(`
${counted("orders", "ts")}
${counted("orders", "pt")}
${counted("orders", "id")}
${counted("orders", "status")}
${counted("stock", "ts")}
${counted("users", "seen")}
SELECT sku FROM ${tumbled("stock", "ts")}
SELECT sku, window_end FROM ${tumbled("stock", "ts")}
CREATE TABLE t (a TIMESTAMP(3)) WITH (${JSON_TOPIC}); ${counted("t", "a")}
CREATE TABLE t (a TIMESTAMP(3)) WITH (${JSON_TOPIC}); SELECT window_end FROM ${tumbled("t", "a")}
CREATE TABLE t (a TIMESTAMP(3)) WITH (${JSON_TOPIC}); SELECT a FROM ${tumbled("t", "a")}
CREATE TABLE t (a BIGINT, b AS TO_TIMESTAMP_LTZ(a, 3)) WITH (${JSON_TOPIC}); ${counted("t", "b")}
CREATE TABLE t (a BIGINT, b AS TO_TIMESTAMP_LTZ(a, 3), WATERMARK FOR b AS b) WITH (${JSON_TOPIC}); ${counted("t", "b")}
${BATCH} CREATE TABLE t (a TIMESTAMP(3)) WITH (${FILES}, 'format' = 'csv'); ${counted("t", "a")}
${viewed(`SELECT ts + ${MINUTE} AS a FROM orders`, counted("t", "a"))}
${viewed("SELECT CAST(ts AS TIMESTAMP(3)) AS a FROM orders", counted("t", "a"))}
${viewed("SELECT CAST(ts AS TIMESTAMP(3)) AS a FROM orders", `SELECT COUNT(*) FROM t GROUP BY TUMBLE(a, ${MINUTE})`)}
${viewed("SELECT CAST(ts AS TIMESTAMP(3)) AS a FROM orders", "SELECT COUNT(*) OVER (ORDER BY a) FROM t")}
${viewed("SELECT CAST(pt AS TIMESTAMP_LTZ(3)) AS a FROM orders", counted("t", "a"))}
${viewed(`SELECT o.id, o.pt FROM orders o JOIN files f ON o.id = f.id`, counted("t", "pt"))}
${viewed(`SELECT o.id, p.paid FROM orders o JOIN files f ON o.id = f.id JOIN payments p ON p.id = o.id`, counted("t", "paid"))}
${viewed("SELECT FLOOR(ts TO HOUR) AS a FROM orders", counted("t", "a"))}
${viewed("SELECT ts AS a FROM orders WHERE id > 1", counted("t", "a"))}
${viewed("SELECT ts AS a FROM orders UNION ALL SELECT paid FROM payments", counted("t", "a"))}
${viewed("SELECT MAX(ts) AS a FROM orders GROUP BY id", counted("t", "a"))}
${viewed(JOINED, counted("t", "ts"))}
${viewed(`SELECT o.id, o.ts FROM orders o JOIN payments p ON ${WITHIN}`, counted("t", "ts"))}
${viewed("SELECT o.id, o.ts FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.pt r ON r.id = o.id", counted("t", "ts"))}
${viewed(`SELECT window_end AS a FROM ${TUMBLE} GROUP BY window_start, window_end`, counted("t", "a"))}
${viewed(`SELECT window_time AS a FROM ${TUMBLE} GROUP BY window_start, window_end, window_time`, counted("t", "a"))}
${viewed(ranked("ROW_NUMBER() OVER (PARTITION BY id ORDER BY ts DESC)", "rn = 1"), counted("t", "ts"))}
${viewed(ranked("ROW_NUMBER() OVER (PARTITION BY id ORDER BY pt)", "rn = 1"), counted("t", "ts"))}
${viewed("SELECT ts FROM orders WHERE id IN (SELECT order_id FROM payments)", counted("t", "ts"))}
${viewed(counted("stock", "ts"), "SELECT id FROM orders")}
SELECT COUNT(*) FROM orders GROUP BY TUMBLE(ts, ${MINUTE})
SELECT COUNT(*) FROM orders GROUP BY SESSION(pt, ${MINUTE})
SELECT COUNT(*) FROM stock GROUP BY TUMBLE(ts, ${MINUTE})
SELECT COUNT(*) FROM orders GROUP BY TUMBLE(id, ${MINUTE})
SELECT COUNT(*) FROM orders GROUP BY TUMBLE(ts, INTERVAL '1' MONTH)
SELECT TUMBLE_START(ts, ${MINUTE}), COUNT(*) FROM orders GROUP BY TUMBLE(ts, ${MINUTE})
SELECT TUMBLE_START(ts, INTERVAL '2' MINUTE), COUNT(*) FROM orders GROUP BY TUMBLE(ts, ${MINUTE})
SELECT TUMBLE_END(ts, ${MINUTE}) FROM orders
CREATE TABLE t (a TIMESTAMP(3)) WITH (${JSON_TOPIC}); SELECT COUNT(*) FROM t GROUP BY HOP(a, ${MINUTE}, INTERVAL '5' MINUTE)
${viewed(JOINED, `SELECT COUNT(*) FROM t GROUP BY TUMBLE(ts, ${MINUTE})`)}
SELECT window_end FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MONTH))
SELECT window_end FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts)))
SELECT window_end FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), ${MINUTE}))
SELECT window_end FROM TABLE(SESSION(TABLE orders, DESCRIPTOR(ts), ${MINUTE}))
SELECT COUNT(*) FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE, INTERVAL '5' MINUTE)) GROUP BY window_start, window_end
SELECT COUNT(*) FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND, INTERVAL '5' MINUTE)) GROUP BY window_start, window_end
SELECT COUNT(*) FROM TABLE(CUMULATE(TABLE orders, DESCRIPTOR(ts), INTERVAL '7' MINUTE, INTERVAL '1' HOUR)) GROUP BY window_start, window_end
SELECT o.id FROM ${TUMBLE} o JOIN ${PAID} p ON o.window_start = p.window_start AND o.window_end = p.window_end
SELECT o.id FROM (SELECT * FROM ${TUMBLE}) o JOIN (SELECT * FROM ${tumbled("stock", "ts")}) p ON o.window_start = p.window_start AND o.window_end = p.window_end
${ranked("ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY qty)", "rn <= 3", tumbled("stock", "ts"))}
${ranked("ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY amount)", "rn <= 3", TUMBLE)}
${matched("orders", "ORDER BY ts")}
${matched("orders", "ORDER BY ts DESC")}
${matched("orders", "ORDER BY id")}
${matched("orders", "")}
${matched("orders", "ORDER BY ts", "ALL ROWS")}
${matched("stock", "ORDER BY ts")}
`);

export const ORDERINGS = cases(`
SELECT SUM(amount) OVER (PARTITION BY id ORDER BY ts) FROM orders
SELECT SUM(amount) OVER (PARTITION BY id ORDER BY pt ROWS BETWEEN 2 PRECEDING AND CURRENT ROW) FROM orders
SELECT SUM(amount) OVER (PARTITION BY id) FROM orders
SELECT SUM(amount) OVER (ORDER BY id) FROM orders
SELECT SUM(amount) OVER (ORDER BY id ROWS BETWEEN 2 PRECEDING AND CURRENT ROW) FROM orders
SELECT SUM(amount) OVER (ORDER BY ts DESC) FROM orders
SELECT SUM(amount) OVER (ORDER BY ts, id) FROM orders
SELECT SUM(amount) OVER (ORDER BY ts ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM orders
SELECT SUM(amount) OVER (ORDER BY ts ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) FROM orders
SELECT SUM(amount) OVER (ORDER BY ts), MAX(amount) OVER (ORDER BY ts) FROM orders
SELECT SUM(amount) OVER (ORDER BY ts), MAX(amount) OVER (PARTITION BY id ORDER BY ts) FROM orders
SELECT SUM(amount) OVER w, MAX(amount) OVER (PARTITION BY id ORDER BY ts) FROM orders WINDOW w AS (PARTITION BY id ORDER BY ts)
SELECT SUM(qty) OVER (PARTITION BY sku ORDER BY ts) FROM stock
SELECT LAG(name) OVER (PARTITION BY id ORDER BY seen) FROM users
SELECT LAG(amount) OVER (PARTITION BY id ORDER BY ts) FROM orders
SELECT LEAD(amount) OVER (PARTITION BY id ORDER BY ts) FROM orders
SELECT sku FROM (SELECT sku, SUM(qty) OVER (ORDER BY qty) AS s FROM stock)
SELECT sku FROM (SELECT sku, SUM(qty) OVER (ORDER BY qty) AS s FROM stock) WHERE s > 1
${viewed(JOINED, "SELECT COUNT(*) OVER (ORDER BY ts) FROM t")}
${BATCH} SELECT SUM(id) OVER (ORDER BY line DESC) FROM files
SELECT ROW_NUMBER() OVER (PARTITION BY id ORDER BY amount DESC) FROM orders
SELECT ROW_NUMBER() OVER (PARTITION BY id ORDER BY ts) FROM orders
SELECT ROW_NUMBER() OVER (PARTITION BY id ORDER BY ts DESC) FROM orders
SELECT ROW_NUMBER() OVER (PARTITION BY id) FROM orders
SELECT ROW_NUMBER() FROM orders
${ranked("ROW_NUMBER() OVER (PARTITION BY id ORDER BY amount DESC)", "rn <= 3")}
${ranked("ROW_NUMBER() OVER (PARTITION BY id ORDER BY amount DESC)", "rn IN (1, 2)")}
${ranked("ROW_NUMBER() OVER (PARTITION BY id ORDER BY amount DESC)", "rn > 3")}
${ranked("RANK() OVER (PARTITION BY id ORDER BY amount DESC)", "rn <= 3")}
${ranked("DENSE_RANK() OVER (PARTITION BY id ORDER BY amount DESC)", "rn = 1")}
${BATCH} ${ranked("RANK() OVER (PARTITION BY id ORDER BY line)", "rn <= 3", "files")}
${ranked("ROW_NUMBER() OVER (PARTITION BY sku ORDER BY ts DESC)", "rn = 1", "stock")}
${ranked("ROW_NUMBER() OVER (PARTITION BY sku ORDER BY qty DESC)", "rn = 1", "stock")}
SELECT id FROM orders ORDER BY ts
SELECT id FROM orders ORDER BY ts, id
SELECT id FROM orders ORDER BY ts DESC
SELECT id FROM orders ORDER BY id
SELECT id FROM orders ORDER BY id LIMIT 3
SELECT id FROM orders ORDER BY id OFFSET 3 ROWS
SELECT id FROM (SELECT id FROM orders ORDER BY id)
INSERT INTO pair SELECT id, status FROM orders ORDER BY status
SELECT status, COUNT(*) AS n FROM orders GROUP BY status ORDER BY n DESC
${BATCH} SELECT id FROM files ORDER BY line
`);

export const JOINS = cases(`
SELECT u.name FROM orders o JOIN users FOR SYSTEM_TIME AS OF o.ts u ON u.id = o.user_id
SELECT u.name FROM orders o LEFT JOIN users FOR SYSTEM_TIME AS OF o.ts u ON u.id = o.user_id AND u.city = o.status
SELECT u.name FROM orders o JOIN users FOR SYSTEM_TIME AS OF o.ts u ON u.city = o.status
SELECT u.name FROM orders o JOIN users FOR SYSTEM_TIME AS OF o.ts u ON u.id > o.user_id
SELECT u.name FROM orders o RIGHT JOIN users FOR SYSTEM_TIME AS OF o.ts u ON u.id = o.user_id
SELECT u.name FROM orders o JOIN users FOR SYSTEM_TIME AS OF o.pt u ON u.id = o.user_id
SELECT p.id FROM orders o JOIN payments FOR SYSTEM_TIME AS OF o.ts p ON p.order_id = o.id
SELECT p.id FROM orders o JOIN payments FOR SYSTEM_TIME AS OF o.pt p ON p.order_id = o.id
SELECT f.line FROM orders o JOIN files FOR SYSTEM_TIME AS OF o.pt f ON f.id = o.id
SELECT s.qty FROM orders o JOIN stock FOR SYSTEM_TIME AS OF o.ts s ON s.sku = o.status
SELECT r.rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.pt r ON r.id = o.id
SELECT r.rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.pt r ON r.id = 7
SELECT r.rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.pt r ON r.id > o.id
SELECT r.rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.ts r ON r.id = o.id
SELECT r.rate FROM orders o FULL JOIN rates FOR SYSTEM_TIME AS OF o.pt r ON r.id = o.id
SELECT r.rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF PROCTIME() r ON r.id = o.id
SELECT r.rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.id r ON r.id = o.id
SELECT r.rate FROM orders o JOIN files f ON o.id = f.id JOIN rates FOR SYSTEM_TIME AS OF o.pt r ON r.id = o.id
SELECT u.name FROM orders o JOIN files f ON o.id = f.id JOIN users FOR SYSTEM_TIME AS OF o.ts u ON u.id = o.id
CREATE TABLE t (id BIGINT, a TIMESTAMP(3)) WITH (${JSON_TOPIC}); SELECT u.name FROM t JOIN users FOR SYSTEM_TIME AS OF t.a u ON u.id = t.id
${versioned(KEYED, `${UPSERTS}, ${BOTH_JSON}`)}
${versioned(`w TIMESTAMP(3), WATERMARK FOR w AS w, ${KEYED}`, `${UPSERTS}, ${BOTH_JSON}`)}
${versioned(`w TIMESTAMP_LTZ(3), WATERMARK FOR w AS w, ${KEYED}`, `${UPSERTS}, ${BOTH_JSON}`)}
${viewed(ranked("ROW_NUMBER() OVER (PARTITION BY id ORDER BY paid DESC)", "rn = 1", "payments"), "SELECT t.order_id FROM orders o JOIN t FOR SYSTEM_TIME AS OF o.ts ON t.id = o.id")}
SELECT o.id FROM orders o JOIN payments p ON ${WITHIN}
SELECT o.ts, p.paid FROM orders o JOIN payments p ON ${WITHIN}
CREATE TABLE t (a TIMESTAMP(3), b TIMESTAMP(3)) WITH ('connector' = 'blackhole'); INSERT INTO t SELECT o.ts, p.paid FROM orders o JOIN payments p ON ${WITHIN}
CREATE TABLE t (a TIMESTAMP(3), b TIMESTAMP(3)) WITH ('connector' = 'blackhole'); INSERT INTO t SELECT o.ts, CAST(p.paid AS TIMESTAMP(3)) FROM orders o JOIN payments p ON ${WITHIN}
CREATE TABLE t (a TIMESTAMP(3), b TIMESTAMP(3)) WITH ('connector' = 'blackhole'); INSERT INTO t SELECT o.ts, u.seen FROM orders o JOIN users FOR SYSTEM_TIME AS OF o.ts u ON u.id = o.id
CREATE TABLE t (a TIMESTAMP(3), b TIMESTAMP(3)) WITH ('connector' = 'blackhole'); INSERT INTO t SELECT ts, ts FROM orders
SELECT o.id FROM orders o JOIN stock s ON s.sku = o.status AND s.ts BETWEEN o.ts AND o.ts + ${MINUTE}
SELECT o.id FROM orders o JOIN files f ON o.id = f.line
`);

export const EXPRESSIONS = cases(`
SELECT status, id FROM orders GROUP BY status
SELECT id, COUNT(*) FROM orders
SELECT * FROM files GROUP BY id
SELECT * FROM files GROUP BY id, line
SELECT UPPER(o.status), MAX(id) + 1, 'x', CURRENT_DATE FROM orders o GROUP BY UPPER(status)
SELECT status FROM orders GROUP BY UPPER(status)
SELECT status FROM orders GROUP BY status HAVING amount > 1
SELECT status, COUNT(*) FILTER (WHERE amount > 1) FROM orders GROUP BY ROLLUP (status, id) HAVING SUM(amount) > 1
SELECT buyer.nick FROM carts GROUP BY buyer.nick
SELECT id FROM orders o WHERE EXISTS (SELECT o.status FROM files f WHERE f.id = o.id GROUP BY f.line)
SELECT id FROM orders JOIN files USING (id) GROUP BY id
SELECT window_start, id FROM ${TUMBLE} GROUP BY window_start, window_end
SELECT id FROM orders WHERE COUNT(*) > 1
SELECT id FROM orders WHERE ROW_NUMBER() OVER (ORDER BY ts) = 1
SELECT id FROM orders WHERE amount > (SELECT MAX(amount) FROM orders)
SELECT SUM(COUNT(*)) FROM orders
${BATCH} SELECT SUM(COUNT(*)) OVER (ORDER BY id) FROM files GROUP BY id
SELECT COUNT(*) FROM orders GROUP BY MAX(id)
SELECT id FROM orders WHERE amount
SELECT id FROM orders WHERE status
SELECT id FROM orders WHERE status = 1
SELECT id FROM orders WHERE amount = '1'
SELECT id FROM orders WHERE status <> id
SELECT id FROM orders WHERE status > 1
SELECT id FROM orders WHERE ts > '2026-01-01 00:00:00'
SELECT id FROM orders WHERE ts > 1
SELECT id FROM orders WHERE ts = id
SELECT CAST(id AS TIMESTAMP(3)) FROM orders
SELECT CAST(id AS TIMESTAMP_LTZ(3)) FROM orders
SELECT CAST(ts AS BIGINT) FROM orders
SELECT CAST(id AS DATE) FROM orders
SELECT CAST(status AS ARRAY<STRING>) FROM orders
SELECT CAST(tags AS STRING), CAST(id AS BOOLEAN) FROM carts
SELECT CAST(id AS UNSIGNED) FROM orders
SELECT CAST(id AS LONG) FROM orders
SELECT NULL FROM orders
SELECT id FROM (SELECT id, NULL AS n FROM orders)
INSERT INTO pair SELECT id, NULL FROM orders
SELECT id FROM orders UNION ALL SELECT line FROM files
SELECT amount FROM orders UNION ALL SELECT id FROM files
SELECT ts FROM orders UNION ALL SELECT id FROM files
SELECT DATE_FORMAT(id, 'yyyy') FROM orders
SELECT FROM_UNIXTIME(ts) FROM orders
SELECT UNIX_TIMESTAMP(ts) FROM orders
SELECT TO_TIMESTAMP(id) FROM orders
SELECT CONCAT(status, id) FROM orders
SELECT UPPER(status, status) FROM orders
SELECT DATE_FORMAT(ts) FROM orders
SELECT NVL(status, 'x') FROM orders
SELECT IFNULL(status, 'x') FROM orders
SELECT GET_JSON_OBJECT(status, '$.a') FROM orders
SELECT DATE_ADD(ts, 1) FROM orders
SELECT DATE_SUB(ts, 1) FROM orders
SELECT DATEDIFF(ts, ts) FROM orders
SELECT TO_CHAR(ts, 'yyyy') FROM orders
SELECT LENGTH(status) FROM orders
SELECT SIZE(tags) FROM carts
SELECT COLLECT_LIST(id) FROM orders
SELECT COLLECT_SET(id) FROM orders
SELECT GROUP_CONCAT(status) FROM orders
SELECT JSON_EXTRACT(status, '$.a') FROM orders
SELECT STR_TO_DATE(status, 'yyyy') FROM orders
SELECT DATE_TRUNC('day', ts) FROM orders
SELECT SUBSTRING_INDEX(status, ',', 1) FROM orders
SELECT SPLIT(status, ',') FROM orders
SELECT ARRAY_AGG(id) FROM orders
SELECT no_such_function(id) FROM orders
SELECT id FROM orders o WHERE EXISTS (SELECT NULL FROM files f WHERE f.id = o.id)
SELECT status FROM orders UNION ALL SELECT NULL FROM files
INSERT INTO pair VALUES (1, NULL)
SELECT id FROM orders WHERE amount = NULL OR status = CAST(id AS STRING)
SELECT CONCAT_WS('-', status, id) FROM orders
SELECT TO_DATE(ts) FROM orders
SELECT TO_DATE(status, 'yyyy'), DATE_FORMAT(status, 'yyyy'), DATE_FORMAT(pt, 'yyyy'), FROM_UNIXTIME(id, 'yyyy') FROM orders
SELECT TO_TIMESTAMP(ts) FROM orders
SELECT UNIX_TIMESTAMP(), UNIX_TIMESTAMP(status, 'yyyy'), CONCAT(status), CONCAT_WS('-', status) FROM orders
SELECT MD5(id) FROM orders
SELECT LOWER(id) FROM orders
SELECT CHAR_LENGTH(id) FROM orders
SELECT NVL2(id, 1, 2) FROM orders
SELECT ADD_MONTHS(ts, 1) FROM orders
SELECT CURDATE() FROM orders
SELECT POW(id, 2) FROM orders
SELECT id FROM orders WHERE CAST(ts AS DATE) = 20260101
SELECT CAST(CAST(ts AS DATE) AS INT) FROM orders
`);

export const TABLE_CASES = cases(`
${read("a INT, a STRING")}
${read("a INT, A STRING")}
${read("a INT, PRIMARY KEY (a)")}
${read("a INT PRIMARY KEY NOT ENFORCED")}
${read("a INT, UNIQUE (a) NOT ENFORCED")}
${read("a INT, PRIMARY KEY (b) NOT ENFORCED")}
${read("a INT, b AS a + 1, PRIMARY KEY (b) NOT ENFORCED")}
${read("a INT PRIMARY KEY NOT ENFORCED, b INT PRIMARY KEY NOT ENFORCED")}
${read("a INT, WATERMARK FOR b AS b")}
${read("a BIGINT, WATERMARK FOR a AS a")}
${read("a TIMESTAMP, WATERMARK FOR a AS a")}
${read("a TIMESTAMP(0), WATERMARK FOR a AS a")}
${read("a INT, b AS PROCTIME(), WATERMARK FOR b AS b")}
${read("a BIGINT UNSIGNED")}
${read("a INT(11)")}
${read("a DATETIME")}
${read("a TEXT")}
${read("a VARCHAR(10), b DOUBLE PRECISION, c NUMERIC(5, 2)")}
${read("a DECIMAL(65, 2)")}
CREATE TABLE t (a INT) PARTITIONED BY (b) WITH (${FILES}, 'format' = 'csv'); SELECT * FROM t
CREATE TABLE t (a INT); SELECT * FROM t
CREATE TABLE t (a INT); SELECT id FROM orders
${read("a INT", "'topic' = 't'")}
${read("a INT", "'connector' = 'print'")}
${read("a INT", "'connector' = 'blackhole'")}
${written("a INT, b STRING", GENERATED)}
${read("a INT", FILES)}
${read("a INT", "'connector' = 'filesystem', 'format' = 'csv'")}
${written("a BIGINT, b STRING", `${FILES}, 'format' = 'csv'`, "INTO t SELECT COUNT(*), status FROM orders GROUP BY status")}
${written("a INT, b STRING", `${FILES}, 'format' = 'csv'`)}
${written("a INT, b STRING", `${FILES}, 'format' = 'csv'`, "OVERWRITE t SELECT amount, status FROM orders")}
${written("a INT, b STRING", JSON_TOPIC, "OVERWRITE t SELECT amount, status FROM orders")}
${written("a BIGINT, b STRING", JSON_TOPIC, "INTO t SELECT COUNT(*), status FROM orders GROUP BY status")}
${written(KEYED, JSON_TOPIC)}
${written("a INT, b STRING", `${UPSERTS}, ${BOTH_JSON}`)}
${written(KEYED, `${UPSERTS}, ${BOTH_JSON}`)}
${written("a INT, b STRING, c BIGINT METADATA FROM 'offset'", JSON_TOPIC, "INTO t SELECT amount, status, id FROM orders")}
${written("a INT, b STRING, c BIGINT METADATA FROM 'offset' VIRTUAL", JSON_TOPIC)}
${read(KEYED, JSON_TOPIC)}
${read(KEYED, `${TOPIC}, 'value.format' = 'csv'`)}
${read(KEYED, `${TOPIC}, 'format' = 'debezium-json'`)}
${read("a INT", TOPIC)}
${read("a INT", `${JSON_TOPIC}, 'value.format' = 'csv'`)}
${read("a INT", "'connector' = 'kafka', 'topic' = 't', 'format' = 'json', 'scan.startup.mode' = 'earliest-offset'")}
${read("a INT", `'connector' = 'kafka', ${BROKERS}, 'format' = 'json', 'scan.startup.mode' = 'earliest-offset'`)}
${read("a INT", `${JSON_TOPIC}, 'topic-pattern' = 't.*'`)}
${read("a INT", `${JSON_TOPIC}, 'scan.startup.modus' = 'x'`)}
${read("a INT", `${JSON_TOPIC}, 'json.ignore-parse-errors' = 'true', 'json.fail-on-missing-field' = 'true'`)}
${read("a INT", `${JSON_TOPIC}, 'key.format' = 'json'`)}
${read("a INT", `${JSON_TOPIC}, 'key.fields' = 'a'`)}
${read("a INT", `${JSON_TOPIC}, 'key.format' = 'json', 'key.fields' = 'a'`)}
${read("a INT", `${JSON_TOPIC}, 'key.format' = 'json', 'key.fields' = 'b'`)}
${read("a INT, b INT", `${JSON_TOPIC}, 'key.format' = 'json', 'key.fields' = 'a,b'`)}
${read("k_a INT, b INT", `${JSON_TOPIC}, 'key.format' = 'json', 'key.fields' = 'k_a', 'key.fields-prefix' = 'k_'`)}
${read("a INT, b INT", `${TOPIC}, 'format' = 'raw'`)}
${read("a INT, b INT", `${TOPIC}, 'format' = 'raw', 'key.format' = 'raw', 'key.fields' = 'a', 'value.fields-include' = 'EXCEPT_KEY'`)}
${read("a INT, b BIGINT METADATA FROM 'ofset'", JSON_TOPIC)}
${read("a INT, b BIGINT METADATA FROM 'partition', c TIMESTAMP(3) METADATA FROM 'timestamp'", JSON_TOPIC)}
${read("a INT, b STRING METADATA FROM 'source.table'", `${TOPIC}, 'format' = 'debezium-json'`)}
${read("a INT, b STRING METADATA FROM 'value.source.table'", `${TOPIC}, 'format' = 'debezium-json'`)}
${read("a INT, b STRING METADATA FROM 'value.source.table'", JSON_TOPIC)}
${read("a INT, b BIGINT METADATA FROM 'offset', c BIGINT METADATA FROM 'offset'", JSON_TOPIC)}
${read("a INT, b STRING", `${UPSERTS}, ${BOTH_JSON}`)}
${read(KEYED, `${UPSERTS}, 'format' = 'json'`)}
${read(KEYED, `${UPSERTS}, 'value.format' = 'json'`)}
${read(KEYED, `${UPSERTS}, 'key.format' = 'json', 'value.format' = 'debezium-json'`)}
${read(KEYED, `${UPSERTS}, ${BOTH_JSON}, 'scan.startup.mode' = 'earliest-offset'`)}
${DUPLICATES} SELECT * FROM stock
${DUPLICATES} SELECT * FROM orders
${DUPLICATES} SELECT * FROM users
${DUPLICATES} ${read(KEYED, `${TOPIC}, 'format' = 'canal-json'`)}
${BATCH} SELECT id FROM orders
${BATCH} ${read("a INT", `${JSON_TOPIC}, 'scan.bounded.mode' = 'latest-offset'`)}
${BATCH} ${read("a INT", `${TOPIC}, 'format' = 'debezium-json', 'scan.bounded.mode' = 'latest-offset'`)}
${BATCH} ${read("a INT")}
`);
