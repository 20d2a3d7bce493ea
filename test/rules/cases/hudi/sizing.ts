/** For each sizing rule: facts that break it, and facts that come close and do not. A row is 1 KiB. */
import { COLUMNS } from "../../../support/pipeline";

const [MIB, GIB] = [2 ** 10, 2 ** 20];

const table = (facts, args = {}) => ({ table: { facts, ...args } });
const by = (...names) => ({
  partitionBy: names,
  columns: { ...COLUMNS, ...Object.fromEntries(names.map((name) => [name, "STRING NOT NULL"])) },
});
const flat = { partitionBy: [] };
const state = { index: { type: "state" } };
const buckets = (count) => ({ index: { type: "bucket", buckets: count } });
const script = (facts, options, use = "INSERT INTO t VALUES (1, 'a')") => ({
  script: `-- flink-hudi facts: ${facts}
    CREATE TABLE t (id INT, dt STRING, PRIMARY KEY (id) NOT ENFORCED) PARTITIONED BY (dt)
    WITH ('connector' = 'hudi', 'path' = 's3a://b/t' ${options}); ${use}`,
});
const BUCKET = ", 'index.type' = 'BUCKET'";
const daily = { rowsPerDay: 3 * GIB, largestPartitionRows: 8 * GIB };

export const CASES = {
  "hudi/state-index-size": {
    broken: [table({ rows: 200_000_001 }, state), script("rows = 5e8", "")],
    held: [table({ rows: 200_000_000 }, state), table({ rows: 1e10 }), script("rows = 5e8", "", "SELECT * FROM t")],
    notEvaluated: [table({}, state)],
  },
  "hudi/bucket-size": {
    broken: [
      table({ largestPartitionRows: 8 * GIB + 1 }),
      table({ rows: 8 * GIB + 1 }, flat),
      table({ rows: 4 * GIB + 1, rowSize: "2 KiB" }, flat),
      table({ rowsPerDay: GIB }, by("created_month")),
      script("largestPartitionRows = 9e6", BUCKET),
    ],
    held: [
      table({ largestPartitionRows: 8 * GIB, rows: 1e12 }),
      table({ rows: 8 * GIB }, flat),
      table({ rows: 8 * GIB }),
      table({ rowsPerDay: 8 * GIB }),
      table({ rows: 1e12 }, { ...flat, options: { "hoodie.index.bucket.engine": "CONSISTENT_HASHING" } }),
      table({}, state),
    ],
    notEvaluated: [{}, table({ rows: 8 * GIB + 1 }), table({ rowsPerDay: 9 * GIB }, by("created_day", "region"))],
  },
  "hudi/growing-needs-time-partition": {
    broken: [
      // Four buckets hold 8 GiB, which is 4,596 rows a day for five years.
      table({ rowsPerDay: 4597 }, flat),
      table({ rowsPerDay: GIB, rowLifetime: "9 d" }, flat),
      table({ rowsPerDay: GIB }, by("tenant_id")),
      table({ rowsPerDay: GIB, partitionGrain: "none" }),
    ],
    held: [
      {},
      table({ rowsPerDay: 4596 }, flat),
      table({ rowsPerDay: 0, rows: 1e9 }, flat),
      table({ rowsPerDay: GIB, rowLifetime: "8 d" }, flat),
      table({ rowsPerDay: GIB, partitionGrain: "month" }, by("period")),
      table({ rowsPerDay: GIB }, { ...flat, ...state }),
      script("rowsPerDay = 1e6", BUCKET),
    ],
    notEvaluated: [table({}, flat), table({ rowsPerDay: GIB }, by("period"))],
  },
  "hudi/partition-fit": {
    broken: [
      table({ role: "fact", rows: 10 * GIB }, flat),
      table({ role: "fact", rows: GIB, rowsPerDay: 10 * MIB }, by("tenant_id")),
      table({ role: "dimension" }),
      table({ role: "dimension", rows: GIB, rowsPerDay: 0 }, by("tenant_id")),
      table({ role: "dimension", rows: 200 * GIB + 1 }, flat),
      table({ role: "dimension", rowsPerDay: 60 * MIB + 1 }, flat),
      script('role = "dimension"', ""),
    ],
    held: [
      table({ role: "fact" }),
      table({ role: "fact", rows: 10 * GIB - 1 }, flat),
      table({ role: "dimension" }, by("created_year")),
      table({ role: "dimension", rows: 200 * GIB, rowsPerDay: 60 * MIB }, flat),
      table({ role: "dimension", rows: 300 * GIB }, by("tenant_id")),
      table({ role: "dimension", rows: 300 * GIB }, { ...flat, ...buckets(150) }),
      table({ role: "dimension", rowsPerDay: GIB, rowLifetime: "30 d" }, flat),
    ],
    notEvaluated: [
      {},
      table({ role: "fact" }, flat),
      table({ role: "fact", rows: 10 * GIB }, by("period")),
      table({ role: "dimension", rows: GIB }, flat),
    ],
  },
  "hudi/partition-granularity": {
    broken: [
      table(daily, { updateWindow: "30 d" }),
      // Twelve days of 4 buckets are 48, against 46 for the month.
      table(daily, { updateWindow: "12 d" }),
      table({ rowsPerDay: 3 * GIB }, { ...by("created_month"), updateWindow: "1 d" }),
      script('rowsPerDay = 3e6, updateWindow = "30 d"', BUCKET),
    ],
    held: [
      table(daily, { updateWindow: "11 d" }),
      table({ rowsPerDay: 3 * GIB }, { ...by("created_month"), updateWindow: "30 d" }),
      table({ rowsPerDay: 1000 }, { updateWindow: "1 d" }),
      table({}, flat),
      table({}, state),
    ],
    notEvaluated: [table(daily), table({}, { updateWindow: "30 d" })],
  },
};
