/** Values as producers write them: a column, the value's JSON, and what it is stored as or why it is a bad record. */
export const COLUMNS = {
  id: "INT NOT NULL",
  v: "BIGINT NOT NULL",
  flag: "BOOLEAN",
  n: "INT",
  big: "BIGINT",
  price: "DECIMAL(5, 2)",
  f: "FLOAT",
  d: "DOUBLE",
  s: "STRING",
  bin: "BYTES",
  born: "DATE",
  clock: "TIME(3)",
  ts: "TIMESTAMP(3)",
  ts6: "TIMESTAMP(6)",
  ltz: "TIMESTAMP_LTZ(3)",
  m: "MAP<STRING, INT>",
  deep: "ARRAY<ROW<x DECIMAL(5, 2), ok BOOLEAN>>",
};

const TEN = "2026-01-01 10:00:00";

export const PLAIN = [
  ["flag", "1", true],
  ["flag", "2", /other than true, false, 1 or 0/],
  ["flag", '"0"', false],
  ["flag", '"yes"', /other than true/],
  ["n", "2147483648", /out of its range/],
  ["n", '"12"', 12],
  ["n", "1.5", /a fraction/],
  ["n", "1.0", 1],
  ["n", "true", /a boolean/],
  ["big", "9223372036854775807", "9223372036854775807"],
  ["big", "9223372036854775808", /out of its range/],
  ["price", "1000.00", /DECIMAL\(5, 2\).*out of its range/],
  ["price", "1.005", /more decimal places.*decoding\.extraDigits/],
  ["price", '"999.990"', "999.99"],
  ["f", "1e50", /out of its range/],
  ["f", "0.5", 0.5],
  ["f", "16777217", /more digits/],
  ["d", "1e-400", /more digits/],
  ["d", "0.1", 0.1],
  ["s", "12345678901234567890.123456789", "12345678901234567890.123456789"],
  ["s", "1.10", "1.10"],
  ["s", '{"a": [1.10]}', '{"a":[1.10]}'],
  ["s", '"\\ud83d"', /half of a surrogate pair/],
  ["bin", '"AP8="', "AP8="],
  ["bin", '"?"', /not base64/],
  ["born", '"2026-02-30"', /does not exist/],
  ["born", '"2026-02-28"', "2026-02-28"],
  ["clock", '"10:00:01.123"', "10:00:01.123"],
  ["clock", '"10:00:01.1234"', /more digits of a second/],
  ["ts", `"${TEN}.123"`, `${TEN}.123000`],
  ["ts", '"2026-01-01T10:00:00.123Z"', `${TEN}.123000`],
  ["ts", `"${TEN}.1234"`, /more digits of a second/],
  ["ts", '"2026-01-01 24:00:00"', /does not exist/],
  ["ts", "1767261600000", /no unit.*decoding\.epochUnit/],
  ["ts", '"0000-00-00 00:00:00"', /decoding\.zeroDates/],
  ["ltz", '"2026-01-01T10:00:00.123Z"', `${TEN}.123000`],
  ["ltz", '"2026-01-01T18:00:00+08:00"', `${TEN}.000000`],
  ["ltz", `"${TEN}Z"`, `${TEN}.000000`],
  ["m", '"text"', /MAP, and holds a single value/],
  ["m", '{"a": 1, "a": 2}', /one key twice/],
  ["m", '{"a": 1, "b": null}', { a: 1, b: null }],
  ["deep", '[{"x": 1000}]', /out of its range/],
  ["deep", '[{"x": 1, "ok": 1}, null]', [{ x: "1.00", ok: true }, null]],
  ["S", '"x"', /differs in letter case/],
  ["n", '1}\n{"id": 0, "v": 0', /goes on after its first row/],
  ["n", "1", 1],
];

/** Under the source's `decoding`. */
export const SETTLED = {
  decoding: { epochUnit: "ms", timeZone: "Asia/Shanghai", extraDigits: "round", zeroDates: "null" },
  cases: [
    ["ltz", "1767261600000", `${TEN}.000000`],
    ["ltz", '"2026-01-01 18:00:00"', `${TEN}.000000`],
    ["ts", '"2026-01-01T02:00:00Z"', `${TEN}.000000`],
    ["ts", '"0000-00-00 00:00:00"', null],
    ["price", "1.005", "1.01"],
  ],
};

export const DEBEZIUM = [
  ["flag", "1", true],
  ["born", "20454", "2026-01-01"],
  ["clock", "36001123000", "10:00:01.123"],
  ["ts", "1767261600123", `${TEN}.123000`],
  ["ts6", "1767261600000001", `${TEN}.000001`],
  ["ltz", '"2026-01-01T10:00:00Z"', `${TEN}.000000`],
  ["price", '"MDk="', "123.45"],
  ["price", '"/w=="', "-0.01"],
  ["price", '{"scale": 1, "value": "ew=="}', "12.30"],
  ["price", '"1.5"', "1.50"],
];

/** The schema says what the declared type alone would not. */
export const ENVELOPED = {
  fields: [
    { field: "price", type: "bytes", name: "org.apache.kafka.connect.data.Decimal", parameters: { scale: "1" } },
    { field: "ts", type: "int64", name: "io.debezium.time.MicroTimestamp" },
    { field: "clock", type: "int32", name: "io.debezium.time.Time" },
  ],
  cases: [
    ["price", '"ew=="', "12.30"],
    ["ts", "1767261600123000", `${TEN}.123000`],
    ["clock", "36000000", "10:00:00.000"],
  ],
};

/** Canal's and Maxwell's. */
export const BINLOG = [
  ["flag", '"1"', true],
  ["price", '"1000.00"', /out of its range/],
  ["price", '"12.50"', "12.50"],
  ["ts", `"${TEN}"`, `${TEN}.000000`],
  ["flag", "0", false],
];
