/** Rows and changes, and jobs with a table for each case. */
import { Lake } from "../../support/lake";

export const COLUMNS = { id: "INT NOT NULL", v: "BIGINT NOT NULL", p: "STRING NOT NULL", note: "STRING" };
export const TIMED = { ...COLUMNS, v: "TIMESTAMP(3) NOT NULL" };
export const STATE = { index: { type: "state" }, partitionBy: ["p"] };
export const BUCKET = { partitionBy: ["p"] };
export const CHANGES = { format: "debezium-json" };
export const KEYED = { ...CHANGES, primaryKey: ["id"] };

export const row = (id, v, p, note = null) => ({ id, v, p, note });
export const insert = (after) => ({ op: "c", before: null, after });
export const update = (before, after) => ({ op: "u", before, after });
export const remove = (before) => ({ op: "d", before, after: null });
export const postgres = (change) => ({ ...change, source: { connector: "postgresql" } });
export const at = (second) => `2026-01-01 00:00:0${second}.000000`;

export function lakeOf(session, cases, job = {}) {
  const each = (make) => Object.fromEntries(Object.entries(cases).map(make));
  return new Lake(session, {
    sources: each(([name, { source }]) => [`${name}_in`, { columns: COLUMNS, ...source }]),
    tables: each(([name, { table }]) => [name, { columns: COLUMNS, ...table }]),
    sql: Object.entries(cases)
      .map(([name, { query = "SELECT * FROM $" }]) => `INSERT INTO ${name} ${query.replace("$", `${name}_in`)}`)
      .join(";\n"),
    job,
  });
}

export const step = (cases, n) =>
  Object.fromEntries(Object.entries(cases).map(([name, { commits }]) => [`${name}_in`, commits[n] ?? []]));

export async function readAll(lake) {
  const found = {};
  for (const name of Object.keys(lake.spec.tables)) found[name] = await lake.rows(name, { stock: true });
  return found;
}
