/** Changes to the README's pipeline that break each rule, and changes that come close and do not. */
import { job, source } from "../../builders/components";

export const CASES = {
  "sql/references": {
    broken: [
      job({ sql: "INSERT INTO dwd_tickets SELECT * FROM ods_ticket" }),
      job({ sinks: [] }),
      source({ tableName: "dwd_ticket" }),
      job({ sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket /*+ OPTIONS('format' = 'csv') */" }),
    ],
    held: [job({ sql: "CREATE TABLE void (a INT) WITH ('connector' = 'blackhole'); INSERT INTO void SELECT 1" })],
    notEvaluated: [job({ sql: "INSERT INTO hive.ods.ticket SELECT * FROM ods_ticket" })],
  },
};
