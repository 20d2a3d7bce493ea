/**
 * An INSERT as a tree of steps, with its views written out and its names resolved. It is close to what Flink's planner
 * makes of it, so that two versions of a query can be compared with no Java.
 */
import type { TableDefinition } from "../../model/tables/table";
import { shortHash } from "../../util/hash";

/** A column that a node emits. */
export interface Slot {
  readonly node: Node;
  readonly position: number;
  /** What it is, beside `below`: a table's column, a side of a join, or nothing more. */
  readonly tag: string;
  readonly label: string;
  /** By input, what the node passes on here. Empty for a column that the node makes. */
  readonly below: readonly (Term | undefined)[];
  /** What an aggregate or a table function computes here. */
  readonly made?: Term;
  readonly nullable?: boolean;
  /** For a table's column: what it is, whatever its type. */
  readonly origin?: string;
  readonly type?: string;
  /** Whether it may be a part of a unique key. */
  readonly keyed?: boolean;
  /** The filters that read it, wherever they stand. The planner may simplify other expressions with them. */
  readonly tests: { readonly id: string; readonly pins: boolean }[];
  /** Set once something is known to read it. */
  use?: Use;
}

/** Who reads a column. */
export interface Use {
  /** The sink's columns that it helps to fill. */
  readonly fills: ReadonlySet<string>;
  /** Whether a condition, a key or an aggregate reads it. */
  readonly decides: boolean;
  /** False if the planner may find that nothing does. */
  readonly sure: boolean;
}

export interface Computed {
  readonly operation: string;
  readonly args: readonly Term[];
  readonly aggregates?: boolean;
  /** Whether the planner may not move it: a user's function, or one whose result varies. */
  readonly fixed?: boolean;
}

export type Term = Slot | Computed;

export interface Filter {
  readonly term: Term;
  /** False where the planner may put it elsewhere. */
  readonly sure: boolean;
}

export interface Field {
  readonly name: string;
  readonly term: Term;
}

/** A node's rows, filtered and projected. */
export interface Flow {
  readonly node: Node;
  readonly filters: Filter[];
  readonly fields: readonly Field[];
}

export interface Node {
  /** A `map` has no state, and makes any number of rows of each. */
  readonly kind: "scan" | "values" | "map" | "union" | "normalization" | "join" | "aggregate" | "rank" | "over";
  readonly at: number;
  readonly inputs: readonly Flow[];
  readonly slots: Slot[];
  /** Such as "regular left" for a join. */
  readonly variety: string;
  /** By input. */
  readonly keys: Term[][];
  readonly order: readonly Term[];
  /** A join's conditions beside its keys, and the bounds of a rank. */
  readonly conditions: Term[];
  /** Conditions that may make the planner choose another operator. */
  readonly doubts: Term[];
  readonly table?: TableDefinition;
  /** For a scan: whether the planner surely reads the table once for all such scans. */
  readonly shared?: boolean;
}

/** Thrown for SQL that this plan cannot hold. */
export class Unplanned extends Error {}

export function nodeOf(parts: Pick<Node, "kind" | "at" | "inputs"> & Partial<Node>): Node {
  return { slots: [], variety: "", keys: parts.inputs.map(() => []), order: [], conditions: [], doubts: [], ...parts };
}

export function addSlot(node: Node, label: string, parts: Partial<Slot>): Field {
  const slot = { node, position: node.slots.length, tag: "", label, below: [], tests: [], ...parts };
  node.slots.push(slot);
  return { name: label, term: slot };
}

/** Has a node pass on the fields of one input. */
export function passOn(node: Node, input = 0, tag = ""): Field[] {
  return node.inputs[input]!.fields.map(({ name, term }) =>
    addSlot(node, name, { tag, below: node.inputs.map((_, at) => (at === input ? term : undefined)) }),
  );
}

export function flowOf(node: Node, fields: readonly Field[]): Flow {
  return { node, filters: [], fields };
}

export function isSlot(term: Term): term is Slot {
  return "node" in term;
}

/** Empty for a column. */
export function operationOf(term: Term): string {
  return isSlot(term) ? "" : term.operation;
}

export function hash(...parts: unknown[]): string {
  return shortHash(JSON.stringify(parts), 12);
}

/** Caches a function of a term. Terms share their parts, so without it a chain of views would take exponential time. */
export function perTerm<T>(compute: (term: Term) => T): (term: Term) => T {
  const known = new WeakMap<Term, T>();
  return (term) => (known.has(term) ? known : known.set(term, compute(term))).get(term)!;
}

/** What a term is computed from, one step down. */
export function partsOf(term: Term): readonly Term[] {
  return isSlot(term) ? [...term.below, term.made].filter((part) => part !== undefined) : term.args;
}

/** Stands for where a term's values come from. No alias is in it. */
export const idOf: (term: Term) => string = perTerm((term) => {
  const parts = partsOf(term).map(idOf);
  if (!isSlot(term)) return hash(term.operation, parts);
  return term.tag === "" && parts.length === 1 ? parts[0]! : hash(term.tag, parts);
});

function copied({ below, made }: Slot): Term | undefined {
  const terms = below.filter((term) => term !== undefined);
  return made === undefined && terms.length === 1 ? terms[0] : undefined;
}

/** For a plain copy of a table's column: the same as `idOf`, but whatever that column's type. */
export const originOf: (term: Term) => string | undefined = perTerm((term) => {
  if (!isSlot(term) || term.origin) return isSlot(term) ? hash(term.origin) : undefined;
  const below = copied(term) && originOf(copied(term)!);
  return below && term.tag !== "" ? hash(term.tag, below) : below;
});

/** The type of a plain copy of a table's column or of the processing time, or of a union of such with one type. */
export const typeOf: (term: Term) => string | undefined = perTerm((term) => {
  if (!isSlot(term)) return term.operation === "PROCTIME" ? "TIMESTAMP_LTZ(3)" : undefined;
  if (term.made) return undefined;
  const types = new Set(partsOf(term).map(typeOf));
  return term.type ?? (types.size === 1 ? [...types][0] : undefined);
});

/** The columns of the nearest node that a term reads. */
export const slotsIn: (term: Term) => readonly Slot[] = perTerm((term) =>
  isSlot(term) ? [term] : [...new Set(term.args.flatMap(slotsIn))],
);

/** The term and all that it is computed from, down to the tables. */
export const lineageOf: (term: Term) => readonly Term[] = perTerm((term) => [
  ...new Set([term, ...partsOf(term).flatMap(lineageOf)]),
]);

export function rewritten(term: Term, replace: (part: Term) => Term | undefined): Term {
  const done = new Map<Term, Term>();
  const rewrite = (part: Term): Term => {
    if (!done.has(part))
      done.set(part, replace(part) ?? (isSlot(part) ? part : { ...part, args: part.args.map(rewrite) }));
    return done.get(part)!;
  };
  return rewrite(term);
}

export function isWindowed(terms: readonly Term[]): boolean {
  const operations = terms.flatMap(lineageOf).map(operationOf);
  const has = (bound: string): boolean => operations.includes(`window_${bound}`);
  return (has("start") && has("end")) || terms.some((term) => /^(TUMBLE|HOP|SESSION)$/.test(operationOf(term)));
}
