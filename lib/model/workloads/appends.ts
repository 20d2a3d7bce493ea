/** The sinks that only append, and so hold a row twice if the job writes it twice. By their SQL names. */
import { isUpserted } from "../hudi/table";
import type { Job } from "./job";
import type { Statement } from "../../syntax/tree";

function overwrites(statement: Statement): boolean {
  return statement.kind === "insert" && statement.overwrite;
}

/** The Hudi tables among them. */
export function appendedTables({ writes }: Job): string[] {
  const appending = writes.filter(({ table, statement }) => !isUpserted(table) && !overwrites(statement));
  return [...new Set(appending.map(({ table }) => table.tableName))];
}

/** The Kafka topics and JDBC tables among them. */
export function appendedOthers({ others, script }: Job): string[] {
  return others
    .filter(({ kind, primaryKey }) => ["KafkaSinkTable", "JdbcTable"].includes(kind) && primaryKey.length === 0)
    .map(({ tableName }) => tableName)
    .filter((name) => script.inserts.some(({ table, local }) => local && table === name));
}
