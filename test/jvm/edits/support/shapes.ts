/** Queries that give Flink's rarer operators, over the tables of `pairs.ts`. Each gives an INT, an INT and a STRING. */
const TUMBLED = (table) => `TABLE(TUMBLE(TABLE ${table}, DESCRIPTOR(ts), INTERVAL '1' MINUTE))`;
const MINI_BATCH = {
  "table.exec.mini-batch.enabled": true,
  "table.exec.mini-batch.allow-latency": "1 s",
  "table.exec.mini-batch.size": 100,
};
const DISTINCT = "SELECT k, CAST(COUNT(DISTINCT n) AS INT), MAX(s) FROM orders GROUP BY k";

export const SHAPES = [
  [DISTINCT, MINI_BATCH],
  [DISTINCT, { ...MINI_BATCH, "table.optimizer.distinct-agg.split.enabled": true }],
  ["SELECT k, SUM(n) FILTER (WHERE s = 'a'), LISTAGG(s) FROM orders GROUP BY GROUPING SETS ((k), (k, id))"],
  [
    "SELECT k, SUM(n), CAST(SESSION_END(ts, INTERVAL '1' MINUTE) AS STRING) FROM orders GROUP BY k, SESSION(ts, INTERVAL '1' MINUTE)",
  ],
  ["SELECT id, SUM(n) OVER (PARTITION BY k ORDER BY ts ROWS BETWEEN 2 PRECEDING AND CURRENT ROW), s FROM orders"],
  [
    `SELECT id, n, s FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY n) AS r FROM ${TUMBLED("orders")}) WHERE r <= 2`,
  ],
  [
    `SELECT a.id, b.n, a.s FROM (SELECT * FROM ${TUMBLED("orders")}) a JOIN (SELECT * FROM ${TUMBLED("customers")}) b
    ON a.k = b.id AND a.window_start = b.window_start AND a.window_end = b.window_end`,
  ],
  [
    `SELECT o.id, c.n, o.s FROM orders o JOIN latest FOR SYSTEM_TIME AS OF o.ts AS c ON o.k = c.id`,
    {},
    "CREATE VIEW latest AS SELECT id, n, ts FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY ts DESC) AS r FROM customers) WHERE r = 1",
  ],
  [
    "SELECT d.id, SUM(o.n), MAX(d.s) FROM orders o JOIN dim FOR SYSTEM_TIME AS OF o.pt AS d ON o.k = d.id AND d.s <> o.s AND d.id > 1 GROUP BY d.id",
    {},
    "CREATE TABLE dim (id INT, s STRING, PRIMARY KEY (id) NOT ENFORCED) WITH ('connector' = 'jdbc', 'url' = 'jdbc:postgresql://db/x', 'table-name' = 'dim')",
  ],
  [
    "SELECT id, SUM(part), MAX(s) FROM (SELECT *, ARRAY[n, k] AS parts FROM orders) CROSS JOIN UNNEST(parts) AS t (part) GROUP BY id",
  ],
  [
    "SELECT id, n, s FROM orders WHERE k IN (SELECT id FROM changes) AND NOT EXISTS (SELECT 1 FROM upserts u WHERE u.id = orders.n)",
  ],
  ["SELECT id, n, s FROM orders EXCEPT SELECT id, n, s FROM customers"],
  ["SELECT id, n, s FROM orders ORDER BY n LIMIT 3"],
  ["SELECT id, n, s FROM orders UNION ALL VALUES (1, 2, 'a'), (3, 4, 'b')"],
  [
    `SELECT k, total, 'x' FROM orders MATCH_RECOGNIZE (PARTITION BY k ORDER BY ts MEASURES B.n AS total
    PATTERN (A B) DEFINE B AS B.n > A.n)`,
  ],
].map(([query, flinkConfiguration, definition = ""]) => ({
  inserts: [{ sink: "sink0" }],
  sql: `${definition && `${definition};`} INSERT INTO sink0 ${query}`,
  flinkConfiguration,
}));
