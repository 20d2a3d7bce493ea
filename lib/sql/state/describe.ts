/** What the state of each node of a plan depends on. */
import { WINDOWS } from "../analysis/functions";
import {
  type Flow,
  hash,
  idOf,
  isSlot,
  isWindowed,
  lineageOf,
  type Node,
  operationOf,
  partsOf,
  perTerm,
  type Slot,
  slotsIn,
  type Term,
} from "./plan";

/** In the order in which a difference is told. `form` is what may, but need not, make the planner store it otherwise. */
export const ASPECTS = ["kind", "keys", "order", "values", "condition", "filter", "input", "form"] as const;
export type Aspect = (typeof ASPECTS)[number];

/**
 * What an operator does with a stored row: it only takes it back when a newer one comes; it may pass it on again; or it
 * finds it by all its values.
 */
export type Holding = "retracts" | "repeats" | "matches";

export interface StoredColumn {
  readonly id: string;
  /** A hash of what may let the planner leave it out. Empty if it is surely stored. */
  readonly doubt: string;
  readonly slot: Slot;
  readonly nullable: boolean;
}

export interface Described {
  readonly meaning: Partial<Record<Aspect, string>>;
  /** A hash of the filters on append-only rows ahead of it. */
  readonly filters: string;
  /** Whether a filter may or may not end up ahead of it, or change its kind. */
  readonly vague?: boolean;
  /** By input. */
  readonly rows: readonly { readonly holding: Holding; readonly columns: readonly StoredColumn[] }[];
}

/** Operations that the planner can simplify when a filter settles a part of them. */
const CONDITIONAL = /^(CASE .*|COALESCE|IFNULL|NULLIF|IF|FILTER|AND|OR|NOT.*|IS .*|IN|BETWEEN|[<>=]+)$/;

const ids = (terms: readonly Term[]): string[] => terms.map(idOf);
const sorted = (terms: readonly Term[]): string[] => [...new Set(ids(terms))].sort();

function isConditional(term: Term): boolean {
  return lineageOf(term).some((part) => CONDITIONAL.test(operationOf(part)));
}

/** The filters with which the planner may rewrite these terms. */
export function testsOn(terms: readonly Term[], all = false): string[] {
  const tests = terms.flatMap((term) =>
    lineageOf(term)
      .flatMap((part) => (isSlot(part) ? part.tests : []))
      .filter(({ pins }) => pins || all || isConditional(term)),
  );
  return [...new Set(tests.map(({ id }) => id))].sort();
}

export function updates(node: Node): boolean {
  const { kind, variety, inputs, keys } = node;
  const [first, any] = [inputs[0] && updates(inputs[0].node), inputs.slice(1).some((input) => updates(input.node))];
  if (kind === "scan") return variety === "updates";
  if (kind === "join" && variety.startsWith("temporal")) return first!;
  if (kind === "join") return first || any || /^regular (?!inner)/.test(variety);
  if (kind === "aggregate" || kind === "rank") return first || !(isWindowed(keys[0]!) || variety.endsWith("first"));
  return first || any;
}

/** Whether it is one column, or a plain copy of one, all the way down. */
function isPlain(term: Term): boolean {
  return isSlot(term) && term.below.every((below) => !below || isPlain(below));
}

function isKeyed(term: Term): boolean {
  return lineageOf(term).some(
    (part) =>
      isSlot(part) && (part.keyed || (part.node.kind === "rank" && ids(part.node.keys[0]!).includes(idOf(part)))),
  );
}

const isNullable: (term: Term) => boolean = perTerm((term) => {
  if (isSlot(term)) return term.nullable ?? (term.made === undefined && partsOf(term).some(isNullable));
  if (term.operation.startsWith("null")) return true;
  const passesNull = !term.fixed && !CONDITIONAL.test(term.operation) && !/^(ROW|ARRAY|MAP)$/.test(term.operation);
  return passesNull && term.args.some(isNullable);
});

/** Whether the stored columns surely hold a key of the input. */
function hasKey({ node }: Flow, stored: readonly StoredColumn[]): boolean {
  const key = node.kind === "scan" ? node.slots.filter(({ keyed }) => keyed) : (node.keys[0] ?? []);
  const unique = /scan|normalization|aggregate/.test(node.kind) || node.variety.includes("single");
  return unique && key.length > 0 && ids(key).every((id) => stored.some((column) => column.id === id && !column.doubt));
}

function storedBy(node: Node, input: number): StoredColumn[] {
  return node.slots.flatMap((slot) => {
    const term = slot.below[input];
    if (!term || !slot.use) return [];
    const tests = testsOn([term]);
    const doubt = tests.length > 0 || !slot.use.sure ? hash(tests, slot.use.sure) : "";
    return { id: isPlain(term) ? idOf(term) : hash(idOf(term), tests), doubt, slot, nullable: isNullable(term) };
  });
}

function holdingOf(node: Node, input: Flow, stored: readonly StoredColumn[]): Holding {
  if (node.kind === "normalization") return "retracts";
  if (node.kind === "rank" && !updates(input.node)) return node.variety.includes("single") ? "retracts" : "repeats";
  const matches =
    updates(input.node) && (node.kind === "rank" || (node.variety.startsWith("regular") && !hasKey(input, stored)));
  return matches ? "matches" : "repeats";
}

/** The filters between a flow and the stateful nodes or the tables ahead of it, on updating rows or on the others. */
export function filtersOf({ node, filters }: Flow, onUpdates: boolean): unknown[] {
  const own = updates(node) === onUpdates ? sorted(filters.map(({ term }) => term)) : [];
  const passes = node.kind === "map" || node.kind === "union" || node.kind === "normalization" || !onUpdates;
  return [own, passes ? node.inputs.map((input) => filtersOf(input, onUpdates)) : []];
}

const described = new WeakMap<Node, Described>();

/** Which rows a node emits, before any filter. */
export function rowsOf(node: Node): string {
  const { kind, table, variety, inputs, order } = node;
  if (/scan|values|map|union|normalization/.test(kind)) {
    return hash(
      kind,
      table?.tableName,
      table?.primaryKey,
      variety,
      ids(order),
      inputs.map((input) => rowsOf(input.node)),
    );
  }
  return hash(kind, { ...describe(node).meaning, form: undefined });
}

/** The planner lays a key out in the order of its input's columns, or in the written one. */
function layoutOf(keys: readonly Term[]): string[][] {
  const place = (term: Term, depth: number): number[] =>
    slotsIn(term)
      .slice(0, 1)
      .flatMap(({ position, below }) =>
        depth === 0 ? position : below.flatMap((it) => (it ? place(it, depth - 1) : [])),
      );
  const by = (depth: number): Term[] => [...keys].sort((a, b) => (place(a, depth)[0] ?? 0) - (place(b, depth)[0] ?? 0));
  return [keys, by(0), by(1), by(2)].map(ids);
}

/** What an aggregate or an `OVER` window computes. */
function resultsOf({ kind, slots }: Node): Slot[] {
  return slots.filter(({ made }) => made && kind !== "rank");
}

/** Whether its stored rows cannot be given other columns. */
function isRigid({ kind, keys }: Node): boolean {
  return kind === "over" || (kind !== "aggregate" && isWindowed(keys[0]!));
}

/** Whether it has closed some times for good, and so could not take a new source's earlier rows. */
export function isTimed(node: Node): boolean {
  const { kind, keys, variety } = node;
  return kind === "over" || isWindowed(keys[0]!) || (kind === "join" && !variety.startsWith("regular"));
}

function aggregates({ kind, inputs }: Node): boolean {
  return kind === "aggregate" || kind === "over" || inputs.some(({ node }) => aggregates(node));
}

function formOf(node: Node, stored: readonly StoredColumn[][]): string {
  const { kind, inputs, keys, order, slots, doubts } = node;
  const results = resultsOf(node);
  const decisive = [...keys.flat(), ...order, ...results.flatMap(({ use, made }) => (use ? made! : []))];
  // Any filter may show the planner that a result only grows, which a step behind it then stores in another way.
  const followsUpdates = kind !== "join" && inputs.some((input) => updates(input.node) && aggregates(input.node));
  // A join files its rows under a unique key if they have one.
  const keyed = (columns: readonly StoredColumn[]): string[] =>
    columns.flatMap(({ slot, id, doubt }) => (isKeyed(slot) ? id + doubt : [])).sort();
  return hash(
    keys.map(layoutOf),
    results.map((slot) => [idOf(slot), slot.use?.sure]),
    sorted(doubts),
    testsOn(decisive, followsUpdates),
    kind === "join" && stored.map(keyed),
    isRigid(node) && slots.map((slot) => [idOf(slot), slot.use?.sure, testsOn([slot])]),
  );
}

function isVague({ doubts, inputs }: Node): boolean {
  return doubts.length > 0 || inputs.some(({ filters, node }) => filters.some(({ sure }) => !sure) || isVague(node));
}

function work(node: Node): Described {
  const { kind, inputs, keys, order, variety, conditions } = node;
  const stored = inputs.map((_, input) => storedBy(node, input));
  const storesRows = !isRigid(node) && kind !== "aggregate" && !variety.endsWith("first");
  const windows = keys[0]!.flatMap(lineageOf).filter((part) => WINDOWS.has(operationOf(part)));
  return {
    meaning: {
      kind: hash(variety, sorted(windows)),
      keys: hash(keys[0]!.map((_, at) => keys.map((side) => idOf(side[at]!)).join()).sort()),
      order: hash(ids(order), kind === "rank" && sorted(conditions)),
      values: hash(sorted(resultsOf(node).filter(({ use }) => use))),
      condition: hash(kind !== "rank" && sorted(conditions)),
      filter: hash(kind !== "normalization" && inputs.map((input) => filtersOf(input, true))),
      input: hash(inputs.map((input) => rowsOf(input.node))),
      form: formOf(node, stored),
    },
    filters: hash(inputs.map((input) => filtersOf(input, false))),
    vague: isVague(node),
    rows: storesRows ? stored.map((columns, at) => ({ columns, holding: holdingOf(node, inputs[at]!, columns) })) : [],
  };
}

export function describe(node: Node): Described {
  return described.get(node) ?? described.set(node, work(node)).get(node)!;
}
