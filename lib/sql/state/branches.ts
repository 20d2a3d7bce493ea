/**
 * A union ahead of a stateful step may gain or lose a source. The step is then the same if it does the same with each
 * source that stays, so it is also planned with each source alone.
 */
import { testsOn } from "./describe";
import { type Flow, type Node, typeOf } from "./plan";

/** The tables of rows that are only ever added and have passed no other step. Undefined for any other rows. */
function rawTablesOf({ kind, variety, table, inputs }: Node): string[] | undefined {
  if (kind === "scan") return variety === "appends" && table!.primaryKey.length === 0 ? [table!.tableName] : undefined;
  const each = inputs.map(({ node }) => rawTablesOf(node));
  return kind === "union" && !each.includes(undefined) ? each.flatMap((tables) => tables!) : undefined;
}

/** The inputs of a union that read this source, or all of them where it cannot be taken apart. */
export function branchesOf(inputs: readonly Flow[], only: string | undefined): readonly Flow[] {
  if (only === undefined) return inputs;
  const tables = inputs.map(({ node }) => rawTablesOf(node));
  const own = tables.includes(undefined) ? [] : inputs.filter((_, at) => tables[at]!.includes(only));
  return own.length > 0 ? own : inputs;
}

/** The planner treats a constant, a cast or a column that is held to one value otherwise in a union than in a branch. */
function isUniform({ slots }: Node): boolean {
  return slots.every((slot) => !slot.use || (typeOf(slot) !== undefined && testsOn([slot]).length === 0));
}

/** The sources in the unions ahead of a node. None if one of those unions is more than a plain copy of its branches. */
export function unitedIn(node: Node): string[] {
  const unions = (each: Node): Node[] =>
    each.kind === "union" && rawTablesOf(each) ? [each] : each.inputs.flatMap((input) => unions(input.node));
  const all = unions(node);
  return all.every(isUniform) ? [...new Set(all.flatMap((union) => rawTablesOf(union)!))] : [];
}
