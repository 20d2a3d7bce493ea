import type { Hint, OptionSyntax } from "../tree";
import { SqlTextError } from "../tokens";
import { Cursor } from "./cursor";

/**
 * Flink accepts a key with whitespace in it, and the option then has no effect. `fields.<column>.*` may have a space,
 * since a column's name may.
 */
export function refuseSpacedKey(key: string, offset: number): void {
  if (!/[\s\u200b]/.test(key) || /^fields\.\S.*\S\.[\w-]+$/.test(key)) return;
  const meant = key.replace(/[\s\u200b]/g, "");
  const fix = /^[\w.-]{1,100}$/.test(meant) ? `Write '${meant}'.` : "Take it out.";
  throw new SqlTextError(`This option's key has whitespace in it, so the option would not apply. ${fix}`, offset);
}

/** A string, or what Hive, hints and templates put in its place: `4`, `-1`, `true`, `a.b`, `${name}`. */
function text(cursor: Cursor): string {
  if (cursor.isString()) return cursor.string();
  const sign = cursor.takeAny("-", "+") ?? "";
  return sign + (cursor.peek().kind === "number" ? cursor.next().value : cursor.name().parts.join("."));
}

function option(cursor: Cursor, freeKeys: boolean): OptionSyntax {
  const { start } = cursor;
  const key = cursor.peek().kind === "string" ? cursor.next().value : text(cursor);
  cursor.expect("=");
  if (!freeKeys) refuseSpacedKey(key, start);
  const value = cursor.is("TRUE") || cursor.is("FALSE") ? cursor.keyword() : text(cursor);
  // With nothing between them, the quotes of 'a'='b''c'='d' make one string of the value and the next key.
  const joined = cursor.is("=") && value.includes("'");
  if (joined || ((cursor.peek().kind === "string" || cursor.isName()) && cursor.peek(1).key === "=")) {
    const at = joined ? cursor.peek(-1).end - (value.length - value.lastIndexOf("'")) - 1 : cursor.start;
    throw new SqlTextError("A comma is missing between this option and the one before it. Add it.", at);
  }
  return { kind: "option", key, value, ...cursor.span(start) };
}

/**
 * `('key' = 'value', ...)`.
 *
 * @param found takes each option as it is read, so that a caller keeps those before a fault
 * @param freeKeys whether the keys are the user's own words
 */
export function optionList(cursor: Cursor, found: OptionSyntax[] = [], freeKeys = false): OptionSyntax[] {
  cursor.expect("(");
  if (!cursor.is(")")) cursor.list(() => found.push(option(cursor, freeKeys)));
  cursor.expect(")");
  return found;
}

function hint(cursor: Cursor): Hint {
  const { start } = cursor;
  const name = cursor.word().toUpperCase();
  const options: OptionSyntax[] = [];
  let args: string[] = [];
  if (cursor.is("(") && (name === "OPTIONS" || cursor.peek(2).key === "=")) {
    optionList(cursor, options, name !== "OPTIONS");
  } else if (cursor.take("(")) {
    if (!cursor.is(")")) args = cursor.list(() => text(cursor));
    cursor.expect(")");
  }
  return { kind: "hint", name, options, args, ...cursor.span(start) };
}

/** The hints of the hint comment that is next, if one is. */
export function hints(cursor: Cursor): Hint[] {
  const { inner, end } = cursor.peek();
  if (!inner) return [];
  cursor.next();
  const inside = new Cursor(inner, end - 2);
  const found = inside.list(() => hint(inside));
  if (!inside.done) inside.fail("the end of the hint");
  for (const token of inside.reservedNames) cursor.noteName(token);
  return found;
}
