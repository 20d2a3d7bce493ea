import type { Options } from "../options/options";
import type { Script } from "./script";
import type { Identifier, Name, Query, Statement } from "../../syntax/tree";
import type { TableDefinition } from "../tables/table";

export const DEFAULT_CATALOG = "default_catalog";
export const DEFAULT_DATABASE = "default_database";

/** Where a name points. */
export interface Address {
  readonly catalog: string;
  readonly database: string;
  readonly object: string;
}

export interface View {
  readonly name: string;
  readonly columns?: readonly Identifier[];
  readonly query: Query;
}

/** What a name means over a stretch of the script. With neither a table nor a view, its statement was not analysed. */
export interface Binding {
  readonly table?: TableDefinition;
  readonly view?: View;
  readonly temporary: boolean;
  readonly from: number;
  readonly until: number;
}

/** A value that holds from an offset on. */
export interface Since<T> {
  readonly from: number;
  readonly value: T;
}

/** What a script's statements define, as Flink would hold it at each point of the script. */
export interface Definitions {
  /** By address, in written order. */
  readonly bindings: Readonly<Record<string, readonly Binding[]>>;
  /** The options of each catalog that the script creates. */
  readonly catalogs: Readonly<Record<string, Options>>;
  readonly current: readonly Since<Omit<Address, "object">>[];
  /** The `SET` statements in force, less what `RESET` took back, in the spellings that the engine prefers. */
  readonly settings: readonly Since<Options>[];
}

function valueAt<T>(history: readonly Since<T>[], at: number): T {
  let [low, high] = [0, history.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (history[middle]!.from <= at) low = middle;
    else high = middle - 1;
  }
  return history[low]!.value;
}

export function settingsAt({ settings }: Definitions, at: number): Options {
  return valueAt(settings, at);
}

/** A name in full, under the `USE` statements before it. */
export function addressOf({ current }: Definitions, { parts, start }: Name): Address {
  const { catalog, database } = valueAt(current, start);
  return { catalog: parts.at(-3) ?? catalog, database: parts.at(-2) ?? database, object: parts.at(-1)! };
}

/** The key of an address in `bindings`. */
export function bindingKey({ catalog, database, object }: Address): string {
  return JSON.stringify([catalog, database, object]);
}

/**
 * What a name means. Undefined when the job does not define it. Common table expressions are not looked at.
 *
 * @param at the offset of the statement that runs it, where that is later, as for a name inside a view
 */
export function lookUp(definitions: Definitions, name: Name, at = name.start): Binding | undefined {
  const all = definitions.bindings[bindingKey(addressOf(definitions, name))] ?? [];
  const live = all.filter(({ from, until }) => from <= at && at < until);
  return live.find(({ temporary }) => temporary) ?? live.at(-1);
}

/** Whether a name points into a catalog that may hold tables which the script does not show. */
export function inOuterCatalog(definitions: Definitions, name: Name): boolean {
  const { catalog } = addressOf(definitions, name);
  return catalog !== DEFAULT_CATALOG && definitions.catalogs[catalog]?.type !== "generic_in_memory";
}

/** Whether it starts a pipeline. */
export function runs(statement: Statement): boolean {
  if (statement.kind === "create-table") return statement.query !== undefined;
  if (statement.kind === "unanalysed") return statement.target !== undefined;
  return statement.kind === "insert" || statement.kind === "query";
}

/** The tables as they stand at the script's end, and as each pipeline before that saw them. */
export function tablesOf({ bindings }: Definitions, script: Script): TableDefinition[] {
  const pipelines = script.syntax.filter(runs).map(({ start }) => start);
  return Object.values(bindings)
    .flat()
    .filter(({ from, until }) => until === Infinity || pipelines.some((at) => from <= at && at < until))
    .sort((a, b) => a.from - b.from)
    .flatMap(({ table }) => table ?? []);
}
