/** JDBC, ClickHouse, Doris, HBase, Elasticsearch, Redis and Hive. */
import { create, every, KEYED, reading, set, source, UPDATES, writing } from "../../support/connector-sql";
import { declare } from "../../support/pipeline";

const script = (text) => ({ script: text });
const into =
  (base) =>
  (options = {}, rest = {}) =>
    script(writing({ ...base, ...options }, rest));

const JDBC = { connector: "jdbc", url: "jdbc:mysql://db/shop?password=hunter2", "table-name": "orders" };
const CLICKHOUSE = { ...JDBC, url: "jdbc:clickhouse://app:hunter2@a:8123,b:8123/shop" };
const NATIVE = { connector: "clickhouse", url: "clickhouse://a:8123", "table-name": "orders" };
const DORIS = { connector: "doris", fenodes: "fe:8030", "table.identifier": "shop.orders" };
const HBASE = { connector: "hbase-2.2", "table-name": "users", "zookeeper.quorum": "zk:2181" };
const ELASTICSEARCH = { connector: "elasticsearch-7", hosts: "http://es:9200", index: "orders" };
const REDIS = { connector: "redis", host: "redis", port: 6379 };
const [jdbc, clickHouse, native, doris, elasticsearch, redis] = [
  JDBC,
  CLICKHOUSE,
  NATIVE,
  DORIS,
  ELASTICSEARCH,
  REDIS,
].map(into);

/** The README's job, which also writes a table that its SQL creates. */
const inJob = (options, shape = {}, query = "SELECT ticket_id, status FROM ods_ticket") => ({
  job: {
    sql: `${create("t", options, shape)}INSERT INTO t ${query};\nINSERT INTO dwd_ticket SELECT * FROM ods_ticket`,
  },
});

const typed = (database, type) =>
  script(reading({ ...JDBC, url: `jdbc:${database}://db/shop` }, { columns: `c ${type}` }));
const flush = (rows, interval) => ({ "sink.buffer-flush.max-rows": rows, "sink.buffer-flush.interval": interval });
const wide = (count) => ({ columns: Array.from({ length: count }, (_, at) => `c${at} INT`).join(", ") });

const CHANGES = source({ format: "debezium-json" });
const otherColumn = { columns: "id BIGINT, w STRING, PRIMARY KEY (id) NOT ENFORCED" };
const twoWriters = (first, second, options = {}) =>
  script({
    "a.sql": writing(JDBC, { columns: KEYED, ...first }),
    "b.sql": writing({ ...JDBC, ...options }, { ...otherColumn, ...second }),
  });
const halves = (first, second) =>
  script(
    `${source()}${create("t", JDBC, { columns: "id BIGINT, v STRING, w STRING, PRIMARY KEY (id) NOT ENFORCED" })}
     INSERT INTO t ${first} FROM s; INSERT INTO t ${second} FROM s`,
  );

const FAMILY = { columns: "rowkey STRING, f ROW<q STRING>" };
const hbase = (options) => script(writing({ ...HBASE, ...options }, { ...FAMILY, query: "SELECT v, ROW(v) FROM s" }));
const lookup = (options, on = "s.v = t.rowkey", hint = "") =>
  script(
    `${source({}, { columns: "v STRING, p AS PROCTIME()" })}${create("t", { ...HBASE, ...options }, FAMILY)}
     SELECT ${hint} s.v FROM s JOIN t FOR SYSTEM_TIME AS OF s.p ON ${on}`,
  );
const ASYNC = { "lookup.async": true };
const KERBEROS = {
  "properties.hbase.security.authentication": "kerberos",
  "properties.hbase.security.authorization": true,
  "properties.hbase.rpc.protection": "privacy",
  "properties.zookeeper.znode.parent": "/hbase",
};

const hive = (sql) => script(`CREATE CATALOG h WITH ('type' = 'hive');\n${sql}`);
const hiveTable = (name, column) =>
  hive(
    `USE CATALOG h; ${set("table.sql-dialect", "hive")} CREATE TABLE \`${name}\` (\`${column}\` STRING) STORED AS ORC`,
  );
const BATCH = set("execution.runtime-mode", "batch");
const THROUGH_B = "INSERT INTO h.d.b SELECT * FROM h.d.a; INSERT INTO h.d.c SELECT * FROM h.d.b;";

export const CASES = {
  "external/pre-created": {
    broken: [
      ...[JDBC, CLICKHOUSE, DORIS, HBASE, { connector: "dws" }, { connector: "hive" }].map((options) =>
        script(writing(options, { facts: "preCreated = false" })),
      ),
      script(reading(JDBC, { facts: "preCreated = false" })),
      inJob(JDBC, { facts: "preCreated = false" }),
    ],
    held: [
      jdbc({}, { facts: "preCreated = true" }),
      inJob(JDBC, { facts: "preCreated = true" }),
      elasticsearch(),
      script(create("unused", JDBC)),
      hive(
        `USE CATALOG h; ${set("table.sql-dialect", "hive")} CREATE TABLE t (v STRING) STORED AS ORC; SELECT * FROM t`,
      ),
    ],
    notEvaluated: [jdbc(), inJob(DORIS)],
  },
  "jdbc/types": {
    broken: [
      typed("mysql", "ARRAY<INT>"),
      typed("mysql", "TIMESTAMP(7)"),
      typed("mysql", "TIMESTAMP_LTZ(3)"),
      typed("mysql", "VARBINARY(16)"),
      typed("postgresql", "TIMESTAMP(0)"),
      typed("postgresql", "ARRAY<ROW<a INT>>"),
      typed("sqlserver", "MAP<STRING, INT>"),
      typed("derby", "DECIMAL(32, 2)"),
      typed("gaussdb", "ROW<a INT>"),
      script(reading({ connector: "dws" }, { columns: "c MULTISET<INT>" })),
      jdbc(
        { url: "jdbc:postgresql://db/shop" },
        { columns: "id BIGINT, v ARRAY<STRING>", query: "SELECT id, ARRAY[v] FROM s" },
      ),
      script(create("unused", JDBC, { columns: "c ROW<a INT>" })),
      inJob(JDBC, { columns: "id BIGINT, v TIMESTAMP(9)" }, "SELECT ticket_id, update_time FROM ods_ticket"),
      { ...typed("oracle", "BOOLEAN"), level: "warn" },
      { ...typed("postgresql", "TINYINT"), level: "warn" },
    ],
    held: [
      typed("mysql", "TIMESTAMP(6)"),
      typed("mysql", "BYTES"),
      typed("postgresql", "TIMESTAMP(1)"),
      typed("postgresql", "ARRAY<INT>"),
      typed("sqlserver", "BINARY(4)"),
      typed("derby", "DECIMAL(31, 2)"),
      typed("oracle", "TIMESTAMP(9)"),
      typed("clickhouse", "ARRAY<INT>"),
      typed("mysql", "INT, pair AS ROW(c, c)"),
    ],
    notEvaluated: [typed("mariadb", "INT"), jdbc({ url: "${url}" }), typed("mysql", "${type}")],
  },
  "jdbc/primary-key": {
    broken: [inJob(JDBC), { ...jdbc(), level: "warn" }],
    held: [inJob(JDBC, { columns: KEYED }), jdbc({}, { columns: KEYED }), script(reading(JDBC))],
  },
  "jdbc/shared-sink": {
    broken: [
      twoWriters({ from: CHANGES }, { from: CHANGES }),
      twoWriters({ query: UPDATES }, {}, { url: "jdbc:mysql://db/shop" }),
      halves("(id, v) SELECT id, v", "SELECT id, CAST(NULL AS STRING), v"),
      {
        ...inJob(JDBC, { columns: KEYED }, "SELECT ticket_id, MAX(status) FROM ods_ticket GROUP BY ticket_id"),
        also: ({ platform }) =>
          declare.job(
            { platform, sql: writing(JDBC, { ...otherColumn, from: create("s", { connector: "datagen" }) }) },
            "other",
          ),
      },
    ],
    held: [
      twoWriters({}, {}),
      twoWriters({ from: CHANGES }, { from: CHANGES }, { "table-name": "users" }),
      twoWriters({ from: CHANGES }, { from: CHANGES }, { url: "jdbc:mysql://db/other" }),
      halves("SELECT id, v, v", "SELECT id, v, v"),
      jdbc({}, { query: UPDATES, columns: KEYED }),
    ],
  },
  "jdbc/flush": {
    broken: [
      jdbc(flush(0, "0s")),
      clickHouse(flush(0, 0)),
      native({ "sink.batch-size": 0, "sink.flush-interval": "0 ms" }),
      jdbc(flush(0, "1s"), { hint: "'sink.buffer-flush.interval' = '0'" }),
      script(create("unused", { ...JDBC, ...flush(0, 0) })),
      inJob({ ...JDBC, ...flush(0, 0) }),
    ],
    held: [
      jdbc(flush(1, "0s")),
      jdbc(flush(0, "1ms")),
      jdbc(flush(0)),
      jdbc(flush(0, 0), { hint: "'sink.buffer-flush.max-rows' = '100'" }),
      script(reading({ ...JDBC, ...flush(0, 0) })),
    ],
    notEvaluated: [jdbc(flush(0, "${interval}"))],
  },
  "clickhouse/append-only": {
    broken: [clickHouse({}, { query: UPDATES }), native({}, { from: CHANGES })],
    held: [clickHouse(), clickHouse({}, { query: UPDATES, before: BATCH }), jdbc({}, { query: UPDATES })],
    notEvaluated: [clickHouse({}, { from: source({ format: "${format}" }) })],
  },
  "clickhouse/several-hosts": {
    broken: [
      native(),
      clickHouse({ url: "jdbc:clickhouse://a:8123,a:8123/shop?password=hunter2,x" }),
      clickHouse({ url: "jdbc:ch://${host}:8123/shop" }),
    ],
    held: [clickHouse(), jdbc()],
    notEvaluated: [clickHouse({ url: "jdbc:clickhouse://${hosts}/shop" }), native({ url: "${url}" })],
  },
  "clickhouse/batch": {
    broken: [
      clickHouse(),
      native(),
      clickHouse(flush(4999)),
      clickHouse(flush(100_001)),
      clickHouse(flush(5000, "999ms")),
    ],
    held: [
      clickHouse(flush(5000)),
      clickHouse(flush(100_000, "0s")),
      clickHouse(flush(0, "60s")),
      native({ "sink.batch-size": 5000, "sink.flush-interval": 1000 }),
      script(reading(CLICKHOUSE)),
    ],
    notEvaluated: [clickHouse(flush("${rows}"))],
  },
  "clickhouse/names": {
    broken: [
      clickHouse({ "table-name": "1st" }),
      clickHouse({ "table-name": "_orders" }),
      clickHouse({ "table-name": "system.orders" }),
      clickHouse({ url: "jdbc:clickhouse://a:8123/system?password=hunter2" }),
      native({ "database-name": "my-shop" }),
      clickHouse({}, { columns: "id BIGINT, `名称` STRING" }),
      script(reading(CLICKHOUSE, wide(5001))),
    ],
    held: [
      clickHouse({ "table-name": "`shop`.`Orders_1`" }, { columns: "id BIGINT, _sign STRING" }),
      clickHouse({ url: "jdbc:clickhouse://a:8123/system", "table-name": "shop.orders" }),
      script(reading({ ...CLICKHOUSE, "table-name": "system.parts" }, wide(5000))),
      script(reading({ ...CLICKHOUSE, "table-name": "(SELECT * FROM a.b) AS t" })),
    ],
    notEvaluated: [clickHouse({ "table-name": "${shop.table}" })],
  },
  "doris/checkpoint-interval": {
    broken: [
      doris({}, { before: every("30s") }),
      doris({ "sink.enable.batch-mode": true }, { before: every("60s") }),
      { job: { ...inJob(DORIS).job, checkpoint: { interval: "30 s" } } },
    ],
    held: [
      doris({}, { before: every("30001") }),
      doris({ "sink.enable.batch-mode": true, "sink.buffer-flush.interval": "31s" }, { before: every("1s") }),
      doris({}, { before: BATCH }),
      inJob(DORIS),
    ],
    notEvaluated: [doris()],
  },
  "doris/names": {
    broken: ["Shop.orders", "shop.order-lines", `${"d".repeat(63)}.t`, `d.${"t".repeat(65)}`].map((name) =>
      doris({ "table.identifier": name }),
    ),
    held: ["`shop`.`order_lines2`", `${"d".repeat(62)}.${"t".repeat(64)}`].map((name) =>
      doris({ "table.identifier": name }),
    ),
    notEvaluated: [doris({ "table.identifier": "${DB}.orders" })],
  },
  "hbase/lookup": {
    broken: [
      lookup({}),
      lookup({ ...ASYNC, connector: "hbase-1.4" }),
      lookup(ASYNC, "s.v = t.f.q"),
      lookup(ASYNC, undefined, "/*+ LOOKUP('table' = 't', 'async' = 'false') */"),
    ],
    held: [lookup(ASYNC), lookup(ASYNC, "t.rowkey = UPPER(s.v) AND t.f.q <> ''"), script(reading(HBASE, FAMILY))],
  },
  "hbase/buffered": {
    broken: [hbase(flush(1)), hbase({ ...flush(0, 0), "sink.buffer-flush.max-size": 0 })],
    held: [hbase({}), hbase(flush(2)), hbase({ ...flush(0, "1s"), "sink.buffer-flush.max-size": 0 })],
  },
  "hbase/security": {
    broken: [
      ...Object.keys(KERBEROS)
        .slice(1)
        .map((key) => hbase({ ...KERBEROS, [key]: undefined })),
      hbase({ ...KERBEROS, "properties.hbase.security.authorization": false }),
      hbase({ "properties.hbase.regionserver.kerberos.principal": "hbase/_HOST@ACME" }),
    ],
    held: [
      hbase(KERBEROS),
      hbase({ ...KERBEROS, "properties.zookeeper.znode.parent": undefined, "zookeeper.znode.parent": "/hbase1" }),
      hbase({ "properties.hbase.security.authentication": "simple" }),
      hbase({}),
    ],
  },
  "elasticsearch/options": {
    broken: [
      elasticsearch({ hosts: undefined }),
      elasticsearch({ index: "" }),
      elasticsearch({ username: "app" }),
      elasticsearch({ username: "app", password: " " }),
      ...["1025kb", "512kb", "1.5mb", "2"].map((size) => elasticsearch({ "sink.bulk-flush.max-size": size })),
    ],
    held: [
      elasticsearch({ username: "app", password: "${password}" }),
      ...["2MB", "1024kb", "0"].map((size) => elasticsearch({ "sink.bulk-flush.max-size": size })),
      elasticsearch({ index: undefined }, { hint: "'index' = 'orders'" }),
      script(
        `${create("base", { ...ELASTICSEARCH, index: undefined })}CREATE TABLE t WITH ('index' = 'orders') LIKE base`,
      ),
    ],
    notEvaluated: [script("CREATE TABLE t WITH ('connector' = 'elasticsearch-7') LIKE h.d.base")],
  },
  "redis/options": {
    broken: [
      redis({ host: undefined }),
      redis({ port: undefined }),
      redis({ "key-ttl-mode": "expire-msec" }),
      redis({ "key-ttl-mode": "expire-msec", "key-ttl": "60s" }),
      redis({ "key-ttl-mode": "expire", "key-ttl": 60 }),
    ],
    held: [
      redis({ "key-ttl-mode": "no-ttl", port: "${port}" }),
      redis({ "key-ttl-mode": "expire-msec", "key-ttl": 60_000 }),
      redis({ host: undefined, port: undefined, "cluster-nodes": "a:6379,b:6379" }),
    ],
  },
  "redis/batch": {
    broken: [redis({ "sink.batch.max-size": 30_001 })],
    held: [redis({ "sink.batch.max-size": 30_000 }), redis({ "sink.batch.max-size": -1 })],
  },
  "hive/read-write": {
    broken: [
      hive("USE CATALOG h; INSERT OVERWRITE orders SELECT * FROM `default`.ORDERS"),
      hive("CREATE VIEW v AS SELECT * FROM h.d.a; INSERT INTO h.d.a WITH w AS (SELECT * FROM v) SELECT * FROM w"),
      hive(THROUGH_B),
      hive(`${BATCH}EXECUTE STATEMENT SET BEGIN ${THROUGH_B} END`),
      script(`${create("t", { connector: "hive" })}INSERT INTO t SELECT * FROM t`),
    ],
    held: [
      hive("INSERT INTO h.d.a SELECT * FROM h.e.a"),
      hive(`${BATCH}${THROUGH_B}`),
      hive("USE CATALOG h; INSERT INTO a WITH a AS (SELECT * FROM b) SELECT * FROM a"),
      hive(`USE CATALOG h; ${create("t", JDBC)}INSERT INTO t SELECT * FROM t`),
    ],
  },
  "hive/names": {
    broken: [
      hiveTable("t".repeat(31), "c"),
      hiveTable("t", "列".repeat(11)),
      hive(`INSERT INTO h.d.${"t".repeat(31)} VALUES (1)`),
    ],
    held: [hiveTable("t".repeat(30), "列".repeat(10)), script(create("t".repeat(31), JDBC))],
  },
};
