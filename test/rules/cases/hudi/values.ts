/** The rules that keep a row and its values as they were sent. */
import { HudiSourceTable } from "../../../../lib";
import { COLUMNS, declare, V17 } from "../../../support/pipeline";
import { typed } from "../../builders/components";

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
const SPARK = { platform: V17, cronJob: { engine: "spark" } };

export const CASES = {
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
      {
        script:
          "CREATE TABLE t (tags ARRAY<STRING>) WITH ('connector' = 'hudi', 'path' = 's3a://b/t'); SELECT * FROM t",
        level: "warn",
      },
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
