import type { Arithmetic, Expression, Operation, Subquery } from "../tree";
import { type Cursor, words } from "./cursor";
import { primary } from "./primaries";
import { query } from "./queries";

/** How tightly operators bind, as in Flink. */
export enum Binding {
  Or = 1,
  And,
  Not,
  Is,
  Comparison,
  Membership,
  Sum,
  Product,
  Sign,
  Access,
}

const bound = (binding: Binding, keys: string): [string, Binding][] => keys.split(" ").map((key) => [key, binding]);
const BINDINGS = new Map([
  ...bound(Binding.Or, "OR"),
  ...bound(Binding.And, "AND"),
  ...bound(Binding.Is, "IS"),
  ...bound(Binding.Comparison, "= == <> != < <= > >= <=> OVERLAPS CONTAINS EQUALS PRECEDES SUCCEEDS IMMEDIATELY"),
  ...bound(Binding.Membership, "NOT IN BETWEEN LIKE ILIKE RLIKE REGEXP SIMILAR MEMBER SUBMULTISET MULTISET"),
  ...bound(Binding.Sum, "+ -"),
  ...bound(Binding.Product, "* / % ||"),
  ...bound(Binding.Access, "[ ."),
]);
const SPELLINGS = new Map([
  ["!=", "<>"],
  ["==", "="],
  ["<=>", "IS NOT DISTINCT FROM"],
]);
const UNRESERVED = words("ILIKE RLIKE REGEXP IMMEDIATELY");
const AFTER_ALIAS = words(", ) ; FROM");

function bindingAt(cursor: Cursor): Binding | undefined {
  const { key } = cursor;
  const distinct = key === "IS" && (cursor.is("IS", "DISTINCT") || cursor.is("IS", "NOT", "DISTINCT"));
  if (distinct) return Binding.Comparison;
  // These are no reserved words, so they may be aliases.
  if (UNRESERVED.has(key) && AFTER_ALIAS.has(cursor.peek(1).key)) return undefined;
  return BINDINGS.get(key);
}

/** An expression whose operators bind at least so tightly. */
export function expression(cursor: Cursor, least = Binding.Or): Expression {
  const { start } = cursor;
  const outer = cursor.measure();
  let left = prefixed(cursor) ?? primary(cursor);
  for (let binding, previous; (binding = bindingAt(cursor)) && binding >= least; previous = binding) {
    if (previous && binding >= previous) cursor.wrap();
    left = infix(cursor, binding, left, start);
  }
  cursor.measured(outer);
  return left;
}

export function expressions(cursor: Cursor): Expression[] {
  const items = [expression(cursor)];
  while (cursor.take(",")) items.push(expression(cursor));
  return items;
}

/** A query in brackets. */
export function subquery(cursor: Cursor): Subquery {
  const { start } = cursor;
  cursor.open();
  const inner = query(cursor);
  cursor.close();
  return { kind: "subquery", query: inner, ...cursor.span(start) };
}

function operation(cursor: Cursor, start: number, operator: string, operands: Expression[]): Operation {
  return { kind: "operation", operator, operands, ...cursor.span(start) };
}

function prefixed(cursor: Cursor): Expression | undefined {
  const { start, key } = cursor;
  if (key !== "NOT" && key !== "-" && key !== "+" && key !== "EXISTS") return undefined;
  cursor.enter();
  cursor.next();
  const operand = expression(cursor, key === "NOT" ? Binding.Not : Binding.Sign);
  cursor.leave();
  return operation(cursor, start, key, [operand]);
}

function infix(cursor: Cursor, binding: Binding, left: Expression, start: number): Expression {
  const operands = [left];
  if (binding === Binding.Access) {
    if (cursor.take(".")) return { kind: "field", operand: left, name: cursor.word(), ...cursor.span(start) };
    cursor.open("[");
    operands.push(expression(cursor));
    cursor.close("]");
    return operation(cursor, start, "[]", operands);
  }
  if (binding === Binding.Is) return operation(cursor, start, test(cursor), operands);
  if (binding === Binding.Comparison) return operation(cursor, start, comparison(cursor, operands), operands);
  if (binding === Binding.Membership) return operation(cursor, start, membership(cursor, operands), operands);
  const operators: string[] = [];
  while (bindingAt(cursor) === binding) {
    operators.push(cursor.next().key);
    operands.push(expression(cursor, binding + 1));
  }
  if (binding <= Binding.And) return operation(cursor, start, operators[0]!, operands);
  return { kind: "arithmetic", operators: operators as Arithmetic["operators"], operands, ...cursor.span(start) };
}

/** `IS NOT NULL` and its like. */
function test(cursor: Cursor): string {
  const { at } = cursor;
  cursor.expect("IS");
  cursor.take("NOT");
  if (cursor.take("JSON")) cursor.takeAny("VALUE", "OBJECT", "ARRAY", "SCALAR");
  else if (!cursor.take("A", "SET")) cursor.expectAny("NULL", "TRUE", "FALSE", "UNKNOWN", "EMPTY");
  return cursor.textSince(at).toUpperCase();
}

/** Reads the operator, and adds the operands after it. */
function comparison(cursor: Cursor, operands: Expression[]): string {
  const { at } = cursor;
  const { key } = cursor.next();
  if (key === "IMMEDIATELY") cursor.expectAny("PRECEDES", "SUCCEEDS");
  if (key === "IS") {
    cursor.take("NOT");
    cursor.expect("DISTINCT", "FROM");
  }
  const operator = SPELLINGS.get(key) ?? cursor.textSince(at).toUpperCase();
  const quantifier = cursor.peek(1).key === "(" && cursor.takeAny("SOME", "ANY", "ALL");
  if (quantifier) candidates(cursor, operands);
  else operands.push(expression(cursor, Binding.Membership));
  return quantifier ? `${operator} ${quantifier === "ALL" ? "ALL" : "SOME"}` : operator;
}

/** What follows `IN`. */
function candidates(cursor: Cursor, operands: Expression[]): void {
  if (cursor.holdsQuery() || !cursor.is("(")) {
    operands.push(primary(cursor));
    return;
  }
  cursor.open();
  for (const item of expressions(cursor)) operands.push(item);
  cursor.close();
}

/** Reads the operator, and adds the operands after it. */
function membership(cursor: Cursor, operands: Expression[]): string {
  const not = cursor.take("NOT") ? "NOT " : "";
  const operand = (): number => operands.push(expression(cursor, Binding.Sum));
  if (cursor.take("IN")) {
    candidates(cursor, operands);
    return `${not}IN`;
  }
  if (cursor.take("BETWEEN")) {
    const symmetric = cursor.takeAny("SYMMETRIC", "ASYMMETRIC") === "SYMMETRIC";
    operand();
    cursor.expect("AND");
    operand();
    return `${not}BETWEEN${symmetric ? " SYMMETRIC" : ""}`;
  }
  const { at } = cursor;
  if (cursor.take("MULTISET")) {
    cursor.expectAny("UNION", "INTERSECT", "EXCEPT");
    cursor.takeAny("ALL", "DISTINCT");
  } else if (cursor.takeAny("MEMBER", "SUBMULTISET")) cursor.expect("OF");
  else if (!cursor.take("SIMILAR", "TO") && !cursor.takeAny("LIKE", "ILIKE", "RLIKE", "REGEXP"))
    cursor.fail("IN, BETWEEN or LIKE");
  // Hive has both words for one operator.
  const operator = cursor.textSince(at).toUpperCase().replace("REGEXP", "RLIKE");
  operand();
  if (cursor.take("ESCAPE")) operand();
  return not + operator;
}
