/** The nodes that hold no expression and no query. */
import type { DataType } from "../data-type";

/** Offsets in the script's text, as `slice` takes them. A statement's span leaves out its semicolon. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Comment extends Span {
  /** Without its marks, and not trimmed: it starts at `start + 2`. */
  readonly text: string;
}

export interface Identifier extends Span {
  readonly kind: "identifier";
  readonly name: string;
}

/** `[[catalog.]database.]object`. */
export interface Name extends Span {
  readonly kind: "name";
  readonly parts: readonly string[];
}

/** `'key' = 'value'`. Lists keep the written order and any repeated key, of which Flink takes the last. */
export interface OptionSyntax extends Span {
  readonly kind: "option";
  readonly key: string;
  readonly value: string;
}

/** One hint of a hint comment, which may hold several. */
export interface Hint extends Span {
  readonly kind: "hint";
  /** In upper case: `OPTIONS`, `STATE_TTL`, `LOOKUP`, `BROADCAST`. */
  readonly name: string;
  readonly options: readonly OptionSyntax[];
  /** The arguments that are no `key = value` pairs. */
  readonly args: readonly string[];
}

/** `a`, `t.a` or `t.a.field`: only a scope can tell a table from a column of type `ROW`. */
export interface ColumnReference extends Span {
  readonly kind: "column";
  readonly parts: readonly string[];
}

/** `*` or `t.*`, in a select list or in `COUNT(*)`. */
export interface Star extends Span {
  readonly kind: "star";
  readonly qualifier: readonly string[];
}

export interface Literal extends Span {
  readonly kind: "literal";
  readonly type: "string" | "number" | "boolean" | "null" | "binary" | "date" | "time" | "timestamp";
  /** A string's content, a number as written (its sign is an `Operation`), or `TRUE`, `FALSE`, `UNKNOWN` or `NULL`. */
  readonly value: string;
}

/** `INTERVAL '5' MINUTE` or `INTERVAL '1 02' DAY TO HOUR`. Units are singular and in upper case. */
export interface Interval extends Span {
  readonly kind: "interval";
  /** The amount as written, with its sign. */
  readonly value: string;
  readonly unit: string;
  readonly toUnit?: string;
}

/** `${name}` in the place of a value, or `?`. Inside a name or a string, a placeholder stays part of the text. */
export interface Placeholder extends Span {
  readonly kind: "placeholder";
  readonly text: string;
}

/** An argument that is no value, in upper case: `DAY` in `TIMESTAMPDIFF(DAY, a, b)`, or `BOTH` in `TRIM(BOTH a)`. */
export interface Keyword extends Span {
  readonly kind: "keyword";
  readonly value: string;
}

export interface TypeSyntax extends Span {
  readonly kind: "type";
  /** As written, less comments. */
  readonly text: string;
  /** Absent for what is no column type of Flink's: `INTERVAL DAY`, `RAW(...)`, `TEXT`, a placeholder. */
  readonly dataType?: DataType;
}
