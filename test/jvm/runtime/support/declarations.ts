/** Hudi sinks of many shapes, and the jobs that write and check them. */
import type { JobFile } from "./jobs";
import { scratch } from "../../support/jvm";
import { withOptions } from "./sql";

export interface Declaration {
  readonly path: string;
  /** Each column's type, and its value as an expression of the row number `n`. */
  readonly columns: Record<string, readonly [type: string, value: string]>;
  readonly key: string;
  readonly partitionBy: string;
  readonly options: Record<string, string>;
}

export const COLUMNS = {
  id: ["BIGINT NOT NULL", "n * 7"],
  region: ["STRING NOT NULL", "'r' || CAST(MOD(n, 5) AS STRING)"],
  version: ["INT NOT NULL", "1"],
  created_day: ["STRING", "IF(MOD(n, 3) = 0, 'mon', 'tue')"],
} as const;

export const BUCKETS = "hoodie.bucket.index.num.buckets";
export const HASH_FIELDS = "hoodie.bucket.index.hash.field";

const OPTIONS = {
  "table.type": "MERGE_ON_READ",
  "index.type": "BUCKET",
  [BUCKETS]: "4",
  "precombine.field": "version",
  "metadata.enabled": "false",
  "compaction.schedule.enabled": "false",
  "compaction.async.enabled": "false",
  "clean.async.enabled": "false",
};

export function changed(table: Declaration, change: Partial<Declaration>): Declaration {
  return { ...table, ...change, options: { ...table.options, ...change.options } };
}

/** A bucketed MERGE_ON_READ table in a new folder, unless `change` says otherwise. */
export function declare(change: Partial<Declaration> = {}): Declaration {
  const path = scratch("table");
  return changed({ path, columns: COLUMNS, key: "id", partitionBy: "created_day", options: OPTIONS }, change);
}

export function ddl(name: string, { path, columns, key, partitionBy, options }: Declaration): string {
  const parts = Object.entries(columns).map(([column, [type]]) => `${column} ${type}`);
  if (key) parts.push(`PRIMARY KEY (${key}) NOT ENFORCED`);
  const all = withOptions({ connector: "hudi", path: path.includes("://") ? path : `file://${path}`, ...options });
  return `CREATE TABLE ${name} (${parts.join(", ")}) ${partitionBy && `PARTITIONED BY (${partitionBy})`} ${all}`;
}

/** Checks the tables, and writes nothing. */
export function checking(tables: Declaration[], allowUpgrade = false): JobFile {
  return {
    statements: tables.map((table, n) => ddl(`t${n}`, table)),
    tables: tables.map((_, n) => ({ name: `t${n}`, allowUpgrade })),
  };
}

/** Checks the tables, then commits 60 rows to each. */
export function writing(tables: Declaration[], allowUpgrade = false): JobFile {
  const check = checking(tables, allowUpgrade);
  const numbers = { connector: "datagen", "fields.n.kind": "sequence", "fields.n.start": "1", "fields.n.end": "60" };
  const values = ({ columns }: Declaration) => Object.values(columns).map(([, value]) => value);
  return {
    ...check,
    statements: [...check.statements, `CREATE TABLE numbers (n INT NOT NULL) ${withOptions(numbers)}`],
    inserts: tables.map((table, n) => `INSERT INTO t${n} SELECT ${values(table).join(", ")} FROM numbers`),
  };
}

export const RICH_COLUMNS = {
  ...COLUMNS,
  price: ["DECIMAL(12, 2)", "CAST(n AS DECIMAL(12, 2))"],
  cost: ["DECIMAL(12, 2)", "CAST(n AS DECIMAL(12, 2))"],
  seen: ["TIMESTAMP(3)", "TIMESTAMP '2024-01-01 10:00:00.123'"],
  exact: ["TIMESTAMP(6)", "TIMESTAMP '2024-01-01 10:00:00.123456'"],
  instant: ["TIMESTAMP_LTZ(3)", "TO_TIMESTAMP_LTZ(n, 3)"],
  due: ["DATE", "DATE '2024-01-01'"],
  tags: ["ARRAY<STRING>", "ARRAY['a']"],
  counts: ["MAP<STRING, INT>", "MAP['a', n]"],
  owner: ["ROW<name STRING, place ROW<x DOUBLE, y DOUBLE>>", "ROW('a', ROW(1E0, 2E0))"],
  raw_bytes: ["BYTES", "x'00'"],
} as const;
