/** Gathers options where a user wrote them, in the spellings that were written. */
import { lookUp } from "../../model/script/definitions";
import { FLINK_CATALOGUE } from "../../model/options/flink-keys";
import { HUDI_CATALOGUE } from "../../model/hudi/keys";
import { isHudiSource } from "../../model/hudi/source";
import type { HudiTable } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import type { KafkaTable } from "../../model/kafka/source";
import type { Options } from "../../model/options/options";
import type { Hint, OptionSyntax } from "../../syntax/tree";
import { walk } from "../../syntax/tree/walk";
import type { TableDefinition } from "../../model/tables/table";
import { withPlaceholders } from "../../model/arguments/unknown";
import type { Versions } from "../../model/versions/versions";
import type { Rule, Verdict } from "../engine/rule";
import { VERSION_PAIRS } from "../../model/versions/releases";

/** Where a list of options was written: for which release and connector, and beside which other options. */
export interface Context {
  readonly versions: Versions;
  /** Absent for Flink's configuration. Empty when the table's connector is not known. */
  readonly connector?: string;
  /** The options among which one spelling may hide another. */
  readonly written: Options;
  /** All that the table or the job has in the end. */
  readonly effective: Options;
  /** Whether the library rewrites each typed key to the spelling that the engine reads. */
  readonly respelled: boolean;
  /** False when the table takes options that cannot be seen, or is only read: then one that is absent may be anything. */
  readonly complete: boolean;
  /** The component's argument that holds them. Absent in SQL. */
  readonly argument?: string;
}

export interface Entry {
  readonly key: string;
  readonly value: string;
  readonly at?: number;
}

export type Check = (entry: Entry, context: Context) => Verdict | undefined;

/** How a fix names the place of a key. */
export function placeOfKey(key: string, { argument }: Context): string {
  return argument ? `${argument}[${JSON.stringify(key)}]` : `'${key}'`;
}

function entriesOf(options: Options): Entry[] {
  return Object.entries(options).map(([key, value]) => ({ key, value }));
}

function entryOf({ key, value, start }: OptionSyntax, job: Job): Entry {
  return { key, value: job.scripted ? withPlaceholders(value) : value, at: start };
}

function optionsOf(entries: readonly Entry[]): Options {
  return Object.fromEntries(entries.map(({ key, value }) => [key, value]));
}

function judged(entries: readonly Entry[], context: Context, check: Check): Verdict[] {
  return entries.flatMap((entry) => {
    const verdict = check(entry, context);
    return verdict ? [{ ...verdict, at: entry.at }] : [];
  });
}

function ofComponent(table: TableDefinition, versions: Versions): Context {
  const { options: effective, statedOptions: written = {} } = table;
  const connector = effective.connector ?? "";
  return { versions, connector, written, effective, respelled: true, complete: true, argument: "options" };
}

function ofSqlTable(table: TableDefinition, versions: Versions, hint: Options = {}): Context {
  const connector = hint.connector ?? table.options.connector ?? "";
  const written = { ...(table.origin?.stated ?? table.options), ...hint };
  const effective =
    connector === "hudi" ? HUDI_CATALOGUE.overlay(versions, table.options, hint) : { ...table.options, ...hint };
  const complete = table.origin?.allOptions !== false && !("readOnly" in table && table.readOnly);
  return { versions, connector, written, effective, respelled: false, complete };
}

/** A source has no versions of its own. A fault on every version pair is reported on the source, and any other on its job. */
function onEveryPair(entry: Entry, source: TableDefinition, check: Check): Verdict | undefined {
  const pairs = isHudiSource(source) ? [source.versions] : VERSION_PAIRS;
  const verdicts = pairs.map((versions) => check(entry, ofComponent(source, versions)));
  return verdicts.every(Boolean) ? verdicts[0] : undefined;
}

function sourcesOfJob(job: Job, check: Check): Verdict[] {
  return [...job.sources, ...job.others].flatMap((source) => {
    const entries = entriesOf(source.statedOptions ?? {}).filter((entry) => !onEveryPair(entry, source, check));
    return judged(entries, ofComponent(source, job.versions), check).map((verdict) => ({
      ...verdict,
      message: `On the ${source.kind === "KafkaSource" ? "source" : "table"} ${source.tableName}: ${verdict.message}`,
    }));
  });
}

function created(table: TableDefinition, job: Job, check: Check): Verdict[] {
  const { versions } = job;
  const { stated, offsets, statement } = table.origin!;
  const entries = entriesOf(stated).map((entry) => ({ ...entry, at: offsets.options[entry.key] }));
  // An option that LIKE copies is reported here only if it was valid in the table that it comes from.
  const parent = statement.like && lookUp(job.definitions, statement.like.source, statement.start)?.table;
  const isOwn = (entry: Entry): boolean =>
    !parent || (entry.at ?? -1) >= statement.start || !check(entry, ofSqlTable(parent, versions));
  const context = ofSqlTable(table, versions);
  const repeated = statement.options.map((option) => entryOf(option, job));
  const last = new Map(repeated.map((entry) => [entry.key, entry]));
  const overwritten = repeated.filter((entry) => last.get(entry.key)!.value !== entry.value);
  return judged([...overwritten, ...entries.filter(isOwn)], context, check);
}

function configuration(job: Job, check: Check): Verdict[] {
  const { statedConfiguration, script, scripted, versions } = job;
  const common = { versions, effective: job.configuration, respelled: !scripted, complete: !scripted };
  // A later SET is meant to replace an earlier one. In a script, Flink keeps both if they are spelled differently.
  const inForce = new Map<string, string>();
  const verdicts = script.syntax.flatMap((statement) => {
    if (statement.kind === "reset")
      void (statement.key === undefined ? inForce.clear() : inForce.delete(statement.key));
    if (statement.kind !== "set") return [];
    const entry = entryOf(statement.option, job);
    inForce.set(entry.key, entry.value);
    const rivals = scripted ? FLINK_CATALOGUE.rivals(versions, entry.key) : [];
    const written = Object.fromEntries(rivals.flatMap((key) => (inForce.has(key) ? [[key, inForce.get(key)!]] : [])));
    return judged([entry], { ...common, written }, check);
  });
  const raw = { ...common, written: statedConfiguration, argument: "flinkConfiguration" };
  return [...judged(entriesOf(statedConfiguration), raw, check), ...verdicts];
}

const hintsOfJob = new WeakMap<Job, [Hint, TableDefinition | undefined][]>();

/** Every hint of a job's SQL, with the table that it is on where the job defines that. */
export function hintsOf(job: Job): readonly (readonly [Hint, TableDefinition | undefined])[] {
  let hints = hintsOfJob.get(job);
  if (hints) return hints;
  const tables = new Map<Hint, TableDefinition | undefined>();
  for (const statement of job.script.syntax) {
    for (const node of walk(statement)) {
      if (node.kind === "hint" && !tables.has(node)) tables.set(node, undefined);
      if (node.kind !== "table") continue;
      for (const hint of node.hints) tables.set(hint, lookUp(job.definitions, node.name)?.table);
    }
  }
  hintsOfJob.set(job, (hints = [...tables]));
  return hints;
}

function hints(job: Job, check: Check): Verdict[] {
  const { versions } = job;
  return hintsOf(job).flatMap(([hint, table]) => {
    if (hint.name !== "OPTIONS") return [];
    const entries = hint.options.map((option) => entryOf(option, job));
    const written = optionsOf(entries);
    const unknownTable = { versions, connector: "", written, effective: written, respelled: false, complete: false };
    return judged(entries, table ? ofSqlTable(table, versions, written) : unknownTable, check);
  });
}

/** A rule's functions for a check of one option: on components, and in `CREATE TABLE`, hints and `SET`. */
export function onEveryOption(check: Check): Pick<Rule, "source" | "table" | "other" | "created" | "job"> {
  return {
    source: (source: KafkaTable) =>
      entriesOf(source.statedOptions ?? {}).map((entry) => !source.origin && onEveryPair(entry, source, check)),
    table: (table: HudiTable) =>
      !table.origin && judged(entriesOf(table.statedOptions ?? {}), ofComponent(table, table.versions), check),
    other: (table) => entriesOf(table.statedOptions ?? {}).map((entry) => onEveryPair(entry, table, check)),
    created: (table, job) => created(table, job, check),
    job: (job) => [configuration(job, check), hints(job, check), sourcesOfJob(job, check)],
  };
}
