/** The INSERT by which several streams fill one table. */
import { storedColumns } from "../../model/tables/columns";
import type { HudiTable } from "../../model/hudi/table";
import { type PartialStream, sharedColumnsOf } from "../../model/hudi/partial-update";
import { typeText } from "./ddl";
import { trimExpression } from "../../syntax/expression";
import { quoteName } from "../../syntax/quote";

/** Each value is cast, so that the branches of the union have one type, and that the table's. */
function branch(table: HudiTable, { from, columns, where }: PartialStream): string {
  const shared = sharedColumnsOf(table);
  const items = storedColumns(table.columns).map(({ name, type }) => {
    const given = columns.get(name);
    const value = given === undefined ? (shared.has(name) ? quoteName(name) : "NULL") : trimExpression(given);
    return `  CAST(${value} AS ${typeText({ ...type, nullable: true })}) AS ${quoteName(name)}`;
  });
  return `SELECT\n${items.join(",\n")}\nFROM ${quoteName(from)}${where === undefined ? "" : ` WHERE ${trimExpression(where)}`}`;
}

export function partialInsert(table: HudiTable, streams: readonly PartialStream[]): string {
  const branches = streams.map((stream) => branch(table, stream));
  return `INSERT INTO ${quoteName(table.tableName)}\n${branches.join("\nUNION ALL\n")}`;
}
