import type { CommonTable, Expression, Query, Relation, Select, SelectItem, SetOperation, Span, Window } from "../tree";
import { plainCall, window } from "./calls";
import { hints } from "./options";
import { primary } from "./primaries";
import { alias, joined } from "./relations";
import type { Parser } from "./parser";
import { tableName } from "./table-name";
import { expressions, orderBy } from "./lists";

export function query(parser: Parser): Query {
  const { start } = parser;
  if (!parser.take("WITH")) return ordered(parser, start, setOperation(parser, "UNION"));
  const definitions = parser.list(() => commonTable(parser));
  const body = ordered(parser, parser.start, setOperation(parser, "UNION"));
  return { kind: "with", definitions, body, ...parser.span(start) };
}

function commonTable(parser: Parser): CommonTable {
  const { start } = parser;
  const name = parser.word();
  const columns = parser.is("(") ? parser.identifiers() : undefined;
  parser.expect("AS");
  return { kind: "common-table", name, columns, query: parser.bracketed(() => query(parser)), ...parser.span(start) };
}

function setOperation(parser: Parser, level: "UNION" | "INTERSECT"): Query {
  const { start } = parser;
  const keys = level === "UNION" ? (["UNION", "EXCEPT", "MINUS"] as const) : (["INTERSECT"] as const);
  const operands: Query[] = [];
  const operators: SetOperation["operators"][number][] = [];
  for (;;) {
    operands.push(level === "UNION" ? setOperation(parser, "INTERSECT") : term(parser));
    const key = parser.takeAny(...keys);
    if (!key) break;
    operators.push(`${key === "MINUS" ? "EXCEPT" : key}${parser.takeAny("ALL", "DISTINCT") === "ALL" ? " ALL" : ""}`);
  }
  if (operators.length === 0) return operands[0]!;
  return { kind: "set-operation", operators, operands, orderBy: [], ...parser.span(start) };
}

function term(parser: Parser): Query {
  const { start } = parser;
  if (parser.is("SELECT")) return select(parser);
  if (parser.take("TABLE")) return everythingOf(tableName(parser), parser.span(start));
  if (parser.take("VALUES")) {
    const { at } = parser;
    const rows = expressions(parser).map((item) => (item.kind === "call" && item.name === "ROW" ? item.args : [item]));
    for (const token of parser.tokens.slice(at, parser.at))
      if (token.key === "DEFAULT") parser.reservedNames.delete(token);
    return { kind: "values", rows, orderBy: [], ...parser.span(start) };
  }
  if (!parser.is("(")) parser.fail("a query");
  parser.open();
  const inner = query(parser);
  parser.close();
  return inner;
}

function everythingOf(from: Relation, span: Span): Select {
  const nothing = { start: span.start, end: span.start };
  const item = { kind: "select-item", expression: { kind: "star", qualifier: [], ...nothing }, ...nothing } as const;
  return { kind: "select", hints: [], distinct: false, items: [item], from, windows: [], orderBy: [], ...span };
}

/** Adds any `ORDER BY`, `LIMIT` and `OFFSET` to a query. One that has its own is first made a derived table. */
function ordered(parser: Parser, start: number, body: Query): Query {
  const { at } = parser;
  const order = orderBy(parser);
  let limit: Expression | undefined;
  let offset: Expression | undefined;
  if (parser.take("LIMIT") && !parser.take("ALL")) limit = primary(parser);
  if (limit && parser.take(",")) [offset, limit] = [limit, primary(parser)];
  if (parser.take("OFFSET")) {
    offset = primary(parser);
    parser.takeAny("ROW", "ROWS");
  }
  if (parser.take("FETCH")) {
    parser.expectAny("FIRST", "NEXT");
    limit = primary(parser);
    parser.expectAny("ROW", "ROWS");
    parser.expect("ONLY");
  }
  if (parser.at === at) return body;
  const span = parser.span(start);
  const inner =
    body.kind === "with" || body.orderBy.length > 0 || body.limit || body.offset
      ? everythingOf({ kind: "derived", query: body, lateral: false, start: body.start, end: body.end }, span)
      : body;
  return { ...inner, orderBy: order, limit, offset, ...span };
}

function select(parser: Parser): Select {
  const { start } = parser.next();
  const queryHints = hints(parser);
  parser.take("STREAM");
  const distinct = parser.takeAny("DISTINCT", "ALL") === "DISTINCT";
  const items = [selectItem(parser)];
  while (parser.take(",")) items.push(selectItem(parser));
  return {
    kind: "select",
    hints: queryHints,
    distinct,
    items,
    from: parser.take("FROM") ? joined(parser) : undefined,
    where: parser.take("WHERE") ? parser.expression() : undefined,
    groupBy: parser.take("GROUP", "BY") ? groupBy(parser) : undefined,
    having: parser.take("HAVING") ? parser.expression() : undefined,
    windows: parser.take("WINDOW") ? parser.list(() => namedWindow(parser)) : [],
    qualify: parser.take("QUALIFY") ? parser.expression() : undefined,
    orderBy: [],
    ...parser.span(start),
  };
}

function selectItem(parser: Parser): SelectItem {
  const { start } = parser;
  const value = parser.take("*")
    ? ({ kind: "star", qualifier: [], ...parser.span(start) } as const)
    : parser.expression();
  return { kind: "select-item", expression: value, alias: alias(parser), ...parser.span(start) };
}

function groupBy(parser: Parser): Expression[] {
  parser.takeAny("DISTINCT", "ALL");
  return groupings(parser);
}

function groupings(parser: Parser): Expression[] {
  return parser.list(() => {
    const { start } = parser;
    if (!parser.take("GROUPING", "SETS")) return parser.expression();
    const sets = parser.bracketed(() => groupings(parser));
    return plainCall(parser, start, "GROUPING SETS", sets);
  });
}

function namedWindow(parser: Parser): Window {
  const { start } = parser;
  const name = parser.word();
  parser.expect("AS");
  return { ...window(parser), name, start };
}
