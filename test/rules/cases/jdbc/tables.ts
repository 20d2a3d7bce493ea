import { create, KEYED, reading, source, UPDATES, writing } from "../../../support/connector-sql";
import { declare } from "../../../support/pipeline";
import { CHANGES, clickHouse, flush, inJob, jdbc, JDBC, native, script } from "../../builders/databases";

const typed = (database, type) =>
  script(reading({ ...JDBC, url: `jdbc:${database}://db/shop` }, { columns: `c ${type}` }));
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

export const CASES = {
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
};
