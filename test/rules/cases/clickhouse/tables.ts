import { reading, source, UPDATES } from "../../../support/connector-sql";
import { BATCH, CHANGES, clickHouse, CLICKHOUSE, flush, jdbc, native, script } from "../../builders/databases";

const wide = (count) => ({ columns: Array.from({ length: count }, (_, at) => `c${at} INT`).join(", ") });

export const CASES = {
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
};
