/** The types that are certain without Flink's own inference, and which of them an INSERT converts. */
import { type DataType, isString } from "../../syntax/data-type";
import type { Call, Expression, Literal } from "../../syntax/tree";
import { isBuiltIn, KEEPING, PASSING, RANKS, STRING_FUNCTIONS } from "./functions";
import type { Value } from "./results";

export function scalar(name: string): DataType {
  return { name, nullable: true, parameters: [], elements: [], fields: [] };
}

/** Leaves out the stand-in for a type that the script does not spell out. */
export function knownType(type: DataType | undefined): DataType | undefined {
  return type?.name === "UNKNOWN" ? undefined : type;
}

export function isFlat({ type, flat }: Value): boolean {
  return type ? type.name !== "ROW" : flat === true;
}

function literalType({ type, value }: Literal): string | undefined {
  if (type === "null") return undefined;
  if (type !== "number") return type === "binary" ? "BYTES" : type.toUpperCase();
  if (/^\d{1,9}$/.test(value)) return "INT";
  return /e/i.test(value) ? "DOUBLE" : /\.\d/.test(value) ? "DECIMAL" : undefined;
}

type Typing = Pick<Value, "type" | "flat" | "time">;

function callTyping(call: Call, args: readonly Value[]): Typing {
  const { name } = call;
  if (!isBuiltIn(call) || name === "ROW") return {};
  if (name.endsWith("PROCTIME")) return { flat: true, time: "processing" };
  if (name.endsWith("ROWTIME")) return { flat: true, time: "event" };
  if (name === "COUNT" || RANKS.has(name)) return { type: scalar("BIGINT") };
  if (STRING_FUNCTIONS.has(name)) return { type: scalar("STRING") };
  if (KEEPING.has(name) || PASSING.has(name)) {
    const flat = name !== "ELEMENT" && args.every(isFlat);
    return { flat, type: name === "MIN" || name === "MAX" ? args[0]?.type : undefined };
  }
  return { flat: name !== "ARRAY_MAX" && name !== "ARRAY_MIN" };
}

/** @param parts the values of the expressions directly inside it; for `CASE`, of its results */
export function typingOf(expression: Expression, parts: readonly Value[]): Typing {
  switch (expression.kind) {
    case "literal": {
      const name = literalType(expression);
      return { flat: true, type: name === undefined ? undefined : scalar(name) };
    }
    case "cast":
      return { type: expression.type.dataType };
    case "call":
      return callTyping(expression, parts);
    case "case":
      return { flat: parts.every(isFlat) };
    case "field":
      return { type: parts[0]?.type?.fields.find(({ name }) => name === expression.name)?.type };
    case "operation":
      if (expression.operator === "[]") return { type: parts[0]?.type?.elements.at(-1) };
      return /^[+-]$/.test(expression.operator) ? { flat: true } : { type: scalar("BOOLEAN") };
    default:
      return { flat: expression.kind === "arithmetic" || expression.kind === "interval" };
  }
}

const WHOLE = ["TINYINT", "SMALLINT", "INT", "BIGINT"];
const NUMBERS = [...WHOLE, "DECIMAL", "FLOAT", "DOUBLE"];

/** The other types that each type takes without a cast. */
const TAKES = new Map<string, readonly string[]>([
  ...WHOLE.map((name, at): [string, string[]] => [name, WHOLE.slice(0, at)]),
  ["FLOAT", [...WHOLE, "DECIMAL"]],
  ["DOUBLE", NUMBERS],
  ["DECIMAL", NUMBERS],
  ["DATE", ["TIMESTAMP"]],
  ["TIME", ["TIMESTAMP"]],
  ["TIMESTAMP", ["TIMESTAMP_LTZ"]],
  ["TIMESTAMP_LTZ", ["TIMESTAMP"]],
]);

function familyOf(type: DataType): string {
  return isString(type) ? "STRING" : type.name.endsWith("BINARY") ? "BYTES" : type.name;
}

/** False only where Flink refuses to write the one type into the other. */
export function converts(from: DataType, to: DataType): boolean {
  if (!knownType(from) || !knownType(to)) return true;
  if (familyOf(from) !== familyOf(to)) return TAKES.get(to.name)?.includes(from.name) ?? false;
  const [given, wanted] = [from, to].map(({ elements, fields }) => [...elements, ...fields.map(({ type }) => type)]);
  return given!.length === wanted!.length && given!.every((type, at) => converts(type, wanted![at]!));
}

/** For messages. */
export function typeName({ name, elements, fields }: DataType): string {
  const inner = [...elements.map(typeName), ...fields.map((field) => `${field.name} ${typeName(field.type)}`)];
  return inner.length > 0 ? `${name}<${inner.join(", ")}>` : name;
}
