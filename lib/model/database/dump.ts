/** What a schema dump says of a database's tables, in either dialect. */
import type { NumberForm } from "../kafka/decoding";

/** How the lake holds a column. */
export type Mapping =
  | { readonly type: string; readonly form?: NumberForm }
  | {
      /** Why no type holds it exactly, as a sentence. */
      readonly fault: string;
    };

export interface DumpColumn {
  readonly name: string;
  readonly mapping: Mapping;
  /** Whether it may be NULL, and has a constant for a default. */
  readonly isDefaulted: boolean;
  readonly comment?: string;
}

export interface DumpTable {
  /** PostgreSQL's schema, or the MySQL database that the dump names. */
  readonly schema: string;
  readonly name: string;
  readonly columns: readonly DumpColumn[];
  readonly primaryKey: readonly string[];
  readonly uniqueKeys: readonly (readonly string[])[];
  /** Tables of their own to Debezium, each with a topic. */
  readonly partitions: readonly { readonly schema: string; readonly name: string }[];
  /** Why its changes cannot be followed, as a sentence. */
  readonly fault?: string;
  readonly comment?: string;
}

/** A text's tree as its dialect's parser gives it, or why it has none. */
export interface Parsed {
  readonly tree?: unknown;
  readonly error?: string;
  /** Of the error, in characters. */
  readonly offset?: number;
}

export type Parser = (texts: readonly string[]) => Parsed[];

/** The file is no dump that can be read. */
export class DumpError extends Error {
  constructor(
    message: string,
    /** In characters. */
    readonly offset: number,
  ) {
    super(message);
  }
}

const MOST_DIGITS = 38;

export function decimal(precision: number, scale: number): Mapping {
  const fits = precision <= MOST_DIGITS && scale >= 0 && scale <= precision;
  return fits ? { type: `DECIMAL(${precision}, ${scale})` } : { type: "STRING", form: { scale } };
}

/** Debezium counts in milliseconds up to three digits, and else in microseconds. */
export function timestamp(digits: number): Mapping {
  return { type: digits <= 3 ? "TIMESTAMP(3)" : "TIMESTAMP(6)" };
}

export const INSTANT: Mapping = { type: "TIMESTAMP_LTZ(6)" };
export const GEOMETRY: Mapping = { type: "ROW<wkb BYTES, srid INT>" };

export function bits(length: number): Mapping {
  return { type: length === 1 ? "BOOLEAN" : "BYTES" };
}

export function unknownType(name: string): Mapping {
  return { fault: `Debezium is not known to send the type ${name} exactly.` };
}

/** Each list has the names of the types that map alike. */
export function typesByName(lists: Readonly<Record<string, string>>): ReadonlyMap<string, Mapping> {
  return new Map(Object.entries(lists).flatMap(([type, names]) => names.split(/\s+/).map((name) => [name, { type }])));
}
