/** Records of one table, in the forms that Flink's formats can read too. */
export const COLUMNS =
  "id BIGINT, status STRING, paid BOOLEAN, total DECIMAL(12, 2), weight DOUBLE, updated TIMESTAMP(3), note STRING";

export function row(id: number, version = 0) {
  const updated = new Date(1.76e12 + (id + version) * 1001).toISOString().replace("T", " ").slice(0, -1);
  const note = `The customer ${id} asks for the parcel to be left at the door.`;
  return { id, status: "open", paid: id % 2 === 0, total: (id % 99_999) / 100, weight: id / 8, updated, note };
}

/** With every field that Debezium 3 sends for MySQL. `at` counts the changes in the log. */
export function change(at: number, before: object | null, after: object) {
  const times = { ts_ms: 1.76e12 + at, ts_us: 1.76e15 + at * 1e3, ts_ns: 1.76e18 + at * 1e6 };
  const source = {
    ...{ version: "3.0.0.Final", connector: "mysql", name: "cdc", ...times, snapshot: "false", db: "shop" },
    ...{ sequence: null, table: "orders", server_id: 1, gtid: null, file: "binlog.000003", pos: 400 * at },
    ...{ row: 0, thread: 7, query: null },
  };
  return { before, after, source, transaction: null, op: before ? "u" : "c", ...times };
}

function schemaOf(value: unknown, field?: string): object {
  if (value === null || typeof value !== "object") {
    const type = typeof value === "number" ? (Number.isInteger(value) ? "int64" : "double") : typeof (value ?? "");
    return { type, optional: true, field };
  }
  const fields = Object.entries(value).map(([name, each]) => schemaOf(each, name));
  return { type: "struct", fields, optional: true, name: `cdc.shop.orders.${field ?? "Envelope"}`, field };
}

const SCHEMA = schemaOf(change(1, row(1), row(1)));

/** As Kafka Connect's JSON converter writes it by default. */
export function enveloped(payload: object): object {
  return { schema: SCHEMA, payload };
}
