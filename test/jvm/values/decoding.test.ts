/** A source reads a value exactly, or calls it a bad record. */
import { Lake } from "../support/lake";
import { Session } from "../support/session";
import { BINLOG, COLUMNS, DEBEZIUM, ENVELOPED, PLAIN, SETTLED } from "./support/value-cases";

const struct = { type: "struct", fields: ENVELOPED.fields };
const envelope = JSON.stringify({ type: "struct", fields: [{ field: "after", ...struct }] });

const SOURCES = {
  plain: { cases: PLAIN, wrap: (row) => row },
  settled: { ...SETTLED, wrap: (row) => row },
  wrapped: { cases: ENVELOPED.cases, wrap: (row) => `{"schema": ${JSON.stringify(struct)}, "payload": ${row}}` },
  debezium: { format: "debezium-json", cases: DEBEZIUM, wrap: (row) => `{"op": "c", "before": null, "after": ${row}}` },
  enveloped: {
    format: "debezium-json",
    cases: ENVELOPED.cases,
    wrap: (row) => `{"schema": ${envelope}, "payload": {"op": "r", "after": ${row}}}`,
  },
  canal: { format: "canal-json", cases: BINLOG, wrap: (row) => `{"type": "INSERT", "data": [${row}]}` },
  maxwell: { format: "maxwell-json", cases: BINLOG, wrap: (row) => `{"type": "insert", "data": ${row}}` },
  ogg: { format: "ogg-json", cases: BINLOG, wrap: (row) => `{"op_type": "I", "after": ${row}}` },
};

const NULLS = Object.fromEntries(Object.keys(COLUMNS).map((name) => [name, null]));
const isBad = (outcome) => outcome instanceof RegExp;

/** In Parquet, Hudi 0.14 marks a TIMESTAMP_LTZ as a plain number. */
const withInstant = (row) =>
  typeof row.ltz === "number"
    ? { ...row, ltz: new Date(row.ltz).toISOString().replace("T", " ").replace("Z", "000") }
    : row;

let session;
beforeAll(() => void (session = new Session()));
afterAll(() => session.close());

describe("values", () => {
  const each = (make) => Object.fromEntries(Object.entries(SOURCES).map(make));
  const found = each(([name]) => [name, {}]);

  beforeAll(async () => {
    const lake = new Lake(session, {
      sources: each(([name, { format = "json", decoding }]) => [
        `${name}_in`,
        { columns: COLUMNS, format, decoding, deadLetters: true, ...(format !== "json" && { primaryKey: ["id"] }) },
      ]),
      tables: each(([name]) => [name, { columns: COLUMNS }]),
    });
    for (const [name, { cases, wrap }] of Object.entries(SOURCES)) {
      await lake.send(
        `${name}_in`,
        cases.map(([column, json], id) => wrap(`{"id": ${id}, "v": 1, "${column}": ${json}}`)),
      );
    }
    await lake.run();
    const names = Object.keys(SOURCES);
    for (const name of names) found[name].logged = await lake.rows(name);
    await lake.compact();
    const independent = await lake.independentRows(...names);
    const letters = await Promise.all(names.map((name) => lake.deadLetters(`${name}_in`)));
    for (const [at, name] of names.entries()) {
      Object.assign(found[name], {
        compacted: await lake.rows(name),
        independent: independent[at].map(withInstant),
        letters: letters[at],
      });
    }
  });

  test.each(Object.keys(SOURCES))("%s", (name) => {
    const { cases } = SOURCES[name];
    const rows = cases.flatMap(([column, , value], id) =>
      isBad(value) ? [] : [{ ...NULLS, id, v: 1, [column]: value }],
    );
    const letters = cases.flatMap(([, , reason], id) =>
      isBad(reason) ? [expect.objectContaining({ offset: String(id), reason: expect.stringMatching(reason) })] : [],
    );
    expect(found[name]).toEqual({ logged: rows, compacted: rows, independent: rows, letters });
  });
});

const SMALL = {
  id: "INT NOT NULL",
  v: "BIGINT NOT NULL",
  price: "DECIMAL(10, 2)",
  note: "STRING",
  seen: "TIMESTAMP(3)",
};
const small = (more) => ({ id: 1, v: 1, price: null, note: null, seen: null, ...more });

async function decoded(source, messages, { query, columns = SMALL } = {}) {
  const lake = new Lake(session, {
    sources: { t_in: { columns, ...source } },
    tables: { t: { columns: SMALL } },
    sql: "INSERT INTO t SELECT id, v, price, note, seen FROM t_in",
  });
  await lake.send("t_in", messages);
  return (await lake.decoded("t_in", query)).map(({ kind, row }) => [kind, row]);
}

describe("a value that could mean two things stops even a source that skips", () => {
  const DEBEZIUM_SOURCE = { format: "debezium-json", badRecords: "skip" };
  const toast = small({ note: "__debezium_unavailable_value" });

  test.each([
    ["digits as base64", { op: "c", after: small({ price: "1234" }) }, /price.*decoding\.decimals/],
    [
      "an offset in a TIMESTAMP",
      { op: "c", after: small({ seen: "2026-01-01T10:00:00+08:00" }) },
      /seen.*decoding\.timeZone/,
    ],
    ["a truncate", { op: "t" }, /decoding\.truncates/],
    ["an update with no old row", { op: "u", before: null, after: small() }, /REPLICA IDENTITY FULL/],
    ["a delete with only its key", { op: "d", before: { id: 1 } }, /only the key.*REPLICA IDENTITY FULL/],
    ["a TOAST placeholder", { op: "u", before: small(), after: toast }, /note.*TOAST/],
  ])("%s", async (_, message, reason) => {
    await expect(decoded(DEBEZIUM_SOURCE, [message])).rejects.toThrow(reason);
  });

  test("until the source or the record settles it", async () => {
    const source = { format: "debezium-json", decoding: { decimals: "base64", truncates: "ignore" } };
    const old = small({ note: "long" });
    expect(
      await decoded(source, [
        { op: "c", after: small({ price: "1234" }) },
        { op: "t" },
        { op: "u", before: old, after: toast },
      ]),
    ).toEqual([
      ["+I", small({ price: "-26588.24" })],
      ["-U", old],
      ["+U", old],
    ]);
  });
});

test("a change keeps its kinds and its metadata, and both halves of a bad update are skipped", async () => {
  const columns = { ...SMALL, origin: { type: "STRING", metadata: "value.source.table", virtual: true } };
  const change = (op, before, after) => ({ op, before, after, source: { table: "tickets" } });
  const messages = [
    change("c", null, small()),
    change("u", small(), small({ v: null })),
    { key: "gone", value: null },
    change("u", small(), small({ v: 2 })),
  ];
  const source = { format: "debezium-json", badRecords: "skip", primaryKey: ["id"] };
  expect(await decoded(source, messages, { columns, query: "SELECT v, origin FROM t_in" })).toEqual([
    ["+I", { v: 1, origin: "tickets" }],
    ["-U", { v: 1, origin: "tickets" }],
    ["+U", { v: 2, origin: "tickets" }],
  ]);
});

test("Canal's and Maxwell's updates give the old row, from the columns that changed", async () => {
  const changes = [
    ["-U", small({ note: null })],
    ["+U", small({ note: "new" })],
  ];
  const [data, old] = [small({ note: "new" }), { note: null }];
  expect(await decoded({ format: "canal-json" }, [{ type: "UPDATE", data: [data], old: [old] }])).toEqual(changes);
  expect(await decoded({ format: "maxwell-json" }, [{ type: "update", data, old }])).toEqual(changes);
});

test("csv is as exact, under its own options", async () => {
  const source = {
    format: "csv",
    badRecords: "skip",
    options: { "csv.field-delimiter": ";", "csv.null-literal": "-" },
  };
  const lines = [
    '1;1;1.50;"a;b";2026-01-01T10:00:00Z',
    "2;1;1.505;-;-",
    "3;1;-;-;-\n4;1;-;-;-",
    "5;1",
    "6;1;-;-;-;7",
    "7;1;-;-;-",
  ];
  expect(await decoded(source, lines)).toEqual([
    ["+I", small({ price: "1.50", note: "a;b", seen: "2026-01-01 10:00:00.000000" })],
    ["+I", small({ id: 7 })],
  ]);
});

test("raw text that is not UTF-8 is a bad record", async () => {
  const lake = new Lake(session, {
    sources: { t_in: { format: "raw", columns: { id: "STRING" } } },
    tables: { t: { columns: { id: "STRING NOT NULL", v: "BIGINT NOT NULL" } } },
    sql: "INSERT INTO t SELECT id, 1 FROM t_in",
  });
  await lake.send("t_in", ["é", { value: Buffer.from([0xff]) }]);
  await expect(lake.decoded("t_in")).rejects.toThrow(/offset 1\. .*not UTF-8/);
});

test("a Debezium message is read by its own schema, and not by that of the one before", async () => {
  const seenIn = (name, seen) => ({
    payload: { op: "c", after: small({ seen }) },
    schema: { fields: [{ field: "after", fields: [{ field: "seen", name: `io.debezium.time.${name}` }] }] },
  });
  const messages = [
    seenIn("Timestamp", 1000),
    seenIn("MicroTimestamp", 1e6),
    seenIn("NanoTimestamp", 1e9),
    seenIn("Timestamp", 1000),
  ];
  expect(await decoded({ format: "debezium-json" }, messages)).toEqual(
    messages.map(() => ["+I", small({ seen: "1970-01-01 00:00:01.000000" })]),
  );
});
