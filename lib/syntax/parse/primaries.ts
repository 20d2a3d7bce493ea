/** The expressions that have no operator outside brackets. */
import type { CaseBranch, Expression, Literal, Subquery } from "../tree";
import { call, plainCall } from "./calls";
import { isPlaceholder } from "./cursor";
import { intervalUnits, isUnit, typeSyntax } from "./types";
import type { Parser } from "./parser";
import { expressions } from "./lists";
import { words } from "./words";

const WITHOUT_BRACKETS = words(`CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP CURRENT_CATALOG
  CURRENT_PATH CURRENT_ROLE CURRENT_SCHEMA CURRENT_USER SESSION_USER SYSTEM_USER`);
/** Flink reserves these, and still reads each as a column where there is one. */
const CONTEXT_VALUES = words("USER CURRENT_DEFAULT_TRANSFORM_GROUP");
const TYPED_STRINGS = new Map<string, Literal["type"]>([
  ["DATE", "date"],
  ["TIME", "time"],
  ["TIMESTAMP", "timestamp"],
  ["X", "binary"],
]);
const ESCAPED_STRINGS = new Map<string, Literal["type"]>([
  ["D", "date"],
  ["T", "time"],
  ["TS", "timestamp"],
]);

export function primary(parser: Parser): Expression {
  const token = parser.peek();
  const { start, key, kind } = token;
  if (kind === "number") return literal(parser, start, "number", parser.next().value);
  if (parser.isString()) return literal(parser, start, "string", parser.string());
  const after = parser.peek(1);
  switch (key) {
    case "(":
      return parser.holdsQuery() ? subquery(parser) : bracketed(parser);
    case "{":
      return escaped(parser);
    case "CASE":
      return caseExpression(parser);
    case "INTERVAL":
      return interval(parser);
    case "TRUE":
    case "FALSE":
    case "UNKNOWN":
    case "NULL":
      return literal(parser, start, key === "NULL" ? "null" : "boolean", parser.next().key);
    case "CAST":
    case "TRY_CAST":
      if (after.key === "(") return cast(parser);
      break;
    case "ARRAY":
    case "MAP":
    case "MULTISET":
      if (after.key === "[") return collection(parser);
      break;
    case "LEFT":
    case "RIGHT":
    case "INSERT":
      if (after.key === "(") return call(parser, start, [parser.next().value]);
      break;
    case "RUNNING":
    case "FINAL":
    case "SPECIFIC":
      if (parser.isName(1) && parser.peek(2).key === "(") parser.next();
      return named(parser);
  }
  const type = after.kind === "string" || isPlaceholder(after) ? TYPED_STRINGS.get(key) : undefined;
  if (type && parser.next()) return literal(parser, start, type, parser.string());
  if (key === "?" || (isPlaceholder(token) && after.key !== "." && after.key !== "(")) {
    return { kind: "placeholder", text: parser.next().value, ...parser.span(start) };
  }
  if (WITHOUT_BRACKETS.has(key) && after.key !== "(") return plainCall(parser, start, parser.next().key, []);
  return named(parser);
}

function literal(parser: Parser, start: number, type: Literal["type"], value: string): Literal {
  return { kind: "literal", type, value, ...parser.span(start) };
}

function named(parser: Parser): Expression {
  const { start } = parser;
  if (!parser.isName()) parser.fail("an expression");
  const parts = [CONTEXT_VALUES.has(parser.key) ? parser.keyword() : parser.word()];
  while (parser.take(".")) {
    if (parser.take("*")) return { kind: "star", qualifier: parts, ...parser.span(start) };
    parts.push(parser.word());
  }
  return parser.is("(") ? call(parser, start, parts) : { kind: "column", parts, ...parser.span(start) };
}

/** A query in brackets. */
function subquery(parser: Parser): Subquery {
  const { start } = parser;
  parser.open();
  const inner = parser.query();
  parser.close();
  return { kind: "subquery", query: inner, ...parser.span(start) };
}

function bracketed(parser: Parser): Expression {
  const { start } = parser;
  parser.open();
  const items = parser.is(")") ? [] : expressions(parser);
  parser.close();
  const [only] = items;
  if (items.length !== 1) return plainCall(parser, start, "ROW", items);
  // `(a - b) DAY` is a difference of times, in that unit. A plural is no reserved word, and so an alias.
  if (only!.kind === "arithmetic" && isUnit(parser.key) && !parser.key.endsWith("S")) intervalUnits(parser);
  return only!;
}

/** JDBC's `{d '2024-01-01'}` and `{fn f(a)}`. */
function escaped(parser: Parser): Expression {
  const { start } = parser;
  parser.open("{");
  const type = ESCAPED_STRINGS.get(parser.expectAny("D", "T", "TS", "FN"));
  const inner = type ? literal(parser, start, type, parser.string()) : primary(parser);
  parser.close("}");
  return { ...inner, ...parser.span(start) };
}

function collection(parser: Parser): Expression {
  const { start, key } = parser.next();
  parser.open("[");
  const items = parser.is("]") ? [] : expressions(parser);
  parser.close("]");
  return plainCall(parser, start, key, items);
}

function cast(parser: Parser): Expression {
  const { start, key } = parser.next();
  parser.open();
  const operand = parser.expression();
  parser.expect("AS");
  const type = typeSyntax(parser);
  parser.close();
  return { kind: "cast", operand, type, safe: key === "TRY_CAST", ...parser.span(start) };
}

function caseExpression(parser: Parser): Expression {
  const { start } = parser;
  parser.open("CASE");
  const operand = parser.is("WHEN") ? undefined : parser.expression();
  const branches: CaseBranch[] = [];
  do {
    const from = parser.start;
    parser.expect("WHEN");
    const when = expressions(parser);
    parser.expect("THEN");
    branches.push({ kind: "branch", when, result: parser.expression(), ...parser.span(from) });
  } while (parser.is("WHEN"));
  const otherwise = parser.take("ELSE") ? parser.expression() : undefined;
  parser.close("END");
  return { kind: "case", operand, branches, otherwise, ...parser.span(start) };
}

/** An amount that is computed, as in `INTERVAL (a + 1) DAY`, makes a call of `INTERVAL`. */
function interval(parser: Parser): Expression {
  const { start } = parser.next();
  const sign = parser.takeAny("-", "+") === "-" ? "-" : "";
  const token = parser.peek();
  if (token.kind === "string" || token.kind === "number" || isPlaceholder(token)) {
    return { kind: "interval", value: sign + parser.next().value, ...intervalUnits(parser), ...parser.span(start) };
  }
  const amount = parser.is("(") ? parser.bracketed(() => parser.expression()) : named(parser);
  const from = parser.start;
  const unit = { kind: "keyword", value: intervalUnits(parser).unit, ...parser.span(from) } as const;
  return plainCall(parser, start, "INTERVAL", [amount, unit]);
}
