/** Turns an expression into a term over the fields in scope. */
import type { Call, Expression } from "../../syntax/tree";
import { isAggregate, isBuiltIn, NILADIC } from "../analysis/functions";
import { type Field, type Term, Unplanned } from "./plan";

export interface Named {
  readonly name?: string;
  readonly fields: readonly Field[];
}

export interface Scope {
  readonly sources: readonly Named[];
  /** The class of each function that the job creates, by its name in upper case. */
  readonly functions: ReadonlyMap<string, string>;
  /** The result of each call with an `OVER`. */
  readonly over?: ReadonlyMap<Call, Term>;
}

const VARYING = /^(RAND|RAND_INTEGER|UUID|NOW|UNIX_TIMESTAMP|PROCTIME|CURRENT_\w+|LOCALTIME\w*)$/;

function column(parts: readonly string[], { sources }: Scope): Term {
  const among = (some: readonly Named[], [name, ...path]: readonly string[]): Term[] =>
    some
      .flatMap(({ fields }) => fields.filter((field) => field.name === name))
      .map(({ term }) => path.reduce((row: Term, part) => ({ operation: `.${part}`, args: [row] }), term));
  const named = sources.filter(({ name }) => name === parts[0]);
  const found = [among(named, parts.slice(1)), among(sources, parts)].find((terms) => terms.length > 0) ?? [];
  if (found.length === 1) return found[0]!;
  const name = parts.join(".").toUpperCase();
  if (NILADIC.has(name)) return { operation: name, args: [], fixed: true };
  throw new Unplanned();
}

function call(expression: Call, scope: Scope): Term {
  const { name, args, distinct, filter, withinGroup, over } = expression;
  const result = scope.over?.get(expression);
  if (result) return result;
  if (over || withinGroup) throw new Unplanned();
  const terms = args.flatMap((arg) => (arg.kind === "star" ? [] : termOf(arg, scope)));
  return {
    operation: name + (distinct ? " DISTINCT" : "") + (scope.functions.get(name) ?? ""),
    args: filter ? [...terms, { operation: "FILTER", args: [termOf(filter, scope)] }] : terms,
    aggregates: isAggregate(expression),
    fixed: !isBuiltIn(expression) || scope.functions.has(name) || VARYING.test(name),
  };
}

export function termOf(expression: Expression, scope: Scope): Term {
  const made = (operation: string, ...parts: (Expression | undefined)[]): Term => ({
    operation,
    args: parts.map((part) => (part ? termOf(part, scope) : { operation: "nothing", args: [] })),
  });
  switch (expression.kind) {
    case "column":
      return column(expression.parts, scope);
    case "literal":
      return made(`${expression.type} ${expression.value}`);
    case "interval":
      return made(`interval ${expression.value} ${expression.unit} ${expression.toUnit}`);
    case "keyword":
      return made(expression.value);
    case "call":
      return call(expression, scope);
    case "named-argument":
      return made(`${expression.name} =>`, expression.value);
    case "cast": {
      const type = expression.type.text.toUpperCase().replace(/\s/g, "");
      return made(`${expression.safe ? "TRY_" : ""}CAST ${type}`, expression.operand);
    }
    case "case": {
      const { operand, branches, otherwise } = expression;
      const sizes = branches.map(({ when }) => when.length).join();
      return made(`CASE ${sizes}`, operand, ...branches.flatMap(({ when, result }) => [...when, result]), otherwise);
    }
    case "operation":
      return made(expression.operator, ...expression.operands);
    case "arithmetic":
      return expression.operands
        .map((operand) => termOf(operand, scope))
        .reduce((left, right, at) => ({ operation: expression.operators[at - 1]!, args: [left, right] }));
    case "field":
      return made(`.${expression.name}`, expression.operand);
    default:
      throw new Unplanned();
  }
}
