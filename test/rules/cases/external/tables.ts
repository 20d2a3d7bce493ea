import { create, reading, set, writing } from "../../../support/connector-sql";
import { CLICKHOUSE, DORIS, elasticsearch, HBASE, hive, inJob, jdbc, JDBC, script } from "../../builders/databases";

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
};
