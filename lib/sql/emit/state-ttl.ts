/** Writes the `STATE_TTL` hints that a job's `tableStateTtl` stands for. */
import type { Script } from "../../model/script/script";
import type { Relation, Select, TableReference } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import { quoteText } from "../../syntax/quote";

function isStream(relation: Relation): boolean {
  return relation.kind === "table" || relation.kind === "derived" ? !relation.asOf : relation.kind === "join";
}

/** The tables whose rows a query keeps: the sides of its stream joins, or what it groups. */
function keptBy({ from, groupBy }: Select): TableReference[] {
  if (from?.kind === "table") return groupBy ? [from] : [];
  if (from?.kind !== "join") return [];
  const joined = from.steps.map(({ relation }) => relation);
  const sides = [...(isStream(joined[0]!) ? [from.first] : []), ...joined];
  return sides.filter((side) => side.kind === "table").filter(isStream);
}

/**
 * The script's text with the hints, each on the line of its SELECT, and the names that no query keeps. A hint that the
 * SQL already has for a table stays.
 *
 * @param ttls In milliseconds, by the name of a table or a view. 0 is for ever.
 */
export function withStateTtls(
  { text, syntax }: Script,
  ttls: Readonly<Record<string, number>>,
): { text: string; unused: string[] } {
  const unused = new Set(Object.keys(ttls));
  const selects = syntax.flatMap((statement) => nodesOf(statement, "select")).sort((a, b) => b.start - a.start);
  let result = text;
  for (const select of selects) {
    const stated = select.hints.flatMap(({ name, options }) => (name === "STATE_TTL" ? options : []));
    const entries = keptBy(select).flatMap(({ name: { parts }, alias }) => {
      const name = parts.at(-1)!;
      if (!Object.hasOwn(ttls, name)) return [];
      unused.delete(name);
      const key = alias ?? name;
      return stated.some((each) => each.key === key) ? [] : `${quoteText(key)} = '${ttls[name]} ms'`;
    });
    if (entries.length === 0) continue;
    const [hint, first] = [`STATE_TTL(${entries.join(", ")})`, select.hints[0]];
    const [at, inserted] = first ? [first.start, `${hint}, `] : [select.start + "SELECT".length, ` /*+ ${hint} */`];
    result = result.slice(0, at) + inserted + result.slice(at);
  }
  return { text: result, unused: [...unused] };
}
