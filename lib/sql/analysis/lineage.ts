import type { Expression } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import type { Value } from "./results";

/** These values and all that they are computed from, each once. Those in `seen` are left out, and the rest join it. */
export function lineageOf(values: readonly Value[], seen = new Set<Value>()): Value[] {
  const found = new Set(values.filter((value) => !seen.has(value)));
  for (const value of found) {
    seen.add(value);
    for (const input of value.inputs) if (!seen.has(input)) found.add(input);
  }
  return [...found];
}

/** The tables' columns that a value is computed from. */
export function sourcesOf(value: Value): NonNullable<Value["source"]>[] {
  return lineageOf([value]).flatMap(({ source }) => source ?? []);
}

/** The functions that compute a value, in upper case. `CURRENT_TIMESTAMP` and its like are among them. */
export function functionsOf(value: Value): Set<string> {
  const calls = lineageOf([value]).flatMap(({ expression }) => (expression ? nodesOf(expression, "call") : []));
  return new Set(calls.map(({ name }) => name));
}

/** The value itself; for a union's column, what each of its branches gives. */
export function branchesOf(value: Value): Value[] {
  const merges = ({ source, expression, inputs }: Value): boolean => !source && !expression && inputs.length > 1;
  const found = new Set([value]);
  for (const next of found) if (merges(next)) for (const input of next.inputs) found.add(input);
  return [...found].filter((next) => !merges(next));
}

export function isNullLiteral(expression: Expression | undefined): boolean {
  if (expression?.kind === "cast") return isNullLiteral(expression.operand);
  return expression?.kind === "literal" && expression.type === "null";
}

/** Whether the query, or one branch of its union, writes out NULL for this value. */
export function suppliesNull(value: Value): boolean {
  return branchesOf(value).some(({ expression }) => isNullLiteral(expression));
}
