/** Function calls, with the syntax that some have of their own, and windows. */
import type { Call, Expression, FrameBound, Keyword, OrderItem, Relation, Window } from "../tree";
import { typeSyntax } from "./types";
import { Binding, type Parser } from "./parser";
import { tableName } from "./table-name";
import { expressions, orderBy, orderItem } from "./lists";
import { words } from "./words";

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

export function plainCall(parser: Parser, start: number, name: string, args: Expression[]): Call {
  return { kind: "call", name, qualifier: [], args, distinct: false, ...parser.span(start) };
}

/** From the bracket after the function's name. */
export function call(parser: Parser, start: number, parts: string[]): Call {
  const name = parts.at(-1)!.toUpperCase();
  const special = parts.length === 1 && parser.peek(-1).kind === "word" ? name : "";
  // Many of Flink's own functions are named with reserved words.
  if (special) parser.reservedNames.delete(parser.peek(-1));
  parser.open();
  const distinct = parser.takeAny("DISTINCT", "ALL") === "DISTINCT";
  const args: Expression[] = [];
  const ordered = parser.is(")") ? [] : readArguments(parser, special, args);
  parser.close();
  const clauses: { withinGroup?: OrderItem[]; filter?: Expression; over?: Window } = {};
  if (ordered.length > 0) clauses.withinGroup = ordered;
  skipNullTreatment(parser);
  if (parser.take("WITHIN", "DISTINCT")) parser.skipBrackets();
  if (parser.take("WITHIN", "GROUP")) clauses.withinGroup = parser.bracketed(() => orderBy(parser));
  if (parser.is("FILTER", "(") && parser.next()) {
    parser.open();
    parser.expect("WHERE");
    clauses.filter = parser.expression();
    parser.close();
  }
  if (parser.take("OVER")) clauses.over = window(parser);
  return { kind: "call", name, qualifier: parts.slice(0, -1), args, distinct, ...clauses, ...parser.span(start) };
}

function skipNullTreatment(parser: Parser): void {
  if (!parser.take("IGNORE", "NULLS")) parser.take("RESPECT", "NULLS");
}

function keyword(parser: Parser): Keyword {
  const { start, end } = parser.peek();
  return { kind: "keyword", value: parser.keyword().toUpperCase(), start, end };
}

/** Fills `args`, and returns any `ORDER BY` among them. */
function readArguments(parser: Parser, name: string, args: Expression[]): OrderItem[] {
  const separators = [",", ...(SEPARATORS.get(name) ?? [])];
  const json = name.startsWith("JSON_");
  let ordered: OrderItem[] = [];
  if (name === "TRIM") {
    if (["BOTH", "LEADING", "TRAILING"].includes(parser.key)) args.push(keyword(parser));
    parser.take("FROM");
  }
  for (let separator: string | undefined = "("; separator; separator = parser.takeAny(...separators)) {
    const first = separator === "(";
    if (
      separator === "TO" ||
      separator === "USING" ||
      (first && UNIT_FIRST.has(name) && parser.peek().kind === "word")
    ) {
      args.push(keyword(parser));
    } else if (first && name === "POSITION") {
      args.push(parser.expression(Binding.Sum));
    } else if (!(json && (parser.is("NULL", "ON") || parser.is("ABSENT", "ON")))) {
      const keyed = name.startsWith("JSON_OBJECT") && (first || separator === ",");
      if (keyed && !["VALUE", ":", ","].includes(parser.peek(1).key)) parser.take("KEY");
      args.push(argument(parser, WINDOW_FUNCTIONS.has(name)));
    }
    skipNullTreatment(parser);
    if (parser.is("ORDER")) ordered = orderBy(parser);
    if (json) jsonClauses(parser, args);
  }
  return ordered;
}

/** `RETURNING INT`, `DEFAULT 0 ON ERROR`, `WITH ARRAY WRAPPER` and their like: one keyword for each run of words. */
function jsonClauses(parser: Parser, args: Expression[]): void {
  for (;;) {
    const { start, at } = parser;
    const fallback = parser.take("DEFAULT");
    if (!fallback && parser.take("RETURNING")) typeSyntax(parser);
    else if (!fallback) while (JSON_WORDS.has(parser.key)) parser.next();
    if (parser.at === at) return;
    args.push({ kind: "keyword", value: parser.textSince(at).toUpperCase(), ...parser.span(start) });
    if (fallback) args.push(parser.expression());
  }
}

function argument(parser: Parser, takesTable: boolean): Expression {
  const { start } = parser;
  if (parser.peek(1).key !== "=>") return value(parser, takesTable);
  const name = parser.word().toUpperCase();
  parser.next();
  return { kind: "named-argument", name, value: value(parser, takesTable), ...parser.span(start) };
}

function value(parser: Parser, takesTable: boolean): Expression {
  const { start } = parser;
  if (parser.take("*")) return { kind: "star", qualifier: [], ...parser.span(start) };
  if (parser.is("DEFAULT")) return keyword(parser);
  if (parser.take("TABLE")) {
    return tableArgument(parser, start, parser.is("(") ? parser.bracketed(() => tableName(parser)) : tableName(parser));
  }
  if (takesTable && (parser.holdsQuery() || parser.startsQuery())) {
    const inner = parser.holdsQuery() ? parser.bracketed(() => parser.query()) : parser.query();
    return tableArgument(parser, start, { kind: "derived", query: inner, lateral: false, ...parser.span(start) });
  }
  if (parser.is("(") || !parser.startsQuery()) return parser.expression();
  return { kind: "subquery", query: parser.query(), ...parser.span(start) };
}

function tableArgument(parser: Parser, start: number, relation: Relation): Expression {
  // More than one key needs brackets, since a comma starts the next argument.
  const keys = <T>(item: () => T): T[] => (parser.is("(") ? parser.bracketed(() => parser.list(item)) : [item()]);
  const partitionBy = parser.take("PARTITION", "BY") ? keys(() => parser.expression()) : [];
  const order = parser.take("ORDER", "BY") ? keys(() => orderItem(parser)) : [];
  return { kind: "table-argument", relation, partitionBy, orderBy: order, ...parser.span(start) };
}

/** A window's name, or its definition in brackets. */
export function window(parser: Parser): Window {
  const { start } = parser;
  if (!parser.is("(")) {
    return { kind: "window", base: parser.word(), partitionBy: [], orderBy: [], bounds: [], ...parser.span(start) };
  }
  parser.open();
  const base = parser.isName() && !["PARTITION", "ROWS", "RANGE"].includes(parser.key) ? parser.word() : undefined;
  const partitionBy = parser.take("PARTITION", "BY") ? expressions(parser) : [];
  const order = orderBy(parser);
  const frame = parser.takeAny("ROWS", "RANGE");
  const between = frame && parser.take("BETWEEN");
  const bounds = frame ? [frameBound(parser)] : [];
  if (between) {
    parser.expect("AND");
    bounds.push(frameBound(parser));
  }
  if (parser.takeAny("ALLOW", "DISALLOW")) parser.expect("PARTIAL");
  parser.close();
  return { kind: "window", base, partitionBy, orderBy: order, frame, bounds, ...parser.span(start) };
}

function frameBound(parser: Parser): FrameBound {
  const { start } = parser;
  if (parser.take("CURRENT", "ROW")) return { kind: "frame-bound", side: "CURRENT ROW", ...parser.span(start) };
  const distance = parser.take("UNBOUNDED") ? undefined : parser.expression(Binding.Sum);
  return { kind: "frame-bound", side: parser.expectAny("PRECEDING", "FOLLOWING"), distance, ...parser.span(start) };
}
