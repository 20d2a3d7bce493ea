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
import { type Cursor, Unreadable } from "./cursor";
import { expression } from "./expressions";
import { optionList } from "./options";
import { query } from "./queries";
import { typeSyntax } from "./types";

interface Elements {
  columns: ColumnSyntax[];
  constraints: Constraint[];
  watermark?: WatermarkSyntax;
}

type Body<Statement> = Omit<Statement, "kind" | "name" | "temporary" | "ifNotExists" | keyof Span>;
type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

export function comment(cursor: Cursor): string | undefined {
  return cursor.take("COMMENT") ? cursor.string() : undefined;
}

function isConstraint(cursor: Cursor): boolean {
  return cursor.is("CONSTRAINT") || cursor.is("PRIMARY", "KEY") || cursor.is("UNIQUE");
}

/** @param column The one that it is stated on, if any. */
function constraint(cursor: Cursor, column?: Identifier): Constraint {
  const { start } = cursor;
  if (cursor.take("CONSTRAINT")) cursor.word();
  const unique = cursor.take("UNIQUE");
  if (!unique) cursor.expect("PRIMARY", "KEY");
  const columns = column ? [column] : cursor.identifiers();
  const enforced = !cursor.take("NOT", "ENFORCED");
  while (cursor.takeAny("ENFORCED", "ENABLE", "DISABLE", "VALIDATE", "NOVALIDATE", "RELY", "NORELY"));
  const span = cursor.span(column?.start ?? start);
  return { kind: "constraint", type: unique ? "unique" : "primary-key", columns, enforced, ...span };
}

function column(cursor: Cursor, into: Elements): void {
  const identifier = cursor.identifier();
  const parts: Partial<Draft<ColumnSyntax>> = {};
  if (cursor.take("AS")) parts.expression = expression(cursor);
  else parts.type = typeSyntax(cursor);
  if (cursor.take("METADATA")) {
    parts.metadata = { key: cursor.take("FROM") ? cursor.string() : undefined, virtual: cursor.take("VIRTUAL") };
  }
  if (isConstraint(cursor)) into.constraints.push(constraint(cursor, identifier));
  parts.comment = comment(cursor);
  into.columns.push({ kind: "column-definition", name: identifier.name, ...parts, ...cursor.span(identifier.start) });
}

function element(cursor: Cursor, into: Elements): void {
  const { start } = cursor;
  if (cursor.take("WATERMARK", "FOR")) {
    const name = cursor.name().parts.join(".");
    cursor.expect("AS");
    into.watermark = { kind: "watermark", column: name, expression: expression(cursor), ...cursor.span(start) };
  } else if (isConstraint(cursor)) into.constraints.push(constraint(cursor));
  else column(cursor, into);
}

function like(cursor: Cursor): Like {
  const { start } = cursor.next();
  const source = cursor.name();
  const merges: Like["merges"][number][] = [];
  if (cursor.take("(")) {
    while (!cursor.take(")")) {
      merges.push({
        strategy: cursor.expectAny("INCLUDING", "EXCLUDING", "OVERWRITING"),
        feature: cursor.expectAny(
          ...(["ALL", "CONSTRAINTS", "DISTRIBUTION", "GENERATED", "METADATA", "OPTIONS", "PARTITIONS"] as const),
          "WATERMARKS",
        ),
      });
    }
  }
  return { kind: "like", source, merges, ...cursor.span(start) };
}

function skipDistribution(cursor: Cursor): void {
  if (cursor.take("BY")) {
    cursor.takeAny("HASH", "RANGE");
    cursor.identifiers();
  }
  if (!cursor.take("INTO")) return;
  cursor.next();
  cursor.expect("BUCKETS");
}

/** Passes Hive's clauses on how files are stored, and tells whether there were any. */
function skipStorage(cursor: Cursor): boolean {
  if (!cursor.is("ROW", "FORMAT") && !["STORED", "LOCATION", "CLUSTERED"].includes(cursor.key)) return false;
  while (!cursor.done && !cursor.is("TBLPROPERTIES") && !(cursor.is("AS") && cursor.startsQuery(cursor.at + 1))) {
    if (!cursor.skipBrackets()) cursor.next();
  }
  return true;
}

export function createTable(cursor: Cursor, external: boolean): Body<CreateTable> {
  const table: Draft<Body<CreateTable>> & Elements = {
    columns: [],
    constraints: [],
    partitionBy: [],
    options: [],
    hive: external,
  };
  if (cursor.is("(")) cursor.bracketed(() => cursor.list(() => element(cursor, table)));
  table.comment = comment(cursor);
  if (cursor.take("DISTRIBUTED")) skipDistribution(cursor);
  if (cursor.take("PARTITIONED", "BY")) {
    const typed = cursor.isName(2);
    table.hive ||= typed;
    const partition = (): Identifier => {
      if (!typed) return cursor.identifier();
      const { value: name, start, end } = cursor.peek();
      column(cursor, table);
      return { kind: "identifier", name, start, end };
    };
    table.partitionBy = cursor.bracketed(() => cursor.list(partition));
  }
  if (skipStorage(cursor)) table.hive = true;
  const list = cursor.takeAny("WITH", "TBLPROPERTIES");
  if (list) table.options = optionList(cursor, [], list !== "WITH");
  table.hive ||= list === "TBLPROPERTIES";
  if (cursor.is("LIKE")) table.like = like(cursor);
  else if (cursor.take("AS")) table.query = query(cursor);
  return table;
}

/** `PARTITION (day = '1', hour)`, from its bracket. */
export function partitionValues(cursor: Cursor): OptionSyntax[] {
  const entry = (): OptionSyntax[] => {
    const { start } = cursor;
    const key = cursor.word();
    if (!cursor.take("=")) return [];
    const { at } = cursor;
    const value = expression(cursor);
    const text = value.kind === "literal" ? value.value : cursor.textSince(at);
    return [{ kind: "option", key, value: text, ...cursor.span(start) }];
  };
  return cursor.bracketed(() => cursor.list(entry)).flat();
}

function addElements(cursor: Cursor, into: Elements): void {
  const placed = (): void => {
    element(cursor, into);
    if (cursor.takeAny("FIRST", "AFTER") === "AFTER") cursor.name();
  };
  if (cursor.is("COLUMNS", "(")) cursor.next();
  if (cursor.is("(")) cursor.bracketed(() => cursor.list(placed));
  else placed();
}

export function alterTable(cursor: Cursor): Body<AlterTable> {
  const change: Draft<Body<AlterTable>> & Elements = {
    options: [],
    reset: [],
    columns: [],
    constraints: [],
    dropColumns: [],
  };
  const { start } = cursor;
  const verb = cursor.expectAny("RENAME", "SET", "RESET", "ADD", "MODIFY", "DROP", "PARTITION", "COMPACT");
  const ofPartitions = cursor.is("PARTITION") || cursor.is("IF", "NOT") || cursor.is("IF", "EXISTS");
  if (verb === "PARTITION" || verb === "COMPACT" || ofPartitions || cursor.is("DISTRIBUTION")) {
    cursor.at = cursor.tokens.length;
  } else if (verb === "RENAME" && cursor.take("TO")) {
    change.renameTo = cursor.name();
  } else if (verb === "RENAME") {
    const [from, , to] = [cursor.name().parts, cursor.expect("TO"), cursor.name().parts];
    if (from.length + to.length > 2)
      throw new Unreadable("A change to a field inside a column is not followed.", start, true);
    change.renameColumn = { from: from[0]!, to: to[0]! };
  } else if (verb === "SET") {
    change.options = optionList(cursor, [], cursor.take("TBLPROPERTIES"));
  } else if (verb === "RESET") {
    change.reset = cursor.bracketed(() => (cursor.is(")") ? [] : cursor.list(() => cursor.string())));
  } else if (verb !== "DROP") {
    addElements(cursor, change);
  } else if (cursor.take("PRIMARY", "KEY") || (cursor.take("CONSTRAINT") && cursor.identifier())) {
    change.drop = "primary-key";
  } else if (cursor.take("WATERMARK")) {
    change.drop = "watermark";
  } else {
    change.dropColumns = cursor.is("(") ? cursor.identifiers() : [cursor.identifier()];
  }
  return change;
}
