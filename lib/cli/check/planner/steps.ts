/** A job's statements, as they are handed to Flink's planner. */
import type { Options } from "../../../model/options/options";
import type { OptionSyntax, Statement } from "../../../syntax/tree";
import { nodesOf } from "../../../syntax/tree/walk";
import { isUnknown } from "../../../model/arguments/unknown";
import { parseSql } from "../../../syntax/parse";
import type { RunnableJob } from "../../../sql/emit/runnable";
import type { Token } from "../../../syntax/tokens";

export interface Step {
  readonly statement: Statement;
  /** Whether a component wrote it, so that it has no place in the user's SQL. */
  readonly generated: boolean;
  /** The text for Flink, with each character at its original position. Absent when the statement is not sent. */
  readonly sql?: string;
  /** The kind of statement, as in a message, if it is one that the planner cannot judge. */
  readonly unsupported?: string;
  readonly settings: Options;
  readonly options: readonly OptionSyntax[];
  readonly connectors: readonly string[];
  /** Whether it has a placeholder outside its options. */
  readonly templated: boolean;
}

/** The settings that affect a query plan. No others are sent, since they may name servers to reach or classes to load. */
const PLANNING =
  /^(table\.(exec\.|optimizer\.|generated-code\.|local-time-zone$|dynamic-table-options\.|column-expansion-)|parallelism\.default$|execution\.runtime-mode$)/;
const PLACEHOLDER = /\$\{[^{}\r\n]*\}/g;
/** The SQL client's own commands, and those that load code or only print. */
const UNSENT = new Set<Statement["kind"]>(["set", "reset", "add-jar", "other"]);

/** Turns `${name}` into text that is valid in an identifier. The length is kept, so that Flink's positions still hold. */
function asName(placeholder: string): string {
  return `$${placeholder.slice(1).replace(/\W/g, "_")}`;
}

/** Returns a function that puts a script's placeholders back into what Flink says of it. */
export function restoringPlaceholders(script: string): (text: string) => string {
  const longestFirst = [...new Set(script.match(PLACEHOLDER))].sort((a, b) => b.length - a.length);
  return (text) => longestFirst.reduce((said, found) => said.replaceAll(asName(found), () => found), text);
}

function isKnown(value: string): boolean {
  return !isUnknown(value) && !value.includes("${");
}

function unsupportedIn(statement: Statement, tokens: readonly Token[], dialect = "default"): string | undefined {
  if (dialect.toLowerCase() !== "default") return "a statement in the Hive dialect";
  if (statement.kind === "create-function" && tokens.some(({ key }) => key === "PYTHON")) return "a Python function";
  if (statement.kind !== "unanalysed") return undefined;
  if (["UPDATE", "DELETE", "EXECUTE"].includes(statement.verb)) return `this ${statement.verb} statement`;
  return tokens[1]?.key === "MATERIALIZED" ? "a materialized table" : undefined;
}

/** Flink counts a tab as several columns, and would fetch the jars of `USING JAR`. */
function sentText(text: string, statement: Statement, tokens: readonly Token[], scripted: boolean): string {
  const using = statement.kind === "create-function" ? tokens.find(({ key }) => key === "USING") : undefined;
  const end = using?.start ?? statement.end;
  let [sql, at] = ["", statement.start];
  for (const { kind, value, start } of scripted ? tokens : []) {
    if (kind !== "word" || !value.includes("${") || start >= end) continue;
    sql += text.slice(at, start) + value.replace(PLACEHOLDER, asName);
    at = start + value.length;
  }
  return (sql + text.slice(at, end)).replaceAll("\t", " ");
}

function isTemplated(tokens: readonly Token[]): boolean {
  return tokens.some(
    ({ kind, value }, at) =>
      kind !== "hint" &&
      !isKnown(value) &&
      !(tokens[at - 1]?.key === "=" && tokens[at - 2]?.kind === "string" && kind === "string"),
  );
}

export function stepsOf(job: RunnableJob): Step[] {
  const steps: Step[] = [];
  const stated = new Map(Object.entries(job.configuration));
  let settings: Options | undefined;
  const read = (text: string, generated: boolean): void =>
    void parseSql(text, (statement, tokens) => {
      if (job.scripted && (statement.kind === "set" || statement.kind === "reset")) {
        if (statement.kind === "set") stated.set(statement.option.key, statement.option.value);
        else if (statement.key === undefined) stated.clear();
        else stated.delete(statement.key);
        settings = undefined;
      }
      const sent = !UNSENT.has(statement.kind);
      if (sent)
        settings ??= Object.fromEntries([...stated].filter(([key, value]) => PLANNING.test(key) && isKnown(value)));
      const unsupported = sent ? unsupportedIn(statement, tokens, stated.get("table.sql-dialect")) : undefined;
      const options = nodesOf(statement, "option");
      steps.push({
        statement,
        generated,
        sql: sent && !unsupported ? sentText(text, statement, tokens, job.scripted) : undefined,
        unsupported,
        settings: settings ?? {},
        options,
        connectors: options.flatMap(({ key, value }) => (key === "connector" ? [value] : [])),
        templated: job.scripted && isTemplated(tokens),
      });
    });
  for (const text of job.generated) read(text, true);
  read(job.text, false);
  // The runner executes a component's inserts last.
  const isInsert = ({ statement }: Step): boolean => !job.scripted && "target" in statement && !!statement.target;
  return [...steps.filter((step) => !isInsert(step)), ...steps.filter(isInsert)];
}
