import { didYouMean } from "../util/suggest";

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly comment?: string;
}

/** A Flink SQL type. Synonyms are resolved: `INTEGER` is `INT`, and `t ARRAY` is `ARRAY<t>`. */
export interface DataType {
  readonly name: string;
  readonly nullable: boolean;
  /** Length, or precision and scale, where stated. */
  readonly parameters: readonly number[];
  /** The element of an `ARRAY` or `MULTISET`; the key and value of a `MAP`. */
  readonly elements: readonly DataType[];
  /** The fields of a `ROW`. */
  readonly fields: readonly Field[];
}

type Range = readonly [min: number, max: number];
const LENGTH: Range = [1, 2 ** 31 - 1];
const FRACTION: Range = [0, 9];

/** Each scalar type, with the range of each parameter that it takes. */
const SCALARS = new Map<string, readonly Range[]>([
  ...["STRING", "BYTES", "BOOLEAN", "TINYINT", "SMALLINT", "INT", "BIGINT", "FLOAT", "DOUBLE", "DATE"].map(
    (name): [string, Range[]] => [name, []],
  ),
  ...["CHAR", "VARCHAR", "BINARY", "VARBINARY"].map((name): [string, Range[]] => [name, [LENGTH]]),
  ...["TIME", "TIMESTAMP", "TIMESTAMP_LTZ"].map((name): [string, Range[]] => [name, [FRACTION]]),
  [
    "DECIMAL",
    [
      [1, 38],
      [0, 38],
    ],
  ],
]);

const SYNONYMS = new Map([
  ["INTEGER", "INT"],
  ["DEC", "DECIMAL"],
  ["NUMERIC", "DECIMAL"],
  ["CHARACTER", "CHAR"],
  ["REAL", "FLOAT"],
]);

/** Types of other systems, and those that Flink's DDL has no column for. */
const REPLACEMENTS = new Map([
  ["TEXT", "STRING"],
  ["JSON", "STRING"],
  ["LONG", "BIGINT"],
  ["BOOL", "BOOLEAN"],
  ["DATETIME", "TIMESTAMP(3)"],
  ["STRUCT", "ROW<name TYPE, ...>"],
  ["INTERVAL", "BIGINT"],
  ["RAW", "BYTES"],
  ...["TINYTEXT", "MEDIUMTEXT", "LONGTEXT", "CLOB", "JSONB", "UUID", "ENUM", "VARCHAR2", "NVARCHAR"].map(
    (name) => [name, "STRING"] as const,
  ),
  ...["BLOB", "TINYBLOB", "MEDIUMBLOB", "LONGBLOB", "BYTEA"].map((name) => [name, "BYTES"] as const),
  ...["MEDIUMINT", "INT4", "SERIAL"].map((name) => [name, "INT"] as const),
  ...["INT8", "BIGSERIAL", "SIGNED"].map((name) => [name, "BIGINT"] as const),
  ["UNSIGNED", "DECIMAL(20, 0)"],
  ["NUMBER", "DECIMAL(p, s)"],
  ["TIMESTAMPTZ", "TIMESTAMP_LTZ(6)"],
]);

/** The smallest type that holds each of MySQL's, when that is UNSIGNED. */
const UNSIGNED = new Map(
  Object.entries({ TINYINT: "SMALLINT", SMALLINT: "INT", MEDIUMINT: "INT", INT: "BIGINT", BIGINT: "DECIMAL(20, 0)" }),
);

/** What to write in place of another system's type. Undefined for any other text. */
export function foreignTypeAdvice(text: string): string | undefined {
  const [, word = "", size = "", sign] = /^\s*(\w+)\s*(\([^)]*\))?\s*(UNSIGNED|ZEROFILL)?/i.exec(text) ?? [];
  const name = SYNONYMS.get(word.toUpperCase()) ?? word.toUpperCase();
  const signed =
    sign && (UNSIGNED.get(name) ?? (SCALARS.has(name) ? name + (name === "DECIMAL" ? size : "") : undefined));
  const sized = size && SCALARS.get(name)?.length === 0 ? name : undefined;
  const replacement = signed || sized || REPLACEMENTS.get(name);
  return replacement && `Use ${replacement}.`;
}

const MAX_DEPTH = 64;
const MAX_LENGTH = 1_000_000;

export class DataTypeError extends Error {}

const tooDeep = (): DataTypeError => new DataTypeError(`Types nest at most ${MAX_DEPTH} deep.`);

/** @throws DataTypeError, with the cause */
export function parseDataType(text: string): DataType {
  if (text.length > MAX_LENGTH) throw new DataTypeError(`A type has at most ${MAX_LENGTH} characters.`);
  const advice = /^[^<'`]*\b(UNSIGNED|ZEROFILL)\b/i.test(text) && foreignTypeAdvice(text);
  if (advice) throw new DataTypeError(`Flink has no unsigned types. ${advice}`);
  const reader = new TypeReader(text);
  const type = reader.type(0);
  reader.end();
  return type;
}

class TypeReader {
  private readonly tokens: string[];
  private at = 0;

  constructor(text: string) {
    this.tokens = text.match(/`(?:[^`\p{Cc}]|``)+`|'(?:[^']|'')*'|[\p{L}\p{N}_$]+|\S/gu) ?? [];
  }

  type(depth: number): DataType {
    if (depth > MAX_DEPTH) throw tooDeep();
    let type = this.nullability(this.base(depth));
    for (let name; (name = ["ARRAY", "MULTISET"].find((suffix) => this.take(suffix)));) {
      if (++depth > MAX_DEPTH) throw tooDeep();
      type = this.nullability(dataType(name, { elements: [type] }));
    }
    return type;
  }

  end(): void {
    if (this.at < this.tokens.length) this.fail("the end of the type");
  }

  private base(depth: number): DataType {
    const word = this.tokens[this.at]?.toUpperCase() ?? this.fail("a type");
    this.at++;
    if (word === "ROW") return this.row(depth);
    if (word !== "ARRAY" && word !== "MULTISET" && word !== "MAP") return this.scalar(SYNONYMS.get(word) ?? word);
    this.expect("<");
    const elements = [this.type(depth + 1)];
    if (word === "MAP") {
      this.expect(",");
      elements.push(this.type(depth + 1));
    }
    this.expect(">");
    return dataType(word, { elements });
  }

  private scalar(name: string): DataType {
    const ranges = SCALARS.get(name);
    if (!ranges) {
      const replacement = REPLACEMENTS.get(name);
      const hint = replacement ? ` Use ${replacement}.` : didYouMean(name, SCALARS.keys());
      throw new DataTypeError(`${name} is not a Flink column type.${hint}`);
    }
    const parameters = this.parameters(name, ranges);
    if (name === "DOUBLE") this.take("PRECISION");
    if (name === "TIME" || name === "TIMESTAMP") this.take("WITHOUT", "TIME", "ZONE");
    if (name === "TIMESTAMP" && this.take("WITH", "TIME", "ZONE")) {
      throw new DataTypeError("Flink has no column type WITH TIME ZONE. Use TIMESTAMP_LTZ.");
    }
    const local = name === "TIMESTAMP" && this.take("WITH", "LOCAL", "TIME", "ZONE");
    return dataType(local ? "TIMESTAMP_LTZ" : name, { parameters });
  }

  private parameters(name: string, ranges: readonly Range[]): number[] {
    const values: number[] = [];
    if (!this.take("(")) return values;
    if (ranges.length === 0) throw new DataTypeError(`${name} takes no length or precision.`);
    do {
      const [min, max] = ranges[values.length]!;
      const limit = Math.min(max, values[0] ?? max);
      const token = this.tokens[this.at] ?? "";
      if (!/^\d+$/.test(token) || Number(token) < min || Number(token) > limit) {
        this.fail(`a number from ${min} to ${limit}`);
      }
      values.push(Number(token));
      this.at++;
    } while (values.length < ranges.length && this.take(","));
    this.expect(")");
    return values;
  }

  private row(depth: number): DataType {
    const round = this.take("(");
    if (!round) this.expect("<");
    const fields = new Map<string, Field>();
    do {
      const name = this.quoted("`") ?? this.word();
      if (fields.has(name)) throw new DataTypeError(`The ROW has two fields named ${name}.`);
      fields.set(name, { name, type: this.type(depth + 1), comment: this.quoted("'") });
    } while (this.take(","));
    this.expect(round ? ")" : ">");
    return dataType("ROW", { fields: [...fields.values()] });
  }

  private nullability(type: DataType): DataType {
    if (this.take("NOT", "NULL")) return { ...type, nullable: false };
    this.take("NULL");
    return type;
  }

  private word(): string {
    if (!/^[\p{L}_$]/u.test(this.tokens[this.at] ?? "")) this.fail("a field name");
    return this.tokens[this.at++]!;
  }

  private quoted(quote: string): string | undefined {
    const token = this.tokens[this.at];
    if (!token?.startsWith(quote) || token.length < 2) return undefined;
    this.at++;
    return token.slice(1, -1).replaceAll(quote + quote, quote);
  }

  private take(...words: string[]): boolean {
    const found = words.every((word, index) => this.tokens[this.at + index]?.toUpperCase() === word);
    if (found) this.at += words.length;
    return found;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) this.fail(`"${symbol}"`);
  }

  private fail(wanted: string): never {
    const token = this.tokens[this.at];
    throw new DataTypeError(`Expected ${wanted}, found ${token === undefined ? "nothing" : `"${token}"`}.`);
  }
}

function dataType(name: string, parts: Partial<DataType>): DataType {
  return { name, nullable: true, parameters: [], elements: [], fields: [], ...parts };
}

/** The type and every type inside it. */
export function* typesWithin(type: DataType): Generator<DataType> {
  yield type;
  for (const inner of [...type.elements, ...type.fields.map((field) => field.type)]) yield* typesWithin(inner);
}

export function mapType(type: DataType, change: (type: DataType) => DataType): DataType {
  return change({
    ...type,
    elements: type.elements.map((element) => mapType(element, change)),
    fields: type.fields.map((field) => ({ ...field, type: mapType(field.type, change) })),
  });
}

export function isString(type: DataType): boolean {
  return type.name === "STRING" || type.name === "VARCHAR" || type.name === "CHAR";
}

export function isTimestamp(type: DataType): boolean {
  return type.name === "TIMESTAMP" || type.name === "TIMESTAMP_LTZ";
}

export function isNested(type: DataType): boolean {
  return type.elements.length + type.fields.length > 0;
}

/** Digits of a second that a time type keeps. */
export function fractionDigits(type: DataType): number {
  return type.parameters[0] ?? (type.name === "TIME" ? 0 : 6);
}
