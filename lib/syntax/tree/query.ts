/** Expressions and queries. They share a file because each can hold the other. */
import type {
  ColumnReference,
  Hint,
  Identifier,
  Interval,
  Keyword,
  Literal,
  Name,
  Placeholder,
  Span,
  Star,
  TypeSyntax,
} from "./leaves";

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

/** Brackets leave no node. `TABLE t` is read as `SELECT * FROM t`. */
export type Query = Select | SetOperation | Values | With;

/** What may end a query. `FETCH` is read as `LIMIT`. Those of a `With` are on its body. */
export interface Ordering {
  readonly orderBy: readonly OrderItem[];
  readonly limit?: Expression;
  readonly offset?: Expression;
}

export interface OrderItem extends Span {
  readonly kind: "order-item";
  readonly expression: Expression;
  readonly descending: boolean;
}

export interface Select extends Span, Ordering {
  readonly kind: "select";
  /** The query hints after `SELECT`, such as `STATE_TTL` and `LOOKUP`. */
  readonly hints: readonly Hint[];
  readonly distinct: boolean;
  readonly items: readonly SelectItem[];
  readonly from?: Relation;
  readonly where?: Expression;
  /** Absent without the clause. `GROUP BY ()` holds one `ROW` call without arguments. */
  readonly groupBy?: readonly Expression[];
  readonly having?: Expression;
  /** The `WINDOW` clause. */
  readonly windows: readonly Window[];
  readonly qualify?: Expression;
}

export interface SelectItem extends Span {
  readonly kind: "select-item";
  readonly expression: Expression;
  readonly alias?: string;
}

/** A chain of one precedence, read from the left. `INTERSECT` binds tighter than `UNION` and `EXCEPT`. */
export interface SetOperation extends Span, Ordering {
  readonly kind: "set-operation";
  /** One fewer than the operands. */
  readonly operators: readonly `${"UNION" | "INTERSECT" | "EXCEPT"}${"" | " ALL"}`[];
  readonly operands: readonly Query[];
}

export interface Values extends Span, Ordering {
  readonly kind: "values";
  readonly rows: readonly (readonly Expression[])[];
}

export interface With extends Span {
  readonly kind: "with";
  /** Each sees those before it. */
  readonly definitions: readonly CommonTable[];
  readonly body: Query;
}

export interface CommonTable extends Span {
  readonly kind: "common-table";
  readonly name: string;
  readonly columns?: readonly Identifier[];
  readonly query: Query;
}

/** What a `FROM` clause holds. */
export type Relation = TableReference | DerivedTable | TableFunction | Unnest | Join | MatchRecognize;

/** `AS alias (columns)`. */
export interface Aliased {
  readonly alias?: string;
  readonly columnAliases?: readonly Identifier[];
}

/** A table, a view or a common table, by name. */
export interface TableReference extends Span, Aliased {
  readonly kind: "table";
  readonly name: Name;
  readonly hints: readonly Hint[];
  /** `FOR SYSTEM_TIME AS OF`: a lookup join on a processing time, a temporal join on an event time. */
  readonly asOf?: Expression;
}

/** A query in brackets. */
export interface DerivedTable extends Span, Aliased {
  readonly kind: "derived";
  readonly query: Query;
  readonly lateral: boolean;
  readonly asOf?: Expression;
}

/**
 * `[LATERAL] TABLE(f(...))`. A window function is a call of `TUMBLE`, `HOP`, `CUMULATE` or `SESSION` with a
 * `TableArgument` and a call of `DESCRIPTOR`, either of which may be inside a `NamedArgument`.
 */
export interface TableFunction extends Span, Aliased {
  readonly kind: "table-function";
  readonly call: Call;
  readonly lateral: boolean;
}

export interface Unnest extends Span, Aliased {
  readonly kind: "unnest";
  readonly args: readonly Expression[];
  readonly ordinality: boolean;
}

/** A whole chain of joins, commas included, read from the left. Only brackets put one `Join` inside another. */
export interface Join extends Span, Aliased {
  readonly kind: "join";
  readonly first: Relation;
  /** At least one. Each joins its relation to all that comes before it. */
  readonly steps: readonly JoinStep[];
}

/** Starts at its first keyword, or its comma. An interval join is one whose condition bounds two times. */
export interface JoinStep extends Span {
  readonly kind: "join-step";
  /** `CROSS APPLY` is `cross` and `OUTER APPLY` is `left`, each with a lateral relation. Hive has `semi` and `anti`. */
  readonly type: "inner" | "left" | "right" | "full" | "cross" | "comma" | "semi" | "anti";
  readonly natural: boolean;
  readonly relation: Relation;
  readonly on?: Expression;
  readonly using?: readonly Identifier[];
}

/** In `measures` and `definitions`, a column's qualifier is a pattern variable. */
export interface MatchRecognize extends Span, Aliased {
  readonly kind: "match-recognize";
  readonly input: Relation;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly OrderItem[];
  readonly measures: readonly SelectItem[];
  /** `ALL ROWS PER MATCH`. */
  readonly allRows: boolean;
  /** As written, without the outer brackets. */
  readonly pattern: string;
  readonly within?: Expression;
  /** `DEFINE`: each condition, with its variable as the alias. */
  readonly definitions: readonly SelectItem[];
}
