import type { ObjectKind, Statement } from "../tree";
import { type Cursor, Unreadable, words } from "./cursor";
import { optionList, refuseSpacedKey } from "./options";
import { query } from "./queries";
import { tableName } from "./relations";
import { otherStatement } from "./salvage";
import { alterTable, comment, createTable, partitionValues } from "./tables";

const OTHER_VERBS = words(`SHOW DESC DESCRIBE EXPLAIN REMOVE ANALYZE STOP CALL TRUNCATE COMPILE HELP CLEAR
  QUIT EXIT`);

/** @throws Unreadable */
export function statement(cursor: Cursor, statementSet: number | undefined): Statement {
  const found = byVerb(cursor, statementSet);
  cursor.expectEnd();
  return found;
}

function byVerb(cursor: Cursor, statementSet: number | undefined): Statement {
  const { start, key } = cursor;
  if (cursor.startsQuery() || key === "(") return { kind: "query", query: query(cursor), ...cursor.span(start) };
  if (OTHER_VERBS.has(key) || cursor.is("USE", "MODULES")) return otherStatement(cursor);
  cursor.next();
  switch (key) {
    case "INSERT":
    case "UPSERT":
      return insert(cursor, start, statementSet);
    case "CREATE":
    case "REPLACE":
      return create(cursor, start);
    case "ALTER":
      return alter(cursor, start);
    case "DROP":
      return drop(cursor, start);
    case "USE": {
      const object = cursor.isName(1) && cursor.take("CATALOG") ? "catalog" : "database";
      return { kind: "use", object, name: cursor.name(), ...cursor.span(start) };
    }
    case "SET":
      return cursor.done ? otherStatement(cursor) : set(cursor, start);
    case "RESET":
      return { kind: "reset", key: cursor.done ? undefined : settingText(cursor), ...cursor.span(start) };
    case "ADD":
      cursor.expect("JAR");
      return { kind: "add-jar", path: settingText(cursor), ...cursor.span(start) };
    case "LOAD":
    case "UNLOAD":
      cursor.expect("MODULE");
      cursor.word();
      return otherStatement(cursor);
    case "UPDATE":
    case "DELETE":
    case "MERGE":
    case "EXECUTE":
      throw new Unreadable(`${key} statements are not read.`, start, true);
    default:
      throw new Unreadable("Expected a statement, such as CREATE, INSERT or SET.", start);
  }
}

function insert(cursor: Cursor, start: number, statementSet: number | undefined): Statement {
  const overwrite = cursor.expectAny("INTO", "OVERWRITE") === "OVERWRITE";
  cursor.take("TABLE");
  const target = tableName(cursor);
  const partition = cursor.take("PARTITION") ? partitionValues(cursor) : [];
  const columns = cursor.is("(") && !cursor.holdsQuery() ? cursor.identifiers() : undefined;
  const parts = { target, overwrite, partition, columns, query: query(cursor), statementSet };
  return { kind: "insert", ...parts, ...cursor.span(start) };
}

function objectKind(cursor: Cursor): ObjectKind {
  const kind = cursor.expectAny("TABLE", "VIEW", "FUNCTION", "CATALOG", "DATABASE");
  return kind.toLowerCase() as ObjectKind;
}

function create(cursor: Cursor, start: number): Statement {
  cursor.take("OR", "REPLACE");
  const temporary = cursor.take("TEMPORARY");
  const external = cursor.takeAny("SYSTEM", "EXTERNAL") === "EXTERNAL";
  const object = objectKind(cursor);
  const head = { ifNotExists: cursor.take("IF", "NOT", "EXISTS"), name: cursor.name(), temporary };
  if (object === "table") {
    return { kind: "create-table", ...head, ...createTable(cursor, external), ...cursor.span(start) };
  }
  if (object === "view") {
    const columns = cursor.is("(") ? cursor.identifiers() : undefined;
    comment(cursor);
    cursor.expect("AS");
    return { kind: "create-view", ...head, columns, query: query(cursor), ...cursor.span(start) };
  }
  if (object === "function") {
    cursor.expect("AS");
    const className = cursor.string();
    if (cursor.take("LANGUAGE")) cursor.keyword();
    const jars = cursor.take("USING") ? cursor.list(() => (cursor.expect("JAR"), cursor.string())) : [];
    return { kind: "create-function", ...head, className, jars, ...cursor.span(start) };
  }
  comment(cursor);
  const options = cursor.take("WITH") ? optionList(cursor, [], object === "database") : [];
  return { kind: `create-${object}`, ...head, options, ...cursor.span(start) };
}

function alter(cursor: Cursor, start: number): Statement {
  if (cursor.takeAny("TEMPORARY", "FUNCTION", "DATABASE", "CATALOG")) return otherStatement(cursor);
  const object = cursor.expectAny("TABLE", "VIEW");
  cursor.take("IF", "EXISTS");
  const name = cursor.name();
  if (object === "TABLE") return { kind: "alter-table", name, ...alterTable(cursor), ...cursor.span(start) };
  if (cursor.take("RENAME", "TO")) return { kind: "alter-view", name, renameTo: cursor.name(), ...cursor.span(start) };
  cursor.expect("AS");
  return { kind: "alter-view", name, query: query(cursor), ...cursor.span(start) };
}

function drop(cursor: Cursor, start: number): Statement {
  const temporary = cursor.take("TEMPORARY");
  cursor.take("SYSTEM");
  const parts = { object: objectKind(cursor), ifExists: cursor.take("IF", "EXISTS"), name: cursor.name(), temporary };
  cursor.takeAny("RESTRICT", "CASCADE", "PURGE");
  return { kind: "drop", ...parts, ...cursor.span(start) };
}

function settingText(cursor: Cursor): string {
  const { kind } = cursor.peek();
  return kind === "raw" || kind === "name" ? cursor.next().value : cursor.string();
}

function set(cursor: Cursor, start: number): Statement {
  const from = cursor.start;
  let key = settingText(cursor);
  // An unquoted key that is broken at a dot or a hyphen.
  while (cursor.peek().kind === "raw" && /[.-]/.test(cursor.peek(-1).value.slice(-1) + cursor.peek().value[0])) {
    key += ` ${cursor.next().value}`;
  }
  cursor.expect("=");
  refuseSpacedKey(key, from);
  const option = { kind: "option", key, value: settingText(cursor), ...cursor.span(from) } as const;
  return { kind: "set", option, ...cursor.span(start) };
}
