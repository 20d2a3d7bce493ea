/** Which of a dump's tables a HudiDatabase takes, what it calls them, and where their changes are. */
import { didYouMean } from "../../util/suggest";
import type { Report } from "../arguments/schema";
import type { DatabaseSettings } from "./arguments";
import type { DumpTable } from "./dump";

export interface Selected extends DumpTable {
  /** Its name in the arguments: `<table>`, or `<schema>.<table>` outside the schema of the topic prefix. */
  readonly id: string;
  readonly topics: readonly string[];
}

function matches(id: string): (pattern: string) => boolean {
  return (pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`).test(id);
}

/** Debezium names a topic `<server>.<schema>.<table>`, with `_` for each character that Kafka does not take. */
function naming(
  all: readonly DumpTable[],
  prefix: string,
): (table: { schema: string; name: string }) => { id: string; topic: string } {
  const legal = (topic: string): string => topic.replace(/[^\w.-]/g, "_");
  const schemas = [...new Set(all.flatMap((table) => [table, ...table.partitions]).map(({ schema }) => schema))];
  const named = schemas.find((schema) => prefix.endsWith(`.${legal(schema)}`));
  const own = named ?? (schemas.length === 1 ? schemas[0] : undefined);
  const server = named === undefined ? prefix : prefix.slice(0, -named.length - 1);
  return ({ schema, name }) =>
    schema === own
      ? { id: name, topic: legal(`${prefix}.${name}`) }
      : { id: `${schema}.${name}`, topic: legal(`${server}.${schema}.${name}`) };
}

export function select(all: readonly DumpTable[], settings: DatabaseSettings, report: Report): Selected[] {
  const nameOf = naming(all, settings.topicPrefix);
  const tables = all.map((table) => ({
    ...table,
    id: nameOf(table).id,
    topics: [table, ...table.partitions].map((each) => nameOf(each).topic).sort(),
  }));
  const ids = tables.map(({ id }) => id);
  const taken = tables.filter(({ id }) => settings.include.some(matches(id)) && !settings.exclude.some(matches(id)));
  const lacks = (name: string): string => `The dump has no table ${JSON.stringify(name)}.${didYouMean(name, ids)}`;

  settings.include.forEach(
    (pattern, at) => ids.some((id) => matches(id)(pattern)) || report(["include", at], lacks(pattern)),
  );
  for (const name of Object.keys(settings.tables).filter((each) => !taken.some(({ id }) => id === each))) {
    report(
      ["tables", name],
      ids.includes(name) ? "include or exclude leaves this table out. Remove one of the two." : lacks(name),
    );
  }
  if (taken.length === 0) report(["exclude"], "No table is left.");
  // The order of a dump depends on its tool's locale, and that of the SQL should not.
  return taken.sort((a, b) => (a.id < b.id ? -1 : 1));
}
