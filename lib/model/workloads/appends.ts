/** The sinks of a job that hold a row twice if it is written twice, by their SQL names. */
import { isUpserted } from "../hudi/table";
import type { Job } from "./job";
import type { Statement } from "../../syntax/tree";

function overwrites(statement: Statement): boolean {
  return statement.kind === "insert" && statement.overwrite;
}

/** Its Hudi tables. */
export function appendedTables({ writes }: Job): string[] {
  const appending = writes.filter(({ table, statement }) => !isUpserted(table) && !overwrites(statement));
  return [...new Set(appending.map(({ table }) => table.tableName))];
}

/** Its topics and databases. */
export function appendedOthers({ others, script }: Job): string[] {
  return others
    .filter(({ kind, primaryKey }) => ["KafkaSinkTable", "JdbcTable"].includes(kind) && primaryKey.length === 0)
    .map(({ tableName }) => tableName)
    .filter((name) => script.inserts.some(({ table, local }) => local && table === name));
}
