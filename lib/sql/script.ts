import { OWN_COMPONENTS } from "../model/tables/connector-table";
import { settingProblem } from "../model/options/flink-keys";
import type { Options } from "../model/options/options";
import type { Insert, Script, TableUse } from "../model/script/script";
import type { OptionSyntax, Statement, TableReference } from "../syntax/tree";
import { nodesOf } from "../syntax/tree/walk";
import { parseSql, type Visitor } from "../syntax/parse";
import { shapeOf } from "../syntax/shape";
import { SqlTextError, type Token } from "../syntax/tokens";

/**
 * Any script, with what the rules need of it.
 *
 * @param check may refuse each statement
 * @throws SqlTextError as `parseSql` does
 */
export function scriptOf(text: string, check?: Visitor): Script {
  const script = {
    statements: [] as string[],
    inserts: [] as Insert[],
    shape: [] as string[],
    hintedReads: [] as TableUse[],
    created: [] as string[],
    usesCatalogs: false,
    optionLists: [] as Options[],
  };
  const settings: OptionSyntax[] = [];
  const parsed = parseSql(text, (statement, tokens, wrapper) => {
    check?.(statement, tokens, wrapper);
    if (statement.kind === "set") {
      settings.push(statement.option);
      return;
    }
    const written = text.slice(statement.start, statement.end);
    const target = targetOf(statement);
    script.shape.push(shapeOf(tokens));
    script.optionLists.push(optionsOf(statement));
    if (target) script.inserts.push({ text: written, ...useOf(target), local: isLocal(target.name.parts) });
    else script.statements.push(written);
    for (const table of tokens.some(({ kind }) => kind === "hint") ? nodesOf(statement, "table") : []) {
      const use = useOf(table);
      if (Object.keys(use.hint).length === 0) continue;
      script.optionLists.push(use.hint);
      if (table !== target) script.hintedReads.push(use);
    }
    script.created.push(...createdBy(statement));
    script.usesCatalogs ||= tokens[0]!.key === "USE" && statement.kind !== "other";
  });
  return { ...parsed, ...script, settings: recordOf(settings) };
}

/**
 * A job's SQL.
 *
 * @throws SqlTextError also for what the runner could not execute as written
 */
export function parseScript(text: string): Script {
  let afterInsert = false;
  const script = scriptOf(text, (statement, tokens, wrapper) => {
    const first = wrapper[0]?.key === "COMPILE" ? wrapper[0] : tokens[0]!;
    if (first.key === "SET") checkSetting(statement);
    else if (first.key !== "INSERT") checkDefinition(statement, first, afterInsert);
    else if (targetOf(statement)) afterInsert = true;
    else
      throw new SqlTextError(
        "Expected a table's name after INSERT INTO. One that is a reserved word needs backticks.",
        tokens[2]?.start ?? statement.end,
      );
    tokens.forEach(refusePlaceholder);
  });
  if (script.inserts.length === 0)
    throw new SqlTextError("The SQL has no INSERT, so there is no job to run. Add one.", 0);
  return script;
}

/** Inside quotes, one reaches the connector as it is written. */
function refusePlaceholder({ kind, value, start, inner }: Token): void {
  inner?.forEach(refusePlaceholder);
  if (kind !== "word" || !value.includes("${")) return;
  const message = `Nothing fills in the placeholder in ${value}, and Flink cannot read it. Put the value there, for instance with a template literal.`;
  throw new SqlTextError(message, start);
}

function checkDefinition(statement: Statement, first: Token, afterInsert: boolean): void {
  const refuse = (message: string): never => {
    throw new SqlTextError(message, first.start);
  };
  const verb = first.key;
  if (!["CREATE", "USE", "LOAD", "UNLOAD", "DROP"].includes(verb)) {
    const start = verb ? `"${first.value}"` : `a ${first.kind}`;
    refuse(`A job cannot run a statement that starts with ${start}. It takes CREATE, DROP, USE, LOAD, SET and INSERT.`);
  }
  if (afterInsert && verb !== "CREATE") {
    refuse(`All inserts run together at the end, so this ${verb} would apply to those above it. Move it before them.`);
  }
  const { connector = "" } = optionsOf(statement);
  const component = OWN_COMPONENTS.get(connector);
  if (component)
    refuse(`The rules cannot see a ${connector} table that the SQL creates. Declare it as a ${component}.`);
}

function checkSetting(statement: Statement): void {
  const problem =
    statement.kind === "set"
      ? settingProblem(statement.option.key, statement.option.value)
      : "Expected SET 'key' = 'value', and a semicolon after it.";
  if (problem) throw new SqlTextError(problem, statement.start);
}

function recordOf(options: readonly OptionSyntax[]): Options {
  return Object.fromEntries(options.map(({ key, value }) => [key, value]));
}

function optionsOf(statement: Statement): Options {
  return "options" in statement ? recordOf(statement.options) : {};
}

function targetOf(statement: Statement): TableReference | undefined {
  return "target" in statement ? statement.target : undefined;
}

function useOf({ name, hints }: TableReference): TableUse {
  const options = hints.flatMap((hint) => (hint.name === "OPTIONS" ? hint.options : []));
  return { table: name.parts.at(-1)!, hint: recordOf(options) };
}

function isLocal(parts: readonly string[]): boolean {
  return ["", "default_database", "default_catalog.default_database"].includes(parts.slice(0, -1).join("."));
}

function createdBy(statement: Statement): string[] {
  if (statement.kind === "create-table" || statement.kind === "create-view") return statement.name.parts.slice(-1);
  const defines = statement.kind === "unanalysed" && statement.verb === "CREATE" ? statement.defines : undefined;
  return defines?.object === "table" || defines?.object === "view" ? defines.name.parts.slice(-1) : [];
}
