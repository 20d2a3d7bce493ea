/** Joins two sets of rows, as Flink would: which operator it takes, what that emits, and which keys survive. */
import type { Options } from "../../model/options/options";
import type { Expression, JoinStep } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import { type Context, valueOfColumn } from "./context";
import { comparisonsOf, pinnedBy } from "./filters";
import type { Maybe, TableRead, Value } from "./results";
import {
  allOf,
  anyOf,
  covers,
  type Joining,
  limited,
  type Padding,
  type Rows,
  type Side,
  stepsUpTo,
  updatesOf,
} from "./rows";
import { hudiOf, pairThat } from "../../model/versions/releases";

/** One side of a join, before it is known which of its columns the condition joins on. */
export interface Input extends Omit<Side, "joined"> {
  /** The columns that the query names in a side whose columns are not known. */
  readonly guessed: readonly Value[];
}

export interface Condition {
  /** The parts that read both sides. */
  readonly shared: readonly Expression[];
  /** The pairs of `USING` and `NATURAL`. */
  readonly pairs: readonly (readonly [Value, Value])[];
  /** Undefined for an expression that reads both sides, or neither. */
  sideOf(expression: Expression): "left" | "right" | undefined;
  valueOf(expression: Expression): Value;
  /** The time after `FOR SYSTEM_TIME AS OF`. */
  readonly asOf?: Value;
  readonly lookupHint: Options;
}

function equated({ shared, pairs, ...condition }: Condition): (readonly [Value, Value])[] {
  const stated = shared.flatMap((part): [Value, Value][] => {
    if (part.kind !== "operation" || !/^(=|IS NOT DISTINCT FROM)$/.test(part.operator)) return [];
    const on = (side: string): Expression | undefined => part.operands.find((each) => condition.sideOf(each) === side);
    const [left, right] = [on("left"), on("right")];
    return left && right ? [[condition.valueOf(left), condition.valueOf(right)]] : [];
  });
  return [...pairs, ...stated];
}

/** Whether an expression is a time attribute, give or take an interval. */
function isTime(context: Context, expression: Expression): Maybe {
  const columns = nodesOf(expression, "column").map((column) => valueOfColumn(context, column));
  const [only] = columns;
  if (columns.length !== 1 || !only || !(only.time || only.opaque)) return false;
  const calls = nodesOf(expression, "call").filter(({ name }) => name !== "TIMESTAMPADD");
  return only.time && calls.length + nodesOf(expression, "cast").length === 0 ? true : undefined;
}

/** Whether the condition bounds one side's time by the other's, from above and from below. */
function boundsTime(context: Context, condition: Condition): Maybe {
  const bounds = { left: false as Maybe, right: false as Maybe };
  for (const { operator, lower, upper } of condition.shared.flatMap(comparisonsOf)) {
    const [side, other] = [condition.sideOf(lower), condition.sideOf(upper)];
    const timed = allOf(isTime(context, lower), isTime(context, upper));
    // Two columns of unknown tables that are equal are a key, far more often than a time.
    if (!side || !other || side === other || (operator === "=" && timed === undefined)) continue;
    for (const each of operator === "=" ? [side, other] : [side]) bounds[each] = anyOf(bounds[each], timed);
  }
  const hidden = condition.shared.some(({ kind }) => kind === "placeholder");
  return anyOf(allOf(bounds.left, bounds.right), hidden ? undefined : false);
}

/** The planner moves an outer query's bounds on two times into the join below, which may make it an interval join. */
export function noteOuterBounds(context: Context, rows: Rows, conditions: readonly Expression[]): void {
  const comparisons = rows.timed ? [] : conditions.flatMap(comparisonsOf);
  if (!comparisons.some(({ lower, upper }) => isTime(context, lower) && isTime(context, upper))) return;
  const below = stepsUpTo([rows.step], ({ kind }) => kind === "select" || kind === "view" || kind === "union");
  for (const step of below)
    if (step.kind === "join" && step.method === "regular") Object.assign(step, { method: undefined });
}

function methodOf(context: Context, left: Side, right: Side, condition: Condition): Joining["method"] {
  const { asOf } = condition;
  if (asOf) {
    if (asOf.time) return asOf.time === "event" ? "temporal" : "lookup";
    // Only a table with an event time has versions.
    const versioned = right.rows.open || right.rows.fields.some(({ value }) => value.time === "event");
    return versioned ? undefined : "lookup";
  }
  const timed = left.rows.timed && right.rows.timed;
  const shares = (bound: Value["window"]): boolean =>
    left.joined.some(({ window }, at) => window === bound && right.joined[at]!.window === bound);
  if (shares("start") && shares("end")) return timed ? "window" : undefined;
  const interval = boundsTime(context, condition);
  if (interval === false) return "regular";
  return interval && timed ? "interval" : undefined;
}

/** Marks the right side's reads as lookups. They were recorded as scans, before the join was seen. */
function markLookup(context: Context, right: Side, condition: Condition): void {
  const reads = right.rows.step.kind === "read" ? [right.rows.step.read] : [];
  for (const { value } of right.rows.fields)
    if (value.source && !reads.includes(value.source.read)) reads.push(value.source.read);
  const fixed = pinnedBy(
    context,
    right.filters.map(({ expression }) => expression),
  );
  for (const read of reads) {
    const keys = [...right.joined, ...fixed].flatMap(({ source }) => (source?.read === read ? source.column : []));
    const marks: Partial<TableRead> = {
      access: "lookup",
      lookupKeys: [...new Set(keys)],
      lookupHint: condition.lookupHint,
    };
    Object.assign(read, marks);
    if (read.table?.options.connector === "hudi" && !hudiOf(context.job.versions).hasLookupJoins) {
      const message = `"${read.name}" is a Hudi table, and Hudi ${context.job.versions.hudi} takes no lookup joins.`;
      const { hudi } = pairThat((pair) => hudiOf(pair).hasLookupJoins);
      context.report({ at: read.at, message, fix: `Read it as a stream and join that, or move to Hudi ${hudi}.` });
    }
  }
}

function paddingOf({ rows, joined, guessed }: Side & Input, regular: boolean): Padding {
  // Columns that are not known may be the bounds of a window.
  const certain = regular && !joined.some(({ opaque }) => opaque);
  return { values: [...rows.fields.map(({ value }) => value), ...guessed], matched: joined, derived: [], certain };
}

function keysOf(type: Joining["type"], left: Side, right: Side): Rows["keys"] {
  const [keepsLeft, keepsRight] = [type === "left" || type === "full", type === "right" || type === "full"];
  return [
    ...(covers(right.joined, right.rows.keys) && !keepsRight ? left.rows.keys : []),
    ...(covers(left.joined, left.rows.keys) && !keepsLeft ? right.rows.keys : []),
    ...left.rows.keys.flatMap((a) => right.rows.keys.map((b) => [...a, ...b])).filter((key) => key.length <= 64),
  ];
}

export function joined(
  context: Context,
  { type, start: at }: Pick<JoinStep, "start"> & Pick<Joining, "type">,
  inputs: readonly [Input, Input],
  condition: Condition,
): Rows {
  const pairs = equated(condition);
  const side = (at: 0 | 1): Side & Input => ({ ...inputs[at], joined: pairs.map((pair) => pair[at]) });
  const [left, right] = [side(0), side(1)];
  const method = methodOf(context, left, right, condition);
  const versioned = condition.asOf !== undefined;
  if (method === "lookup") markLookup(context, right, condition);

  const conditions = [
    ...condition.shared,
    ...[left, right].flatMap(({ filters }) => filters.map((each) => each.expression)),
  ];
  const uses = [...pairs.flat(), ...conditions.map((part) => condition.valueOf(part))];
  const [a, b] = [left.rows, right.rows];
  const isTemplated = conditions.some((part) => nodesOf(part, "placeholder").length > 0);
  const step: Joining = {
    kind: "join",
    at,
    inputs: [a.step, b.step],
    uses,
    method,
    versioned,
    type,
    left,
    right,
    asOf: condition.asOf,
    isTemplated,
  };
  const both = {
    ...a,
    step,
    fields: [...a.fields, ...b.fields],
    open: a.open || b.open,
    keys: keysOf(type, left, right),
  };
  if (versioned) return limited(both);

  const bounded = allOf(a.bounded, b.bounded);
  const rankings = [...a.rankings, ...b.rankings];
  if (method === "interval" || method === "window") {
    return limited({ ...both, bounded, rankings, paddings: [], updates: anyOf(updatesOf(a), updatesOf(b)) });
  }
  const padded = [
    ...(type === "right" || type === "full" ? [left] : []),
    ...(type === "left" || type === "full" ? [right] : []),
  ];
  return limited({
    ...both,
    ...((type === "semi" || type === "anti") && { fields: a.fields, open: a.open, keys: a.keys }),
    bounded,
    rankings,
    timed: false,
    lostTimes: method === "regular",
    updates: anyOf(a.updates, b.updates, type === "anti" && (method === "regular" || undefined)),
    paddings: [...a.paddings, ...b.paddings, ...padded.map((side) => paddingOf(side, method === "regular"))],
  });
}

/** The join that a subquery becomes. Its condition is not read. */
export function subqueryJoin(at: number, outer: Rows, inner: Rows, method: Joining["method"]): Joining {
  const side = (rows: Rows): Side => ({ rows, joined: [], filters: [] });
  const inputs = [outer.step, inner.step];
  return {
    kind: "join",
    at,
    inputs,
    type: "subquery",
    method,
    versioned: false,
    left: side(outer),
    right: side(inner),
  };
}

/** Rows, each beside those that `UNNEST` or a table function makes of it. */
export function correlated(rows: Rows, made: Rows, at: number): Rows {
  return limited({
    ...rows,
    step: { kind: "lateral", at, inputs: [rows.step, made.step] },
    fields: [...rows.fields, ...made.fields],
    open: rows.open || made.open,
    keys: [],
    updates: anyOf(rows.updates, made.updates),
  });
}
