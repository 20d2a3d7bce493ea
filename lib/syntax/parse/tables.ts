/** `CREATE TABLE` and `ALTER TABLE`, from after the table's name. */
import type {
  AlterTable,
  ColumnSyntax,
  Constraint,
  CreateTable,
  Identifier,
  Like,
  OptionSyntax,
  Span,
  WatermarkSyntax,
} from "../tree";
import { Unreadable } from "./cursor";
import { optionList } from "./options";
import { typeSyntax } from "./types";
import type { Parser } from "./parser";

interface Elements {
  columns: ColumnSyntax[];
  constraints: Constraint[];
  watermark?: WatermarkSyntax;
}

type Body<Statement> = Omit<Statement, "kind" | "name" | "temporary" | "ifNotExists" | keyof Span>;
type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

export function comment(parser: Parser): string | undefined {
  return parser.take("COMMENT") ? parser.string() : undefined;
}

function isConstraint(parser: Parser): boolean {
  return parser.is("CONSTRAINT") || parser.is("PRIMARY", "KEY") || parser.is("UNIQUE");
}

/** @param column The one that it is stated on, if any. */
function constraint(parser: Parser, column?: Identifier): Constraint {
  const { start } = parser;
  if (parser.take("CONSTRAINT")) parser.word();
  const unique = parser.take("UNIQUE");
  if (!unique) parser.expect("PRIMARY", "KEY");
  const columns = column ? [column] : parser.identifiers();
  const enforced = !parser.take("NOT", "ENFORCED");
  while (parser.takeAny("ENFORCED", "ENABLE", "DISABLE", "VALIDATE", "NOVALIDATE", "RELY", "NORELY"));
  const span = parser.span(column?.start ?? start);
  return { kind: "constraint", type: unique ? "unique" : "primary-key", columns, enforced, ...span };
}

function column(parser: Parser, into: Elements): void {
  const identifier = parser.identifier();
  const parts: Partial<Draft<ColumnSyntax>> = {};
  if (parser.take("AS")) parts.expression = parser.expression();
  else parts.type = typeSyntax(parser);
  if (parser.take("METADATA")) {
    parts.metadata = { key: parser.take("FROM") ? parser.string() : undefined, virtual: parser.take("VIRTUAL") };
  }
  if (isConstraint(parser)) into.constraints.push(constraint(parser, identifier));
  parts.comment = comment(parser);
  into.columns.push({ kind: "column-definition", name: identifier.name, ...parts, ...parser.span(identifier.start) });
}

function element(parser: Parser, into: Elements): void {
  const { start } = parser;
  if (parser.take("WATERMARK", "FOR")) {
    const name = parser.name().parts.join(".");
    parser.expect("AS");
    into.watermark = { kind: "watermark", column: name, expression: parser.expression(), ...parser.span(start) };
  } else if (isConstraint(parser)) into.constraints.push(constraint(parser));
  else column(parser, into);
}

function like(parser: Parser): Like {
  const { start } = parser.next();
  const source = parser.name();
  const merges: Like["merges"][number][] = [];
  if (parser.take("(")) {
    while (!parser.take(")")) {
      merges.push({
        strategy: parser.expectAny("INCLUDING", "EXCLUDING", "OVERWRITING"),
        feature: parser.expectAny(
          ...(["ALL", "CONSTRAINTS", "DISTRIBUTION", "GENERATED", "METADATA", "OPTIONS", "PARTITIONS"] as const),
          "WATERMARKS",
        ),
      });
    }
  }
  return { kind: "like", source, merges, ...parser.span(start) };
}

function skipDistribution(parser: Parser): void {
  if (parser.take("BY")) {
    parser.takeAny("HASH", "RANGE");
    parser.identifiers();
  }
  if (!parser.take("INTO")) return;
  parser.next();
  parser.expect("BUCKETS");
}

/** Passes Hive's clauses on how files are stored, and tells whether there were any. */
function skipStorage(parser: Parser): boolean {
  if (!parser.is("ROW", "FORMAT") && !["STORED", "LOCATION", "CLUSTERED"].includes(parser.key)) return false;
  while (!parser.done && !parser.is("TBLPROPERTIES") && !(parser.is("AS") && parser.startsQuery(parser.at + 1))) {
    if (!parser.skipBrackets()) parser.next();
  }
  return true;
}

export function createTable(parser: Parser, external: boolean): Body<CreateTable> {
  const table: Draft<Body<CreateTable>> & Elements = {
    columns: [],
    constraints: [],
    partitionBy: [],
    options: [],
    hive: external,
  };
  if (parser.is("(")) parser.bracketed(() => parser.list(() => element(parser, table)));
  table.comment = comment(parser);
  if (parser.take("DISTRIBUTED")) skipDistribution(parser);
  if (parser.take("PARTITIONED", "BY")) {
    const typed = parser.isName(2);
    table.hive ||= typed;
    const partition = (): Identifier => {
      if (!typed) return parser.identifier();
      const { value: name, start, end } = parser.peek();
      column(parser, table);
      return { kind: "identifier", name, start, end };
    };
    table.partitionBy = parser.bracketed(() => parser.list(partition));
  }
  if (skipStorage(parser)) table.hive = true;
  const list = parser.takeAny("WITH", "TBLPROPERTIES");
  if (list) table.options = optionList(parser, [], list !== "WITH");
  table.hive ||= list === "TBLPROPERTIES";
  if (parser.is("LIKE")) table.like = like(parser);
  else if (parser.take("AS")) table.query = parser.query();
  return table;
}

/** `PARTITION (day = '1', hour)`, from its bracket. */
export function partitionValues(parser: Parser): OptionSyntax[] {
  const entry = (): OptionSyntax[] => {
    const { start } = parser;
    const key = parser.word();
    if (!parser.take("=")) return [];
    const { at } = parser;
    const value = parser.expression();
    const text = value.kind === "literal" ? value.value : parser.textSince(at);
    return [{ kind: "option", key, value: text, ...parser.span(start) }];
  };
  return parser.bracketed(() => parser.list(entry)).flat();
}

function addElements(parser: Parser, into: Elements): void {
  const placed = (): void => {
    element(parser, into);
    if (parser.takeAny("FIRST", "AFTER") === "AFTER") parser.name();
  };
  if (parser.is("COLUMNS", "(")) parser.next();
  if (parser.is("(")) parser.bracketed(() => parser.list(placed));
  else placed();
}

export function alterTable(parser: Parser): Body<AlterTable> {
  const change: Draft<Body<AlterTable>> & Elements = {
    options: [],
    reset: [],
    columns: [],
    constraints: [],
    dropColumns: [],
  };
  const { start } = parser;
  const verb = parser.expectAny("RENAME", "SET", "RESET", "ADD", "MODIFY", "DROP", "PARTITION", "COMPACT");
  const ofPartitions = parser.is("PARTITION") || parser.is("IF", "NOT") || parser.is("IF", "EXISTS");
  if (verb === "PARTITION" || verb === "COMPACT" || ofPartitions || parser.is("DISTRIBUTION")) {
    parser.at = parser.tokens.length;
  } else if (verb === "RENAME" && parser.take("TO")) {
    change.renameTo = parser.name();
  } else if (verb === "RENAME") {
    const [from, , to] = [parser.name().parts, parser.expect("TO"), parser.name().parts];
    if (from.length + to.length > 2)
      throw new Unreadable("A change to a field inside a column is not followed.", start, true);
    change.renameColumn = { from: from[0]!, to: to[0]! };
  } else if (verb === "SET") {
    change.options = optionList(parser, [], parser.take("TBLPROPERTIES"));
  } else if (verb === "RESET") {
    change.reset = parser.bracketed(() => (parser.is(")") ? [] : parser.list(() => parser.string())));
  } else if (verb !== "DROP") {
    addElements(parser, change);
  } else if (parser.take("PRIMARY", "KEY") || (parser.take("CONSTRAINT") && parser.identifier())) {
    change.drop = "primary-key";
  } else if (parser.take("WATERMARK")) {
    change.drop = "watermark";
  } else {
    change.dropColumns = parser.is("(") ? parser.identifiers() : [parser.identifier()];
  }
  return change;
}
