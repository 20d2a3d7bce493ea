import type {
  CommonTable,
  Expression,
  OrderItem,
  Query,
  Relation,
  Select,
  SelectItem,
  SetOperation,
  Span,
  Window,
} from "../tree";
import { plainCall, window } from "./calls";
import type { Cursor } from "./cursor";
import { expression, expressions } from "./expressions";
import { hints } from "./options";
import { primary } from "./primaries";
import { alias, joined, tableName } from "./relations";

export function query(cursor: Cursor): Query {
  const { start } = cursor;
  if (!cursor.take("WITH")) return ordered(cursor, start, setOperation(cursor, "UNION"));
  const definitions = cursor.list(() => commonTable(cursor));
  const body = ordered(cursor, cursor.start, setOperation(cursor, "UNION"));
  return { kind: "with", definitions, body, ...cursor.span(start) };
}

function commonTable(cursor: Cursor): CommonTable {
  const { start } = cursor;
  const name = cursor.word();
  const columns = cursor.is("(") ? cursor.identifiers() : undefined;
  cursor.expect("AS");
  return { kind: "common-table", name, columns, query: cursor.bracketed(() => query(cursor)), ...cursor.span(start) };
}

function setOperation(cursor: Cursor, level: "UNION" | "INTERSECT"): Query {
  const { start } = cursor;
  const keys = level === "UNION" ? (["UNION", "EXCEPT", "MINUS"] as const) : (["INTERSECT"] as const);
  const operands: Query[] = [];
  const operators: SetOperation["operators"][number][] = [];
  for (;;) {
    operands.push(level === "UNION" ? setOperation(cursor, "INTERSECT") : term(cursor));
    const key = cursor.takeAny(...keys);
    if (!key) break;
    operators.push(`${key === "MINUS" ? "EXCEPT" : key}${cursor.takeAny("ALL", "DISTINCT") === "ALL" ? " ALL" : ""}`);
  }
  if (operators.length === 0) return operands[0]!;
  return { kind: "set-operation", operators, operands, orderBy: [], ...cursor.span(start) };
}

function term(cursor: Cursor): Query {
  const { start } = cursor;
  if (cursor.is("SELECT")) return select(cursor);
  if (cursor.take("TABLE")) return everythingOf(tableName(cursor), cursor.span(start));
  if (cursor.take("VALUES")) {
    const { at } = cursor;
    const rows = expressions(cursor).map((item) => (item.kind === "call" && item.name === "ROW" ? item.args : [item]));
    for (const token of cursor.tokens.slice(at, cursor.at))
      if (token.key === "DEFAULT") cursor.reservedNames.delete(token);
    return { kind: "values", rows, orderBy: [], ...cursor.span(start) };
  }
  if (!cursor.is("(")) cursor.fail("a query");
  cursor.open();
  const inner = query(cursor);
  cursor.close();
  return inner;
}

function everythingOf(from: Relation, span: Span): Select {
  const nothing = { start: span.start, end: span.start };
  const item = { kind: "select-item", expression: { kind: "star", qualifier: [], ...nothing }, ...nothing } as const;
  return { kind: "select", hints: [], distinct: false, items: [item], from, windows: [], orderBy: [], ...span };
}

/** Adds any `ORDER BY`, `LIMIT` and `OFFSET` to a query. One that has its own is first made a derived table. */
function ordered(cursor: Cursor, start: number, body: Query): Query {
  const { at } = cursor;
  const order = orderBy(cursor);
  let limit: Expression | undefined;
  let offset: Expression | undefined;
  if (cursor.take("LIMIT") && !cursor.take("ALL")) limit = primary(cursor);
  if (limit && cursor.take(",")) [offset, limit] = [limit, primary(cursor)];
  if (cursor.take("OFFSET")) {
    offset = primary(cursor);
    cursor.takeAny("ROW", "ROWS");
  }
  if (cursor.take("FETCH")) {
    cursor.expectAny("FIRST", "NEXT");
    limit = primary(cursor);
    cursor.expectAny("ROW", "ROWS");
    cursor.expect("ONLY");
  }
  if (cursor.at === at) return body;
  const span = cursor.span(start);
  const inner =
    body.kind === "with" || body.orderBy.length > 0 || body.limit || body.offset
      ? everythingOf({ kind: "derived", query: body, lateral: false, start: body.start, end: body.end }, span)
      : body;
  return { ...inner, orderBy: order, limit, offset, ...span };
}

export function orderBy(cursor: Cursor): OrderItem[] {
  return cursor.take("ORDER", "BY") ? cursor.list(() => orderItem(cursor)) : [];
}

export function orderItem(cursor: Cursor): OrderItem {
  const { start } = cursor;
  const value = expression(cursor);
  const descending = cursor.takeAny("ASC", "DESC") === "DESC";
  if (cursor.take("NULLS")) cursor.expectAny("FIRST", "LAST");
  return { kind: "order-item", expression: value, descending, ...cursor.span(start) };
}

function select(cursor: Cursor): Select {
  const { start } = cursor.next();
  const queryHints = hints(cursor);
  cursor.take("STREAM");
  const distinct = cursor.takeAny("DISTINCT", "ALL") === "DISTINCT";
  const items = [selectItem(cursor)];
  while (cursor.take(",")) items.push(selectItem(cursor));
  return {
    kind: "select",
    hints: queryHints,
    distinct,
    items,
    from: cursor.take("FROM") ? joined(cursor) : undefined,
    where: cursor.take("WHERE") ? expression(cursor) : undefined,
    groupBy: cursor.take("GROUP", "BY") ? groupBy(cursor) : undefined,
    having: cursor.take("HAVING") ? expression(cursor) : undefined,
    windows: cursor.take("WINDOW") ? cursor.list(() => namedWindow(cursor)) : [],
    qualify: cursor.take("QUALIFY") ? expression(cursor) : undefined,
    orderBy: [],
    ...cursor.span(start),
  };
}

function selectItem(cursor: Cursor): SelectItem {
  const { start } = cursor;
  const value = cursor.take("*")
    ? ({ kind: "star", qualifier: [], ...cursor.span(start) } as const)
    : expression(cursor);
  return { kind: "select-item", expression: value, alias: alias(cursor), ...cursor.span(start) };
}

function groupBy(cursor: Cursor): Expression[] {
  cursor.takeAny("DISTINCT", "ALL");
  return groupings(cursor);
}

function groupings(cursor: Cursor): Expression[] {
  return cursor.list(() => {
    const { start } = cursor;
    if (!cursor.take("GROUPING", "SETS")) return expression(cursor);
    const sets = cursor.bracketed(() => groupings(cursor));
    return plainCall(cursor, start, "GROUPING SETS", sets);
  });
}

function namedWindow(cursor: Cursor): Window {
  const { start } = cursor;
  const name = cursor.word();
  cursor.expect("AS");
  return { ...window(cursor), name, start };
}
