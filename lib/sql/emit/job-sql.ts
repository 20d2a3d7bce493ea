import { storedColumns } from "../../model/tables/columns";
import { keyOf, partitionColumnsOf, precombineOf } from "../../model/hudi/table";
import type { Job, Write } from "../../model/workloads/job";
import { isBulkLoaded } from "../../model/workloads/load";
import { declarationsOf } from "./declarations";
import { mayChangePartition } from "./key-order";
import { quoteName, quoteText } from "../../syntax/quote";
import { tokenize } from "../../syntax/scanner";

/** What the runner executes: the statements in order, then the inserts as one statement set. */
export interface JobSql {
  readonly statements: readonly string[];
  readonly inserts: readonly string[];
}

/** A bulk load writes every row that it gets, so the query keeps the newest of each key, as an upsert would. */
function deduplicated(text: string, { statement, table }: Write): string {
  const key = [...keyOf(table), ...(mayChangePartition(table) ? [] : partitionColumnsOf(table))];
  if (statement.kind !== "insert" || keyOf(table).length === 0) return text;
  const names = (statement.columns ?? storedColumns(table.columns)).map(({ name }) => name);
  const listEnd = (statement.columns?.at(-1)?.end ?? 0) - statement.start;
  const bodyStart = statement.columns
    ? tokenize(text).find(({ start }) => start >= listEnd)!.end
    : statement.target.end - statement.start;
  const list = (columns: readonly string[]): string => [...new Set(columns)].map(quoteName).join(", ");
  const order = [...precombineOf(table), ...keyOf(table)].slice(0, 1).map((name) => `${quoteName(name)} DESC`);
  return [
    text.slice(0, bodyStart),
    `SELECT ${list(names)} FROM (`,
    `SELECT *, ROW_NUMBER() OVER (PARTITION BY ${list(key)} ORDER BY ${order.join()}) AS _hoodie_rank FROM (`,
    text.slice(bodyStart).trim(),
    `) AS loaded (${list(names)})`,
    ") WHERE _hoodie_rank = 1",
  ].join("\n");
}

export function jobSql(job: Job): JobSql {
  const { syntax, statements, inserts } = job.script;
  const loads = new Map(job.writes.filter(({ table }) => isBulkLoaded(table)).map((each) => [each.statement, each]));
  const targeted = syntax.filter((statement) => "target" in statement && statement.target);
  return {
    statements: [...declarationsOf(job).map(({ text }) => text), ...statements],
    inserts: inserts.map(({ text }, at) => {
      const load = loads.get(targeted[at]!);
      return load ? deduplicated(text, load) : text;
    }),
  };
}

/** The job as one script for people to read, with the settings that change what its queries do. */
export function jobScript(job: Job): string {
  const { statements, inserts } = jobSql(job);
  const settings = Object.entries(job.configuration)
    .filter(([key]) => key.startsWith("table."))
    .map(([key, value]) => `SET ${quoteText(key)} = ${quoteText(value)}`);
  const writes = inserts.length === 1 ? inserts : [`EXECUTE STATEMENT SET BEGIN\n${inserts.join(";\n")};\nEND`];
  return [...settings, ...statements, ...writes].map((statement) => `${statement};\n`).join("\n");
}
