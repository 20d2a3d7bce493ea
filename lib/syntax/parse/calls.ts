/** Function calls, with the syntax that some have of their own, and windows. */
import type { Call, Expression, FrameBound, Keyword, OrderItem, Relation, Window } from "../tree";
import { type Cursor, words } from "./cursor";
import { Binding, expression, expressions } from "./expressions";
import { orderBy, orderItem, query } from "./queries";
import { tableName } from "./relations";
import { typeSyntax } from "./types";

/** The words that stand for commas between a function's arguments. */
const SEPARATORS = new Map(
  Object.entries({
    SUBSTRING: ["FROM", "FOR"],
    OVERLAY: ["PLACING", "FROM", "FOR"],
    POSITION: ["IN", "FROM"],
    TRIM: ["FROM"],
    EXTRACT: ["FROM"],
    FLOOR: ["TO"],
    CEIL: ["TO"],
    CEILING: ["TO"],
    CONVERT: ["USING"],
    TRANSLATE: ["USING"],
    GROUP_CONCAT: ["SEPARATOR"],
    JSON_OBJECT: ["VALUE", ":"],
    JSON_OBJECTAGG: ["VALUE", ":"],
  }),
);
const UNIT_FIRST = words("EXTRACT TIMESTAMPADD TIMESTAMPDIFF");
const JSON_WORDS = words(`NULL ABSENT ON EMPTY ERROR TRUE FALSE UNKNOWN WITH WITHOUT CONDITIONAL UNCONDITIONAL ARRAY
  OBJECT WRAPPER FORMAT JSON ENCODING UTF8 UTF16 UTF32`);
/** The functions whose input is a table, which may be given as a query. */
const WINDOW_FUNCTIONS = words("TUMBLE HOP CUMULATE SESSION");

export function plainCall(cursor: Cursor, start: number, name: string, args: Expression[]): Call {
  return { kind: "call", name, qualifier: [], args, distinct: false, ...cursor.span(start) };
}

/** From the bracket after the function's name. */
export function call(cursor: Cursor, start: number, parts: string[]): Call {
  const name = parts.at(-1)!.toUpperCase();
  const special = parts.length === 1 && cursor.peek(-1).kind === "word" ? name : "";
  // Many of Flink's own functions are named with reserved words.
  if (special) cursor.reservedNames.delete(cursor.peek(-1));
  cursor.open();
  const distinct = cursor.takeAny("DISTINCT", "ALL") === "DISTINCT";
  const args: Expression[] = [];
  const ordered = cursor.is(")") ? [] : readArguments(cursor, special, args);
  cursor.close();
  const clauses: { withinGroup?: OrderItem[]; filter?: Expression; over?: Window } = {};
  if (ordered.length > 0) clauses.withinGroup = ordered;
  skipNullTreatment(cursor);
  if (cursor.take("WITHIN", "DISTINCT")) cursor.skipBrackets();
  if (cursor.take("WITHIN", "GROUP")) clauses.withinGroup = cursor.bracketed(() => orderBy(cursor));
  if (cursor.is("FILTER", "(") && cursor.next()) {
    cursor.open();
    cursor.expect("WHERE");
    clauses.filter = expression(cursor);
    cursor.close();
  }
  if (cursor.take("OVER")) clauses.over = window(cursor);
  return { kind: "call", name, qualifier: parts.slice(0, -1), args, distinct, ...clauses, ...cursor.span(start) };
}

function skipNullTreatment(cursor: Cursor): void {
  if (!cursor.take("IGNORE", "NULLS")) cursor.take("RESPECT", "NULLS");
}

function keyword(cursor: Cursor): Keyword {
  const { start, end } = cursor.peek();
  return { kind: "keyword", value: cursor.keyword().toUpperCase(), start, end };
}

/** Fills `args`, and returns any `ORDER BY` among them. */
function readArguments(cursor: Cursor, name: string, args: Expression[]): OrderItem[] {
  const separators = [",", ...(SEPARATORS.get(name) ?? [])];
  const json = name.startsWith("JSON_");
  let ordered: OrderItem[] = [];
  if (name === "TRIM") {
    if (["BOTH", "LEADING", "TRAILING"].includes(cursor.key)) args.push(keyword(cursor));
    cursor.take("FROM");
  }
  for (let separator: string | undefined = "("; separator; separator = cursor.takeAny(...separators)) {
    const first = separator === "(";
    if (
      separator === "TO" ||
      separator === "USING" ||
      (first && UNIT_FIRST.has(name) && cursor.peek().kind === "word")
    ) {
      args.push(keyword(cursor));
    } else if (first && name === "POSITION") {
      args.push(expression(cursor, Binding.Sum));
    } else if (!(json && (cursor.is("NULL", "ON") || cursor.is("ABSENT", "ON")))) {
      const keyed = name.startsWith("JSON_OBJECT") && (first || separator === ",");
      if (keyed && !["VALUE", ":", ","].includes(cursor.peek(1).key)) cursor.take("KEY");
      args.push(argument(cursor, WINDOW_FUNCTIONS.has(name)));
    }
    skipNullTreatment(cursor);
    if (cursor.is("ORDER")) ordered = orderBy(cursor);
    if (json) jsonClauses(cursor, args);
  }
  return ordered;
}

/** `RETURNING INT`, `DEFAULT 0 ON ERROR`, `WITH ARRAY WRAPPER` and their like: one keyword for each run of words. */
function jsonClauses(cursor: Cursor, args: Expression[]): void {
  for (;;) {
    const { start, at } = cursor;
    const fallback = cursor.take("DEFAULT");
    if (!fallback && cursor.take("RETURNING")) typeSyntax(cursor);
    else if (!fallback) while (JSON_WORDS.has(cursor.key)) cursor.next();
    if (cursor.at === at) return;
    args.push({ kind: "keyword", value: cursor.textSince(at).toUpperCase(), ...cursor.span(start) });
    if (fallback) args.push(expression(cursor));
  }
}

function argument(cursor: Cursor, takesTable: boolean): Expression {
  const { start } = cursor;
  if (cursor.peek(1).key !== "=>") return value(cursor, takesTable);
  const name = cursor.word().toUpperCase();
  cursor.next();
  return { kind: "named-argument", name, value: value(cursor, takesTable), ...cursor.span(start) };
}

function value(cursor: Cursor, takesTable: boolean): Expression {
  const { start } = cursor;
  if (cursor.take("*")) return { kind: "star", qualifier: [], ...cursor.span(start) };
  if (cursor.is("DEFAULT")) return keyword(cursor);
  if (cursor.take("TABLE")) {
    return tableArgument(cursor, start, cursor.is("(") ? cursor.bracketed(() => tableName(cursor)) : tableName(cursor));
  }
  if (takesTable && (cursor.holdsQuery() || cursor.startsQuery())) {
    const inner = cursor.holdsQuery() ? cursor.bracketed(() => query(cursor)) : query(cursor);
    return tableArgument(cursor, start, { kind: "derived", query: inner, lateral: false, ...cursor.span(start) });
  }
  if (cursor.is("(") || !cursor.startsQuery()) return expression(cursor);
  return { kind: "subquery", query: query(cursor), ...cursor.span(start) };
}

function tableArgument(cursor: Cursor, start: number, relation: Relation): Expression {
  // More than one key needs brackets, since a comma starts the next argument.
  const keys = <T>(item: () => T): T[] => (cursor.is("(") ? cursor.bracketed(() => cursor.list(item)) : [item()]);
  const partitionBy = cursor.take("PARTITION", "BY") ? keys(() => expression(cursor)) : [];
  const order = cursor.take("ORDER", "BY") ? keys(() => orderItem(cursor)) : [];
  return { kind: "table-argument", relation, partitionBy, orderBy: order, ...cursor.span(start) };
}

/** A window's name, or its definition in brackets. */
export function window(cursor: Cursor): Window {
  const { start } = cursor;
  if (!cursor.is("(")) {
    return { kind: "window", base: cursor.word(), partitionBy: [], orderBy: [], bounds: [], ...cursor.span(start) };
  }
  cursor.open();
  const base = cursor.isName() && !["PARTITION", "ROWS", "RANGE"].includes(cursor.key) ? cursor.word() : undefined;
  const partitionBy = cursor.take("PARTITION", "BY") ? expressions(cursor) : [];
  const order = orderBy(cursor);
  const frame = cursor.takeAny("ROWS", "RANGE");
  const between = frame && cursor.take("BETWEEN");
  const bounds = frame ? [frameBound(cursor)] : [];
  if (between) {
    cursor.expect("AND");
    bounds.push(frameBound(cursor));
  }
  if (cursor.takeAny("ALLOW", "DISALLOW")) cursor.expect("PARTIAL");
  cursor.close();
  return { kind: "window", base, partitionBy, orderBy: order, frame, bounds, ...cursor.span(start) };
}

function frameBound(cursor: Cursor): FrameBound {
  const { start } = cursor;
  if (cursor.take("CURRENT", "ROW")) return { kind: "frame-bound", side: "CURRENT ROW", ...cursor.span(start) };
  const distance = cursor.take("UNBOUNDED") ? undefined : expression(cursor, Binding.Sum);
  return { kind: "frame-bound", side: cursor.expectAny("PRECEDING", "FOLLOWING"), distance, ...cursor.span(start) };
}
