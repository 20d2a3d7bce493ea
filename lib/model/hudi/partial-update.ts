/** Partial updates: several streams each write some of a row's columns, and Hudi merges them. */
import { HUDI } from "./keys";
import { keyOf, partitionColumnsOf, precombineOf } from "./table";
import { read } from "../options/options";
import type { TableDefinition } from "../tables/table";

export interface PartialStream {
  readonly from: string;
  /** The SQL expression for each column that the stream gives. */
  readonly columns: ReadonlyMap<string, string>;
  readonly where?: string;
}

export function updatesPartially({ options }: TableDefinition): boolean {
  const mergers = Object.entries(options).flatMap(([name, value]) => (/record\.merge/.test(name) ? value : []));
  return [read(options, HUDI.payloadClass) ?? "", ...mergers].some((name) =>
    /PartialUpdate|OverwriteNonDefaults/.test(name),
  );
}

/** The columns that find a row and order its versions, with the part that each plays. */
export function sharedColumnsOf(table: TableDefinition): Map<string, string> {
  const as = (part: string, names: readonly string[]): [string, string][] => names.map((name) => [name, part]);
  return new Map([
    ...as("precombine", precombineOf(table)),
    ...as("partition", partitionColumnsOf(table)),
    ...as("key", keyOf(table)),
  ]);
}
