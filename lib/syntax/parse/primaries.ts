/** The expressions that have no operator outside brackets. */
import type { CaseBranch, Expression, Literal } from "../tree";
import { call, plainCall } from "./calls";
import { type Cursor, isPlaceholder, words } from "./cursor";
import { expression, expressions, subquery } from "./expressions";
import { intervalUnits, isUnit, typeSyntax } from "./types";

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

export function primary(cursor: Cursor): Expression {
  const token = cursor.peek();
  const { start, key, kind } = token;
  if (kind === "number") return literal(cursor, start, "number", cursor.next().value);
  if (cursor.isString()) return literal(cursor, start, "string", cursor.string());
  const after = cursor.peek(1);
  switch (key) {
    case "(":
      return cursor.holdsQuery() ? subquery(cursor) : bracketed(cursor);
    case "{":
      return escaped(cursor);
    case "CASE":
      return caseExpression(cursor);
    case "INTERVAL":
      return interval(cursor);
    case "TRUE":
    case "FALSE":
    case "UNKNOWN":
    case "NULL":
      return literal(cursor, start, key === "NULL" ? "null" : "boolean", cursor.next().key);
    case "CAST":
    case "TRY_CAST":
      if (after.key === "(") return cast(cursor);
      break;
    case "ARRAY":
    case "MAP":
    case "MULTISET":
      if (after.key === "[") return collection(cursor);
      break;
    case "LEFT":
    case "RIGHT":
    case "INSERT":
      if (after.key === "(") return call(cursor, start, [cursor.next().value]);
      break;
    case "RUNNING":
    case "FINAL":
    case "SPECIFIC":
      if (cursor.isName(1) && cursor.peek(2).key === "(") cursor.next();
      return named(cursor);
  }
  const type = after.kind === "string" || isPlaceholder(after) ? TYPED_STRINGS.get(key) : undefined;
  if (type && cursor.next()) return literal(cursor, start, type, cursor.string());
  if (key === "?" || (isPlaceholder(token) && after.key !== "." && after.key !== "(")) {
    return { kind: "placeholder", text: cursor.next().value, ...cursor.span(start) };
  }
  if (WITHOUT_BRACKETS.has(key) && after.key !== "(") return plainCall(cursor, start, cursor.next().key, []);
  return named(cursor);
}

function literal(cursor: Cursor, start: number, type: Literal["type"], value: string): Literal {
  return { kind: "literal", type, value, ...cursor.span(start) };
}

function named(cursor: Cursor): Expression {
  const { start } = cursor;
  if (!cursor.isName()) cursor.fail("an expression");
  const parts = [CONTEXT_VALUES.has(cursor.key) ? cursor.keyword() : cursor.word()];
  while (cursor.take(".")) {
    if (cursor.take("*")) return { kind: "star", qualifier: parts, ...cursor.span(start) };
    parts.push(cursor.word());
  }
  return cursor.is("(") ? call(cursor, start, parts) : { kind: "column", parts, ...cursor.span(start) };
}

function bracketed(cursor: Cursor): Expression {
  const { start } = cursor;
  cursor.open();
  const items = cursor.is(")") ? [] : expressions(cursor);
  cursor.close();
  const [only] = items;
  if (items.length !== 1) return plainCall(cursor, start, "ROW", items);
  // `(a - b) DAY` is a difference of times, in that unit. A plural is no reserved word, and so an alias.
  if (only!.kind === "arithmetic" && isUnit(cursor.key) && !cursor.key.endsWith("S")) intervalUnits(cursor);
  return only!;
}

/** JDBC's `{d '2024-01-01'}` and `{fn f(a)}`. */
function escaped(cursor: Cursor): Expression {
  const { start } = cursor;
  cursor.open("{");
  const type = ESCAPED_STRINGS.get(cursor.expectAny("D", "T", "TS", "FN"));
  const inner = type ? literal(cursor, start, type, cursor.string()) : primary(cursor);
  cursor.close("}");
  return { ...inner, ...cursor.span(start) };
}

function collection(cursor: Cursor): Expression {
  const { start, key } = cursor.next();
  cursor.open("[");
  const items = cursor.is("]") ? [] : expressions(cursor);
  cursor.close("]");
  return plainCall(cursor, start, key, items);
}

function cast(cursor: Cursor): Expression {
  const { start, key } = cursor.next();
  cursor.open();
  const operand = expression(cursor);
  cursor.expect("AS");
  const type = typeSyntax(cursor);
  cursor.close();
  return { kind: "cast", operand, type, safe: key === "TRY_CAST", ...cursor.span(start) };
}

function caseExpression(cursor: Cursor): Expression {
  const { start } = cursor;
  cursor.open("CASE");
  const operand = cursor.is("WHEN") ? undefined : expression(cursor);
  const branches: CaseBranch[] = [];
  do {
    const from = cursor.start;
    cursor.expect("WHEN");
    const when = expressions(cursor);
    cursor.expect("THEN");
    branches.push({ kind: "branch", when, result: expression(cursor), ...cursor.span(from) });
  } while (cursor.is("WHEN"));
  const otherwise = cursor.take("ELSE") ? expression(cursor) : undefined;
  cursor.close("END");
  return { kind: "case", operand, branches, otherwise, ...cursor.span(start) };
}

/** An amount that is computed, as in `INTERVAL (a + 1) DAY`, makes a call of `INTERVAL`. */
function interval(cursor: Cursor): Expression {
  const { start } = cursor.next();
  const sign = cursor.takeAny("-", "+") === "-" ? "-" : "";
  const token = cursor.peek();
  if (token.kind === "string" || token.kind === "number" || isPlaceholder(token)) {
    return { kind: "interval", value: sign + cursor.next().value, ...intervalUnits(cursor), ...cursor.span(start) };
  }
  const amount = cursor.is("(") ? cursor.bracketed(() => expression(cursor)) : named(cursor);
  const from = cursor.start;
  const unit = { kind: "keyword", value: intervalUnits(cursor).unit, ...cursor.span(from) } as const;
  return plainCall(cursor, start, "INTERVAL", [amount, unit]);
}
