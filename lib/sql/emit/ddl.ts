import type { Column, WatermarkModel } from "../../model/tables/columns";
import type { DataType } from "../../syntax/data-type";
import type { TableDefinition } from "../../model/tables/table";
import { DAY, HOUR, MINUTE, SECOND } from "../../model/options/units";
import { trimExpression } from "../../syntax/expression";
import { quoteName, quoteText } from "../../syntax/quote";

export function typeText(type: DataType): string {
  const inner = [
    ...type.elements.map(typeText),
    ...type.fields.map(({ name, type: field, comment }) =>
      [quoteName(name), typeText(field), ...(comment === undefined ? [] : [quoteText(comment)])].join(" "),
    ),
  ];
  const parameters = type.parameters.length > 0 ? `(${type.parameters.join(", ")})` : "";
  return `${type.name}${parameters}${inner.length > 0 ? `<${inner.join(", ")}>` : ""}${type.nullable ? "" : " NOT NULL"}`;
}

function commentText(comment: string | undefined): string {
  return comment === undefined ? "" : ` COMMENT ${quoteText(comment)}`;
}

function definitionText(column: Column): string {
  if (column.kind === "computed") return `AS ${trimExpression(column.expression)}`;
  if (column.kind === "physical") return typeText(column.type);
  return `${typeText(column.type)} METADATA FROM ${quoteText(column.key)}${column.virtual ? " VIRTUAL" : ""}`;
}

/** Each field of an interval literal holds two digits unless it says otherwise, and only days can say so. */
function intervalText(millis: number): string {
  if (millis < 100 * SECOND) return `INTERVAL '${millis / SECOND}' SECOND`;
  const days = String(Math.floor(millis / DAY));
  const time = [(millis % DAY) / HOUR, (millis % HOUR) / MINUTE].map((part) => Math.floor(part)).join(":");
  return `INTERVAL '${days} ${time}:${(millis % MINUTE) / SECOND}' DAY${days.length > 2 ? `(${days.length})` : ""} TO SECOND`;
}

function watermarkText(watermark: WatermarkModel): string {
  const column = quoteName(watermark.column);
  const strategy =
    "delay" in watermark ? `${column} - ${intervalText(watermark.delay)}` : trimExpression(watermark.expression);
  return `WATERMARK FOR ${column} AS ${strategy}`;
}

function nameList(names: readonly string[]): string {
  return `(${names.map(quoteName).join(", ")})`;
}

function block(lines: readonly string[]): string {
  return `(\n${lines.map((line) => `  ${line}`).join(",\n")}\n)`;
}

export function createTable(table: TableDefinition): string {
  const body = [
    ...table.columns.map(
      (column) => `${quoteName(column.name)} ${definitionText(column)}${commentText(column.comment)}`,
    ),
    ...(table.watermark ? [watermarkText(table.watermark)] : []),
    ...(table.primaryKey.length > 0 ? [`PRIMARY KEY ${nameList(table.primaryKey)} NOT ENFORCED`] : []),
  ];
  const partitioning = table.partitionBy.length > 0 ? ` PARTITIONED BY ${nameList(table.partitionBy)}` : "";
  const options = Object.entries(table.options).map(([key, value]) => `${quoteText(key)} = ${quoteText(value)}`);
  return `CREATE TABLE ${quoteName(table.tableName)} ${block(body)}${commentText(table.comment)}${partitioning} WITH ${block(options)}`;
}
