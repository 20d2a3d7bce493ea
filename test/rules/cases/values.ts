/** The rules that keep a row and its values as they were sent. */
import { HudiSourceTable } from "../../../lib";
import { COLUMNS, declare, V17 } from "../../support/pipeline";

const selecting = (list, into = "") => ({
  job: { sql: `INSERT INTO dwd_ticket ${into} SELECT ${list} FROM ods_ticket` },
});
const typed = (given, kept = given, table = {}) => ({
  source: { columns: { ...COLUMNS, ...given } },
  table: { columns: { ...COLUMNS, ...kept }, ...table },
});
const byStatus = (table = {}, source = {}) => ({ source, table: { partitionBy: ["status"], ...table } });
const TAGS = { tags: "ARRAY<STRING>" };
const PRICES = { a: "ARRAY<DECIMAL(10, 2)>", b: "ARRAY<DECIMAL(12, 2)>" };
const reading = (stored, args) => ({
  ...stored,
  also({ platform, table }) {
    const reader = new HudiSourceTable("reader", { table, ...args });
    const copy = declare.table({ platform }, "copy");
    const sql = `INSERT INTO copy SELECT ${Object.keys(COLUMNS).join(", ")} FROM reader`;
    declare.job({ platform, sources: [reader], sinks: [copy], sql }, "reading");
  },
});
const loading = (platform, type) => ({
  ...typed({ ticket_id: `${type} NOT NULL` }),
  platform,
  job: { mode: "batch", bulkLoad: true },
});
const ignoring = "'connector' = 'kafka', 'topic' = 't', 'format' = 'json', 'json.ignore-parse-errors' = 'true'";
const SPARK = { platform: V17, cronJob: { engine: "spark" } };

export const CASES = {
  "kafka/bad-records": {
    broken: [
      { source: { options: { "json.ignore-parse-errors": true } } },
      { source: { topic: "t", deadLetterTopic: "t" } },
      { source: { topic: "t", skipRecords: [{ topic: "other", partition: 0, offset: 1 }] } },
      { script: `CREATE TABLE t (id INT) WITH (${ignoring}); SELECT id FROM t;`, level: "warn" },
    ],
    held: [{ source: { topic: "t", deadLetterTopic: "dead", skipRecords: [{ topic: "t", partition: 0, offset: 1 }] } }],
  },
  "sql/column-order": {
    broken: [
      selecting("ticket_id, created_day, update_time, status"),
      typed({ a: "INT", b: "INT" }, { b: "INT", a: "INT" }),
      selecting("* FROM ods_ticket UNION ALL SELECT ticket_id, created_day, update_time, status"),
    ],
    held: [
      selecting("ticket_id, created_day AS status, update_time, status AS created_day"),
      selecting("ticket_id, created_day, update_time, status", "(ticket_id, created_day, update_time, status)"),
    ],
  },
  "sql/narrowing": {
    broken: [
      typed({ x: "DECIMAL(10, 2)" }, { x: "DECIMAL(5, 2)" }),
      typed({ x: "BIGINT" }, { x: "DOUBLE" }),
      typed({ x: "ARRAY<TIMESTAMP(6)>" }, { x: "ARRAY<TIMESTAMP(3)>" }),
    ],
    held: [
      typed({ x: "INT" }, { x: "DECIMAL(12, 2)" }),
      {
        ...typed({ x: "BIGINT" }, { x: "DOUBLE" }),
        ...selecting("ticket_id, status, update_time, created_day, CAST(x AS DOUBLE)"),
      },
    ],
  },
  "hudi/partition-key-immutable": {
    broken: [byStatus(), byStatus({ partialUpdate: true, index: { type: "state" } })],
    held: [
      byStatus({ index: { type: "state" } }),
      byStatus({}, { format: "debezium-json" }),
      byStatus({ facts: { stableColumns: ["status"] } }),
    ],
  },
  "hudi/global-index": { held: [byStatus({ index: { type: "state", global: true } })] },
  "hudi/types-survive": {
    broken: [
      typed({ at_time: "TIMESTAMP_LTZ(3)" }, undefined, { partitionBy: ["at_time"] }),
      typed({ at_time: "TIMESTAMP(6)" }, undefined, { partitionBy: ["at_time"] }),
      typed(TAGS, TAGS, { options: { "clustering.async.enabled": true } }),
      reading(typed(TAGS, TAGS, { tableType: "COPY_ON_WRITE", changelog: true }), {
        mode: "streaming",
        startFrom: "earliest",
      }),
      reading(typed(TAGS), { mode: "snapshot", options: { "hoodie.datasource.query.type": "read_optimized" } }),
      loading(V17, "DATE"),
      { ...typed(PRICES, PRICES, { tableType: "COPY_ON_WRITE" }), platform: V17 },
      { ...typed(TAGS), ...SPARK },
    ],
    held: [
      reading(typed(TAGS), { mode: "streaming", startFrom: "earliest" }),
      loading(V17, "TIMESTAMP(3)"),
      loading({}, "DATE"),
      { ...typed(PRICES), platform: V17 },
      { ...typed({ tags: "ARRAY<STRING NOT NULL>" }), ...SPARK },
    ],
  },
};
