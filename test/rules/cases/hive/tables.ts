import { create, set } from "../../../support/connector-sql";
import { BATCH, hive, JDBC, script } from "../../builders/databases";

const hiveTable = (name, column) =>
  hive(
    `USE CATALOG h; ${set("table.sql-dialect", "hive")} CREATE TABLE \`${name}\` (\`${column}\` STRING) STORED AS ORC`,
  );
const THROUGH_B = "INSERT INTO h.d.b SELECT * FROM h.d.a; INSERT INTO h.d.c SELECT * FROM h.d.b;";

export const CASES = {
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
