/** Random schemas with awkward values, through Kafka, the job and a compaction, and back through Flink and hudi-rs. */
import fc from "fast-check";
import { Lake } from "../support/lake";
import { Session } from "../support/session";

const SEED = 20260101;
const TABLES = 12;

const text = fc.oneof(
  fc.string({ unit: "binary", maxLength: 8 }),
  fc.constantFrom("", "null", "N/A", "..", "a%20b", "a,b:c"),
);
const instant = fc
  .date({ min: new Date("0001-01-01Z"), max: new Date("9999-12-31Z"), noInvalidDate: true })
  .map((date) => date.toISOString());
const decimal = (precision, scale) =>
  fc.bigInt({ min: 1n - 10n ** BigInt(precision), max: 10n ** BigInt(precision) - 1n }).map((value) => {
    const digits = String(value < 0n ? -value : value).padStart(scale + 1, "0");
    return `${value < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  });
const finite = { noNaN: true, noDefaultInfinity: true };

/** Each in the form in which the readers give it. */
const SCALARS = {
  BOOLEAN: fc.boolean(),
  INT: fc.integer(),
  BIGINT: fc
    .bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })
    .map((value) => (Number.isSafeInteger(Number(value)) ? Number(value) : String(value))),
  FLOAT: fc.float(finite).map((value) => value + 0),
  DOUBLE: fc.double(finite).map((value) => value + 0),
  "DECIMAL(5, 2)": decimal(5, 2),
  "DECIMAL(18, 4)": decimal(18, 4),
  "DECIMAL(38, 10)": decimal(38, 10),
  STRING: text,
  BYTES: fc.uint8Array().map((bytes) => Buffer.from(bytes).toString("base64")),
  DATE: instant.map((iso) => iso.slice(0, 10)),
  "TIME(3)": instant.map((iso) => iso.slice(11, 23)),
  "TIMESTAMP(3)": instant.map((iso) => iso.replace("T", " ").replace("Z", "000")),
  "TIMESTAMP(6)": instant.map((iso) => iso.replace("T", " ").replace("Z", "789")),
};

const orNull = ({ values }) => fc.option(values, { freq: 4 });
const rowOf = (fields) =>
  fc.record(Object.fromEntries(fields.map((field, at) => [`c${at}`, orNull(field)])), { noNullPrototype: true });

const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: fc.constantFrom(...Object.entries(SCALARS).map(([name, values]) => ({ name, values }))) },
    tie("type").map((inner) => ({ name: `ARRAY<${inner.name}>`, values: fc.array(orNull(inner), { maxLength: 3 }) })),
    tie("type").map((inner) => ({
      name: `MAP<STRING, ${inner.name}>`,
      values: fc.dictionary(text, orNull(inner), { maxKeys: 3, noNullPrototype: true }),
    })),
    fc.array(tie("type"), { minLength: 1, maxLength: 3 }).map((fields) => ({
      name: `ROW<${fields.map(({ name }, at) => `c${at} ${name}`).join(", ")}>`,
      values: rowOf(fields),
    })),
  ),
}));

/** Keys come again, out of order and in other partitions. */
const table = fc.array(type, { minLength: 8, maxLength: 8 }).chain((fields) =>
  fc
    .array(fc.tuple(fc.nat(15), fc.nat(5), fc.constantFrom("a", "N/A", ".", "é =%"), rowOf(fields)), {
      minLength: 40,
      maxLength: 40,
    })
    .map((rows) => ({
      columns: {
        ...{ id: "INT NOT NULL", v: "BIGINT NOT NULL", p: "STRING NOT NULL" },
        ...Object.fromEntries(fields.map(({ name }, at) => [`c${at}`, name])),
      },
      rows: rows.map(([id, v, p, values]) => ({ id, v, p, ...values })),
    })),
);

function newest(rows) {
  const byId = new Map();
  for (const row of rows) if (!(byId.get(row.id)?.v > row.v)) byId.set(row.id, row);
  return [...byId.values()].sort((a, b) => a.id - b.id);
}

test("each key's newest row comes back as it was sent", async () => {
  const drawn = fc.sample(table, { seed: SEED, numRuns: TABLES });
  const names = drawn.map((_, at) => `t${at}`);
  const each = (suffix, make) => Object.fromEntries(drawn.map((one, at) => [names[at] + suffix, make(one)]));
  const session = new Session();
  try {
    const lake = new Lake(session, {
      sources: each("_in", ({ columns }) => ({ columns })),
      tables: each("", ({ columns }) => ({ columns, partitionBy: ["p"], index: { type: "state" } })),
    });
    await lake.stream([each("_in", ({ rows }) => rows.slice(0, 15))]);
    // The second compaction has base files to merge.
    await lake.compact();
    await lake.stream([each("_in", ({ rows }) => rows.slice(15))]);
    const expected = drawn.map(({ rows }) => newest(rows));
    for (const [at, name] of names.entries()) expect(await lake.rows(name)).toEqual(expected[at]);
    await lake.compact();
    for (const [at, name] of names.entries()) expect(await lake.rows(name)).toEqual(expected[at]);
    expect(await lake.independentRows(...names)).toEqual(expected);
  } finally {
    session.close();
  }
});
