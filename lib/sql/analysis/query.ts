/** A whole query: its common tables, set operations and `VALUES`. */
import type { Query, SetOperation, Values } from "../../syntax/tree";
import { type Context, counted } from "./context";
import { subqueryJoin } from "./joins";
import { familyOf } from "./refusals/expressions";
import { renamed } from "./relations";
import type { Value } from "./results";
import { allOf, anyOf, type Field, limited, OPAQUE, type Rows, rowsOf } from "./rows";
import type { Scope } from "./scope";
import { distinct, ordered, selectRows } from "./select";
import { isFlat } from "./types";
import { Evaluator } from "./values";

/** One column of several branches. It has what they all have. */
function merged(inputs: readonly Value[]): Value {
  const [first] = inputs as [Value];
  if (inputs.length === 1) return first;
  const shared = <T>(pick: (value: Value) => T): T | undefined =>
    inputs.every((value) => pick(value) === pick(first)) ? pick(first) : undefined;
  const simple = first.type && first.type.elements.length + first.type.fields.length === 0;
  return {
    inputs,
    opaque: inputs.some(({ opaque }) => opaque),
    flat: inputs.every(isFlat),
    type: simple && shared(({ type }) => type?.name) ? first.type : undefined,
    time: shared(({ time }) => time),
    window: shared(({ window }) => window),
  };
}

/** The first branch names the columns. */
function mergedFields(
  context: Context,
  branches: readonly (Pick<Rows, "fields" | "open"> & { at: number })[],
  what: string,
): Field[] {
  const [first] = branches as [(typeof branches)[number]];
  const width = first.fields.length;
  const odd = first.open ? undefined : branches.find(({ fields, open }) => !open && fields.length !== width);
  if (odd) {
    context.report({
      at: odd.at,
      message: `This ${what} has ${counted(odd.fields.length, "column")}, and the first has ${width}.`,
      fix: "Give each the same columns, in the same order.",
    });
  }
  const aligned = branches.every(({ fields, open }) => !open && fields.length === width);
  return first.fields.map((field, at) => ({
    ...field,
    value: aligned
      ? merged(branches.map(({ fields }) => fields[at]!.value))
      : { ...OPAQUE, inputs: [field.value, OPAQUE] },
  }));
}

function valuesRows(context: Context, values: Values, scope: Scope): Rows {
  const evaluator = new Evaluator(context, scope);
  const rows = values.rows.map((row) => ({
    at: row[0]?.start ?? values.start,
    open: row.some(({ kind }) => kind === "placeholder"),
    fields: row.map((expression, at) => ({
      name: `EXPR$${at}`,
      at: expression.start,
      value: evaluator.value(expression),
    })),
  }));
  const fields = mergedFields(context, rows, "row of VALUES");
  const inputs = evaluator.subqueries.map((subquery) => subquery.rows.step);
  const known = inputs.length === 0 && { updates: false, bounded: true };
  return rowsOf({ kind: "constant", at: values.start, inputs }, { fields, open: rows[0]!.open, ...known });
}

function united(context: Context, branches: readonly Rows[], at: number): Rows {
  if (branches.length === 1) return branches[0]!;
  const fields = mergedFields(
    context,
    branches.map((rows) => ({ ...rows, at: rows.step.at })),
    "branch of the set operation",
  );
  for (const { name, value } of fields) {
    const types = new Map(value.inputs.map(({ type }) => [familyOf(type), type?.name]));
    if (types.has("text") && types.has("number")) {
      const message = `"${name}" is a ${types.get("text")} in one branch and a ${types.get("number")} in another.`;
      context.refuse({ at, message, fix: "Columns are matched by position: correct their order, or add a CAST." });
    }
  }
  const names = branches.map((rows) => (rows.open ? [] : rows.fields.map(({ name }) => name)));
  const derived = fields.map(({ value }) => value);
  return limited(
    rowsOf(
      { kind: "union", at, inputs: branches.map(({ step }) => step), names },
      {
        fields,
        open: branches[0]!.open,
        // A filter above the union may still bound a rank inside it.
        updates: anyOf(
          ...new Set(branches.map(({ updates, rankings }) => updates || (rankings.length > 0 ? undefined : updates))),
        ),
        paddings: branches
          .flatMap(({ paddings }) => paddings)
          .map(({ certain }) => ({ values: [], matched: [], derived, certain })),
        bounded: allOf(...new Set(branches.map(({ bounded }) => bounded))),
        timed: branches.every(({ timed }) => timed),
      },
    ),
  );
}

function setRows(context: Context, { operands, operators }: SetOperation, scope: Scope): Rows {
  let branches = [queryRows(context, operands[0]!, scope)];
  operators.forEach((operator, index) => {
    const { start: at } = operands[index + 1]!;
    const next = queryRows(context, operands[index + 1]!, scope);
    if (operator.startsWith("UNION")) {
      branches.push(next);
      if (operator === "UNION" && operators[index + 1] !== "UNION")
        branches = [distinct(context, united(context, branches, at), operator, at)];
      return;
    }
    const before = united(context, branches, at);
    const both = united(context, [before, next], at);
    // With ALL, Flink counts the rows of each branch. Without, it joins them.
    const counts = operator.endsWith("ALL");
    const step = counts ? both.step : subqueryJoin(at, before, next, "regular");
    const rows = distinct(context, { ...both, step, timed: false }, operator, at);
    branches = [counts ? { ...rows, keys: [] } : rows];
  });
  return united(context, branches, operands[0]!.start);
}

export function queryRows(context: Context, query: Query, scope: Scope): Rows {
  switch (query.kind) {
    case "select":
      return selectRows(context, query, scope);
    case "values":
      return ordered(context, valuesRows(context, query, scope), query, scope);
    case "set-operation":
      return ordered(context, setRows(context, query, scope), query, scope);
    case "with": {
      const byName = new Map<string, Rows>();
      const inner: Scope = { sources: [], outer: scope, commons: { byName, outer: scope.commons } };
      for (const { name, columns, query: definition } of query.definitions) {
        byName.set(name, renamed(context, queryRows(context, definition, inner), columns, name));
      }
      return queryRows(context, query.body, inner);
    }
  }
}
