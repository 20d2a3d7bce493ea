/** Scripts that write a table in another database. */
import { create, set, source, writing } from "../../support/connector-sql";

export const script = (text) => ({ script: text });
const into =
  (base) =>
  (options = {}, rest = {}) =>
    script(writing({ ...base, ...options }, rest));

export const JDBC = { connector: "jdbc", url: "jdbc:mysql://db/shop?password=hunter2", "table-name": "orders" };
export const CLICKHOUSE = { ...JDBC, url: "jdbc:clickhouse://app:hunter2@a:8123,b:8123/shop" };
const NATIVE = { connector: "clickhouse", url: "clickhouse://a:8123", "table-name": "orders" };
export const DORIS = { connector: "doris", fenodes: "fe:8030", "table.identifier": "shop.orders" };
export const HBASE = { connector: "hbase-2.2", "table-name": "users", "zookeeper.quorum": "zk:2181" };
export const ELASTICSEARCH = { connector: "elasticsearch-7", hosts: "http://es:9200", index: "orders" };
const REDIS = { connector: "redis", host: "redis", port: 6379 };
export const [jdbc, clickHouse, native, doris, elasticsearch, redis] = [
  JDBC,
  CLICKHOUSE,
  NATIVE,
  DORIS,
  ELASTICSEARCH,
  REDIS,
].map(into);

/** The README's job, which also writes a table that its SQL creates. */
export const inJob = (options, shape = {}, query = "SELECT ticket_id, status FROM ods_ticket") => ({
  job: {
    sql: `${create("t", options, shape)}INSERT INTO t ${query};\nINSERT INTO dwd_ticket SELECT * FROM ods_ticket`,
  },
});
export const flush = (rows, interval) => ({
  "sink.buffer-flush.max-rows": rows,
  "sink.buffer-flush.interval": interval,
});

export const CHANGES = source({ format: "debezium-json" });

export const hive = (sql) => script(`CREATE CATALOG h WITH ('type' = 'hive');\n${sql}`);
export const BATCH = set("execution.runtime-mode", "batch");
