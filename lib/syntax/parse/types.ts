import { type DataType, DataTypeError, parseDataType } from "../data-type";
import type { TypeSyntax } from "../tree";
import type { Cursor } from "./cursor";
import { words } from "./words";

const UNITS = words("MILLENNIUM CENTURY DECADE YEAR QUARTER MONTH WEEK DAY HOUR MINUTE SECOND MILLISECOND MICROSECOND");
const SUFFIXES = [
  "NOT NULL",
  "NULL",
  "ARRAY",
  "MULTISET",
  "PRECISION",
  "VARYING",
  "WITHOUT TIME ZONE",
  "WITH LOCAL TIME ZONE",
  "WITH TIME ZONE",
  "<>",
  // MySQL's, so that a rule can name the type to use.
  "UNSIGNED",
  "ZEROFILL",
].map((suffix) => suffix.split(" "));

export function isUnit(key: string): boolean {
  return UNITS.has(key.replace(/S$/, ""));
}

function unit(cursor: Cursor): string {
  if (!isUnit(cursor.key)) cursor.fail("a unit of time");
  const name = cursor.next().key.replace(/S$/, "");
  cursor.skipBrackets();
  return name;
}

/** `DAY(3)` or `DAY TO SECOND(3)`. */
export function intervalUnits(cursor: Cursor): { unit: string; toUnit?: string } {
  const first = unit(cursor);
  return cursor.take("TO") ? { unit: first, toUnit: unit(cursor) } : { unit: first };
}

function skipAngles(cursor: Cursor): boolean {
  if (!cursor.is("<")) return false;
  let open = 0;
  do {
    if (cursor.done) cursor.fail('">"');
    const { key } = cursor.next();
    if (key === "<") cursor.enter();
    if (key === ">") cursor.leave();
    open += key === "<" ? 1 : key === ">" ? -1 : 0;
  } while (open > 0);
  return true;
}

function skipSuffix(cursor: Cursor): boolean {
  if (cursor.is(",") || cursor.is(")")) return false;
  if (cursor.take("CHARACTER", "SET")) return cursor.keyword() !== "";
  return cursor.skipBrackets() || skipAngles(cursor) || SUFFIXES.some((suffix) => cursor.take(...suffix));
}

function columnType(text: string): DataType | undefined {
  try {
    return parseDataType(text);
  } catch (error) {
    if (error instanceof DataTypeError) return undefined;
    throw error;
  }
}

/** In the type that was read since an index, a name is what starts each field of a `ROW`. */
function noteFieldNames(cursor: Cursor, from: number): void {
  const inRow: boolean[] = [];
  for (let at = from + 1; at < cursor.at; at++) {
    const { key } = cursor.tokens[at]!;
    if (key === "<" || key === "(") inRow.push(cursor.tokens[at - 1]!.key === "ROW");
    if (key === ">" || key === ")") inRow.pop();
    else if (inRow.at(-1) && ["<", "(", ","].includes(key)) cursor.noteName(cursor.tokens[at + 1]!);
  }
}

/** Finds where a type ends, and leaves its meaning to the model. */
export function typeSyntax(cursor: Cursor): TypeSyntax {
  const { start, at } = cursor;
  if (cursor.take("INTERVAL")) intervalUnits(cursor);
  else if (!cursor.isName()) cursor.fail("a type");
  else
    do cursor.keyword();
    while (cursor.take("."));
  while (skipSuffix(cursor));
  noteFieldNames(cursor, at);
  const text = cursor.textSince(at);
  return { kind: "type", text, dataType: columnType(text), ...cursor.span(start) };
}
