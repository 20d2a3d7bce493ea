/** Fits a query's columns to the table that an INSERT writes. */
import type { Column } from "../../model/tables/columns";
import { didYouMean } from "../../util/suggest";
import type { InsertStatement, OptionSyntax } from "../../syntax/tree";
import type { TableDefinition } from "../../model/tables/table";
import { type Context, counted } from "./context";
import type { OutputColumn } from "./results";
import type { Rows } from "./rows";
import { hasAllColumns } from "./tables";
import { converts, typeName } from "./types";
import { flinkOf } from "../../model/versions/releases";
import { hasPlaceholder } from "../../syntax/tokens";

type Written = Exclude<Column, { kind: "computed" }>;

function isWritten(column: Column): column is Written {
  return column.kind === "physical" || (column.kind === "metadata" && !column.virtual);
}

function constant({ key: name, value, start, end }: OptionSyntax): OutputColumn {
  const expression = { kind: "literal", type: "string", value, start, end } as const;
  return { name, at: start, value: { expression, inputs: [], opaque: hasPlaceholder(value) } };
}

/** The columns that the query must fill, in order. Undefined after a fault. */
function targetsOf(context: Context, insert: InsertStatement, table: TableDefinition): Written[] | undefined {
  const written = new Map(table.columns.filter(isWritten).map((column) => [column.name, column]));
  const fixed = insert.partition.map(({ key }) => key);
  let sound = true;
  const refuse = (at: number, message: string, fix: string): void => {
    context.report({ at, message, fix });
    sound = false;
  };

  for (const { key, start } of insert.partition) {
    if (table.partitionBy.includes(key) || hasPlaceholder(key)) continue;
    const message = `PARTITION names "${key}", which is no partition column of "${table.tableName}".`;
    refuse(start, message + didYouMean(key, table.partitionBy), "Name a column of the table's PARTITIONED BY.");
  }
  const listed = new Set<string>();
  for (const { name, start } of insert.columns ?? []) {
    if (listed.has(name)) refuse(start, `The INSERT lists the column "${name}" twice.`, "List it once.");
    if (!written.has(name)) {
      const why = table.columns.some((column) => column.name === name)
        ? " It is computed or VIRTUAL."
        : didYouMean(name, written.keys());
      const message = `"${table.tableName}" has no column "${name}" that an INSERT can write.${why}`;
      refuse(start, message, "Correct the name, or take it off the list; letter case counts.");
    }
    listed.add(name);
  }
  if (!sound) return undefined;
  if (!insert.columns) return [...written.values()].filter(({ name }) => !fixed.includes(name));

  for (const { name, type } of written.values()) {
    const required = !type.nullable || table.primaryKey.includes(name);
    if (!required || listed.has(name) || fixed.includes(name)) continue;
    const message = `The INSERT leaves out "${name}", which is NOT NULL in "${table.tableName}".`;
    refuse(insert.columns[0]!.start, message, "Add it to the column list and to the query.");
  }
  return [...listed].map((name) => written.get(name)!);
}

/** What fills each of the target's columns, where that is known. */
export function fitted(
  context: Context,
  insert: InsertStatement,
  rows: Rows,
  table?: TableDefinition,
): OutputColumn[] | undefined {
  const names = [...(insert.columns ?? []).map(({ name }) => name), ...insert.partition.map(({ key }) => key)];
  if (names.some(hasPlaceholder)) return undefined;
  const constants = insert.partition.map(constant);
  if (!table || !hasAllColumns(context, table)) {
    const listed = insert.columns?.length === rows.fields.length ? insert.columns : undefined;
    if (rows.open || (table && !listed)) return undefined;
    return [...rows.fields.map((field, at) => ({ ...field, name: listed?.[at]!.name ?? field.name })), ...constants];
  }

  const targets = targetsOf(context, insert, table);
  if (!targets || rows.open || targets.some(({ name }) => constants.some((fixed) => fixed.name === name)))
    return undefined;
  const { fields } = rows;
  if (fields.length !== targets.length) {
    const dropped =
      insert.columns && fields.length > targets.length && flinkOf(context.job.versions).dropsSurplusInsertColumns;
    const wanted = targets.map(({ name }) => name);
    if (!dropped) {
      context.report({
        at: insert.query.start,
        message: `The query gives ${counted(fields.length, "column")} (${abridged(fields.map(({ name }) => name))}), and the INSERT into "${table.tableName}" takes ${targets.length} (${abridged(wanted)}).`,
        fix: "Select one value for each column, in that order. * also gives computed and metadata columns.",
      });
    }
    return undefined;
  }

  const columns = targets.map(({ name, type }, index) => {
    const { value, at, name: given } = fields[index]!;
    if (value.type && !converts(value.type, type)) {
      const what = given.startsWith("EXPR$") ? `Column ${index + 1} of the query` : `The query's "${given}"`;
      context.report({
        at,
        message: `${what} is ${typeName(value.type)}, and goes into "${name}" of "${table.tableName}", which is ${typeName(type)}. Flink does not convert it.`,
        fix: "Columns are matched by position, not by name: correct their order, or add a CAST.",
      });
    }
    return { name, value, given, at };
  });
  return [...columns, ...constants];
}

function abridged(names: readonly string[]): string {
  return (names.length > 12 ? [...names.slice(0, 6), "...", ...names.slice(-5)] : names).join(", ");
}
