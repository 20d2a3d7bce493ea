/** The rows behind a name: a common table's, a view's, or a table's. */
import type { Column } from "../../model/tables/columns";
import { type Binding, lookUp } from "../../model/script/definitions";
import type { Options } from "../../model/options/options";
import type { Expression, Name, TableReference } from "../../syntax/tree";
import type { TableDefinition } from "../../model/tables/table";
import { optionsOf } from "../../model/script/created-table";
import { hintOptions } from "../../model/script/table-uses";
import { parseExpression } from "../../syntax/parse";
import { isChangelog, scanEnds, withHint } from "./connectors";
import type { Context } from "./context";
import { missingTable } from "./missing-table";
import type { Fault, NamedTable, TableRead, Value } from "./results";
import { copied, type Field, OPAQUE, type Rows, rowsOf } from "./rows";
import { type Scope, Source } from "./scope";
import { knownType } from "./types";
import { Evaluator } from "./values";
import { hasPlaceholder } from "../../syntax/tokens";

const expressions = new WeakMap<Column, Expression | undefined>();

/** What a computed column computes. Its offsets are in the column's own text. */
export function expressionOf(column: Column): Expression | undefined {
  if (column.kind === "computed" && !expressions.has(column))
    expressions.set(column, parseExpression(column.expression));
  return expressions.get(column);
}

/** Whether its columns are known, by name and in order. Hive turns names into lower case. */
export function hasAllColumns({ moved }: Context, { origin, columns, options }: TableDefinition): boolean {
  const isUnsure = (name: string): boolean =>
    hasPlaceholder(name) || moved.has(name) || (options.connector === "hive" && name !== name.toLowerCase());
  return origin?.allColumns !== false && columns.length > 0 && !columns.some(({ name }) => isUnsure(name));
}

export function unknownRows(at: number): Rows {
  return rowsOf({ kind: "unknown", at, inputs: [] }, { open: true });
}

/** Reports a name that means nothing. */
export function bindingOf(context: Context, name: Name, written: boolean): Binding | undefined {
  const binding = lookUp(context.job.definitions, name, context.at);
  if (binding) context.until = Math.min(context.until, binding.until);
  else context.report(missingTable(context, name, written));
  return binding;
}

export function namedTable({ job }: Context, name: Name, hint: Options, declared?: TableDefinition): NamedTable {
  const table = declared && withHint(declared, hint, job.versions);
  return { name: name.parts.at(-1)!, at: name.start, declared, table, hint };
}

function fieldsOf(context: Context, read: TableRead, table: TableDefinition): Field[] {
  const field = (name: string, value: Value): Field => {
    const time = table.watermark?.column === name ? "event" : value.time;
    return { name, at: read.at, value: { ...value, time, source: { read, column: name } } };
  };
  const stored = table.columns.map((column) =>
    column.kind === "computed" ? undefined : field(column.name, { inputs: [], type: knownType(column.type) }),
  );
  if (!stored.includes(undefined)) return stored as Field[];

  const source = new Source(
    undefined,
    stored.filter((each) => each !== undefined),
    !hasAllColumns(context, table),
  );
  return table.columns.map((column, at) => {
    if (column.kind !== "computed") return stored[at]!;
    const expression = expressionOf(column);
    if (!expression) return field(column.name, OPAQUE);
    const report = (fault: Fault): void =>
      context.report({
        ...fault,
        at: table.origin?.offsets.columns[column.name] ?? read.at,
        message: `In the computed column "${column.name}" of "${table.tableName}": ${fault.message}`,
        fix: "Compute it from the table's stored and metadata columns; letter case counts.",
      });
    const value = new Evaluator({ ...context, report }, { sources: [source] }).value(expression);
    const renames = expression.kind === "column";
    return field(
      column.name,
      renames ? { expression, inputs: [value], type: value.type, opaque: value.opaque } : value,
    );
  });
}

function scanned(context: Context, named: NamedTable): Rows {
  const { table, at } = named;
  const read: TableRead = {
    ...named,
    access: "scan",
    lookupKeys: [],
    lookupHint: {},
    updates: table && isChangelog(table),
    bounded: table && scanEnds(table),
  };
  const fields = table ? fieldsOf(context, read, table) : [];
  const key = fields.filter(({ name }) => table?.primaryKey.includes(name)).map(({ value }) => value);
  const { updates, bounded } = read;
  const open = !table || !hasAllColumns(context, table);
  return rowsOf(
    { kind: "read", at, inputs: [], read },
    { fields, open, keys: key.length ? [key] : [], updates, bounded },
  );
}

function used(rows: Rows, at: number): Rows {
  return { ...copied(rows), step: { kind: "view", at, inputs: [rows.step] } };
}

export function rowsNamed(context: Context, reference: TableReference, scope: Scope): Rows {
  const { name, start: at } = reference;
  for (let commons = scope.commons; commons && name.parts.length === 1; commons = commons.outer) {
    const rows = commons.byName.get(name.parts[0]!);
    if (rows) return used(rows, at);
  }
  const hint = optionsOf(hintOptions(reference));
  const binding = bindingOf(context, name, false);
  if (!binding?.view) return scanned(context, namedTable(context, name, hint, binding?.table));

  if (Object.keys(hint).length > 0) {
    const message = `"${binding.view.name}" is a view, and Flink takes no OPTIONS hint on a view.`;
    context.report({ at, message, fix: "Put the hint on the table inside the view." });
  }
  const view = context.views.get(binding.view);
  if (view && context.at < view.until) {
    context.until = Math.min(context.until, view.until);
    return used(view.rows, at);
  }
  const message = `The view "${binding.view.name}" reads something that was dropped or altered after the view was made.`;
  context.report({ at, message, fix: "Create the view after that statement.", doubt: true });
  return unknownRows(at);
}
