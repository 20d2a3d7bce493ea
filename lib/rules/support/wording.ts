/** Fixes that read right for a component's arguments and for a script's text alike. */
import { type Key, nameIn, textOf } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";
import type { Job } from "../../model/workloads/job";
import { notEvaluated, type Verdict } from "../engine/rule";

type Table = TableDefinition & { readonly file?: string };

/** Whether a component has the option among its raw `options`, and not from an argument or a default. */
export function states({ statedOptions = {} }: Table, key: Key): boolean {
  return textOf(statedOptions, key) !== undefined;
}

/** An option of a table, as its author would look for it. */
export function optionName(table: Table, key: Key | string): string {
  const name =
    typeof key === "string"
      ? key
      : nameIn(table.origin?.stated ?? (states(table, key) ? table.statedOptions! : table.options), key);
  return worded(table, `options["${name}"]`, `'${name}'`);
}

/** The fix for an option that the library sets rightly by default: a component removes its override, and a script sets `value`. */
export function optionFix(table: Table, key: Key, value: string): Pick<Verdict, "fix" | "option"> {
  const name = optionName(table, key);
  return { fix: worded(table, `Remove ${name}.`, `Set ${name} = '${value}'.`), option: key.spellings[0] };
}

/** The same for a Flink setting. */
export function settingFix(job: Job, key: Key, value: string): Pick<Verdict, "fix" | "option"> {
  const name = nameIn(job.configuration, key);
  return { fix: worded(job, `Remove ${name}: the default is ${value}.`, `SET '${name}' = '${value}';`), option: name };
}

/** "Not evaluated", for a setting that a script leaves to the cluster's configuration. */
export function notSet(job: Job, key: Key, example: string): Verdict {
  const name = nameIn(job.configuration, key);
  return notEvaluated(
    `The script does not set ${name}, so its value depends on the cluster that runs it.`,
    `Set it above the INSERT, for instance: SET '${name}' = '${example}';`,
  );
}

/** For what a component takes as an argument of its own, and a script as a fact. */
export function argumentFix(table: Table, name: string, example: string): string {
  return worded(table, `Set the table's ${name}, for instance to ${example}.`, factFix(table, name, example));
}

/** Picks the wording for a component's arguments or for a script's text, whichever `subject` came from. */
export function worded(subject: { readonly file?: string }, component: string, script: string): string {
  return subject.file === undefined ? component : script;
}

/** How to state one of a table's facts. A table that SQL creates takes them in a comment. */
export function factFix(table: TableDefinition, name: string, example: string): string {
  if (!table.origin) return `Set facts.${name} on ${table.tableName}, for instance to ${example}.`;
  return `Add a comment above CREATE TABLE ${table.tableName}, for instance: -- flink-hudi facts: ${name} = ${example}`;
}

export function list(names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(", ");
}
