/** A few of each kind, for components and for what no planner decides. test/jvm/queries has Flink judge many more. */
import { ConnectorTable } from "../../../../lib";
import { declare } from "../../../support/pipeline";
import { job, sql } from "../../builders/queries";
import { kafka, script, set } from "../../builders/job-scripts";

const TUMBLED = "SELECT window_end FROM TABLE(TUMBLE(TABLE files, DESCRIPTOR(ts), INTERVAL '1' HOUR))";
const FILES =
  "CREATE TABLE files (ts TIMESTAMP(3)) WITH ('connector' = 'filesystem', 'path' = '/a', 'format' = 'csv');";
const mode = (name) => `SET 'execution.runtime-mode' = '${name}';`;
const selecting = (status, time = "update_time") =>
  `INSERT INTO dwd_ticket SELECT ticket_id, ${status}, ${time}, created_day FROM ods_ticket`;
const CHANGES = { format: "debezium-json" };
const NOW = selecting("status", "LOCALTIMESTAMP");
const NONE = "SET 'table.exec.sink.upsert-materialize' = 'NONE';";
const joined = (on) =>
  `INSERT INTO totals SELECT CAST(r.id AS STRING), c.id FROM riders r JOIN clubs c ON c.id = r.${on}`;

const formatted = (format, jars = []) => ({
  also({ platform, source }) {
    const options = { path: "s3a://acme/out", format };
    const sink = new ConnectorTable("archive", { connector: "filesystem", columns: { id: "BIGINT" }, options });
    declare.job(
      { platform, sources: [source], sinks: [sink], jars, sql: "INSERT INTO archive SELECT ticket_id FROM ods_ticket" },
      "other",
    );
  },
});

export const CASES = {
  "sql/refused": {
    broken: [
      job(selecting("NVL(status, 'a')")),
      job(`${selecting("status")} WHERE status = 1`),
      sql(`${FILES} ${mode("streaming")} ${TUMBLED}`),
    ],
    held: [
      job(`CREATE FUNCTION NVL AS 'acme.Nvl'; ${selecting("NVL(status, 'a')")}`),
      ...["", mode("batch"), mode("${mode}")].map((setting) => sql(`${FILES} ${setting} ${TUMBLED}`)),
      sql(`${mode("${mode}")} SELECT id FROM trips ORDER BY fare`),
      sql("SELECT ${columns}, COUNT(*) FROM trips GROUP BY ${keys}"),
      sql("SELECT city, mine(fare) FROM trips GROUP BY city"),
      sql("SELECT SUM(a) OVER (ORDER BY b) FROM hive.db.events"),
    ],
  },
  "sql/create-table": {
    broken: ["BIGINT UNSIGNED", "int(11) unsigned zerofill", "LONGTEXT"].map((type) =>
      script({ source: { columns: { status: type } } }),
    ),
    held: [script({ source: { columns: { status: "${type}" } } })],
  },
  "sql/connector": {
    broken: [
      formatted("orc"),
      sql(
        "CREATE TABLE calls (ts TIMESTAMP(3), WATERMARK FOR ts AS SOURCE_WATERMARK()) WITH ('connector' = 'kafka'); SELECT * FROM calls",
      ),
      set({ "table.exec.source.cdc-events-duplicate": true }, { kafka: CHANGES }),
    ],
    held: [
      formatted("parquet"),
      formatted("orc", [`org.apache.flink:flink-sql-orc:1.20.1@sha256:${"0".repeat(64)}`]),
      kafka({ format: "protobuf" }),
    ],
    notEvaluated: [formatted("orc", [`acme:formats:1@sha256:${"0".repeat(64)}`])],
  },
  "sql/retractions": {
    broken: [
      job(NOW, {}, CHANGES),
      { ...kafka(CHANGES, { sql: NOW }), level: "warn" },
      { ...sql(NONE + joined("club")), level: "warn" },
    ],
    held: [
      job(NOW),
      job(NOW, {}, { ...CHANGES, primaryKey: ["ticket_id"] }),
      sql(joined("club")),
      sql(NONE + joined("id")),
    ],
  },
};
