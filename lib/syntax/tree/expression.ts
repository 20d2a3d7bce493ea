import type { DataType } from "../data-type";
import type { Span } from "./index";
import type { OrderItem, Query, Relation } from "./query";

/** Brackets leave no node, and are outside the span of what they hold. */
export type Expression =
  | ColumnReference
  | Star
  | Literal
  | Interval
  | Placeholder
  | Keyword
  | Call
  | NamedArgument
  | TableArgument
  | Cast
  | Case
  | Operation
  | Arithmetic
  | FieldAccess
  | Subquery;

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

/**
 * Any function. Those with a syntax of their own list their arguments in written order: `SUBSTRING(a FROM 1)`,
 * `EXTRACT(DAY FROM a)`, `JSON_OBJECT('k' VALUE a)`. `CURRENT_TIMESTAMP` and its like are calls without arguments.
 * `ARRAY[a]`, `MAP[k, v]`, `ROW(a, b)` and `(a, b)` are calls of `ARRAY`, `MAP` and `ROW`. In `GROUP BY`, so are
 * `ROLLUP`, `CUBE` and `GROUPING SETS`.
 */
export interface Call extends Span {
  readonly kind: "call";
  /** In upper case, since Flink finds functions in any case. */
  readonly name: string;
  /** The catalog and database, where written. */
  readonly qualifier: readonly string[];
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  /** `WITHIN GROUP (ORDER BY ...)`. */
  readonly withinGroup?: readonly OrderItem[];
  /** `FILTER (WHERE ...)`. */
  readonly filter?: Expression;
  readonly over?: Window;
}

/** What follows `OVER`, or one definition of a `WINDOW` clause. */
export interface Window extends Span {
  readonly kind: "window";
  /** The name that a `WINDOW` clause gives it. */
  readonly name?: string;
  /** The named window that it refers to: `OVER w`, or `OVER (w ORDER BY a)`. */
  readonly base?: string;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly OrderItem[];
  readonly frame?: "ROWS" | "RANGE";
  /** The frame's start, then its end where written. */
  readonly bounds: readonly FrameBound[];
}

export interface FrameBound extends Span {
  readonly kind: "frame-bound";
  readonly side: "PRECEDING" | "FOLLOWING" | "CURRENT ROW";
  /** Absent for `UNBOUNDED` and `CURRENT ROW`. */
  readonly distance?: Expression;
}

/** `name => value`. */
export interface NamedArgument extends Span {
  readonly kind: "named-argument";
  /** In upper case. */
  readonly name: string;
  readonly value: Expression;
}

/** `TABLE t [PARTITION BY ...]`, as a window function's input. A query in that place is a `derived` relation. */
export interface TableArgument extends Span {
  readonly kind: "table-argument";
  readonly relation: Relation;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly OrderItem[];
}

export interface TypeSyntax extends Span {
  readonly kind: "type";
  /** As written, less comments. */
  readonly text: string;
  /** Absent for what is no column type of Flink's: `INTERVAL DAY`, `RAW(...)`, `TEXT`, a placeholder. */
  readonly dataType?: DataType;
}

export interface Cast extends Span {
  readonly kind: "cast";
  readonly operand: Expression;
  readonly type: TypeSyntax;
  /** `TRY_CAST`. */
  readonly safe: boolean;
}

export interface Case extends Span {
  readonly kind: "case";
  /** `a` in `CASE a WHEN 1 ...`. */
  readonly operand?: Expression;
  readonly branches: readonly CaseBranch[];
  readonly otherwise?: Expression;
}

export interface CaseBranch extends Span {
  readonly kind: "branch";
  /** One condition; with an operand, one value or more. */
  readonly when: readonly Expression[];
  readonly result: Expression;
}

/**
 * | Operator | Operands |
 * |---|---|
 * | `AND`, `OR` | Two or more: a whole chain is one node |
 * | `=`, `<>` (for `!=` too), `<`, `<=`, `>`, `>=`, `IS [NOT] DISTINCT FROM`, `OVERLAPS` | Two |
 * | `NOT`, `+`, `-`, `EXISTS`, `IS [NOT] NULL`, `IS [NOT] TRUE` and their like | One |
 * | `[NOT] IN`, and a comparison with `SOME` (for `ANY` too) or `ALL`, as `> ALL` | The value, then the list's items or one `Subquery` |
 * | `[NOT] BETWEEN`, `[NOT] BETWEEN SYMMETRIC` | The value and two bounds |
 * | `[NOT] LIKE`, `[NOT] SIMILAR TO`, `[NOT] RLIKE` | The value, the pattern, and any escape |
 * | `[]` | The array or map, and the index |
 */
export interface Operation extends Span {
  readonly kind: "operation";
  readonly operator: string;
  readonly operands: readonly Expression[];
}

/** A chain of one precedence, read from the left: `a + b - c`, or `a * b / c`. `||` binds as `*` does. */
export interface Arithmetic extends Span {
  readonly kind: "arithmetic";
  /** One fewer than the operands. */
  readonly operators: readonly ("+" | "-" | "*" | "/" | "%" | "||")[];
  readonly operands: readonly Expression[];
}

/** A field of something that is no plain name: `a[1].b`. */
export interface FieldAccess extends Span {
  readonly kind: "field";
  readonly operand: Expression;
  readonly name: string;
}

export interface Subquery extends Span {
  readonly kind: "subquery";
  readonly query: Query;
}
