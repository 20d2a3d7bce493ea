/** What a `FROM` clause holds. */
import type { Aliased, Expression, JoinStep, Relation, SelectItem } from "../tree";
import { call } from "./calls";
import { Binding, type Parser } from "./parser";
import { tableName } from "./table-name";
import { expressions, orderBy } from "./lists";
import { words } from "./words";

const JOIN_WORDS = words(", JOIN INNER LEFT RIGHT FULL CROSS OUTER NATURAL");
const STARTS_CONDITION = words("( NOT CASE");

export function alias(parser: Parser): string | undefined {
  if (parser.take("AS")) return parser.word();
  // Flink 1.x does not reserve QUALIFY, so it is a clause only before a condition.
  const clause = parser.is("QUALIFY") && (parser.isName(1) || STARTS_CONDITION.has(parser.peek(1).key));
  return parser.isName() && !clause ? parser.word() : undefined;
}

/** One relation, or a chain of joins. */
export function joined(parser: Parser): Relation {
  const { start } = parser;
  const first = relation(parser);
  const steps: JoinStep[] = [];
  while (JOIN_WORDS.has(parser.key)) steps.push(joinStep(parser));
  return steps.length === 0 ? first : { kind: "join", first, steps, ...parser.span(start) };
}

function joinType(parser: Parser): JoinStep["type"] {
  if (parser.take(",")) return "comma";
  const side = parser.takeAny("INNER", "LEFT", "RIGHT", "FULL", "CROSS") ?? "INNER";
  const type = parser.takeAny("SEMI", "ANTI") ?? side;
  parser.take("OUTER");
  parser.expect("JOIN");
  return type.toLowerCase() as Lowercase<typeof type>;
}

function joinStep(parser: Parser): JoinStep {
  const { start } = parser;
  const natural = parser.take("NATURAL");
  const applied = parser.take("CROSS", "APPLY") ? "cross" : parser.take("OUTER", "APPLY") ? "left" : undefined;
  return {
    kind: "join-step",
    type: applied ?? joinType(parser),
    natural,
    relation: relation(parser, applied !== undefined),
    on: parser.take("ON") ? parser.expression() : undefined,
    using: parser.take("USING") ? parser.identifiers() : undefined,
    ...parser.span(start),
  };
}

function relation(parser: Parser, applied = false): Relation {
  const { start } = parser;
  let found = source(parser, parser.take("LATERAL") || applied, start);
  if (found.kind === "table" || found.kind === "derived") {
    const asOf = parser.take("FOR", "SYSTEM_TIME", "AS", "OF") && parser.expression(Binding.Sum);
    if (asOf) found = { ...found, asOf, ...parser.span(start) };
  }
  found = aliased(parser, found, start);
  if (parser.take("MATCH_RECOGNIZE")) found = aliased(parser, matchRecognize(parser, found, start), start);
  if (parser.take("TABLESAMPLE")) {
    do parser.keyword();
    while (parser.skipBrackets() && parser.is("REPEATABLE"));
  }
  return found;
}

function aliased(parser: Parser, found: Relation, start: number): Relation {
  const name = alias(parser);
  if (name === undefined) return found;
  const names: Aliased = { alias: name, columnAliases: parser.is("(") ? parser.identifiers() : undefined };
  return { ...found, ...names, ...parser.span(start) };
}

function source(parser: Parser, lateral: boolean, start: number): Relation {
  if (parser.is("(")) {
    const derived = parser.holdsQuery();
    parser.open();
    if (!derived) {
      const inner = joined(parser);
      parser.close();
      return inner;
    }
    const inner = parser.query();
    parser.close();
    return { kind: "derived", query: inner, lateral, ...parser.span(start) };
  }
  if (parser.is("UNNEST", "(") && parser.next()) {
    const args = parser.bracketed(() => expressions(parser));
    return { kind: "unnest", args, ordinality: parser.take("WITH", "ORDINALITY"), ...parser.span(start) };
  }
  if (!parser.take("TABLE")) {
    const table = tableName(parser);
    if (!parser.is("(") || table.hints.length > 0) return table;
    const called = call(parser, table.start, [...table.name.parts]);
    return { kind: "table-function", call: called, lateral, ...parser.span(start) };
  }
  parser.open();
  parser.take("SPECIFIC");
  const called = call(parser, parser.start, [...parser.name().parts]);
  parser.close();
  return { kind: "table-function", call: called, lateral, ...parser.span(start) };
}

function matchRecognize(parser: Parser, input: Relation, start: number): Relation {
  parser.open();
  const partitionBy = parser.take("PARTITION", "BY") ? expressions(parser) : [];
  const order = orderBy(parser);
  const measures = parser.take("MEASURES") ? parser.list(() => measure(parser)) : [];
  const allRows = parser.take("ALL", "ROWS", "PER", "MATCH");
  parser.take("ONE", "ROW", "PER", "MATCH");
  if (parser.take("AFTER", "MATCH", "SKIP")) while (!parser.is("PATTERN")) parser.keyword();
  parser.expect("PATTERN");
  const { at } = parser;
  if (!parser.skipBrackets()) parser.fail('"("');
  const pattern = parser.textSince(at).slice(1, -1).trim();
  const within: Expression | undefined = parser.take("WITHIN") ? parser.expression() : undefined;
  if (parser.take("SUBSET")) parser.list(() => [parser.word(), parser.expect("="), parser.identifiers()]);
  parser.expect("DEFINE");
  const definitions = parser.list(() => definition(parser));
  parser.close();
  const parts = { input, partitionBy, orderBy: order, measures, allRows, pattern, within, definitions };
  return { kind: "match-recognize", ...parts, ...parser.span(start) };
}

function measure(parser: Parser): SelectItem {
  const { start } = parser;
  const value = parser.expression();
  parser.expect("AS");
  return { kind: "select-item", expression: value, alias: parser.word(), ...parser.span(start) };
}

function definition(parser: Parser): SelectItem {
  const { start } = parser;
  const variable = parser.word();
  parser.expect("AS");
  return { kind: "select-item", expression: parser.expression(), alias: variable, ...parser.span(start) };
}
