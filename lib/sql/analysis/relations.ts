/** The items of a `FROM` clause. */
import type { DataType } from "../../syntax/data-type";
import { didYouMean } from "../../util/suggest";
import type { Aliased, Expression, MatchRecognize, Relation, TableFunction, Unnest } from "../../syntax/tree";
import { type Context, counted } from "./context";
import { WINDOWS } from "./functions";
import { checkPattern, checkWindowFunction } from "./refusals/time";
import type { Fault, Value } from "./results";
import { type Field, OPAQUE, type Rows, rowsOf, updatesOf } from "./rows";
import { type Scope, Source } from "./scope";
import { rowsNamed, unknownRows } from "./tables";
import { Evaluator } from "./values";
import { hasPlaceholder } from "../../syntax/tokens";

/** The rows under the names of an `AS t (a, b)`, or of a view's column list. */
export function renamed(context: Context, rows: Rows, names: Aliased["columnAliases"], owner: string): Rows {
  if (!names) return rows;
  const open = names.some(({ name }) => hasPlaceholder(name));
  const aligned = !rows.open && !open && names.length === rows.fields.length;
  if (!rows.open && !open && !aligned) {
    context.report({
      at: names[0]!.start,
      message: `"${owner}" lists ${counted(names.length, "column name")} for ${counted(rows.fields.length, "column")}.`,
      fix: "Give one name for each column, computed and metadata columns included.",
    });
  }
  const fields = names.map(({ name, start }, at) =>
    aligned ? { ...rows.fields[at]!, name } : { name, at: start, value: { ...OPAQUE } },
  );
  return { ...rows, fields, open };
}

export function nameOf(relation: Relation): string | undefined {
  return relation.alias ?? (relation.kind === "table" ? relation.name.parts.at(-1) : undefined);
}

/** Whether it gives rows for each row of what stands before it, with no state. */
export function isCorrelated(relation: Relation): boolean {
  return relation.kind === "unnest" || (relation.kind === "table-function" && !WINDOWS.has(relation.call.name));
}

/** Rows that a function makes of its arguments. Without types, only a column list tells how many fields they have. */
function generated(relation: Unnest | TableFunction, args: readonly Value[], types?: readonly DataType[]): Rows {
  const { columnAliases = [], start: at } = relation;
  const expression = relation.kind === "table-function" ? relation.call : undefined;
  const inputs = args.length > 1 || expression ? args.flatMap((arg) => (arg.expression ? arg.inputs : arg)) : args;
  const typed = types?.length === columnAliases.length ? types : undefined;
  const fields = columnAliases.map(({ name, start }, index) => {
    const value = { expression, inputs, type: typed?.[index], opaque: args.some(({ opaque }) => opaque) };
    return { name, at: start, value };
  });
  const open = fields.length === 0 || fields.some(({ name }) => hasPlaceholder(name));
  return rowsOf({ kind: "constant", at, inputs: [], uses: args }, { fields, open, updates: false, bounded: true });
}

function unnested(context: Context, relation: Unnest, scope: Scope): Rows {
  const evaluator = new Evaluator(context, scope);
  const args = relation.args.map((arg) => evaluator.value(arg));
  const elements = args.length === 1 && !relation.ordinality ? args[0]!.type?.elements : undefined;
  const row = elements?.length === 1 && elements[0]!.name === "ROW" ? elements[0]! : undefined;
  return generated(relation, args, row ? row.fields.map(({ type }) => type) : elements);
}

function windowed(context: Context, { call }: TableFunction, scope: Scope): Rows {
  const args = call.args.map((arg) => (arg.kind === "named-argument" ? arg.value : arg));
  const table = args.find((arg) => arg.kind === "table-argument");
  if (!table || table.relation.kind === "join") return unknownRows(call.start);
  const input = relationRows(context, table.relation, scope, scope);

  const described = args.flatMap((arg): readonly Expression[] =>
    arg.kind === "call" && arg.name === "DESCRIPTOR" ? arg.args : [],
  );
  const source = new Source(nameOf(table.relation), input.fields, input.open);
  const evaluator = new Evaluator(context, { sources: [source] });
  const inputs = described.map((column) => evaluator.value(column));
  checkWindowFunction(context, { ...call, args }, input, inputs[0]);
  const added = (name: string, parts: Partial<Value>): Field => ({
    name,
    at: call.start,
    value: { expression: { ...call, args: [] }, inputs, flat: true, ...parts },
  });
  const fields = [
    ...input.fields,
    added("window_start", { window: "start", windowCall: call }),
    added("window_end", { window: "end", windowCall: call }),
    added("window_time", { time: inputs[0]?.time, opaque: inputs[0]?.opaque }),
  ];
  const again = input.fields.some(({ name }) => /^window_(start|end|time)$/.test(name));
  return again ? { ...input, fields: [], open: true, keys: [] } : { ...input, fields, keys: [] };
}

function matched(context: Context, match: MatchRecognize, scope: Scope): Rows {
  if (match.input.kind === "join") return unknownRows(match.start);
  const input = relationRows(context, match.input, scope, scope);
  const sources = [new Source(nameOf(match.input), input.fields, input.open)];
  const evaluator = new Evaluator(context, { ...scope, sources, outer: scope, patterns: true });
  const partition = match.partitionBy.map((expression) => ({
    name: expression.kind === "column" ? expression.parts.at(-1)! : "",
    at: expression.start,
    value: evaluator.value(expression),
  }));
  const measures = match.measures.map(({ alias = "", expression, start }) => {
    const value = evaluator.value(expression);
    return { name: alias, at: start, value: expression.kind === "column" ? { ...value, time: undefined } : value };
  });
  const uses = [...match.orderBy, ...match.definitions].map(({ expression }) => evaluator.value(expression));
  checkPattern(context, match, input, match.orderBy.length > 0 ? uses[0] : undefined);
  const fields = [...partition, ...measures];
  return rowsOf(
    { kind: "match", at: match.start, inputs: [input.step], uses },
    {
      fields,
      open: match.allRows || measures.length === 0 || fields.some(({ name }) => name === "" || hasPlaceholder(name)),
      updates: updatesOf(input) === false ? false : undefined,
      bounded: input.bounded,
    },
  );
}

/**
 * @param outer what the query itself can see
 * @param lateral the same, with the items that stand before this one
 */
export function relationRows(
  context: Context,
  relation: Exclude<Relation, { kind: "join" }>,
  outer: Scope,
  lateral: Scope,
): Rows {
  const named = (rows: Rows): Rows => renamed(context, rows, relation.columnAliases, relation.alias ?? "");
  switch (relation.kind) {
    case "table":
      return named(rowsNamed(context, relation, outer));
    case "derived":
      return named(context.query(relation.query, relation.lateral ? lateral : outer));
    case "match-recognize":
      return named(matched(context, relation, outer));
    case "unnest":
      return unnested(context, relation, lateral);
    case "table-function": {
      if (!isCorrelated(relation)) return named(windowed(context, relation, outer));
      if (relation.call.args.some(({ kind }) => kind === "table-argument")) return unknownRows(relation.start);
      const evaluator = new Evaluator(context, lateral);
      return generated(
        relation,
        relation.call.args.map((arg) => evaluator.value(arg)),
      );
    }
  }
}

export function missingUsing(name: string, at: number, { fields }: Rows): Fault {
  const names = fields.map((field) => field.name);
  return {
    at,
    message: `USING names "${name}", which one side of the join does not have.${didYouMean(name, names)}`,
    fix: "Correct the name, or join with ON.",
  };
}
