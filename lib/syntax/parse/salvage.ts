/**
 * Reads what it can of a statement that is not parsed in full: its options, its hints, and what it writes or defines.
 */
import type { ObjectKind, OptionSyntax, OtherStatement, TableReference, Unanalysed } from "../tree";
import type { Token } from "../tokens";
import { Cursor, Unreadable } from "./cursor";
import { hints, optionList } from "./options";
import { isKnownSyntax } from "./unread";

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** The option lists and the hinted tables, from the cursor to the end. */
function scan(cursor: Cursor): { options: OptionSyntax[]; hinted: TableReference[] } {
  const options: OptionSyntax[] = [];
  const hinted: TableReference[] = [];
  const ofDatabase = cursor.tokens[1]?.key === "DATABASE";
  while (!cursor.done) {
    const { kind, key, value, start, end } = cursor.next();
    if (cursor.is("(") && ["WITH", "SET", "TBLPROPERTIES", "OPTIONS"].includes(key)) {
      attempt(() => optionList(cursor, options, ofDatabase || key === "TBLPROPERTIES"));
    } else if (cursor.peek().kind === "hint" && (kind === "name" || kind === "word") && key !== "SELECT") {
      const name = { kind: "name", parts: [value], start, end } as const;
      hinted.push({ kind: "table", name, hints: attempt(() => hints(cursor)) ?? [], ...cursor.span(start) });
    }
  }
  return { options, hinted };
}

export function otherStatement(cursor: Cursor): OtherStatement {
  const { key: verb, start } = cursor.tokens[0]!;
  const { options, hinted } = scan(cursor);
  const all = [...options, ...hinted.flatMap((table) => table.hints.flatMap((hint) => hint.options))];
  return { kind: "other", verb, options: all, ...cursor.span(start) };
}

function insertTarget(cursor: Cursor): TableReference {
  cursor.expectAny("INTO", "OVERWRITE");
  cursor.take("TABLE");
  const name = cursor.name();
  return { kind: "table", name, hints: attempt(() => hints(cursor)) ?? [], ...cursor.span(name.start) };
}

function defined(cursor: Cursor): Unanalysed["defines"] {
  while (cursor.takeAny("OR", "REPLACE", "TEMPORARY", "SYSTEM", "EXTERNAL", "MATERIALIZED"));
  const object = cursor.expectAny("TABLE", "VIEW", "FUNCTION", "CATALOG", "DATABASE").toLowerCase() as ObjectKind;
  if (!cursor.take("IF", "NOT", "EXISTS")) cursor.take("IF", "EXISTS");
  return { object, name: cursor.name() };
}

export function unanalysed(tokens: readonly Token[], cause: Unreadable, statementSet: number | undefined): Unanalysed {
  const cursor = new Cursor(tokens);
  const { kind, key, start } = cursor.next();
  const verb = kind === "word" ? key : "";
  return {
    kind: "unanalysed",
    verb,
    at: cause.offset,
    reason: cause.message,
    known: cause.known || isKnownSyntax(tokens, cause.offset),
    target: verb === "INSERT" || verb === "UPSERT" ? attempt(() => insertTarget(cursor)) : undefined,
    statementSet,
    defines: ["CREATE", "REPLACE", "ALTER"].includes(verb) ? attempt(() => defined(cursor)) : undefined,
    ...scan(cursor),
    ...cursor.span(start),
  };
}
