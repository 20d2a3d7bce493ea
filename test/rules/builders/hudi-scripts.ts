/** The README's pipeline as a script, with changes to its Hudi table. */
import { hudiTable, ingest } from "../../support/ingest-script";

export const script = (changes = {}) => ({ script: ingest(changes) });
export const hudi = (options, table = {}, rest = {}) => script({ hudi: options, table, ...rest });
export const table = (shape, options = {}) => hudi(options, shape);
export const old = (each) => ({ ...each, hudi: "0.14" });
export const ddl = (options, shape = {}) => ({ script: hudiTable(options, shape) });
export const files = (a, b) => ({ script: { "a.sql": a.script, "b.sql": b.script } });
export const hint = (text, options = {}) =>
  hudi(options, {}, { sql: `INSERT INTO dwd_ticket /*+ OPTIONS(${text}) */ SELECT * FROM ods_ticket` });

export const BARE = Object.fromEntries(
  ["precombine.field", "index.type", "hoodie.bucket.index.num.buckets", "write.rate.limit"]
    .concat("compaction.async.enabled", "metadata.enabled")
    .map((key) => [key, undefined]),
);
export const reader = (options = {}, shape = {}) => ({
  script: `${hudiTable({ ...BARE, ...options }, { name: "tickets", key: undefined, partitionBy: undefined, ...shape })}
    SELECT * FROM \`${shape.name ?? "tickets"}\``,
});
export const VALUES = "VALUES (1, 'open', TIMESTAMP '2026-01-01 00:00:00', '2026-01-01')";
export const LOAD = `INSERT INTO dwd_ticket ${VALUES};`;
export const load = (options, sql = LOAD, shape = {}) => hudi(options, shape, { sql });
export const cow = { "table.type": undefined };
export const append = { ...BARE, "write.operation": "insert" };
export const elsewhere = { facts: 'maintainedBy = "acme/upkeep/prod"' };
