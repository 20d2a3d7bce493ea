import * as z from "zod";
import { type DataType, DataTypeError, fractionDigits, isTimestamp, parseDataType } from "../../syntax/data-type";
import { isPlainObject, type PropertyPath } from "../../util/plain";
import { choose, durationOrZero, expected, identifier, object, type Report, text } from "../arguments/schema";
import { didYouMean } from "../../util/suggest";

interface Named {
  readonly name: string;
  readonly comment?: string;
}

export type StoredColumn = Named & { readonly kind: "physical"; readonly type: DataType };

export type Column =
  | StoredColumn
  | (Named & { readonly kind: "metadata"; readonly type: DataType; readonly key: string; readonly virtual: boolean })
  | (Named & { readonly kind: "computed"; readonly expression: string });

export type WatermarkModel = { readonly column: string } & (
  { readonly delay: number } | { readonly expression: string }
);

export function storedColumns(columns: readonly Column[]): StoredColumn[] {
  return columns.filter((column) => column.kind === "physical");
}

const dataType = z.unknown().transform((input, context) => {
  let message = expected('a Flink SQL type, such as "BIGINT NOT NULL"', input);
  try {
    if (typeof input === "string") return parseDataType(input);
  } catch (error) {
    if (!(error instanceof DataTypeError)) throw error;
    message = `Cannot read the type ${JSON.stringify(input)}. ${error.message}`;
  }
  context.issues.push({ code: "custom", input, message, continue: true });
  return z.NEVER;
});

const named = { name: identifier, comment: z.string().optional() };
const metadataKey = choose<string | true>((input) => (input === true ? z.literal(true) : text));

const physical = object({ ...named, type: dataType }).transform((column): Column => ({ kind: "physical", ...column }));
const computed = object({ ...named, expression: text }).transform((column): Column => ({
  kind: "computed",
  ...column,
}));
const metadata = object({
  ...named,
  type: dataType,
  metadata: metadataKey,
  virtual: z.boolean().default(false),
}).transform(({ metadata: key, ...column }): Column => ({
  kind: "metadata",
  key: key === true ? column.name : key,
  ...column,
}));

const column = choose((input) => {
  if (isPlainObject(input) && input.expression !== undefined) return computed;
  return isPlainObject(input) && input.metadata !== undefined ? metadata : physical;
});

/** Either form of `columns` as a list, each with its key in the argument. */
export function columnEntries(input: unknown): [key: string | number, definition: unknown][] {
  if (Array.isArray(input)) return [...(input as unknown[]).entries()];
  if (!isPlainObject(input)) return [];
  return Object.entries(input).map(([name, value]) => [
    name,
    isPlainObject(value) ? { ...value, name } : { name, type: value },
  ]);
}

/**
 * The `columns` argument. An invalid column stays in the list with only its name, so that a check of `primaryKey` does
 * not report it again as missing. The parse fails all the same, so no model has such a column.
 */
export const columns = z.unknown().transform((input, context): Column[] => {
  const report = (path: PropertyPath, message: string): void =>
    void context.issues.push({ code: "custom", input, path: [...path], message, continue: true });
  const entries = columnEntries(input);
  if (entries.length === 0) report([], expected("at least one column, as an object or an array", input));
  const seen = new Set<unknown>();
  return entries.map(([key, definition]) => {
    const name = isPlainObject(definition) ? definition.name : undefined;
    if (name !== undefined && seen.has(name)) report([key], `Two columns are named ${JSON.stringify(name)}.`);
    seen.add(name);
    if (typeof key === "string" && /^(0|[1-9]\d*)$/.test(key)) {
      report([key], "JavaScript moves a numeric key to the front of an object. Give the columns as an array.");
    }
    const result = column.safeParse(definition);
    if (result.success) return result.data;
    const shorthand = isPlainObject(input) && !isPlainObject(input[key]);
    for (const issue of result.error.issues) {
      const path = shorthand ? [key] : [key, ...issue.path];
      context.issues.push({ ...issue, path, continue: true } as z.core.$ZodRawIssue);
    }
    return { name } as Column;
  });
});

const byDelay = object({ column: identifier, delay: durationOrZero });
const byExpression = object({ column: identifier, expression: text });

export const watermark = choose<WatermarkModel>((input) =>
  isPlainObject(input) && "expression" in input ? byExpression : byDelay,
);

type Arguments = Readonly<Record<string, unknown>>;

function lookUp(args: Arguments, name: unknown, path: PropertyPath, report: Report): Partial<Column> | undefined {
  const all = Array.isArray(args.columns) ? (args.columns as Column[]) : [];
  if (typeof name !== "string" || all.length === 0) return undefined;
  const found = all.find((candidate) => candidate.name === name);
  if (!found) {
    const names = all.map((candidate) => String(candidate.name));
    report(path, `The table has no column ${JSON.stringify(name)}.${didYouMean(name, names)}`);
  }
  return found;
}

/** Checks that an argument names stored columns, each once. */
export function checkStoredColumns(args: Arguments, property: string, report: Report): void {
  const value = args[property];
  const names: unknown[] = Array.isArray(value) ? value : [value];
  names.forEach((name, index) => {
    const path = Array.isArray(value) ? [property, index] : [property];
    const kind = lookUp(args, name, path, report)?.kind;
    if (kind && kind !== "physical") report(path, `${JSON.stringify(name)} is a ${kind} column. Name a stored one.`);
    if (kind && names.indexOf(name) < index) report(path, `${JSON.stringify(name)} is named twice.`);
  });
}

export function checkWatermark(args: Arguments, report: Report): void {
  if (!isPlainObject(args.watermark)) return;
  const path = ["watermark", "column"];
  const found = lookUp(args, args.watermark.column, path, report);
  if (found && "type" in found && found.type && !(isTimestamp(found.type) && fractionDigits(found.type) <= 3)) {
    report(
      path,
      `Flink takes event time from a TIMESTAMP(3) or TIMESTAMP_LTZ(3) column, and "${found.name}" is not one. Name such a column, or add a computed one that converts it.`,
    );
  }
}
