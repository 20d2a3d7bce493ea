/** The plan of a query. */
import type { Call, Query, Select, SetOperation } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import { isAggregate, RANKS } from "../analysis/functions";
import { withUniqueNames } from "../analysis/select";
import { branchesOf } from "./branches";
import { addFilter } from "./filters";
import {
  addSlot,
  type Field,
  type Flow,
  flowOf,
  idOf,
  isSlot,
  nodeOf,
  operationOf,
  passOn,
  rewritten,
  type Term,
  Unplanned,
} from "./plan";
import { type Context, type From, fromOf, regrouped, renamed } from "./relations";
import { type Scope, termOf } from "./terms";

/** Gives the aggregate's rows, and what turns a term over its input into one over those. */
function aggregated(input: Flow, groups: readonly Term[], at: number): [Flow, (term: Term) => Term] {
  if (groups.some((key) => /^(ROW|ROLLUP|CUBE|GROUPING SETS)$/.test(operationOf(key)))) throw new Unplanned();
  const keys = [...new Map(groups.map((key) => [idOf(key), key])).values()];
  const node = nodeOf({ kind: "aggregate", at, inputs: [input], keys: [keys] });
  const slots = new Map(keys.map((key) => [idOf(key), addSlot(node, "", { below: [key], keyed: true }).term]));
  const lift = (term: Term): Term =>
    rewritten(term, (part) => {
      const id = idOf(part);
      const bound = !isSlot(part) && /^(TUMBLE|HOP|SESSION)_/.test(part.operation);
      if (slots.has(id)) return slots.get(id);
      if (isSlot(part)) throw new Unplanned();
      if (bound) return { operation: part.operation, args: node.slots.slice(0, keys.length) };
      if (!part.aggregates) return undefined;
      const nullable = !part.operation.startsWith("COUNT");
      return slots.set(id, addSlot(node, part.operation, { tag: "result", made: part, nullable }).term).get(id);
    });
  return [flowOf(node, []), lift];
}

function distinct(input: Flow, at: number): Flow {
  const terms = input.fields.map(({ term }) => term);
  const [flow, lift] = aggregated(input, terms, at);
  return { ...flow, fields: input.fields.map(({ name, term }) => ({ name, term: lift(term) })) };
}

/** One `OVER` window, of all the calls in a select list. */
function overWindow(context: Context, from: From, calls: readonly Call[]): From & Pick<Scope, "over"> {
  const [first] = calls as [Call];
  const scope = { sources: from.sources, functions: context.functions };
  const ranks = calls.some(({ name }) => RANKS.has(name));
  if (calls.some(({ over }) => over!.base !== undefined) || (ranks && calls.length > 1)) throw new Unplanned();
  const { partitionBy, orderBy } = first.over!;
  const order = orderBy.map(({ expression, descending, end }) => ({
    // The rest is NULLS FIRST or NULLS LAST.
    operation: `${descending} ${/FIRST|LAST/i.exec(context.job.script.text.slice(expression.end, end))?.[0].toUpperCase()}`,
    args: [termOf(expression, scope)],
  }));
  const top = context.step("top-n", first.start);
  const keepsFirst = top?.deduplicates && !orderBy[0]!.descending && top.ranking.order[0]!.value.time === "processing";
  const node = nodeOf({
    kind: top ? "rank" : "over",
    at: first.start,
    inputs: [from.flow],
    keys: [partitionBy.map((key) => termOf(key, scope))],
    order,
    variety: top ? [first.name, top.deduplicates, top.limit === 1 && "single", keepsFirst && "first"].join(" ") : "",
  });
  const sources = regrouped(from.sources, passOn(node));
  const results = calls.map((call): [Call, Term] => {
    const { frame, bounds } = call.over!;
    const distances = bounds.flatMap(({ distance }) => (distance ? termOf(distance, scope) : []));
    const operation = [frame, ...bounds.map(({ side, distance }) => side + Boolean(distance))].join();
    const made = { operation, args: [termOf({ ...call, over: undefined }, scope), ...distances] };
    return [call, addSlot(node, call.name, { tag: "result", made, keyed: ranks }).term];
  });
  return { flow: flowOf(node, []), sources, over: new Map(results) };
}

function selected({ items }: Select, scope: Scope): Field[] {
  const taken = new Map<string, number>();
  return items.flatMap(({ expression, alias }, at) => {
    if (expression.kind !== "star") {
      const name = alias ?? (expression.kind === "column" ? expression.parts.at(-1)! : `EXPR$${at}`);
      taken.set(name, taken.get(name) ?? 0);
      return { name, term: termOf(expression, scope) };
    }
    const { qualifier } = expression;
    const sources = scope.sources.filter(({ name }) => qualifier.length === 0 || name === qualifier.join("."));
    if (sources.length === 0) throw new Unplanned();
    const fields = sources.flatMap((source) => source.fields);
    return withUniqueNames(fields, taken);
  });
}

function select(context: Context, query: Select): Flow {
  const { functions } = context;
  const { where, groupBy, having, start } = query;
  const hinted = query.hints.some(({ name }) => name !== "STATE_TTL" && name !== "LOOKUP");
  if (query.qualify || hinted) throw new Unplanned();
  const none = { flow: flowOf(nodeOf({ kind: "values", at: start, inputs: [] }), []), sources: [] };
  const from = query.from ? fromOf(context, query.from) : none;
  if (where) addFilter(from.flow, termOf(where, { sources: from.sources, functions }));

  const calls = query.items.flatMap((item) => nodesOf(item, "call"));
  const overs = calls.filter(({ over }) => over);
  const { flow, ...seen } = overs.length > 0 ? overWindow(context, from, overs) : from;
  const scope = { ...seen, functions };
  const fields = selected(query, scope);
  const at =
    groupBy?.[0]?.start ?? calls.find((call) => !call.over && (isAggregate(call) || call.distinct))?.start ?? start;
  const clause = context.step("aggregate", start)?.clause;
  if (!groupBy && !having && at === start && clause !== "aggregate") return { ...flow, fields };
  // A user's function with no GROUP BY may or may not be an aggregate.
  if (overs.length > 0 || (!groupBy && at === start)) throw new Unplanned();
  const [rows, lift] = aggregated(flow, groupBy?.map((key) => termOf(key, scope)) ?? [], at);
  const lifted = fields.map(({ name, term }) => ({ name, term: lift(term) }));
  if (having) addFilter(rows, lift(termOf(having, scope)));
  return { ...rows, fields: lifted };
}

function union(context: Context, { operands, operators, start: at }: SetOperation): Flow {
  if (new Set(operators).size > 1 || !operators[0]!.startsWith("UNION")) throw new Unplanned();
  const all = operands.map((operand) => context.query(operand, context.commons));
  const names = all[0]!.fields.map(({ name }) => name);
  if (all.some(({ fields }) => fields.length !== names.length)) throw new Unplanned();
  const inputs = branchesOf(all, context.only);
  const node = nodeOf({ kind: "union", at, inputs });
  const fields = names.map((name, position) => {
    const below = inputs.map((input) => input.fields[position]!.term);
    return below.length === 1 ? { name, term: below[0]! } : addSlot(node, name, { below });
  });
  const flow = inputs.length === 1 ? { ...inputs[0]!, fields } : flowOf(node, fields);
  return operators[0] === "UNION" ? distinct(flow, at) : flow;
}

export function planOf(context: Context, query: Query): Flow {
  if (query.kind === "with") {
    let { commons } = context;
    for (const { name, columns, query: definition } of query.definitions) {
      const seen = commons;
      commons = new Map(seen).set(name, () => renamed(context.query(definition, seen), columns));
    }
    return context.query(query.body, commons);
  }
  if (query.kind === "values" || query.orderBy.length > 0 || query.limit || query.offset) throw new Unplanned();
  if (query.kind === "set-operation") return union(context, query);
  const flow = select(context, query);
  return query.distinct ? distinct(flow, query.start) : flow;
}
