/** Turns an expression into a value, resolving each name in it. */
import type { Call, Expression, Subquery, SyntaxNode, Window } from "../../syntax/tree";
import { childrenOf } from "../../syntax/tree/walk";
import type { Context } from "./context";
import { isAggregate, isBuiltIn } from "./functions";
import type { Value } from "./results";
import { OPAQUE, type Rows } from "./rows";
import { resolve, type Scope } from "./scope";
import { isFlat, typingOf } from "./types";

/** Evaluates the expressions of one query block, and gathers what they hold. */
export class Evaluator {
  readonly subqueries: { readonly syntax: Subquery; readonly rows: Rows }[] = [];
  /** Inner calls come first. */
  readonly calls: Call[] = [];
  private readonly values = new Map<Expression, Value>();

  constructor(
    private readonly context: Context,
    private readonly scope: Scope,
  ) {}

  /** Asking again gives the same value, and reports nothing twice. */
  value(expression: Expression, scope = this.scope): Value {
    let value = this.values.get(expression);
    if (!value) this.values.set(expression, (value = this.evaluate(expression, scope)));
    return value;
  }

  window(window: Window): void {
    for (const part of expressionsIn(window)) this.value(part);
  }

  private evaluate(expression: Expression, scope: Scope): Value {
    switch (expression.kind) {
      case "column": {
        const resolution = resolve(expression, scope);
        if (resolution.fault) this.context.report(resolution.fault);
        this.context.resolved.set(expression, resolution);
        return resolution.value;
      }
      case "subquery": {
        const rows = this.context.query(expression.query, scope);
        this.subqueries.push({ syntax: expression, rows });
        const inputs = rows.fields.map(({ value }) => value);
        return { expression, inputs, opaque: rows.open, flat: !rows.open && inputs.length === 1 && isFlat(inputs[0]!) };
      }
      case "placeholder":
      case "table-argument":
        return { ...OPAQUE, expression };
    }

    const parts = expressionsIn(expression);
    const values = parts.map((part) => this.value(part, scope));
    const inputs = values.flatMap((value, at) => (parts[at]!.kind === "column" ? value : value.inputs));
    const results = expression.kind === "case" && [
      ...expression.branches.map(({ result }) => result),
      expression.otherwise,
    ];
    const typed = results ? results.flatMap((result) => (result ? this.value(result) : [])) : values;
    let nesting = deepestOf(values);
    if (expression.kind === "call") {
      this.calls.push(expression);
      if (isAggregate(expression)) nesting = 0;
      if (!isBuiltIn(expression)) this.context.nesting.set(expression, ++nesting);
    }
    const opaque = values.some((value) => value.opaque);
    const redefined = expression.kind === "call" && this.context.mayRedefine(expression.name);
    const typing = typingOf(expression, typed);
    return {
      expression,
      inputs: [...new Set(inputs)],
      opaque,
      nesting,
      ...(redefined ? { time: typing.time } : typing),
    };
  }
}

export function deepestOf(values: readonly Value[]): number {
  return values.reduce((most, { nesting = 0 }) => Math.max(most, nesting), 0);
}

const CONTAINERS = new Set<SyntaxNode["kind"]>(["window", "order-item", "frame-bound", "branch"]);

/** The expressions directly inside a node. */
function expressionsIn(node: SyntaxNode): Expression[] {
  return childrenOf(node).flatMap((child) => {
    if (CONTAINERS.has(child.kind)) return expressionsIn(child);
    return child.kind === "type" ? [] : [child as Expression];
  });
}
