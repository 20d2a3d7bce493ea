/** One `SELECT`, clause by clause. */
import { didYouMean } from "../../util/suggest";
import type { Call, Expression, Ordering, Select, SelectItem, Star, Subquery, Window } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import type { Context } from "./context";
import { conjunctsOf, filtered } from "./filters";
import { From, ttlOf } from "./from";
import { isAggregate, isBuiltIn, RANKS, WINDOWS } from "./functions";
import { subqueryJoin } from "./joins";
import { checkExpressions } from "./refusals/expressions";
import { checkAggregates, checkGrouped } from "./refusals/grouping";
import { checkGroupWindows } from "./refusals/time";
import type { Maybe, Value } from "./results";
import {
  type Aggregation,
  allOf,
  anyOf,
  covers,
  type Field,
  isWindowed,
  limited,
  not,
  type Rows,
  rowsOf,
  updatesOf,
} from "./rows";
import { resolve, type Scope, Source } from "./scope";
import { Evaluator } from "./values";
import { flinkOf, pairThat } from "../../model/versions/releases";
import { hasPlaceholder } from "../../syntax/tokens";

/** Renames a column that `*` would repeat, as Flink does: the second `id` becomes `id0`. */
export function withUniqueNames<F extends { readonly name: string }>(
  fields: readonly F[],
  taken = new Map<string, number>(),
): F[] {
  return fields.map((field) => {
    let { name } = field;
    while (taken.has(name)) {
      const number = taken.get(field.name)!;
      taken.set(field.name, number + 1);
      name = `${field.name}${number}`;
    }
    taken.set(name, 0);
    return name === field.name ? field : { ...field, name };
  });
}

export function aggregated(context: Context, parts: Omit<Aggregation, "kind" | "inputs">): Rows {
  const { input, groups, windowed, certain } = parts;
  const step: Aggregation = {
    ...parts,
    kind: "aggregate",
    inputs: [input.step],
    uses: [...groups, ...(parts.uses ?? [])],
  };
  const fires = Object.keys(context.settings).some((key) => key.startsWith("table.exec.emit."));
  const own = windowed ? (fires ? undefined : false) : allOf(not(windowed), certain || undefined);
  return rowsOf(step, {
    fields: input.fields,
    open: input.open,
    keys: [groups],
    updates: windowed ? own : anyOf(own, updatesOf(input)),
    bounded: input.bounded,
    timed: windowed === true,
  });
}

/** Groups by all of its fields. The planner drops that where they hold a key already. */
export function distinct(context: Context, input: Rows, clause: string, at: number): Rows {
  const groups = input.fields.map(({ value }) => value);
  const windowed = isWindowed(groups, input);
  const rows = aggregated(context, {
    at,
    clause,
    input,
    groups,
    calls: [],
    windowed,
    certain: !covers(groups, input.keys),
  });
  return input.open ? { ...rows, keys: [] } : rows;
}

/** `ORDER BY` sees the query's own names first. With a limit it is a Top-N over all rows. */
export function ordered(context: Context, rows: Rows, { orderBy, limit }: Ordering, outer: Scope): Rows {
  if (orderBy.length === 0) return rows;
  const evaluator = new Evaluator(context, {
    sources: [new Source(undefined, rows.fields, rows.open)],
    outer,
    commons: outer.commons,
  });
  const [first] = orderBy.map(({ expression }) => evaluator.value(expression));
  const sorted = { ...rows, sortedBy: { item: orderBy[0]!, value: first! } };
  const plain = first!.time === undefined && !first!.opaque;
  return limit ? { ...sorted, updates: anyOf(rows.updates, plain || undefined) } : sorted;
}

class Block {
  private readonly from: From;
  private readonly evaluator: Evaluator;
  private rows: Rows;
  /** How many of the context's unplanned refusals are an outer query's. */
  private readonly outers: number;

  constructor(
    private readonly context: Context,
    private readonly select: Select,
    outer: Scope,
  ) {
    this.outers = context.unplanned.length;
    this.from = new From(context, select, outer);
    this.evaluator = this.from.evaluator;
    this.rows = this.from.rows;
  }

  result(): Rows {
    const { context, select, evaluator } = this;
    const output = this.output();
    const groups = this.groups();
    if (select.having) evaluator.value(select.having);
    for (const window of select.windows) evaluator.window(window);
    if (select.qualify) {
      const sources = [new Source(undefined, output.fields, output.open)];
      evaluator.value(select.qualify, { sources, outer: this.from.scope, commons: this.from.scope.commons });
    }

    const valueOf = (part: Expression): Value => evaluator.value(part);
    checkAggregates(context, select);
    checkGroupWindows(context, select, this.rows, valueOf);
    checkExpressions(context, select, valueOf);

    const retractions = this.retractions();
    for (const { syntax, rows } of evaluator.subqueries) this.joinSubquery(syntax, rows, retractions.get(syntax));
    this.aggregate(groups, output.fields);
    for (const call of evaluator.calls) if (call.over) this.over(call, call.over);
    if (select.qualify) this.rows = filtered(context, this.rows, conjunctsOf(select.qualify));
    let rows = this.projected(output);
    if (select.distinct) rows = distinct(context, rows, "SELECT DISTINCT", select.start);
    rows = ordered(context, rows, select, this.from.scope);
    const [updates, refusals] = [updatesOf(this.rows), context.unplanned.splice(this.outers)];
    const conditions = conjunctsOf(select.where).map(valueOf);
    return limited({
      ...rows,
      step: { kind: "select", at: select.start, inputs: [rows.step], select, conditions, updates, refusals },
    });
  }

  private output(): Pick<Rows, "fields" | "open"> {
    const [fields, taken] = [[] as Field[], new Map<string, number>()];
    let open = false;
    for (const item of this.select.items) {
      const { expression, start: at } = item;
      if (expression.kind === "star") {
        const all = this.expanded(expression);
        for (const field of withUniqueNames(all.fields, taken)) fields.push({ ...field, at });
        open ||= all.open;
        continue;
      }
      const name = item.alias ?? (expression.kind === "column" ? expression.parts.at(-1)! : `EXPR$${fields.length}`);
      fields.push({ name, at, value: this.evaluator.value(expression) });
      if (!taken.has(name)) taken.set(name, 0);
      // A placeholder may stand for a whole list.
      open ||= hasPlaceholder(name) || expression.kind === "placeholder";
    }
    return { fields, open };
  }

  private expanded({ qualifier, start, end }: Star): Pick<Rows, "fields" | "open"> {
    if (qualifier.length === 0) return this.rows;
    const { scope } = this.from;
    const source = scope.sources.find(({ name }) => name === qualifier.at(-1));
    if (source && qualifier.length === 1) return source;

    const expression = { kind: "column", parts: qualifier, start, end } as const;
    const { value, fault } = resolve(expression, scope);
    if (source && fault) return source;
    let outerHas = false;
    for (let outer = scope.outer; outer; outer = outer.outer) outerHas ||= outer.sources.length > 0;
    if (fault && !outerHas) {
      const names = scope.sources.flatMap(({ name }) => name ?? []);
      const message = `"${qualifier.join(".")}.*" names no table that the query has here.${didYouMean(qualifier[0]!, names)}`;
      this.context.report({ at: start, message, fix: "Use the table's alias where it has one; letter case counts." });
    }
    const inner = value.type?.fields ?? [];
    const fields = inner.map(({ name, type }) => ({ name, at: start, value: { expression, inputs: [value], type } }));
    return { fields, open: fields.length === 0 };
  }

  /**
   * The `GROUP BY` values. An expression that the select list repeats gets that item's value, so that it counts as a
   * key.
   */
  private groups(): Value[] {
    const textOf = ({ start, end }: Expression): string =>
      this.context.job.script.text.slice(start, end).replace(/\s+/g, "");
    const computed = this.select.groupBy?.some(({ kind }) => kind !== "column") ? this.select.items : [];
    const items = new Map<string, SelectItem>(computed.map((item) => [textOf(item.expression), item]));
    const valuesOf = (group: Expression): Value[] => {
      if (group.kind === "call" && /^(ROW|ROLLUP|CUBE|GROUPING SETS)$/.test(group.name))
        return group.args.flatMap(valuesOf);
      const own = this.evaluator.value(group);
      const item = group.kind === "column" ? undefined : items.get(textOf(group));
      return [item ? this.evaluator.value(item.expression) : own];
    };
    return (this.select.groupBy ?? []).flatMap(valuesOf);
  }

  /** Without `GROUP BY`, a user function may be an aggregate, unless a column is selected beside it. */
  private mayAggregate(): boolean {
    const { items } = this.select;
    const isUser = (node: { kind: string }): boolean => node.kind === "call" && !isBuiltIn(node as Call);
    const bare = (item: SelectItem): boolean =>
      item.expression.kind === "star" || nodesOf(item, "column", (node) => !isUser(node)).length > 0;
    return !items.some(bare) && items.some((item) => nodesOf(item, "call").some((call) => isUser(call) && !call.over));
  }

  private aggregate(groups: readonly Value[], output: readonly Field[]): void {
    const { select, rows: input } = this;
    const calls = this.evaluator.calls.filter((call) => !call.over && (isAggregate(call) || call.distinct));
    const stated = select.groupBy !== undefined || select.having !== undefined || calls.length > 0;
    if (!stated && !this.mayAggregate()) return;

    const isOwn = calls.some((call) => isAggregate(call) && !this.context.mayRedefine(call.name));
    if (select.groupBy || isOwn) checkGrouped(this.context, select, input, groups, output);

    const grouping = (select.groupBy ?? []).flatMap((group) => (group.kind === "call" ? group.name : []));
    const byWindow = grouping.some((name) => WINDOWS.has(name));
    // A catalog's view may bring the bounds of a window.
    const named = (name: string): boolean =>
      select.groupBy?.some((group) => group.kind === "column" && group.parts.at(-1) === name) ?? false;
    const hidden = groups.some(({ opaque }) => opaque) && named("window_start") && named("window_end");
    const unread = select.groupBy?.some(({ kind }) => kind === "placeholder");
    const rows = aggregated(this.context, {
      at: select.groupBy?.[0]?.start ?? calls[0]?.start ?? select.start,
      clause: select.groupBy ? "GROUP BY" : "aggregate",
      input,
      groups,
      calls,
      uses: output.map(({ value }) => value),
      windowed: anyOf(byWindow, isWindowed(groups, input), hidden || unread ? undefined : false),
      certain: stated && (!covers(groups, input.keys) || calls.some(({ name }) => !/^(SUM|MIN|MAX)$/.test(name))),
      ttl: ttlOf(select, this.from.scope.sources[0]?.name),
    });
    const expands = grouping.some((name) => /^(ROLLUP|CUBE|GROUPING SETS)$/.test(name));
    this.rows = expands || !stated ? { ...rows, keys: [] } : rows;
  }

  private over(call: Call, own: Window): void {
    const base = this.select.windows.find(({ name }) => name === own.base && name !== undefined);
    const first = <T>(pick: (window: Window) => readonly T[]): readonly T[] =>
      pick(own).length > 0 || !base ? pick(own) : pick(base);
    const { rows: input, evaluator } = this;
    const partition = first(({ partitionBy }) => partitionBy).map((expression) => evaluator.value(expression));
    const order = first(({ orderBy }) => orderBy).map(({ expression, descending }) => ({
      value: evaluator.value(expression),
      descending,
    }));
    const ranks = RANKS.has(call.name);
    const windowed = ranks && isWindowed(partition, input);
    const framed = first(({ bounds }) => bounds)[0]?.distance !== undefined;
    const ranged = (own.frame ?? base?.frame) === "RANGE" && framed;
    this.rows = {
      ...input,
      step: {
        kind: "over",
        at: call.start,
        inputs: [input.step],
        uses: partition,
        call,
        input,
        partition,
        order,
        bounds: first(({ bounds }) => bounds),
        expires: anyOf(ranged, windowed),
        usesTimers: !ranks && (framed || order[0]?.value.time === "event"),
      },
      rankings: ranks
        ? [...input.rankings, { call, value: evaluator.value(call), partition, order, windowed }]
        : input.rankings,
    };
  }

  /** For the subqueries that `WHERE` tests: whether their joins take rows back, even of inputs that never change. */
  private retractions(): Map<Expression, Maybe> {
    const found = new Map<Expression, Maybe>();
    for (const condition of conjunctsOf(this.select.where)) {
      const negated = condition.kind === "operation" && condition.operator === "NOT";
      const test = negated ? condition.operands[0]! : condition;
      if (test.kind !== "operation" || !/^(NOT )?(IN|EXISTS)$/.test(test.operator)) continue;
      const subquery = test.operands.at(-1)!;
      if (negated !== test.operator.startsWith("NOT")) found.set(subquery, true);
      else if (test.operator.endsWith("IN") || this.from.reads(subquery)) found.set(subquery, false);
    }
    return found;
  }

  private joinSubquery(syntax: Subquery, inner: Rows, retracts: Maybe): void {
    const { rows } = this;
    const hasWindows = (values: readonly Value[]): boolean => values.some(({ window }) => window);
    const read = nodesOf(syntax, "column").flatMap((column) => this.context.resolved.get(column)?.value ?? []);
    const method = hasWindows(read) && hasWindows(rows.fields.map(({ value }) => value)) ? undefined : "regular";
    const step = { ...subqueryJoin(syntax.start, rows, inner, method), uses: read };
    const updates = anyOf(rows.updates, updatesOf(inner), method && retracts);
    this.rows = {
      ...rows,
      step,
      updates,
      bounded: allOf(rows.bounded, inner.bounded),
      timed: false,
      lostTimes: retracts !== undefined && method === "regular",
    };
  }

  private projected({ fields, open }: Pick<Rows, "fields" | "open">): Rows {
    const { rows } = this;
    const kept = new Set(fields.map(({ value }) => value));
    const isKept = (value: Value): boolean => kept.has(value);
    return {
      ...rows,
      fields,
      open,
      keys: rows.keys.filter((key) => key.every(isKept)),
      rankings: rows.rankings.filter(({ value }) => isKept(value)),
      paddings: rows.paddings.map((padding) => {
        const padded = new Set([...padding.values, ...padding.derived]);
        const computed = [...kept].filter(
          (value) => !padded.has(value) && value.inputs.some((input) => padded.has(input)),
        );
        return {
          ...padding,
          values: padding.values.filter(isKept),
          derived: [...padding.derived.filter(isKept), ...computed],
        };
      }),
    };
  }
}

export function selectRows(context: Context, select: Select, outer: Scope): Rows {
  const hint = select.hints.find(({ name }) => name === "STATE_TTL");
  if (hint && !flinkOf(context.job.versions).hasStateTtlHint) {
    const message = `Flink ${context.job.versions.flink} has no STATE_TTL hint, and refuses a query with one.`;
    const { flink } = pairThat((pair) => flinkOf(pair).hasStateTtlHint);
    context.report({
      at: hint.start,
      message,
      fix: `Remove the hint and set the job's state TTL, or move to Flink ${flink}.`,
    });
  }
  return new Block(context, select, outer).result();
}
