/** Queries, sound and unsound, on which the analysis must agree with Flink's planner. None is labelled: Flink judges. */

const kafka = (topic: string, format = "json"): string =>
  `WITH ('connector' = 'kafka', 'topic' = '${topic}', 'properties.bootstrap.servers' = 'kafka:9092',
    'scan.startup.mode' = 'earliest-offset', 'format' = '${format}')`;
const VOID = "WITH ('connector' = 'blackhole')";

const TYPES = `STRING CHAR(2) BYTES BOOLEAN TINYINT INT BIGINT FLOAT DOUBLE DECIMAL(9,2) DATE TIME TIMESTAMP(3)
  TIMESTAMP_LTZ(3) ARRAY<INT> MULTISET<INT>`.split(/\s+/);

export const TABLES = [
  `CREATE TABLE lake (id BIGINT, ts TIMESTAMP(3), PRIMARY KEY (id) NOT ENFORCED) WITH ('connector' = 'hudi',
    'path' = 'file:///none/lake', 'table.type' = 'MERGE_ON_READ', 'read.streaming.enabled' = 'true')`,
  `CREATE TABLE typed (${TYPES.map((type, at) => `c${at} ${type}`).join(", ")}) WITH ('connector' = 'datagen')`,
  ...TYPES.map((type, at) => `CREATE TABLE into${at} (c ${type}) ${VOID}`),
  `CREATE TABLE parts (id BIGINT, part INT, n INT, PRIMARY KEY (id, part) NOT ENFORCED) WITH ('connector' = 'datagen')`,
  `CREATE TABLE orders (id BIGINT, user_id BIGINT, amount INT, status STRING, ts TIMESTAMP(3), pt AS PROCTIME(),
    WATERMARK FOR ts AS ts - INTERVAL '5' SECOND) ${kafka("orders")}`,
  `CREATE TABLE payments (id BIGINT, order_id BIGINT, paid TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR paid AS paid)
    ${kafka("payments")}`,
  `CREATE TABLE carts (id BIGINT, tags ARRAY<STRING>, attrs MAP<STRING, INT>, items ARRAY<ROW<sku STRING, qty INT>>,
    buyer ROW<nick STRING, address ROW<city STRING, zip INT>>, twice AS id * 2, pos BIGINT METADATA FROM 'offset' VIRTUAL)
    ${kafka("carts")}`,
  `CREATE TABLE users (id BIGINT, name STRING, city STRING, seen TIMESTAMP(3), WATERMARK FOR seen AS seen,
    PRIMARY KEY (id) NOT ENFORCED) WITH ('connector' = 'upsert-kafka', 'topic' = 'users',
    'properties.bootstrap.servers' = 'kafka:9092', 'key.format' = 'json', 'value.format' = 'json')`,
  `CREATE TABLE stock (sku STRING, qty INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts) ${kafka("stock", "debezium-json")}`,
  "CREATE TABLE rates (id BIGINT, rate DOUBLE, PRIMARY KEY (id) NOT ENFORCED) WITH ('connector' = 'lookups')",
  "CREATE TABLE files (id BIGINT, line STRING) WITH ('connector' = 'filesystem', 'path' = '/none', 'format' = 'csv')",
  `CREATE TABLE pair (id BIGINT, label STRING) ${VOID}`,
  `CREATE TABLE keyed (id BIGINT, label STRING, n INT, PRIMARY KEY (id) NOT ENFORCED) ${VOID}`,
  `CREATE TABLE nested (tags ARRAY<STRING>, who ROW<a STRING, b ROW<c STRING, d BIGINT>>) ${VOID}`,
  `CREATE TABLE daily (id BIGINT, dt STRING, hr INT) PARTITIONED BY (dt, hr) ${VOID}`,
  `CREATE TABLE stamped (id BIGINT, twice AS id * 2, pos BIGINT METADATA FROM 'offset' VIRTUAL,
    stamp TIMESTAMP_LTZ(3) METADATA FROM 'timestamp', label STRING) ${kafka("stamped")}`,
];

/** One case a line; a line that starts with a space goes on from the one before. */
export const cases = (text: string): string[] => text.trim().split(/\n(?! )/);

export const TUMBLE = "TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))";
export const PAID = "TABLE(TUMBLE(TABLE payments, DESCRIPTOR(paid), INTERVAL '1' MINUTE))";
const ranked = (order: string, filter: string, from = "orders", by = "user_id"): string =>
  `SELECT id FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ${by} ORDER BY ${order}) AS rn FROM ${from}) WHERE ${filter}`;
const matched = (measure: string, define: string, select = "*"): string =>
  `SELECT ${select} FROM orders MATCH_RECOGNIZE (PARTITION BY user_id ORDER BY ts MEASURES ${measure} AS m
    ONE ROW PER MATCH AFTER MATCH SKIP PAST LAST ROW PATTERN (A B) DEFINE B AS ${define}) AS r`;

export const NAMES = cases(`
SELECT id FROM orderz
SELECT id FROM Orders
SELECT idd FROM orders
SELECT ID FROM orders
SELECT o.id, \`o\`.\`status\` FROM orders o
SELECT orders.id FROM orders o
SELECT O.id FROM orders o
SELECT o.nope FROM orders o
SELECT x.* FROM orders o
SELECT default_database.orders.id, default_catalog.default_database.orders.status FROM orders
SELECT orders.id FROM default_catalog.default_database.orders
SELECT default_database.orders.* FROM default_database.orders
SELECT id FROM orders o JOIN payments p ON o.id = p.order_id
SELECT status FROM orders o JOIN payments p ON id = order_id
SELECT status FROM orders o JOIN payments o ON status = 'a'
SELECT status FROM orders JOIN payments ON amount = order_id
SELECT id FROM orders JOIN users USING (id)
SELECT orders.id, users.id FROM orders LEFT JOIN users USING (id) WHERE orders.id > 1
SELECT status FROM orders JOIN users USING (user_id)
SELECT id, line FROM files NATURAL JOIN (SELECT id, status FROM orders)
SELECT a FROM orders AS o (a, b, c, d, e, f)
SELECT id FROM orders AS o (a, b, c, d, e, f)
SELECT a FROM orders AS o (a, b)
SELECT id, id0 FROM (SELECT * FROM files a JOIN files b ON a.id = b.id)
SELECT id FROM (SELECT a.id, b.id FROM files a JOIN files b ON a.id = b.id)
SELECT * FROM (SELECT a.id, b.id FROM files a JOIN files b ON a.id = b.id)
SELECT id, id0 FROM (SELECT id, * FROM files)
SELECT id FROM (SELECT *, id FROM files)
SELECT \`EXPR$1\` FROM (SELECT id, amount + 1 FROM orders)
SELECT \`EXPR$2\` FROM (SELECT *, id + 1 FROM files)
SELECT amount FROM (SELECT id, amount + 1 FROM orders)
SELECT amount AS a FROM orders WHERE a > 1
SELECT amount AS a, a + 1 FROM orders
SELECT UPPER(status) AS s, COUNT(*) FROM orders GROUP BY s
SELECT status, COUNT(*) AS n FROM orders GROUP BY status HAVING n > 1
SELECT amount AS a FROM orders ORDER BY a, status LIMIT 3
SELECT amount AS a FROM orders ORDER BY a + 1 LIMIT 3
SELECT o.id FROM orders o JOIN files f ON o.id = f.id ORDER BY id LIMIT 3
SELECT amount AS a FROM orders ORDER BY b LIMIT 3
SELECT id AS k FROM orders UNION ALL SELECT id FROM files ORDER BY k LIMIT 3
SELECT id, status FROM orders UNION ALL SELECT id FROM files
SELECT CURRENT_TIMESTAMP, current_date, LOCALTIME, LOCALTIMESTAMP, CURRENT_TIME, PI, NOW() FROM orders
SELECT TIMESTAMPDIFF(DAY, ts, ts), TIMESTAMPADD(MINUTE, 1, ts), FLOOR(ts TO HOUR), EXTRACT(YEAR FROM ts) FROM orders
SELECT TRIM(BOTH 'x' FROM status), SUBSTRING(status FROM 1 FOR 2), POSITION('a' IN status), TRY_CAST(status AS INT) FROM orders
SELECT JSON_VALUE(status, '$.a' RETURNING INTEGER DEFAULT 0 ON EMPTY), JSON_OBJECT(KEY 'a' VALUE id NULL ON NULL) FROM orders
SELECT CASE WHEN amount > 1 THEN nope END FROM orders
SELECT COUNT(*) FILTER (WHERE nope > 1) FROM orders
SELECT SUM(amount) OVER (PARTITION BY nope ORDER BY ts) FROM orders
SELECT SUM(amount) OVER w FROM orders WINDOW w AS (PARTITION BY nope ORDER BY ts)
SELECT buyer.nick, c.buyer.address.city, items[1].sku, attrs['a'], twice, pos FROM carts c
SELECT buyer.nickk FROM carts
SELECT c.buyer.address.town FROM carts c
SELECT items[1].nope FROM carts
SELECT id.x FROM carts
SELECT nick, city, address.zip, c.nick FROM carts c
SELECT nick FROM (SELECT buyer FROM carts)
SELECT nick FROM (SELECT COALESCE(buyer, buyer) AS b FROM carts)
SELECT city FROM carts c JOIN users u ON c.id = u.id
SELECT nick, address FROM (SELECT buyer.* FROM carts)
SELECT city FROM (SELECT c.buyer.address.* FROM carts c)
SELECT nick FROM (SELECT buyer.nick FROM carts)
SELECT tag FROM carts CROSS JOIN UNNEST(tags) AS t (tag)
SELECT t FROM carts, UNNEST(tags) AS t
SELECT tagg FROM carts CROSS JOIN UNNEST(tags) AS t (tag)
SELECT tag FROM carts CROSS JOIN UNNEST(tagz) AS t (tag)
SELECT sku, i.qty FROM carts c, UNNEST(c.items) AS i
SELECT s, q FROM carts c LEFT JOIN UNNEST(c.items) AS i (s, q) ON TRUE
SELECT k, v FROM carts, UNNEST(attrs) AS a (k, v)
SELECT id, w FROM orders, LATERAL TABLE(words(status)) AS t (w)
SELECT id, \`EXPR$0\` FROM orders LEFT JOIN LATERAL TABLE(words(status)) ON TRUE
SELECT id, w FROM orders, LATERAL TABLE(words(nope)) AS t (w)
SELECT o.id, line FROM orders o, LATERAL (SELECT line FROM files f WHERE f.id = o.id)
SELECT o.id, line FROM orders o, (SELECT line FROM files f WHERE f.id = o.id)
SELECT id FROM orders o WHERE EXISTS (SELECT 1 FROM files WHERE line = status AND id = o.id)
SELECT id FROM orders o WHERE id IN (SELECT nope FROM files)
SELECT a, b FROM (VALUES (1, 'x'), (2, 'y')) AS v (a, b)
SELECT \`EXPR$1\` FROM (VALUES (1, 'x'))
SELECT window_start, window_end, window_time, id FROM ${TUMBLE}
SELECT window_begin FROM ${TUMBLE}
SELECT id FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(nope), INTERVAL '1' MINUTE))
SELECT w.id FROM TABLE(HOP(DATA => TABLE orders, TIMECOL => DESCRIPTOR(ts), SLIDE => INTERVAL '1' MINUTE, SIZE => INTERVAL '2' MINUTE)) w
${matched("LAST(B.amount)", "B.amount > A.amount AND status = 'x'", "r.user_id, m")}
${matched("LAST(B.amount)", "B.amount > A.amount", "amount")}
${matched("LAST(B.nope)", "B.amount > 1")}
${matched("MATCH_ROWTIME()", "B.nope > 1")}
${matched("COUNT(B.*)", "B.amount > 1")}
SELECT rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.nope AS r ON o.id = r.id
WITH a AS (SELECT id AS k FROM orders), b (j) AS (SELECT k FROM a) SELECT j FROM b
WITH a AS (SELECT id AS k FROM orders), b (j) AS (SELECT k FROM a) SELECT k FROM b
WITH a AS (SELECT * FROM b), b AS (SELECT id FROM orders) SELECT id FROM a
WITH orders AS (SELECT id AS k FROM orders) SELECT k FROM orders
WITH unused AS (SELECT nope FROM orders) SELECT id FROM orders
CREATE VIEW v1 (k, s) AS SELECT id, status FROM orders; SELECT k, v1.s FROM v1
CREATE VIEW v2 (k, s) AS SELECT id, status FROM orders; SELECT id FROM v2
CREATE VIEW v3 (k) AS SELECT id, status FROM orders; SELECT k FROM v3
CREATE VIEW v4 AS SELECT nope FROM orders; SELECT id FROM orders
CREATE VIEW v5 AS SELECT * FROM files a JOIN files b ON a.id = b.id; SELECT id0, line0 FROM v5
CREATE VIEW v6 AS SELECT a.id, b.id FROM files a JOIN files b ON a.id = b.id; SELECT id, id0 FROM v6
CREATE VIEW v7 AS SELECT id FROM orders; DROP VIEW v7; SELECT id FROM v7
CREATE VIEW v8 AS SELECT id FROM orders; DROP VIEW v8; CREATE VIEW v8 AS SELECT line FROM files; SELECT line FROM v8
CREATE VIEW v9 AS SELECT id FROM orders; CREATE VIEW IF NOT EXISTS v9 AS SELECT line FROM files; SELECT id FROM v9
CREATE VIEW v10 AS SELECT id FROM orders; CREATE TEMPORARY VIEW v10 AS SELECT line FROM files; SELECT line FROM v10
CREATE VIEW v11 AS SELECT id FROM orders; CREATE VIEW v11 AS SELECT id FROM files; SELECT id FROM v11
CREATE VIEW v12 AS SELECT id FROM v13; CREATE VIEW v13 AS SELECT id FROM files; SELECT id FROM v12
CREATE VIEW v14 AS SELECT id FROM orders; SELECT id FROM v14 /*+ OPTIONS('format' = 'csv') */
CREATE VIEW v15 AS SELECT id FROM orders; INSERT INTO v15 SELECT id FROM orders
CREATE TABLE t1 (extra INT) LIKE orders; SELECT extra, status, pt FROM t1
CREATE TABLE t2 (extra INT) LIKE carts (EXCLUDING GENERATED); SELECT twice FROM t2
CREATE TABLE t3 (a INT) WITH ('connector' = 'datagen'); ALTER TABLE t3 ADD b INT; SELECT b FROM t3
CREATE TABLE t4 (a INT) WITH ('connector' = 'datagen'); ALTER TABLE t4 RENAME TO t5; SELECT a FROM t5
CREATE TABLE t6 (a INT, b AS c + 1) WITH ('connector' = 'datagen'); SELECT a FROM t6
CREATE TABLE t7 (a ROW<x INT>, b AS a.x + 1, c AS a) WITH ('connector' = 'datagen'); SELECT b, c.x FROM t7
CREATE DATABASE d1; CREATE VIEW d1.v AS SELECT id FROM orders; SELECT v.id, d1.v.id FROM d1.v
CREATE DATABASE d2; CREATE VIEW d2.w AS SELECT id FROM orders; SELECT id FROM w
CREATE VIEW v16 AS SELECT id FROM orders; ALTER VIEW v16 RENAME TO v17; SELECT id FROM v17
CREATE VIEW v18 AS SELECT id FROM orders; ALTER VIEW v18 AS SELECT line FROM files; SELECT line FROM v18
SELECT l.ts FROM orders o JOIN lake FOR SYSTEM_TIME AS OF o.pt AS l ON l.id = o.id
SELECT PROCTIME FROM orders
SELECT NOW FROM orders
SELECT E FROM orders
SELECT RAND FROM orders
SELECT UUID FROM orders
SELECT UNIX_TIMESTAMP FROM orders
SELECT pi FROM orders
SELECT sku FROM (SELECT items[1].sku FROM carts)
SELECT id FROM (SELECT CAST(id AS INT) FROM orders)
SELECT id FROM (SELECT (id) FROM orders)
SELECT amount FROM (SELECT SUM(amount) OVER (ORDER BY ts) FROM orders)
SELECT a FROM (SELECT ROW(id, status) AS r FROM orders)
SELECT r.a, a FROM (SELECT CAST(ROW(id, status) AS ROW<a BIGINT, b STRING>) AS r FROM orders)
SELECT nick FROM (SELECT CASE WHEN id > 1 THEN buyer END AS b FROM carts)
SELECT sku FROM (SELECT items[1] AS i FROM carts)
SELECT buyer.city, c.buyer.zip FROM carts c
SELECT buyer.nick FROM carts buyer
SELECT EXTRACT(DOY FROM ts), TIMESTAMPDIFF(SQL_TSI_DAY, ts, ts), CEIL(ts TO DAY), TIMESTAMPADD(WEEK, 1, ts) FROM orders
SELECT status FROM orders GROUP BY 1
SELECT o.id FROM orders o JOIN files f ON f.id = p.id JOIN payments p ON o.id = p.id
SELECT o.id FROM orders o, files f JOIN payments p ON o.id = p.id
SELECT o.id FROM orders o JOIN (files f JOIN payments p ON f.id = p.id) ON o.id = p.order_id
SELECT line FROM orders o JOIN (files f JOIN (SELECT 1 AS n) p ON id = n) ON o.id = n
SELECT 1 FROM orders JOIN orders ON TRUE
SELECT id FROM orders o WHERE EXISTS (SELECT o.* FROM files f WHERE f.id = o.id)
SELECT id FROM orders o WHERE EXISTS (SELECT 1 FROM files o WHERE o.amount = 1)
SELECT id FROM orders o WHERE id IN (WITH w AS (SELECT id FROM files) SELECT id FROM w)
WITH w AS (SELECT id, ts FROM orders) SELECT window_end FROM TABLE(TUMBLE(TABLE w, DESCRIPTOR(ts), INTERVAL '1' DAY))
WITH w AS (SELECT id FROM files) SELECT 1 FROM orders o WHERE o.id IN (SELECT id FROM w)
SELECT window_end FROM TABLE(TUMBLE((SELECT id, ts FROM orders), DESCRIPTOR(ts), INTERVAL '1' DAY))
SELECT status, COUNT(*) AS n FROM orders GROUP BY status ORDER BY SUM(amount), n LIMIT 3
SELECT MAX(amount) AS amount FROM orders o GROUP BY status ORDER BY MIN(o.id) LIMIT 3
SELECT o.id, f.id FROM orders o JOIN files f ON o.id = f.id ORDER BY o.id LIMIT 3
SELECT id, o.id FROM orders o LEFT JOIN files USING (id) JOIN users USING (id)
SELECT t.tag, t.* FROM carts c, UNNEST(c.tags) t (tag)
SELECT x.sku FROM carts c, UNNEST(c.items) t (x)
SELECT n FROM UNNEST(ARRAY[1, 2]) AS t (n)
SELECT w FROM TABLE(words('a b')) AS t (w)
`);

export const INSERTS = cases(`
INSERT INTO pair SELECT id, status FROM orders
INSERT INTO pairs SELECT id, status FROM orders
INSERT INTO pair SELECT id FROM orders
INSERT INTO pair SELECT * FROM orders
INSERT INTO pair SELECT status, id FROM orders
INSERT INTO pair SELECT * FROM files JOIN (SELECT id FROM orders) USING (id)
INSERT INTO pair SELECT * FROM (SELECT line, id FROM files) NATURAL JOIN (SELECT id FROM orders)
INSERT INTO pair SELECT * FROM (SELECT * FROM files JOIN (SELECT id FROM orders) USING (id))
INSERT INTO pair SELECT * FROM (SELECT id FROM orders) o, LATERAL TABLE(words('a b'))
INSERT INTO pair TABLE files
INSERT INTO pair VALUES (1, 'a'), (2, 'bc')
INSERT INTO pair VALUES ('a', 1)
INSERT INTO pair VALUES (1, NULL)
INSERT INTO pair SELECT id, CAST(NULL AS STRING) FROM orders
INSERT INTO pair SELECT id, CAST(NULL AS INT) FROM orders
INSERT INTO pair SELECT 1.5, status FROM orders
INSERT INTO pair SELECT id, amount > 1 FROM orders
INSERT INTO pair SELECT DATE_FORMAT(ts, 'yyyy'), status FROM orders
INSERT INTO pair SELECT id, status FROM orders UNION ALL SELECT amount, 'x' FROM orders
INSERT INTO pair (label, id) SELECT status, id FROM orders
INSERT INTO pair (label, id) SELECT id, status FROM orders
INSERT INTO pair (label) SELECT status FROM orders
INSERT INTO pair (label) SELECT status, id FROM orders
INSERT INTO pair (id, label) SELECT id FROM orders
INSERT INTO pair (lable) SELECT status FROM orders
INSERT INTO pair (id, id) SELECT id, id FROM orders
INSERT INTO keyed (id, n) SELECT id, amount FROM orders
INSERT INTO keyed (label) SELECT status FROM orders
INSERT INTO keyed SELECT user_id, MAX(status), COUNT(*) FROM orders GROUP BY user_id
INSERT INTO keyed SELECT user_id, MAX(status), SUM(amount) FROM orders GROUP BY user_id
INSERT INTO keyed SELECT user_id, MAX(status), MIN(id) FROM orders GROUP BY user_id
INSERT INTO nested SELECT tags, buyer FROM carts
INSERT INTO nested SELECT items, buyer FROM carts
INSERT INTO nested SELECT tags, buyer.address FROM carts
INSERT INTO nested SELECT ARRAY['a'], ROW('a', ROW('b', 1)) FROM carts
INSERT INTO daily PARTITION (dt = 'a', hr = 1) SELECT id FROM orders
INSERT INTO daily PARTITION (dt = 'a') SELECT id, amount FROM orders
INSERT INTO daily PARTITION (hr = '1') SELECT id, status FROM orders
INSERT INTO daily PARTITION (dt = 'a') SELECT id, status, amount FROM orders
INSERT INTO daily PARTITION (dtt = 'a') SELECT id, amount FROM orders
INSERT INTO daily PARTITION (id = 1) SELECT status, amount FROM orders
INSERT INTO daily PARTITION (dt = 'a') (hr) SELECT amount FROM orders
INSERT INTO daily PARTITION (dt = 'a') (id, dt) SELECT id, status FROM orders
INSERT INTO daily PARTITION (dt = 'a') (id, dt, hr) SELECT id, amount FROM orders
INSERT INTO stamped SELECT id, ts, status FROM orders
INSERT INTO stamped SELECT id, status FROM orders
INSERT INTO stamped SELECT id, id, id, ts, status FROM orders
INSERT INTO stamped (id, label) SELECT id, status FROM orders
INSERT INTO stamped (id, twice) SELECT id, id FROM orders
INSERT INTO stamped (id, pos) SELECT id, id FROM orders
INSERT INTO into4 VALUES (1)
INSERT INTO into7 VALUES (1.5), (2)
INSERT INTO into7 VALUES (1E0)
INSERT INTO into10 VALUES ('2024-01-01')
INSERT INTO into10 (c) VALUES ('2024-01-01')
INSERT INTO into1 VALUES ('ab')
INSERT INTO into2 VALUES (x'00')
INSERT INTO into2 SELECT FROM_BASE64(status) FROM orders
INSERT INTO into12 SELECT CONVERT_TZ(status, 'UTC', 'UTC') FROM orders
INSERT INTO keyed (id, n) SELECT id, id FROM orders
INSERT INTO keyed (n, id) VALUES ('1', 1)
INSERT INTO daily PARTITION (dt = 'a') SELECT id, id FROM orders
INSERT INTO daily PARTITION (dt = 'a') VALUES (1, '2')
INSERT INTO pair VALUES ROW(1, 'a')
INSERT INTO pair VALUES (ROW(1, 'a'))
INSERT INTO pair VALUES ((1, 'a'))
INSERT INTO pair SELECT (id, status) FROM orders
INSERT INTO pair (SELECT id, status FROM orders)
INSERT INTO pair SELECT t.* FROM carts, UNNEST(attrs) AS t (k, v)
INSERT INTO into6 SELECT * FROM (SELECT id FROM orders) WHERE id IN (SELECT id FROM files)
INSERT INTO pair SELECT * FROM (SELECT id FROM carts) c CROSS JOIN UNNEST(ARRAY['a']) AS t (s)
INSERT INTO pair SELECT * FROM (SELECT id FROM orders) RIGHT JOIN (SELECT line, id FROM files) USING (id)
INSERT INTO pair SELECT a.* FROM files a JOIN files b USING (id)
INSERT INTO pair SELECT b.* FROM files a JOIN files b USING (id)
INSERT INTO into0 SELECT b.* FROM files a JOIN files b USING (id)
CREATE TABLE t8 (b STRING) ${VOID}; ALTER TABLE t8 ADD a BIGINT FIRST; INSERT INTO t8 SELECT id, status FROM orders
CREATE TABLE t9 (b STRING) ${VOID}; CREATE TABLE t10 (a BIGINT) LIKE t9; INSERT INTO t10 SELECT status, id FROM orders
CREATE TABLE t11 (a BIGINT, m STRING METADATA FROM 'topic' VIRTUAL, c AS a) ${kafka("t")}; CREATE TABLE t12 (b STRING) LIKE t11;
  INSERT INTO t12 SELECT id, status FROM orders
CREATE TABLE t13 (c AS a + 1, a BIGINT) WITH ('connector' = 'datagen'); CREATE TABLE t14 (d AS 'x', b INT) LIKE t13;
  CREATE TABLE t15 (c BIGINT, a BIGINT, d STRING, b INT) ${VOID}; INSERT INTO t15 SELECT * FROM t14
CREATE TABLE t16 (c AS a + 1, a BIGINT) WITH ('connector' = 'datagen'); CREATE TABLE t17 (d AS 'x', b INT) LIKE t16;
  CREATE TABLE t18 (c BIGINT, a BIGINT, b INT, d STRING) ${VOID}; INSERT INTO t18 SELECT * FROM t17
`);

/** Each type into each other. */
export const CONVERSIONS = TYPES.flatMap((_, from) =>
  TYPES.map((_, to) => `INSERT INTO into${to} SELECT c${from} FROM typed`),
);

export const OPERATORS = cases(`
SELECT id FROM orders WHERE amount > 1
SELECT name FROM users
SELECT qty FROM stock
SELECT line FROM files
SELECT status, COUNT(*) FROM orders GROUP BY status
SELECT COUNT(DISTINCT status) FROM orders
SELECT DISTINCT status FROM orders
SELECT status FROM orders GROUP BY status
SELECT status, amount, COUNT(*) FROM orders GROUP BY ROLLUP (status, amount)
SELECT city, COUNT(*) FROM users GROUP BY city
SELECT COUNT(*) FROM files
SELECT TUMBLE_START(ts, INTERVAL '1' MINUTE), COUNT(*) FROM orders GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE), status
SELECT COUNT(*) FROM orders GROUP BY SESSION(pt, INTERVAL '1' MINUTE)
SELECT SUM(qty) FROM stock GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)
SELECT window_start, COUNT(DISTINCT id) FROM ${TUMBLE} GROUP BY window_start, window_end
SELECT window_start, COUNT(*) FROM ${TUMBLE} GROUP BY window_start
SELECT status, COUNT(*) FROM ${TUMBLE} GROUP BY status
SELECT status, COUNT(*) FROM ${TUMBLE} GROUP BY window_start, window_end, GROUPING SETS ((status), ())
SELECT s, COUNT(*) FROM (SELECT window_start AS s, window_end AS e FROM ${TUMBLE} WHERE amount > 1) GROUP BY s, e
SELECT DISTINCT window_start, window_end, status FROM ${TUMBLE}
SELECT SUM(n) FROM (SELECT window_time AS t, COUNT(*) AS n FROM ${TUMBLE} GROUP BY window_start, window_end, window_time)
  GROUP BY TUMBLE(t, INTERVAL '1' HOUR)
SELECT MAX(n) FROM (SELECT window_start, window_end, COUNT(*) AS n FROM ${TUMBLE} GROUP BY window_start, window_end, status)
  GROUP BY window_start, window_end
SELECT COUNT(*) FROM TABLE(CUMULATE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' HOUR, INTERVAL '1' DAY)) GROUP BY window_end, window_start
SELECT SUM(amount) OVER (PARTITION BY user_id ORDER BY ts) FROM orders
SELECT SUM(amount) OVER (PARTITION BY user_id ORDER BY ts ROWS BETWEEN 2 PRECEDING AND CURRENT ROW) FROM orders
SELECT SUM(amount) OVER w FROM orders WINDOW w AS (ORDER BY ts RANGE BETWEEN INTERVAL '1' HOUR PRECEDING AND CURRENT ROW)
SELECT ROW_NUMBER() OVER (PARTITION BY user_id ORDER BY pt) FROM orders
${ranked("pt", "rn = 1")}
${ranked("pt DESC", "rn = 1")}
${ranked("ts", "rn = 1")}
${ranked("ts DESC", "rn <= 1")}
${ranked("PROCTIME()", "rn < 2")}
${ranked("pt", "rn <= 2")}
${ranked("pt, id", "1 = rn")}
${ranked("amount", "rn = 1")}
${ranked("amount DESC, id DESC", "rn = 1 AND status = 'x'")}
${ranked("amount DESC", "rn BETWEEN 1 AND 3")}
${ranked("amount DESC", "3 >= rn", TUMBLE, "window_start, window_end")}
${ranked("ts DESC", "rn = 1", TUMBLE, "window_start, window_end, id")}
${ranked("amount DESC", "rn <= 3", TUMBLE, "window_end")}
${ranked("PROCTIME()", "rn = 1", "users", "city")}
CREATE VIEW r1 AS SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY amount) AS rn FROM orders;
  CREATE VIEW r2 AS SELECT id, rn AS place FROM r1; SELECT id FROM r2 WHERE place = 1
SELECT o.id FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY amount) AS rn FROM orders) o
  JOIN payments p ON o.id = p.order_id AND o.rn = 1
SELECT id FROM orders ORDER BY amount LIMIT 3
SELECT id FROM orders LIMIT 3
SELECT id, ts FROM orders ORDER BY ts
SELECT o.id FROM orders o JOIN payments p ON o.id = p.order_id
SELECT o.id FROM orders o, payments p WHERE o.id = p.order_id
SELECT o.id, p.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id
SELECT o.id, p.id FROM orders o FULL JOIN payments p ON o.id = p.order_id
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id WHERE p.id > 0
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id WHERE p.id IS NULL
SELECT o.id, p.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id WHERE o.amount > 0
SELECT k FROM (SELECT p.id AS k FROM payments p RIGHT JOIN orders o ON o.id = p.order_id) WHERE k IS NOT NULL
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id JOIN files f ON f.id = p.id
SELECT name FROM orders o JOIN users u ON o.user_id = u.id
SELECT line FROM orders o JOIN files f ON o.id = f.id
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id AND p.paid BETWEEN o.ts AND o.ts + INTERVAL '1' HOUR
SELECT o.id FROM orders o, payments p WHERE o.id = p.order_id AND p.pt >= o.pt AND p.pt < o.pt + INTERVAL '1' HOUR
SELECT o.id FROM orders o JOIN payments p ON o.id = p.order_id WHERE o.ts - INTERVAL '1' HOUR < p.paid AND o.ts > p.paid
SELECT o.id FROM orders o JOIN payments p ON o.id = p.order_id AND o.ts = p.paid
SELECT o.id FROM orders o JOIN payments p ON o.id = p.order_id AND p.paid > o.ts
SELECT o.id FROM orders o JOIN payments p ON o.id = p.order_id AND p.id BETWEEN o.id AND o.id + 1
SELECT o.id FROM orders o JOIN payments p ON o.id = p.order_id AND p.paid BETWEEN o.ts AND TIMESTAMPADD(HOUR, 1, o.ts)
SELECT o.id FROM (SELECT id, ts AS t FROM orders) o JOIN payments p ON o.id = p.order_id AND paid BETWEEN t AND t + INTERVAL '1' DAY
  JOIN orders z ON z.id = p.id AND z.ts BETWEEN t AND t + INTERVAL '1' DAY
SELECT o.id FROM (SELECT * FROM ${TUMBLE}) o FULL JOIN (SELECT * FROM ${PAID}) p
  ON o.id = p.order_id AND o.window_start = p.window_start AND o.window_end = p.window_end
SELECT o.id FROM (SELECT * FROM ${TUMBLE}) o WHERE NOT EXISTS (SELECT * FROM (SELECT * FROM ${PAID}) p
  WHERE o.id = p.order_id AND o.window_start = p.window_start AND o.window_end = p.window_end)
SELECT rate FROM orders o LEFT JOIN rates FOR SYSTEM_TIME AS OF o.pt AS r ON o.id = r.id
SELECT name FROM orders o LEFT JOIN users FOR SYSTEM_TIME AS OF o.ts AS u ON o.user_id = u.id
CREATE VIEW latest AS SELECT id, order_id, paid FROM
  (SELECT *, ROW_NUMBER() OVER (PARTITION BY order_id ORDER BY paid DESC) AS rn FROM payments) WHERE rn = 1;
  SELECT l.id FROM orders o JOIN latest FOR SYSTEM_TIME AS OF o.ts AS l ON o.id = l.order_id
SELECT id FROM orders WHERE id IN (SELECT order_id FROM payments)
SELECT id FROM orders WHERE id NOT IN (SELECT order_id FROM payments)
SELECT id FROM orders o WHERE NOT EXISTS (SELECT 1 FROM payments p WHERE p.order_id = o.id)
SELECT id FROM orders o WHERE EXISTS (SELECT 1 FROM payments p WHERE p.order_id = o.id)
SELECT id FROM orders WHERE id IN (1, 2, 3)
SELECT id FROM orders WHERE id = (SELECT MAX(order_id) FROM payments)
SELECT id FROM orders UNION ALL SELECT id FROM payments
SELECT id FROM orders UNION ALL SELECT id FROM users
SELECT id FROM orders UNION SELECT id FROM payments
SELECT id FROM orders INTERSECT SELECT id FROM payments
SELECT id FROM orders EXCEPT SELECT id FROM payments
SELECT tag FROM carts CROSS JOIN UNNEST(tags) AS t (tag)
SELECT w FROM users LEFT JOIN LATERAL TABLE(words(name)) AS t (w) ON TRUE
SELECT label FROM orders o JOIN (VALUES (1, 'a'), (2, 'b')) AS v (n, label) ON o.amount = v.n
${matched("LAST(B.amount)", "B.amount > A.amount")}
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id JOIN files f ON f.id = o.id AND p.id > 0
SELECT o.id FROM orders o FULL JOIN payments p ON o.id = p.order_id WHERE p.id > 0
SELECT o.id FROM orders o FULL JOIN payments p ON o.id = p.order_id WHERE p.id > 0 AND o.status LIKE 'a%'
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id WHERE p.id IN (1, 2)
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id WHERE p.id > o.amount
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id WHERE p.id BETWEEN 1 AND 5
SELECT o.id FROM orders o LEFT JOIN payments p ON o.id = p.order_id WHERE COALESCE(p.id, 0) = 0
SELECT k FROM (SELECT p.id + 1 AS k FROM orders o LEFT JOIN payments p ON o.id = p.order_id) WHERE k > 1
WITH j AS (SELECT o.id, p.id AS k FROM orders o LEFT JOIN payments p ON o.id = p.order_id)
  SELECT id FROM j WHERE k > 1 UNION ALL SELECT id FROM j
SELECT id FROM (SELECT o.id, o.ts, p.paid FROM orders o JOIN payments p ON o.id = p.order_id)
  WHERE paid BETWEEN ts AND ts + INTERVAL '1' HOUR
SELECT o.id FROM orders o JOIN files f ON o.id = f.id
  LEFT JOIN payments p ON o.id = p.order_id AND p.paid BETWEEN o.ts AND o.ts + INTERVAL '1' HOUR
SELECT rate FROM orders o JOIN files f ON o.id = f.id JOIN rates FOR SYSTEM_TIME AS OF o.pt AS r ON o.id = r.id
SELECT COUNT(*) FROM (SELECT o.ts FROM orders o LEFT JOIN rates FOR SYSTEM_TIME AS OF o.pt AS r ON o.id = r.id)
  GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)
SELECT id, part, SUM(n) FROM parts GROUP BY id, part
SELECT id, part, COUNT(*) FROM parts GROUP BY id, part
SELECT id, SUM(n) FROM parts GROUP BY id
SELECT DISTINCT id, part FROM parts
SELECT id FROM (SELECT id, ROW_NUMBER() OVER (PARTITION BY id ORDER BY t) AS rn FROM (SELECT id, PROCTIME() AS t FROM files)) WHERE rn = 1
SELECT id FROM (SELECT o.id, ROW_NUMBER() OVER (PARTITION BY o.id ORDER BY o.pt) AS rn FROM orders o JOIN files f ON o.id = f.id) WHERE rn = 1
SELECT id FROM (SELECT id, ROW_NUMBER() OVER (PARTITION BY id ORDER BY pt) AS rn
  FROM (SELECT id, pt FROM orders UNION ALL SELECT id, pt FROM payments)) WHERE rn = 1
SELECT id FROM orders EXCEPT ALL SELECT id FROM payments
SELECT id FROM orders INTERSECT ALL SELECT id FROM payments
SELECT a.n FROM parts a JOIN parts b ON a.id = b.id AND a.part = b.part
SELECT a.n, b.part FROM parts a JOIN parts b ON a.id = b.id
SELECT n FROM orders o JOIN (SELECT user_id, COUNT(*) AS n FROM orders GROUP BY user_id) c ON o.user_id = c.user_id
SELECT n FROM orders o JOIN (SELECT UPPER(status) AS s, COUNT(*) AS n FROM orders GROUP BY UPPER(status)) c ON o.status = c.s
SELECT o.id FROM orders o JOIN (SELECT DISTINCT order_id FROM payments) p ON o.id = p.order_id
SELECT o.id FROM orders o JOIN (SELECT order_id FROM payments UNION SELECT id FROM files) p ON o.id = p.order_id
SELECT o.id FROM orders o JOIN (SELECT id FROM users UNION ALL SELECT id FROM users) u ON o.id = u.id
SELECT u.name FROM users u LEFT JOIN users v ON u.id = v.id JOIN files f ON f.id = u.id
SELECT u.name FROM users u JOIN users v ON u.id = v.id JOIN files f ON f.id = v.id
SELECT u.name FROM users u JOIN parts p ON u.id = p.id JOIN files f ON f.id = u.id
SELECT name FROM orders JOIN users USING (id)
SELECT /*+ STATE_TTL('o' = '1d', 'u' = '0s') */ name FROM orders o JOIN users u ON o.user_id = u.id
SELECT id FROM lake
SELECT id FROM lake /*+ OPTIONS('changelog.enabled' = 'true') */
SELECT id FROM lake /*+ OPTIONS('cdc.enabled' = 'true') */
SELECT id FROM lake /*+ OPTIONS('table.type' = 'COPY_ON_WRITE') */
SELECT id FROM orders /*+ OPTIONS('format' = 'canal-json') */
`);

const JOINED = "FROM orders o JOIN payments p ON o.id = p.order_id";

/** What `sql/filter-early` rests on: whether the planner moves the filter on `amount` ahead of the join. */
export const FILTERS: readonly (readonly [sql: string, moved: boolean])[] = [
  [`SELECT o.id ${JOINED} WHERE o.amount > 10 AND p.id < 10`, true],
  ["SELECT rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.pt AS r ON o.id = r.id WHERE o.amount > 10", true],
  [`SELECT o.id ${JOINED.replace("JOIN", "LEFT JOIN")} AND o.amount > 10`, false],
  [
    "SELECT name FROM orders o JOIN users FOR SYSTEM_TIME AS OF o.ts AS u ON o.user_id = u.id WHERE o.amount > 10",
    false,
  ],
];
