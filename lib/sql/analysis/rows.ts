/** What a query gives, and the steps that compute it. Steps form a graph: a view's are shared by all its uses. */
import type { Call, Expression, JoinStep, OrderItem, Select, Window } from "../../syntax/tree";
import type { Maybe, Refusal, TableRead, Value } from "./results";

export interface Field {
  readonly name: string;
  readonly value: Value;
  readonly at: number;
}

/** The side of an outer join that is filled with NULL until a match arrives, and then taken back. */
export interface Padding {
  readonly values: readonly Value[];
  /** Those of `values` that the join equates with the other side. */
  readonly matched: readonly Value[];
  /** What later steps compute from `values`. */
  readonly derived: readonly Value[];
  /** False after a filter that may let the planner make it an inner join. */
  readonly certain: boolean;
}

/** A `ROW_NUMBER` or its like, which a later filter may turn into a Top-N. */
export interface Ranking {
  readonly call: Call;
  readonly value: Value;
  readonly partition: readonly Value[];
  readonly order: readonly { readonly value: Value; readonly descending: boolean }[];
  readonly windowed: Maybe;
  /** Set by a filter on it that is not known to bound it. */
  readonly isTested?: boolean;
}

/** What the analysis knows of a query's result. */
export interface Rows {
  readonly fields: readonly Field[];
  /** Whether the list of fields may be incomplete or out of order, as for a table in an outside catalog. */
  readonly open: boolean;
  /** Sets of values that tell the rows apart. An empty set means at most one row. */
  readonly keys: readonly (readonly Value[])[];
  /** Whether it emits updates for any reason but an outer join's padding. `updatesOf` gives the whole answer. */
  readonly updates: Maybe;
  readonly paddings: readonly Padding[];
  readonly rankings: readonly Ranking[];
  readonly bounded: Maybe;
  /** False after a step that turns time attributes into plain timestamps. */
  readonly timed: boolean;
  /** True where that is certain: a regular join does so. */
  readonly lostTimes?: boolean;
  /** The first item of the last `ORDER BY`. */
  readonly sortedBy?: { readonly item: OrderItem; readonly value: Value };
  readonly step: Step;
}

interface Common {
  readonly at: number;
  readonly inputs: readonly Step[];
  /** The values that it works with, whether or not the query selects them. */
  readonly uses?: readonly Value[];
}

export interface Side {
  readonly rows: Rows;
  /** Its alias or name, unless it is itself a join. */
  readonly name?: string;
  /** The values that the condition equates with the other side's. */
  readonly joined: readonly Value[];
  /** What a `STATE_TTL` hint gives it. */
  readonly ttl?: string;
  /** The conditions on this side alone, where the join's own `SELECT` states them. */
  readonly filters: readonly { readonly expression: Expression; readonly clause: "ON" | "WHERE" }[];
}

export interface Joining extends Common {
  readonly kind: "join";
  /** Undefined where it depends on what the analysis cannot see. */
  readonly method?: "regular" | "interval" | "window" | "temporal" | "lookup";
  /** Whether it has `FOR SYSTEM_TIME AS OF`. */
  readonly versioned: boolean;
  readonly asOf?: Value;
  /** Whether its condition has a placeholder. */
  readonly isTemplated?: boolean;
  /** A subquery in an expression is a join too, as is a lateral one. */
  readonly type: JoinStep["type"] | "subquery";
  readonly left: Side;
  readonly right: Side;
}

export interface Aggregation extends Common {
  readonly kind: "aggregate";
  /** `GROUP BY`, `SELECT DISTINCT`, `UNION`: what to call it. */
  readonly clause: string;
  readonly input: Rows;
  readonly groups: readonly Value[];
  readonly calls: readonly Call[];
  readonly windowed: Maybe;
  /** False where the planner may drop it, or where it hangs on whether a user function aggregates. */
  readonly certain: boolean;
  readonly ttl?: string;
}

export interface Over extends Common {
  readonly kind: "over";
  readonly call: Call;
  readonly input: Rows;
  readonly partition: readonly Value[];
  readonly order: Ranking["order"];
  readonly bounds: Window["bounds"];
  /** Whether the passing of time clears its state. */
  readonly expires: Maybe;
  /** Whether it aggregates in event time or over a bounded frame. Flink then applies a TTL with timers. */
  readonly usesTimers: boolean;
}

export interface TopN extends Common {
  readonly kind: "top-n";
  readonly ranking: Ranking;
  readonly input: Rows;
  /** Undefined for a bound that is no number. */
  readonly limit?: number;
  /** The first or last row by a time attribute, for which Flink has an operator of its own. */
  readonly deduplicates: Maybe;
  /** Whether it is sure to give a key's first row once the watermark has passed it. */
  readonly awaitsWatermark: boolean;
}

export type Step =
  | Joining
  | Aggregation
  | Over
  | TopN
  | (Common & { readonly kind: "read"; readonly read: TableRead })
  /** Ends a `SELECT`, whose subqueries are among the steps before it. */
  | (Common & {
      readonly kind: "select";
      readonly select: Select;
      /** The parts of its `WHERE`. */
      readonly conditions: readonly Value[];
      readonly updates: Maybe;
      readonly refusals: readonly Refusal[];
    })
  /** One use of a view or a common table. */
  | (Common & { readonly kind: "view" })
  /** It has the names of each branch's columns. */
  | (Common & { readonly kind: "union"; readonly names: readonly (readonly string[])[] })
  | (Common & { readonly kind: "constant" | "lateral" | "match" | "unknown" });

/**
 * Limits past which a result counts as unknown. A chain of views that each self-join the one before doubles these
 * counts at every view.
 */
const MAX_FIELDS = 20_000;
const MAX_KEYS = 16;
const MAX_PENDING = 64;

export const OPAQUE: Value = { inputs: [], opaque: true };

/** OR, where undefined is unknown. `allOf` and `not` are AND and NOT in the same logic. */
export function anyOf(...all: readonly Maybe[]): Maybe {
  return all.includes(true) || (all.includes(undefined) ? undefined : false);
}

export function allOf(...all: readonly Maybe[]): Maybe {
  return !all.includes(false) && (all.includes(undefined) ? undefined : true);
}

export function not(maybe: Maybe): Maybe {
  return maybe === undefined ? undefined : !maybe;
}

export function updatesOf({ updates, paddings }: Rows): Maybe {
  return anyOf(updates, ...paddings.map(({ certain }) => certain || undefined));
}

/** Rows with no outer join's padding and no rank, of which only `parts` is known. */
export function rowsOf(step: Step, parts: Partial<Rows> = {}): Rows {
  const nothing = { fields: [], keys: [], paddings: [], rankings: [], updates: undefined, bounded: undefined };
  return { ...nothing, open: false, timed: true, ...parts, step };
}

export function limited(rows: Rows): Rows {
  const { fields, keys, paddings, rankings } = rows;
  return {
    ...rows,
    ...(fields.length > MAX_FIELDS && { fields: [], open: true }),
    ...(keys.length > MAX_KEYS && { keys: [...keys].sort((a, b) => a.length - b.length).slice(0, MAX_KEYS) }),
    ...(paddings.length + rankings.length > MAX_PENDING && {
      paddings: [],
      rankings: [],
      updates: rows.updates || undefined,
    }),
  };
}

/** Whether these values include all of some unique key. */
export function covers(values: readonly Value[], keys: Rows["keys"]): boolean {
  return keys.some((key) => key.every((value) => values.includes(value)));
}

/** Whether these values hold both bounds of a window, so that Flink works window by window. */
export function isWindowed(values: readonly Value[], { timed }: Rows): Maybe {
  const has = (bound: Value["window"]): boolean => values.some(({ window }) => window === bound);
  if (has("start") && has("end")) return timed || undefined;
  return false;
}

export function originalOf(value: Value): Value {
  return value.original ?? value;
}

/** A copy with new `Value` objects. Values are compared by identity, so each use of a view needs its own. */
export function copied(rows: Rows): Rows {
  const copies = new Map<Value, Value>();
  const copy = (value: Value): Value => {
    if (!copies.has(value)) copies.set(value, { ...value, original: originalOf(value) });
    return copies.get(value)!;
  };
  return {
    ...rows,
    fields: rows.fields.map((field) => ({ ...field, value: copy(field.value) })),
    keys: rows.keys.map((key) => key.map(copy)),
    paddings: rows.paddings.map(({ values, matched, derived, certain }) => ({
      values: values.map(copy),
      matched: matched.map(copy),
      derived: derived.map(copy),
      certain,
    })),
    rankings: rows.rankings.map((ranking) => ({
      ...ranking,
      value: copy(ranking.value),
      partition: ranking.partition.map(copy),
    })),
  };
}

/** These steps and all before them, each once and after its inputs, with no recursion. */
export function stepsUpTo(last: readonly Step[], enter: (step: Step) => boolean = () => true): Step[] {
  const [ordered, seen] = [[] as Step[], new Set<Step>()];
  const pending = last.map((step) => ({ step, ready: false })).reverse();
  for (let next; (next = pending.pop());) {
    const { step, ready } = next;
    if (ready) ordered.push(step);
    if (seen.has(step)) continue;
    seen.add(step);
    pending.push({ step, ready: true });
    if (enter(step)) for (const input of [...step.inputs].reverse()) pending.push({ step: input, ready: false });
  }
  return ordered;
}

/** Works out something for each step from what its inputs gave. `steps` must be in the order of `stepsUpTo`. */
export function fold<T>(steps: readonly Step[], visit: (step: Step, inputs: readonly T[]) => T): (step: Step) => T {
  const results = new Map<Step, T>();
  const of = (step: Step): T => results.get(step)!;
  for (const step of steps) results.set(step, visit(step, step.inputs.map(of)));
  return of;
}
