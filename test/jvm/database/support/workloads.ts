/** What the tests do to each database, and how each of its columns reads as the lake's reader prints it. */
import fc from "fast-check";

/** Each column's SQL literals for three rows: usual, at the low end, and at the high end. */
type Values = Record<string, readonly [string, string, string]>;

const FORMAT = { mysql: "%Y-%m-%d %H:%i:%s.%f", postgresql: "YYYY-MM-DD HH24:MI:SS.US" };
const LONG = ["1", "-9223372036854775808", "9223372036854775807"] as const;
const WIDE = ["1.5", `-${"9".repeat(30)}.${"9".repeat(30)}`, `0.${"0".repeat(29)}1`] as const;
const SHARED: Values = {
  small: ["1", "-32768", "32767"],
  whole: ["1", "-1073741824", "1073741823"],
  big: LONG,
  // The base64 of the second is "1234".
  price: ["12.34", "-26588.24", "99999999.99"],
  wide: WIDE,
  single: ["0.1", "-3.4e38", "1.5e-30"],
  twice: ["0.1", "-1.7976931348623157e308", "1e-300"],
  day: ["'2026-02-28'", "'1900-01-01'", "'9999-12-31'"],
  seconds: ["'2026-02-28 10:00:01'", "'1900-01-01 00:00:00'", "'2199-12-31 23:59:59'"],
  millis: ["'2026-02-28 10:00:01.12'", "'1969-12-31 23:59:59.999'", "'9999-12-31 23:59:59.999'"],
  micros: ["'2026-02-28 10:00:01.123456'", "'1969-12-31 23:59:59.999999'", "'9999-12-31 23:59:59.999999'"],
  code: ["'abc'", "'a b'", "'ééé'"],
  name: ["'it''s'", "''", "'工单 🎫'"],
  note: ["'null'", "' '", "repeat('long ', 300)"],
  one_bit: ["b'1'", "b'0'", "b'1'"],
  bits: ["b'000100000010'", "b'100000000000'", "b'111111111111'"],
};

const MYSQL: Values = {
  ...SHARED,
  flag: ["true", "-128", "2"],
  tiny: ["1", "-128", "127"],
  tiny_u: ["1", "0", "255"],
  small_u: ["1", "0", "65535"],
  medium: ["1", "-8388608", "8388607"],
  medium_u: ["1", "0", "16777215"],
  whole_u: ["1", "0", "4294967295"],
  padded: ["1", "0", "4294967295"],
  big_u: ["1", "9223372036854775808", "18446744073709551615"],
  instant: ["'2026-02-28 10:00:01'", "'1970-01-01 00:00:01'", "'2038-01-19 03:14:07'"],
  fine_instant: ["'2026-02-28 10:00:01.000001'", "'1970-01-01 00:00:01'", "'2038-01-19 03:14:07.999999'"],
  span: ["'10:00:01'", "'-838:59:59'", "'838:59:59'"],
  fine_span: ["'10:00:01.000001'", "'00:00:00'", "'100:00:00.999999'"],
  born: ["2026", "1901", "2155"],
  latin: ["'é'", "''", "'ÿ'"],
  essay: ["'a'", "''", "repeat('é', 40000)"],
  digest: ["x'0102'", "x'0001'", "x'ffff'"],
  salt: ["x'01'", "x''", "x'ff00ff'"],
  picture: ["x'01'", "x''", "x'ff00ff'"],
  mood: ["'sad'", "'so;so'", "'it''s fine'"],
  tags: ["'a'", "''", "'a,b'"],
  document: [`'1'`, `'null'`, `'"é"'`],
  spot: ["POINT(1, 2)", "POINT(0, 0)", "POINT(-1.5, 90)"],
  shape: ["POINT(1, 2)", "ST_GeomFromText('LINESTRING(0 0, 1 1)', 3857)", "POINT(0, 0)"],
};

const thrice = (literal: string) => [literal, literal, literal] as const;

const POSTGRESQL: Values = {
  ...SHARED,
  flag: ["true", "false", "true"],
  object: ["1", "0", "4294967295"],
  any_number: ["1.50", `-1${"0".repeat(50)}`, `0.${"0".repeat(50)}1`],
  cash: ["12.34", "-1000000.01", "90071992547409.91"],
  instant: ["'2026-02-28 10:00:01.000001+08'", "'1900-01-01 00:00:00Z'", "'9999-12-31 23:59:59.999999Z'"],
  clock: ["'10:00:01.000001'", "'00:00'", "'24:00'"],
  coarse_clock: ["'10:00:01.001'", "'00:00'", "'23:59:59.999'"],
  zoned_clock: thrice("'10:00:01+00'"),
  folded: ["'Ab'", "''", "'É'"],
  picture: ["'\\x01'", "''", "'\\xff00ff'"],
  token: thrice("'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'"),
  document: [`'{"a":  1}'`, `'null'`, `'"é"'`],
  binary_document: [`'{"a": 1}'`, `'null'`, `'[]'`],
  markup: thrice("'<a>b</a>'"),
  pairs: thrice("'a=>1'"),
  branch: thrice("'a.b'"),
  address: ["'10.0.0.1'", "'::1'", "'10.0.0.1/8'"],
  network: thrice("'10.0.0.0/8'"),
  card: thrice("'08:00:2b:01:02:03'"),
  long_card: thrice("'08:00:2b:01:02:03:04:05'"),
  steps: ["'[1,5)'", "'empty'", "'(,5)'"],
  days: thrice("'[2026-01-01,2026-02-01)'"),
  feeling: ["'sad'", "'so;so'", "'it''s fine'"],
  weight: ["1.5", "0", "99999.999"],
  born: ["2026", "-1", "2147483647"],
  spot: ["'(1,2)'", "'(0,0)'", "'(-1.5,90)'"],
  numbers: ["'{1,2}'", "'{}'", "'{NULL,3}'"],
  words: [`'{a,"b,c"}'`, "'{}'", `'{NULL,""}'`],
  prices: ["'{1.5}'", "'{}'", "'{-9999.99,0}'"],
  tokens: thrice("'{a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11}'"),
  stamps: thrice(`'{"2026-02-28 10:00:01.123456"}'`),
  feelings: thrice("'{sad}'"),
};

/** By the columns' names. The others read as the database's own JSON has them. */
const READS = {
  mysql: {
    "big|big_u|price|wide|total|No": "CAST(@ AS CHAR)",
    "seconds|millis|micros|instant|fine_instant|updated": `DATE_FORMAT(@, '${FORMAT.mysql}')`,
    "span|fine_span": "CAST(TIME_TO_SEC(@) * 1000000 + MICROSECOND(@) AS SIGNED)",
    "digest|salt|picture": "TO_BASE64(@)",
    "spot|shape": "IF(@ IS NULL, NULL, JSON_OBJECT('wkb', TO_BASE64(ST_AsBinary(@)), 'srid', NULLIF(ST_SRID(@), 0)))",
    bits: "TO_BASE64(REVERSE(UNHEX(LPAD(HEX(@), 4, '0'))))",
    one_bit: "CAST(@ = 1 AS JSON)",
    born: "@ + 0",
    document: "CAST(@ AS CHAR)",
  },
  postgresql: {
    "big|price|wide|total|weight|document|binary_document": "@::text",
    "seconds|millis|micros|instant": `to_char(@, '${FORMAT.postgresql}')`,
    any_number: "trim_scale(@)::text",
    object: "@::bigint",
    cash: "@::numeric::text",
    single: "@::float8",
    clock: "(extract(epoch FROM @) * 1e6)::bigint",
    coarse_clock: "(extract(epoch FROM @) * 1e3)::int",
    zoned_clock: "replace(@::text, '+00', 'Z')",
    picture: "encode(@, 'base64')",
    one_bit: "@ = b'1'",
    bits: "encode(substr(int4send(@::int), 4) || substr(int4send(@::int), 3, 1), 'base64')",
    pairs: "replace(hstore_to_json(@)::text, ' ', '')",
    spot: "CASE WHEN @ IS NOT NULL THEN json_build_object('x', @[0], 'y', @[1]) END",
    prices: "@::text[]",
    stamps: "@::text[]",
  },
};

export class Workload {
  private readonly values: Values;
  readonly quoted: (name: string) => string;

  constructor(private readonly dialect: "mysql" | "postgresql") {
    this.values = dialect === "mysql" ? MYSQL : POSTGRESQL;
    this.quoted = (name) => (dialect === "mysql" ? `\`${name}\`` : `"${name}"`);
  }

  /** Three rows of every type from this id on, and one of NULLs. */
  everyType(first: number): string {
    const entries = Object.entries(this.values);
    const rows = [0, 1, 2].map((at) => `(${first + at}, ${entries.map(([, literals]) => literals[at]).join(", ")})`);
    return `INSERT INTO every_type (id, ${entries.map(([name]) => name).join(", ")}) VALUES ${rows.join(", ")};
      INSERT INTO every_type (id) VALUES (${first + 3});`;
  }

  /** Inserts, updates, deletes, changes of the key and of the partition, and deletes with an insert in one transaction. */
  orders(seed: number, count: number): string {
    const [table, no] = ["Order", "No"].map(this.quoted);
    const remove = (key) => `DELETE FROM ${table} WHERE ${no} = ${key};`;
    const insert = (key, n) =>
      `INSERT INTO ${table} (shop_id, ${no}, total, card_number, created_day) VALUES (1, ${key}, ${n}.25, '4111 1111', 'day ${n % 3}');`;
    const update = (key, change) => `UPDATE ${table} SET ${change} WHERE ${no} = ${key};`;
    const steps = [
      (key, n) => remove(key) + insert(key, n),
      (key, n) => `BEGIN; ${remove(key)} ${insert(key, n)} COMMIT;`,
      (key, n) => `BEGIN; ${remove(key)} ${insert(key, n)} ${remove(key)} COMMIT;`,
      (key, n) => update(key, `total = ${n}`),
      (key, n) => update(key, `created_day = 'day ${n % 3}'`),
      (key, n) => remove(20 + (n % 5)) + update(key, `${no} = ${20 + (n % 5)}`),
      (key) => remove(key),
    ];
    const step = fc.tuple(fc.constantFrom(...steps, steps[0], steps[1]), fc.nat(19), fc.nat(999));
    return fc
      .sample(step, { seed, numRuns: count, unbiased: true })
      .map(([of, key, n]) => of(key, n))
      .join("\n");
  }

  /** A query for these columns, with a row on each line as JSON. */
  select(table: string, columns: readonly string[]): string {
    const reads = Object.entries(READS[this.dialect]);
    const fields = columns.map((name) => {
      const read = reads.find(([names]) => names.split("|").includes(name))?.[1] ?? "@";
      return [name.toLowerCase(), read.replaceAll("@", this.quoted(name))];
    });
    return this.dialect === "mysql"
      ? `SELECT JSON_OBJECT(${fields.map(([name, read]) => `'${name}', ${read}`).join(", ")}) FROM ${table}`
      : `SELECT to_jsonb(r) FROM (SELECT ${fields.map(([name, read]) => `${read} AS "${name}"`).join(", ")} FROM ${table}) r`;
  }
}
