import type { Arithmetic, Expression, Operation } from "../tree";
import { primary } from "./primaries";
import { Binding, type Parser } from "./parser";
import { expressions } from "./lists";
import { words } from "./words";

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

function bindingAt(parser: Parser): Binding | undefined {
  const { key } = parser;
  const distinct = key === "IS" && (parser.is("IS", "DISTINCT") || parser.is("IS", "NOT", "DISTINCT"));
  if (distinct) return Binding.Comparison;
  // These are no reserved words, so they may be aliases.
  if (UNRESERVED.has(key) && AFTER_ALIAS.has(parser.peek(1).key)) return undefined;
  return BINDINGS.get(key);
}

/** An expression whose operators bind at least as tightly as `least`. */
export function expression(parser: Parser, least = Binding.Or): Expression {
  const { start } = parser;
  const outer = parser.measure();
  let left = prefixed(parser) ?? primary(parser);
  for (let binding, previous; (binding = bindingAt(parser)) && binding >= least; previous = binding) {
    if (previous && binding >= previous) parser.wrap();
    left = infix(parser, binding, left, start);
  }
  parser.measured(outer);
  return left;
}

function operation(parser: Parser, start: number, operator: string, operands: Expression[]): Operation {
  return { kind: "operation", operator, operands, ...parser.span(start) };
}

function prefixed(parser: Parser): Expression | undefined {
  const { start, key } = parser;
  if (key !== "NOT" && key !== "-" && key !== "+" && key !== "EXISTS") return undefined;
  parser.enter();
  parser.next();
  const operand = expression(parser, key === "NOT" ? Binding.Not : Binding.Sign);
  parser.leave();
  return operation(parser, start, key, [operand]);
}

function infix(parser: Parser, binding: Binding, left: Expression, start: number): Expression {
  const operands = [left];
  if (binding === Binding.Access) {
    if (parser.take(".")) return { kind: "field", operand: left, name: parser.word(), ...parser.span(start) };
    parser.open("[");
    operands.push(expression(parser));
    parser.close("]");
    return operation(parser, start, "[]", operands);
  }
  if (binding === Binding.Is) return operation(parser, start, test(parser), operands);
  if (binding === Binding.Comparison) return operation(parser, start, comparison(parser, operands), operands);
  if (binding === Binding.Membership) return operation(parser, start, membership(parser, operands), operands);
  const operators: string[] = [];
  while (bindingAt(parser) === binding) {
    operators.push(parser.next().key);
    operands.push(expression(parser, binding + 1));
  }
  if (binding <= Binding.And) return operation(parser, start, operators[0]!, operands);
  return { kind: "arithmetic", operators: operators as Arithmetic["operators"], operands, ...parser.span(start) };
}

/** `IS NOT NULL` and its like. */
function test(parser: Parser): string {
  const { at } = parser;
  parser.expect("IS");
  parser.take("NOT");
  if (parser.take("JSON")) parser.takeAny("VALUE", "OBJECT", "ARRAY", "SCALAR");
  else if (!parser.take("A", "SET")) parser.expectAny("NULL", "TRUE", "FALSE", "UNKNOWN", "EMPTY");
  return parser.textSince(at).toUpperCase();
}

/** Reads the operator, and adds the operands after it. */
function comparison(parser: Parser, operands: Expression[]): string {
  const { at } = parser;
  const { key } = parser.next();
  if (key === "IMMEDIATELY") parser.expectAny("PRECEDES", "SUCCEEDS");
  if (key === "IS") {
    parser.take("NOT");
    parser.expect("DISTINCT", "FROM");
  }
  const operator = SPELLINGS.get(key) ?? parser.textSince(at).toUpperCase();
  const quantifier = parser.peek(1).key === "(" && parser.takeAny("SOME", "ANY", "ALL");
  if (quantifier) candidates(parser, operands);
  else operands.push(expression(parser, Binding.Membership));
  return quantifier ? `${operator} ${quantifier === "ALL" ? "ALL" : "SOME"}` : operator;
}

/** What follows `IN`. */
function candidates(parser: Parser, operands: Expression[]): void {
  if (parser.holdsQuery() || !parser.is("(")) {
    operands.push(primary(parser));
    return;
  }
  parser.open();
  for (const item of expressions(parser)) operands.push(item);
  parser.close();
}

/** Reads the operator, and adds the operands after it. */
function membership(parser: Parser, operands: Expression[]): string {
  const not = parser.take("NOT") ? "NOT " : "";
  const operand = (): number => operands.push(expression(parser, Binding.Sum));
  if (parser.take("IN")) {
    candidates(parser, operands);
    return `${not}IN`;
  }
  if (parser.take("BETWEEN")) {
    const symmetric = parser.takeAny("SYMMETRIC", "ASYMMETRIC") === "SYMMETRIC";
    operand();
    parser.expect("AND");
    operand();
    return `${not}BETWEEN${symmetric ? " SYMMETRIC" : ""}`;
  }
  const { at } = parser;
  if (parser.take("MULTISET")) {
    parser.expectAny("UNION", "INTERSECT", "EXCEPT");
    parser.takeAny("ALL", "DISTINCT");
  } else if (parser.takeAny("MEMBER", "SUBMULTISET")) parser.expect("OF");
  else if (!parser.take("SIMILAR", "TO") && !parser.takeAny("LIKE", "ILIKE", "RLIKE", "REGEXP"))
    parser.fail("IN, BETWEEN or LIKE");
  // Hive has both words for one operator.
  const operator = parser.textSince(at).toUpperCase().replace("REGEXP", "RLIKE");
  operand();
  if (parser.take("ESCAPE")) operand();
  return not + operator;
}
