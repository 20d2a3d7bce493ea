/** A `FROM` clause with its `WHERE`: the names that it brings, and the rows of its joins. */
import { optionsOf } from "../../model/script/created-table";
import type { Expression, Join, JoinStep, Relation, Select } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import type { Context } from "./context";
import { conjunctsOf, filtered } from "./filters";
import { type Condition, correlated, type Input, joined, noteOuterBounds } from "./joins";
import { isCorrelated, missingUsing, nameOf, relationRows, renamed } from "./relations";
import type { Value } from "./results";
import { type Rows, rowsOf } from "./rows";
import { type Scope, Source } from "./scope";
import { Evaluator } from "./values";

/** A relation, with the range of `Scope.sources` that it brings. */
interface Item {
  readonly relation: Relation;
  readonly first: number;
  readonly last: number;
  /** For a join. */
  readonly parts?: readonly Item[];
  readonly rows?: Rows;
}

/** One of a condition's AND-ed parts, with the first and last index in `Scope.sources` that it reads. */
interface Part {
  readonly expression: Expression;
  readonly clause: "ON" | "WHERE";
  readonly first: number;
  readonly last: number;
}

export function ttlOf(select: Select, name: string | undefined): string | undefined {
  const options = select.hints.flatMap((hint) => (hint.name === "STATE_TTL" ? hint.options : []));
  return options.filter(({ key }) => key.split(".").at(-1) === name).at(-1)?.value;
}

export class From {
  readonly scope: Scope & { readonly sources: Source[]; merges: boolean };
  readonly evaluator: Evaluator;
  readonly rows: Rows;
  private readonly places = new Map<Source | undefined, number>();
  /** The conjuncts of `WHERE`, by the highest source that they read. */
  private readonly where = new Map<number, Part[]>();

  constructor(
    private readonly context: Context,
    private readonly select: Select,
    private readonly outer: Scope,
  ) {
    this.scope = { sources: [], outer, commons: outer.commons, merges: false };
    this.evaluator = new Evaluator(context, this.scope);
    const item = select.from && this.read(select.from);
    const conditions = conjunctsOf(select.where);
    for (const part of conditions.map((condition) => this.part(condition, "WHERE"))) {
      const others = this.where.get(part.last);
      if (others) others.push(part);
      else this.where.set(part.last, [part]);
    }
    const none = rowsOf(
      { kind: "constant", at: select.start, inputs: [] },
      { keys: [[]], updates: false, bounded: true },
    );
    this.rows = item ? filtered(context, this.rowsOf(item), conditions) : none;
  }

  /** Whether an expression reads a column of this clause. */
  reads(expression: Expression): boolean {
    return this.range(expression).last >= 0;
  }

  /** Brings a relation's names into scope. A join's condition sees only what stands before it. */
  private read(relation: Relation): Item {
    const { sources } = this.scope;
    const first = sources.length;
    if (relation.kind === "join" && relation.alias === undefined) {
      const parts = [this.read(relation.first)];
      for (const step of relation.steps) {
        const time = "asOf" in step.relation && step.relation.asOf;
        if (time) this.evaluator.value(time);
        parts.push(this.read(step.relation));
        this.scope.merges ||= step.natural || step.using !== undefined;
        if (step.on) this.evaluator.value(step.on, first > 0 ? this.since(first) : this.scope);
      }
      return { relation, first, last: sources.length - 1, parts };
    }
    const rows =
      relation.kind === "join"
        ? this.aliasedJoin(relation)
        : relationRows(this.context, relation, this.outer, this.scope);
    const name = nameOf(relation);
    if (relation.alias !== undefined && sources.some((source) => source.name === name)) {
      const message = `Two tables of one FROM clause are named "${name}".`;
      this.context.report({ at: relation.start, message, fix: "Give one of them another alias." });
    }
    sources.push(new Source(name, rows.fields, rows.open));
    this.places.set(sources[first], first);
    return { relation, first, last: first, rows };
  }

  private since(first: number): Scope {
    return { ...this.scope, sources: this.scope.sources.slice(first), outer: this.scope };
  }

  private aliasedJoin(join: Join): Rows {
    const select = { ...this.select, from: { ...join, alias: undefined }, where: undefined };
    const { rows } = new From(this.context, select, this.outer);
    return renamed(this.context, { ...rows, open: true }, join.columnAliases, join.alias!);
  }

  private range(expression: Expression): Pick<Part, "first" | "last"> {
    let [first, last] = [Infinity, -1];
    for (const column of nodesOf(expression, "column")) {
      const place = this.places.get(this.context.resolved.get(column)?.source);
      if (place !== undefined) [first, last] = [Math.min(first, place), Math.max(last, place)];
    }
    return { first, last };
  }

  private part(expression: Expression, clause: Part["clause"]): Part {
    this.evaluator.value(expression);
    return { expression, clause, ...this.range(expression) };
  }

  private whereOn({ first, last }: Pick<Item, "first" | "last">): Part[] {
    const places = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    return places.flatMap((place) => this.where.get(place) ?? []);
  }

  private rowsOf(item: Item): Rows {
    if (!item.parts) {
      const own = this.whereOn(item).flatMap(({ first, expression }) => (first === item.first ? expression : []));
      noteOuterBounds(this.context, item.rows!, own);
      return filtered(this.context, item.rows!, own);
    }
    const [head, ...rest] = item.parts as [Item, ...Item[]];
    let rows = this.rowsOf(head);
    (item.relation as Join).steps.forEach(
      (step, at) => (rows = this.join(rows, step, rest[at]!, at === 0 ? head : undefined)),
    );
    return rows;
  }

  /** @param head the left side, where that is the chain's first item */
  private join(before: Rows, step: JoinStep, item: Item, head: Item | undefined): Rows {
    const { context } = this;
    const { relation, type } = step;
    const added = this.rowsOf(item);
    const isConstant = relation.kind === "unnest" && nodesOf(relation, "column").length === 0;
    if (isCorrelated(relation) && !isConstant) return correlated(before, added, relation.start);

    const on = conjunctsOf(step.on).map((condition) => this.part(condition, "ON"));
    const parts = [...on, ...this.whereOn(item), ...(head ? this.whereOn(head) : [])];
    const sideOf = ({ first, last }: Pick<Part, "first" | "last">): "left" | "right" | undefined =>
      last < 0 ? undefined : last < item.first ? "left" : first >= item.first ? "right" : undefined;
    const input = (rows: Rows, side: "left" | "right", named: Item | undefined): Input => {
      const filters = parts.filter((part) => sideOf(part) === side);
      const pushed = type === side || type === "full" ? [] : filters.filter(({ clause }) => clause === "ON");
      const name = named && nameOf(named.relation);
      const expressions = pushed.map(({ expression }) => expression);
      const sources = named ? this.scope.sources.slice(named.first, named.last + 1) : [];
      const guessed = sources.flatMap(({ guesses }) => [...guesses.values()]);
      return {
        rows: filtered(context, rows, expressions),
        name,
        ttl: name && ttlOf(this.select, name),
        filters,
        guessed,
      };
    };
    const [left, right] = [input(before, "left", head), input(added, "right", item)];
    const lookups = this.select.hints.filter(({ name }) => name === "LOOKUP").map(({ options }) => optionsOf(options));
    const names = [right.name, relation.kind === "table" && relation.name.parts.at(-1)];
    const pairs = this.pairs(step, before, added);
    const condition: Condition = {
      shared: parts.filter((part) => !sideOf(part)).map(({ expression }) => expression),
      pairs,
      sideOf: (expression) => sideOf(this.range(expression)),
      valueOf: (expression) => this.evaluator.value(expression),
      asOf: "asOf" in relation && relation.asOf ? this.evaluator.value(relation.asOf) : undefined,
      lookupHint: lookups.find(({ table = "" }) => names.includes(table.split(".").at(-1))) ?? {},
    };
    const lateral = relation.kind === "derived" && relation.lateral && !relation.asOf;
    const rows = joined(context, lateral ? { ...step, type: "subquery" } : step, [left, right], condition);
    if (lateral && type === "left") return { ...rows, updates: rows.updates || undefined };
    return pairs.length > 0 || step.using || step.natural ? this.merged(rows, pairs, step) : rows;
  }

  private pairs({ using, natural }: JoinStep, left: Rows, right: Rows): [Value, Value][] {
    const find = ({ fields }: Rows, wanted: string): Value | undefined =>
      fields.find(({ name }) => name === wanted)?.value;
    const names = using ?? (natural ? left.fields.map(({ name, at }) => ({ name, start: at })) : []);
    return names.flatMap(({ name, start }): [Value, Value][] => {
      const [a, b] = [find(left, name), find(right, name)];
      const lacking = [left, right].find(
        (rows) => !find(rows, name) && !new Source("", rows.fields, false).mayHide(name) && !rows.open,
      );
      if (using && lacking && !name.includes("${")) this.context.report(missingUsing(name, start, lacking));
      return a && b ? [[a, b]] : [];
    });
  }

  /** `*` gives each pair once, and first. Flink's releases differ on where that holds in a longer chain. */
  private merged(rows: Rows, pairs: readonly (readonly [Value, Value])[], { type }: JoinStep): Rows {
    const first = pairs.flatMap(([a, b]) => {
      const field = rows.fields.find(({ value }) => value === a);
      const alike = a.type?.name === b.type?.name && type !== "right" && type !== "full";
      return field ? { ...field, value: alike ? a : { inputs: [a, b], flat: true } } : [];
    });
    const rest = rows.fields.filter(({ value }) => !pairs.some((pair) => pair.includes(value)));
    return {
      ...rows,
      fields: [...first, ...rest],
      open: rows.open || this.scope.sources.length > 2 || this.select.items.length > 1,
    };
  }
}
