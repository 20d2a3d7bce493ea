import type { Hint, Identifier, Name, Span } from "./index";
import type { Call, Expression, Window } from "./expression";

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
