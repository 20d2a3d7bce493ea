/** Where Flink's validator refuses an aggregate, and a column beside one. */
import type { Call, Expression, Select, SyntaxNode } from "../../../syntax/tree";
import { nodesOf } from "../../../syntax/tree/walk";
import type { Context } from "../context";
import { isAggregate, isBuiltIn, RANKS } from "../functions";
import type { Value } from "../results";
import type { Field, Rows } from "../rows";

export function callsIn(node: SyntaxNode): Call[] {
  return node.kind === "subquery" ? [] : nodesOf(node, "call", ({ kind }) => kind !== "subquery");
}

export function checkAggregates(context: Context, { where, groupBy = [], items }: Select): void {
  const aggregates = (call: Call): boolean => isAggregate(call) && !call.over && !context.mayRedefine(call.name);
  const refuse = ({ name, start }: Call, problem: string, fix: string): void =>
    context.refuse({ at: start, message: `${name} ${problem}.`, fix });
  for (const call of where ? callsIn(where) : []) {
    if (aggregates(call)) refuse(call, "is an aggregate, which WHERE cannot have", "Move the condition to HAVING.");
    if (call.over) refuse(call, "has an OVER, which WHERE cannot have", "Select it, and filter in an outer query.");
  }
  for (const call of groupBy.flatMap(callsIn).filter(aggregates)) {
    refuse(call, "is an aggregate, which GROUP BY cannot have", "Compute it in an inner query.");
  }
  for (const call of items.flatMap(callsIn)) {
    const inner = aggregates(call) && call.args.flatMap(callsIn).find(aggregates);
    if (inner) refuse(inner, `is an aggregate inside ${call.name}`, "Compute it in an inner query.");
    if (RANKS.has(call.name) && isBuiltIn(call) && !call.over && !context.mayRedefine(call.name)) {
      refuse(call, "needs a window", "Add OVER (PARTITION BY ... ORDER BY ...).");
    }
  }
}

/** A column inside a grouped expression passes wherever it stands, since Flink compares whole expressions its own way. */
export function checkGrouped(
  context: Context,
  select: Select,
  input: Rows,
  groups: readonly Value[],
  output: readonly Field[],
): void {
  if (groups.some(({ opaque }) => opaque) || input.open) return;
  const isInside = (value: Value): boolean => groups.some((group) => group.expression && group.inputs.includes(value));
  const refuse = (at: number, name: string): void =>
    context.refuse({
      at,
      message: `"${name}" is neither grouped nor aggregated.`,
      fix: "Add it to GROUP BY, or put it in an aggregate such as MAX.",
    });
  const isLoose = (value: Value): boolean =>
    !groups.includes(value) && input.fields.some((each) => each.value === value);
  // A user's function may aggregate.
  const enters = (node: SyntaxNode): boolean =>
    node.kind === "call"
      ? isBuiltIn(node) && !isAggregate(node) && !node.over && !context.mayRedefine(node.name)
      : node.kind !== "subquery";
  const check = (expression: Expression): void => {
    for (const column of enters(expression) ? nodesOf(expression, "column", enters) : []) {
      const { value, root } = context.resolved.get(column) ?? {};
      const isWhole = column === expression && value === root;
      if (root && isLoose(root) && (isWhole || !isInside(root))) refuse(column.start, column.parts.join("."));
    }
  };
  for (const { expression, start } of select.items) {
    const loose = expression.kind === "star" && output.find(({ at, value }) => at === start && isLoose(value));
    if (loose) refuse(start, loose.name);
    else check(expression);
  }
  if (select.having) check(select.having);
}
