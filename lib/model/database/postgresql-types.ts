/** PostgreSQL's types, as Debezium sends them by default. */
import { bits, decimal, GEOMETRY, INSTANT, type Mapping, timestamp, typesByName, unknownType } from "./dump";

export interface PostgresqlType {
  /** With its schema, where the dump gives one. */
  readonly names: readonly string[];
  readonly numbers: readonly number[];
  readonly dimensions: number;
}

/** An enum, or a domain's type, by `<schema>.<name>`. */
export type OwnTypes = ReadonlyMap<string, PostgresqlType | "enum">;

const PLAIN = typesByName({
  BOOLEAN: "bool",
  INT: "int2 int4 smallserial serial2 serial serial4",
  BIGINT: "int8 bigserial serial8 oid",
  FLOAT: "float4",
  DOUBLE: "float8",
  "DECIMAL(19, 2)": "money",
  DATE: "date",
  STRING: `bpchar varchar text citext uuid json jsonb xml hstore ltree inet cidr macaddr macaddr8 timetz
    int4range int8range numrange daterange tsrange tstzrange`,
  BYTES: "bytea",
});

const SIZED: Readonly<Record<string, (numbers: readonly number[]) => Mapping>> = {
  numeric: ([precision, scale = 0]) =>
    precision === undefined ? { type: "STRING", form: "variable-scale" } : decimal(precision, scale),
  bit: ([length = 1]) => bits(length),
  timestamp: ([digits = 6]) => timestamp(digits),
  timestamptz: () => INSTANT,
  // A time may be 24:00, so it stays the count that Debezium sends: milliseconds up to three digits, else microseconds.
  time: ([digits = 6]) => ({ type: digits <= 3 ? "INT" : "BIGINT" }),
  point: () => ({ type: "ROW<x DOUBLE, y DOUBLE>" }),
  geometry: () => GEOMETRY,
  geography: () => GEOMETRY,
  interval: () => ({
    fault:
      'Debezium counts the months of an interval as 30.4375 days. With interval.handling.mode "string" it sends them exactly, for a STRING.',
  }),
};

/** Debezium leaves a column out that is an array of another type, or does not send its elements. */
const IN_ARRAYS =
  /^(bool|int[248]|oid|float[48]|numeric|date|timestamp(tz)?|bpchar|varchar|text|uuid|jsonb?|inet|cidr|macaddr8?)$/;

export function postgresqlMapping(type: PostgresqlType, own: OwnTypes): Mapping {
  const [name, declared] = [
    type.names.at(-1)!,
    own.get(type.names.join(".")) ?? own.get(`public.${type.names.join(".")}`),
  ];
  if (type.dimensions > 0) {
    const isSent = type.dimensions === 1 && (declared === "enum" || (!declared && IN_ARRAYS.test(name)));
    // Debezium sends each timestamp in an array in microseconds.
    const element = postgresqlMapping(
      { ...type, dimensions: 0, numbers: name === "timestamp" ? [] : type.numbers },
      own,
    );
    return isSent && "type" in element
      ? { ...element, type: `ARRAY<${element.type}>` }
      : unknownType(name + "[]".repeat(type.dimensions));
  }
  if (declared) return declared === "enum" ? { type: "STRING" } : postgresqlMapping(declared, own);
  return Object.hasOwn(SIZED, name) ? SIZED[name]!(type.numbers) : (PLAIN.get(name) ?? unknownType(name));
}
