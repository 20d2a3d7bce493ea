/** What a `FROM` clause holds. */
import type { Aliased, Expression, JoinStep, Relation, SelectItem, TableReference } from "../tree";
import { call } from "./calls";
import { type Cursor, words } from "./cursor";
import { Binding, expression, expressions } from "./expressions";
import { hints } from "./options";
import { orderBy, query } from "./queries";

const JOIN_WORDS = words(", JOIN INNER LEFT RIGHT FULL CROSS OUTER NATURAL");
const STARTS_CONDITION = words("( NOT CASE");

export function alias(cursor: Cursor): string | undefined {
  if (cursor.take("AS")) return cursor.word();
  // Flink 1.x does not reserve QUALIFY, so it is a clause only before a condition.
  const clause = cursor.is("QUALIFY") && (cursor.isName(1) || STARTS_CONDITION.has(cursor.peek(1).key));
  return cursor.isName() && !clause ? cursor.word() : undefined;
}

export function tableName(cursor: Cursor): TableReference {
  const name = cursor.name();
  return { kind: "table", name, hints: hints(cursor), ...cursor.span(name.start) };
}

/** One relation, or a chain of joins. */
export function joined(cursor: Cursor): Relation {
  const { start } = cursor;
  const first = relation(cursor);
  const steps: JoinStep[] = [];
  while (JOIN_WORDS.has(cursor.key)) steps.push(joinStep(cursor));
  return steps.length === 0 ? first : { kind: "join", first, steps, ...cursor.span(start) };
}

function joinType(cursor: Cursor): JoinStep["type"] {
  if (cursor.take(",")) return "comma";
  const side = cursor.takeAny("INNER", "LEFT", "RIGHT", "FULL", "CROSS") ?? "INNER";
  const type = cursor.takeAny("SEMI", "ANTI") ?? side;
  cursor.take("OUTER");
  cursor.expect("JOIN");
  return type.toLowerCase() as Lowercase<typeof type>;
}

function joinStep(cursor: Cursor): JoinStep {
  const { start } = cursor;
  const natural = cursor.take("NATURAL");
  const applied = cursor.take("CROSS", "APPLY") ? "cross" : cursor.take("OUTER", "APPLY") ? "left" : undefined;
  return {
    kind: "join-step",
    type: applied ?? joinType(cursor),
    natural,
    relation: relation(cursor, applied !== undefined),
    on: cursor.take("ON") ? expression(cursor) : undefined,
    using: cursor.take("USING") ? cursor.identifiers() : undefined,
    ...cursor.span(start),
  };
}

function relation(cursor: Cursor, applied = false): Relation {
  const { start } = cursor;
  let found = source(cursor, cursor.take("LATERAL") || applied, start);
  if (found.kind === "table" || found.kind === "derived") {
    const asOf = cursor.take("FOR", "SYSTEM_TIME", "AS", "OF") && expression(cursor, Binding.Sum);
    if (asOf) found = { ...found, asOf, ...cursor.span(start) };
  }
  found = aliased(cursor, found, start);
  if (cursor.take("MATCH_RECOGNIZE")) found = aliased(cursor, matchRecognize(cursor, found, start), start);
  if (cursor.take("TABLESAMPLE")) {
    do cursor.keyword();
    while (cursor.skipBrackets() && cursor.is("REPEATABLE"));
  }
  return found;
}

function aliased(cursor: Cursor, found: Relation, start: number): Relation {
  const name = alias(cursor);
  if (name === undefined) return found;
  const names: Aliased = { alias: name, columnAliases: cursor.is("(") ? cursor.identifiers() : undefined };
  return { ...found, ...names, ...cursor.span(start) };
}

function source(cursor: Cursor, lateral: boolean, start: number): Relation {
  if (cursor.is("(")) {
    const derived = cursor.holdsQuery();
    cursor.open();
    if (!derived) {
      const inner = joined(cursor);
      cursor.close();
      return inner;
    }
    const inner = query(cursor);
    cursor.close();
    return { kind: "derived", query: inner, lateral, ...cursor.span(start) };
  }
  if (cursor.is("UNNEST", "(") && cursor.next()) {
    const args = cursor.bracketed(() => expressions(cursor));
    return { kind: "unnest", args, ordinality: cursor.take("WITH", "ORDINALITY"), ...cursor.span(start) };
  }
  if (!cursor.take("TABLE")) {
    const table = tableName(cursor);
    if (!cursor.is("(") || table.hints.length > 0) return table;
    const called = call(cursor, table.start, [...table.name.parts]);
    return { kind: "table-function", call: called, lateral, ...cursor.span(start) };
  }
  cursor.open();
  cursor.take("SPECIFIC");
  const called = call(cursor, cursor.start, [...cursor.name().parts]);
  cursor.close();
  return { kind: "table-function", call: called, lateral, ...cursor.span(start) };
}

function matchRecognize(cursor: Cursor, input: Relation, start: number): Relation {
  cursor.open();
  const partitionBy = cursor.take("PARTITION", "BY") ? expressions(cursor) : [];
  const order = orderBy(cursor);
  const measures = cursor.take("MEASURES") ? cursor.list(() => measure(cursor)) : [];
  const allRows = cursor.take("ALL", "ROWS", "PER", "MATCH");
  cursor.take("ONE", "ROW", "PER", "MATCH");
  if (cursor.take("AFTER", "MATCH", "SKIP")) while (!cursor.is("PATTERN")) cursor.keyword();
  cursor.expect("PATTERN");
  const { at } = cursor;
  if (!cursor.skipBrackets()) cursor.fail('"("');
  const pattern = cursor.textSince(at).slice(1, -1).trim();
  const within: Expression | undefined = cursor.take("WITHIN") ? expression(cursor) : undefined;
  if (cursor.take("SUBSET")) cursor.list(() => [cursor.word(), cursor.expect("="), cursor.identifiers()]);
  cursor.expect("DEFINE");
  const definitions = cursor.list(() => definition(cursor));
  cursor.close();
  const parts = { input, partitionBy, orderBy: order, measures, allRows, pattern, within, definitions };
  return { kind: "match-recognize", ...parts, ...cursor.span(start) };
}

function measure(cursor: Cursor): SelectItem {
  const { start } = cursor;
  const value = expression(cursor);
  cursor.expect("AS");
  return { kind: "select-item", expression: value, alias: cursor.word(), ...cursor.span(start) };
}

function definition(cursor: Cursor): SelectItem {
  const { start } = cursor;
  const variable = cursor.word();
  cursor.expect("AS");
  return { kind: "select-item", expression: expression(cursor), alias: variable, ...cursor.span(start) };
}
