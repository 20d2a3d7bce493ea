/** The SQL of the batch job that reads a backfill's or an erasure's rows. */
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, keyOf, partitionColumnsOf, precombineOf } from "../../model/hudi/table";
import { read } from "../../model/options/options";
import type { Script } from "../../model/script/script";
import { storedColumns } from "../../model/tables/columns";
import { trimExpression } from "../../syntax/expression";
import { quoteName } from "../../syntax/quote";
import { tokenize } from "../../syntax/scanner";

/** Every word that could name a table, a view or a function, in lower case. */
export function namesIn(sql: string): Set<string> {
  const names = tokenize(sql).filter(({ kind }) => kind === "word" || kind === "name");
  return new Set(names.map(({ value }) => value.toLowerCase()));
}

/** Undefined for a statement that defines no table, view or function. */
function definedBy(statement: string): string | undefined {
  const tokens = tokenize(statement);
  const at = tokens.findIndex(({ key }) => /^(TABLE|VIEW|FUNCTION)$/.test(key));
  if (tokens[0]!.key !== "CREATE" || at < 0) return undefined;
  let name = tokens[at + 1]?.key === "IF" ? at + 4 : at + 1;
  while (tokens[name + 1]?.key === ".") name += 2;
  return tokens[name]?.value.toLowerCase();
}

/** The text, after the job's own statements that it needs. */
export function withDefinitions(sql: string, { statements }: Script): string {
  const names = namesIn(sql);
  const needed = [...statements].reverse().filter((statement) => {
    const defined = definedBy(statement);
    if (defined !== undefined && !names.has(defined)) return false;
    for (const name of namesIn(statement)) names.add(name);
    return true;
  });
  return [...needed.reverse(), sql].join(";\n");
}

/** It copies no more of a row than its delete needs. A reader of a changelog takes the whole row back. */
export function erasureSql(table: HudiTable, where: string): string {
  const finding = [...keyOf(table), ...partitionColumnsOf(table), ...precombineOf(table)];
  const list = storedColumns(table.columns)
    .filter(({ name, type }) => finding.includes(name) || !type.nullable || read(table.options, HUDI.changelog))
    .map(({ name }) => quoteName(name))
    .join(", ");
  const name = quoteName(table.tableName);
  return `INSERT INTO ${name} (${list})\nSELECT ${list} FROM ${name}\nWHERE (${trimExpression(where)})`;
}
