/** Reads tables back through Flink SQL's own connectors, in batch mode, with none of the package's code. */
import { control, post } from "../control";
import { TABLE_READER } from "../layout";

export type Row = Record<string, unknown>;

export interface TableDeclaration {
  /** Flink's type for each column, in the table's order. */
  readonly columns: Readonly<Record<string, string>>;
  readonly primaryKey: readonly string[];
  readonly precombineField?: string;
  readonly partitionBy?: readonly string[];
  /** Laid over a snapshot read of a `MERGE_ON_READ` table: `"hoodie.datasource.query.type": "read_optimized"`, say. */
  readonly options?: Readonly<Record<string, string>>;
}

/** The rows of the last statement, as Flink's JSON format writes them: a timestamp is `2026-01-31 12:00:00.5`. */
export async function runSql<T = Row>(...statements: string[]): Promise<T[]> {
  await control("startService", { name: "tableReader" });
  const lines = await post(TABLE_READER, "/", JSON.stringify(statements));
  return lines.split("\n").flatMap((line) => (line ? [JSON.parse(line) as T] : []));
}

/** A Hudi table's rows, in no order. `query` knows the table as `t`. */
export function readTable<T = Row>(path: string, table: TableDeclaration, query = "SELECT * FROM t"): Promise<T[]> {
  const name = (identifier: string) => `\`${identifier.replaceAll("`", "``")}\``;
  const literal = (value: string) => `'${value.replaceAll("'", "''")}'`;
  const options = {
    connector: "hudi",
    path,
    "table.type": "MERGE_ON_READ",
    "metadata.enabled": "false",
    ...(table.precombineField && { "precombine.field": table.precombineField }),
    ...table.options,
  };
  const columns = Object.entries(table.columns).map(([column, type]) => `${name(column)} ${type}`);
  const key = `PRIMARY KEY (${table.primaryKey.map(name).join(", ")}) NOT ENFORCED`;
  const partitions = table.partitionBy?.length ? `PARTITIONED BY (${table.partitionBy.map(name).join(", ")})` : "";
  const settings = Object.entries(options).map(([option, value]) => `${literal(option)} = ${literal(value)}`);
  return runSql<T>(
    `CREATE TABLE t (${[...columns, key].join(", ")}) ${partitions} WITH (${settings.join(", ")})`,
    query,
  );
}
