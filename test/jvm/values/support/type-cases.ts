/** Awkward values of each type, and tables of them. */
import { Lake } from "../../support/lake";

const TEN = "2026-01-01 10:00:00";

/** Each type, with a value for each of three rows. A fourth row is all NULL. */
const TYPES = {
  "ARRAY<INT>": [[1, null, 3], [], [null]],
  "ARRAY<ROW<a INT, b STRING>>": [[{ a: 1, b: "x" }, null], [], [{ a: null, b: null }]],
  "ARRAY<ROW<a INT>>": [[{ a: 1 }, null], [], [{ a: null }]],
  "ARRAY<ARRAY<INT>>": [[[1], [], null, [null]], [], [[]]],
  "MAP<STRING, INT>": [{ a: 1, b: null }, {}, { "": 0 }],
  "MAP<STRING, ROW<a INT>>": [{ a: { a: 1 }, b: null }, {}, { c: { a: null } }],
  "MAP<STRING, ARRAY<INT>>": [{ a: [1, null], b: [] }, {}, { c: null }],
  "ARRAY<DECIMAL(10, 2)>": [["1.50", null], [], ["-0.01"]],
  "ARRAY<DATE>": [["2026-01-01", null], [], ["1969-12-31"]],
  "ARRAY<TIMESTAMP(3)>": [[`${TEN}.123000`, null], [], ["1969-12-31 23:59:59.999000"]],
  "ROW<r ROW<x DECIMAL(30, 2)>, l ARRAY<INT>>": [
    { r: { x: "1.50" }, l: [1] },
    { r: { x: null }, l: [] },
    { r: null, l: null },
  ],
  "MULTISET<STRING>": [{ a: 2 }, {}, { b: 1, c: 1 }],
  "TIME(3)": ["10:00:01.123", "00:00:00.000", "23:59:59.999"],
  "TIMESTAMP(0)": [`${TEN}.000000`, "1969-12-31 23:59:59.000000", "9999-12-31 23:59:59.000000"],
  "TIMESTAMP(6)": [`${TEN}.000001`, "1969-12-31 23:59:59.999999", "0001-01-01 00:00:00.000000"],
  TINYINT: [-128, 0, 127],
  SMALLINT: [-32768, 0, 32767],
  "DECIMAL(38, 10)": ["9".repeat(28) + ".0000000001", "0.0000000000", "-0.0000000001"],
  BYTES: ["AP8=", "", "AA=="],
};

export function tableOf(types) {
  const typed = types.map((type, at) => [`c${at}`, type]);
  const rowAt = (id) => ({
    id,
    v: 1,
    ...Object.fromEntries(typed.map(([name, type]) => [name, TYPES[type][id] ?? null])),
  });
  return {
    columns: { id: "INT NOT NULL", v: "BIGINT NOT NULL", ...Object.fromEntries(typed) },
    rows: [0, 1, 2, 3].map(rowAt),
  };
}

export const ALL = tableOf(Object.keys(TYPES));
/** What the preview lets into COPY_ON_WRITE on both pairs. */
export const REWRITTEN = tableOf(Object.keys(TYPES).filter((type) => type !== "ARRAY<DECIMAL(10, 2)>"));
export const FLAT = tableOf(Object.keys(TYPES).filter((type) => !type.includes("<")));
export const APPENDED = { operation: "insert", primaryKey: [], precombineField: undefined, index: undefined };
export const COPIED = {
  tableType: "COPY_ON_WRITE",
  waivers: [{ rule: "hudi/streaming-needs-mor", reason: "The test is of that type." }],
};

export function lakeOf(session, tables, job = {}) {
  const each = (make) => Object.fromEntries(Object.entries(tables).map(make));
  return new Lake(session, {
    sources: each(([name, [{ columns }]]) => [`${name}_in`, { columns }]),
    tables: each(([name, [{ columns }, args]]) => [name, { columns, ...args }]),
    job,
  });
}
