import type { ObjectKind, Statement } from "../tree";
import { Unreadable } from "./cursor";
import { optionList, refuseSpacedKey } from "./options";
import { otherStatement } from "./salvage";
import { alterTable, comment, createTable, partitionValues } from "./tables";
import type { Parser } from "./parser";
import { tableName } from "./table-name";
import { words } from "./words";

const OTHER_VERBS = words(`SHOW DESC DESCRIBE EXPLAIN REMOVE ANALYZE STOP CALL TRUNCATE COMPILE HELP CLEAR
  QUIT EXIT`);

/** @throws Unreadable */
export function statement(parser: Parser, statementSet: number | undefined): Statement {
  const found = byVerb(parser, statementSet);
  parser.expectEnd();
  return found;
}

function byVerb(parser: Parser, statementSet: number | undefined): Statement {
  const { start, key } = parser;
  if (parser.startsQuery() || key === "(") return { kind: "query", query: parser.query(), ...parser.span(start) };
  if (OTHER_VERBS.has(key) || parser.is("USE", "MODULES")) return otherStatement(parser);
  parser.next();
  switch (key) {
    case "INSERT":
    case "UPSERT":
      return insert(parser, start, statementSet);
    case "CREATE":
    case "REPLACE":
      return create(parser, start);
    case "ALTER":
      return alter(parser, start);
    case "DROP":
      return drop(parser, start);
    case "USE": {
      const object = parser.isName(1) && parser.take("CATALOG") ? "catalog" : "database";
      return { kind: "use", object, name: parser.name(), ...parser.span(start) };
    }
    case "SET":
      return parser.done ? otherStatement(parser) : set(parser, start);
    case "RESET":
      return { kind: "reset", key: parser.done ? undefined : settingText(parser), ...parser.span(start) };
    case "ADD":
      parser.expect("JAR");
      return { kind: "add-jar", path: settingText(parser), ...parser.span(start) };
    case "LOAD":
    case "UNLOAD":
      parser.expect("MODULE");
      parser.word();
      return otherStatement(parser);
    case "UPDATE":
    case "DELETE":
    case "MERGE":
    case "EXECUTE":
      throw new Unreadable(`${key} statements are not read.`, start, true);
    default:
      throw new Unreadable("Expected a statement, such as CREATE, INSERT or SET.", start);
  }
}

function insert(parser: Parser, start: number, statementSet: number | undefined): Statement {
  const overwrite = parser.expectAny("INTO", "OVERWRITE") === "OVERWRITE";
  parser.take("TABLE");
  const target = tableName(parser);
  const partition = parser.take("PARTITION") ? partitionValues(parser) : [];
  const columns = parser.is("(") && !parser.holdsQuery() ? parser.identifiers() : undefined;
  const parts = { target, overwrite, partition, columns, query: parser.query(), statementSet };
  return { kind: "insert", ...parts, ...parser.span(start) };
}

function objectKind(parser: Parser): ObjectKind {
  const kind = parser.expectAny("TABLE", "VIEW", "FUNCTION", "CATALOG", "DATABASE");
  return kind.toLowerCase() as ObjectKind;
}

function create(parser: Parser, start: number): Statement {
  parser.take("OR", "REPLACE");
  const temporary = parser.take("TEMPORARY");
  const external = parser.takeAny("SYSTEM", "EXTERNAL") === "EXTERNAL";
  const object = objectKind(parser);
  const head = { ifNotExists: parser.take("IF", "NOT", "EXISTS"), name: parser.name(), temporary };
  if (object === "table") {
    return { kind: "create-table", ...head, ...createTable(parser, external), ...parser.span(start) };
  }
  if (object === "view") {
    const columns = parser.is("(") ? parser.identifiers() : undefined;
    comment(parser);
    parser.expect("AS");
    return { kind: "create-view", ...head, columns, query: parser.query(), ...parser.span(start) };
  }
  if (object === "function") {
    parser.expect("AS");
    const className = parser.string();
    if (parser.take("LANGUAGE")) parser.keyword();
    const jars = parser.take("USING") ? parser.list(() => (parser.expect("JAR"), parser.string())) : [];
    return { kind: "create-function", ...head, className, jars, ...parser.span(start) };
  }
  comment(parser);
  const options = parser.take("WITH") ? optionList(parser, [], object === "database") : [];
  return { kind: `create-${object}`, ...head, options, ...parser.span(start) };
}

function alter(parser: Parser, start: number): Statement {
  if (parser.takeAny("TEMPORARY", "FUNCTION", "DATABASE", "CATALOG")) return otherStatement(parser);
  const object = parser.expectAny("TABLE", "VIEW");
  parser.take("IF", "EXISTS");
  const name = parser.name();
  if (object === "TABLE") return { kind: "alter-table", name, ...alterTable(parser), ...parser.span(start) };
  if (parser.take("RENAME", "TO")) return { kind: "alter-view", name, renameTo: parser.name(), ...parser.span(start) };
  parser.expect("AS");
  return { kind: "alter-view", name, query: parser.query(), ...parser.span(start) };
}

function drop(parser: Parser, start: number): Statement {
  const temporary = parser.take("TEMPORARY");
  parser.take("SYSTEM");
  const parts = { object: objectKind(parser), ifExists: parser.take("IF", "EXISTS"), name: parser.name(), temporary };
  parser.takeAny("RESTRICT", "CASCADE", "PURGE");
  return { kind: "drop", ...parts, ...parser.span(start) };
}

function settingText(parser: Parser): string {
  const { kind } = parser.peek();
  return kind === "raw" || kind === "name" ? parser.next().value : parser.string();
}

function set(parser: Parser, start: number): Statement {
  const from = parser.start;
  let key = settingText(parser);
  // An unquoted key that is broken at a dot or a hyphen.
  while (parser.peek().kind === "raw" && /[.-]/.test(parser.peek(-1).value.slice(-1) + parser.peek().value[0])) {
    key += ` ${parser.next().value}`;
  }
  parser.expect("=");
  refuseSpacedKey(key, from);
  const option = { kind: "option", key, value: settingText(parser), ...parser.span(from) } as const;
  return { kind: "set", option, ...parser.span(start) };
}
