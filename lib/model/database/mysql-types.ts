/** The types of MySQL and MariaDB, as Debezium sends them by default. */
import { bits, decimal, GEOMETRY, INSTANT, type Mapping, timestamp, typesByName, unknownType } from "./dump";

export interface MysqlType {
  /** In lower case, with no spaces. */
  readonly name: string;
  readonly numbers: readonly number[];
  readonly unsigned: boolean;
}

const PLAIN = typesByName({
  INT: "tinyint smallint mediumint int integer year",
  // A time may be negative, or longer than a day, so it stays the microseconds that Debezium sends.
  BIGINT: "bigint time",
  DOUBLE: "double doubleprecision real",
  DATE: "date",
  STRING: "char character varchar charactervarying nchar nvarchar tinytext text mediumtext longtext enum set json",
  BYTES: "binary varbinary tinyblob blob mediumblob longblob",
});

const SPATIAL = /^(geometry|geom(etry)?collection|(multi)?(point|linestring|polygon))$/;
const UNSIGNED_64: Mapping = { type: "DECIMAL(20, 0)", form: "unsigned" };
/** It holds any TINYINT, so a BOOLEAN would not do. */
const FLAG: Mapping = { type: "INT", form: "boolean" };
/** The most binary digits that a FLOAT has. */
const SINGLE = 24;

const SIZED: Readonly<Record<string, (type: MysqlType) => Mapping | false>> = {
  tinyint: ({ numbers }) => numbers[0] === 1 && FLAG,
  "bool|boolean": () => FLAG,
  "int|integer": ({ unsigned }) => unsigned && { type: "BIGINT" },
  bigint: ({ unsigned }) => unsigned && UNSIGNED_64,
  serial: () => UNSIGNED_64,
  "decimal|dec|numeric|fixed": ({ numbers: [precision = 10, scale = 0] }) => decimal(precision, scale),
  float: ({ numbers }) => ({ type: numbers.length === 2 || numbers[0]! > SINGLE ? "DOUBLE" : "FLOAT" }),
  bit: ({ numbers: [length = 1] }) => bits(length),
  datetime: ({ numbers: [digits = 0] }) => timestamp(digits),
  timestamp: () => INSTANT,
};

export function mysqlMapping(type: MysqlType): Mapping {
  const sized = Object.entries(SIZED).find(([names]) => names.split("|").includes(type.name))?.[1](type);
  return sized || (PLAIN.get(type.name) ?? (SPATIAL.test(type.name) ? GEOMETRY : unknownType(type.name)));
}
