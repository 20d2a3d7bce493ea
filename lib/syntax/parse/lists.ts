/** The lists that calls, windows, relations and queries all have. */
import type { Expression, OrderItem } from "../tree";
import type { Parser } from "./parser";

export function expressions(parser: Parser): Expression[] {
  const items = [parser.expression()];
  while (parser.take(",")) items.push(parser.expression());
  return items;
}

export function orderBy(parser: Parser): OrderItem[] {
  return parser.take("ORDER", "BY") ? parser.list(() => orderItem(parser)) : [];
}

export function orderItem(parser: Parser): OrderItem {
  const { start } = parser;
  const value = parser.expression();
  const descending = parser.takeAny("ASC", "DESC") === "DESC";
  if (parser.take("NULLS")) parser.expectAny("FIRST", "LAST");
  return { kind: "order-item", expression: value, descending, ...parser.span(start) };
}
