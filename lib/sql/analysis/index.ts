/** What a job's queries read, compute and emit. Where the SQL does not tell, the answer is "unknown", never a guess. */
import { optionsOf } from "../../model/script/created-table";
import { lookUp, settingsAt, type View } from "../../model/script/definitions";
import type { Job } from "../../model/workloads/job";
import type { Options } from "../../model/options/options";
import type { Call, Statement, Unanalysed } from "../../syntax/tree";
import { hintOptions } from "../../model/script/table-uses";
import type { Context } from "./context";
import type { Pipeline } from "./pipeline";
import { queryRows } from "./query";
import { refusalsOf } from "./refusals";
import { renamed } from "./relations";
import type { AnalysedInsert, Fault, NamedTable, OutputColumn, TableRead } from "./results";
import { type Rows, type Step, stepsUpTo, updatesOf } from "./rows";
import { withUniqueNames } from "./select";
import { fitted } from "./sink";
import { bindingOf, namedTable, unknownRows } from "./tables";

export * from "./lineage";
export type * from "./pipeline";
export type * from "./results";

export interface Analysis {
  readonly inserts: readonly AnalysedInsert[];
  readonly pipelines: readonly Pipeline[];
  /** Each place where a pipeline reads a table, once. A view that nothing reads reads nothing. */
  readonly reads: readonly TableRead[];
  /** The steps of all pipelines, each once and after its inputs. */
  readonly steps: readonly Step[];
  readonly faults: readonly Fault[];
  /** What Flink refuses of queries whose names are right. */
  readonly refusals: readonly Fault[];
  /** For each call of a user function: how many nest there, itself and those in views included. */
  readonly nesting: ReadonlyMap<Call, number>;
}

/** A component's job has one configuration. A script's statement has the `SET` statements before it. */
export function settingsFor(job: Job, { start }: Statement): Options {
  return job.scripted ? settingsAt(job.definitions, start) : job.configuration;
}

export function usesHiveDialect(settings: Options): boolean {
  return settings["table.sql-dialect"]?.toLowerCase() === "hive";
}

/** Whether it was not read because it is wrong. Hive's grammar is not known here, so nothing in its dialect is. */
export function isMistake(job: Job, statement: Unanalysed): boolean {
  return !statement.known && !usesHiveDialect(settingsFor(job, statement));
}

function readsIn(steps: readonly Step[]): TableRead[] {
  return steps.flatMap((step) => (step.kind === "read" ? step.read : []));
}

const HIVE = {
  message: "The Hive dialect finds names and converts types by rules of its own.",
  fix: "None: Flink judges the statement when the job starts.",
  doubt: true,
};

class Analyser {
  readonly pipelines: Pipeline[] = [];
  readonly faults = new Map<string, Fault>();
  readonly invalid: Fault[] = [];
  readonly nesting = new Map<Call, number>();
  private readonly views = new Map<View, { rows: Rows; until: number }>();

  private readonly functions: ReadonlySet<string>;
  private readonly loadsModules: boolean;
  private readonly moved: ReadonlySet<string>;

  constructor(private readonly job: Job) {
    const { syntax, text } = job.script;
    const created = syntax.flatMap((each) => (each.kind === "create-function" ? each.name.parts.at(-1)! : []));
    this.functions = new Set(created.map((name) => name.toUpperCase()));
    this.loadsModules = syntax.some((each) => each.kind === "other" && each.verb === "LOAD");
    const placed = syntax.flatMap((each) =>
      each.kind === "alter-table" && /\b(FIRST|AFTER)\b/i.test(text.slice(each.start, each.end)) ? each.columns : [],
    );
    this.moved = new Set(placed.map(({ name }) => name));
  }

  read(statement: Statement): void {
    if (statement.kind === "create-view" || statement.kind === "alter-view") this.view(statement);
    else if (statement.kind === "unanalysed") this.unanalysed(statement);
    else if (statement.kind === "insert") this.insert(statement);
    else if ((statement.kind === "query" || statement.kind === "create-table") && statement.query) {
      // A table that a query fills is not yet there for that query.
      const context = this.context(statement, statement.kind === "query" ? statement.start : statement.start - 1);
      const rows = queryRows(context, statement.query, { sources: [] });
      if (statement.kind === "query") return this.add(statement, rows);
      const target = namedTable(context, statement.name, {}, lookUp(this.job.definitions, statement.name)?.table);
      this.add(statement, rows, target, rows.open ? undefined : rows.fields);
    }
  }

  private context(statement: Statement, at = statement.start): Context {
    const settings = settingsFor(this.job, statement);
    const context: Context = {
      job: this.job,
      at,
      settings,
      views: this.views,
      resolved: new Map(),
      nesting: this.nesting,
      until: Infinity,
      moved: this.moved,
      mayRedefine: (name) => this.loadsModules || this.functions.has(name),
      query: (query, scope) => queryRows(context, query, scope),
      unplanned: [],
      refusePlan: (refusal) => void context.unplanned.push(refusal),
      refuse: (fault) => void (usesHiveDialect(settings) || this.invalid.push(fault)),
      report: (fault) => this.report(usesHiveDialect(settings) && !fault.doubt ? { ...HIVE, at: fault.at } : fault),
    };
    return context;
  }

  /** A doubt is reported once for the job, and a fault once for each place. */
  private report(fault: Fault): void {
    const key = fault.doubt ? fault.message : `${fault.at} ${fault.message}`;
    if (!this.faults.has(key)) this.faults.set(key, fault);
  }

  private view(statement: Extract<Statement, { kind: "create-view" | "alter-view" }>): void {
    const { definitions } = this.job;
    const name = (statement.kind === "alter-view" && statement.renameTo) || statement.name;
    const view = lookUp(definitions, name, statement.end)?.view;
    if (!statement.query) {
      const before = lookUp(definitions, statement.name, statement.start)?.view;
      const known = before && this.views.get(before);
      if (view && known) this.views.set(view, known);
      return;
    }
    const context = this.context(statement);
    const columns = statement.kind === "create-view" ? statement.columns : undefined;
    const rows = renamed(context, queryRows(context, statement.query, { sources: [] }), columns, name.parts.at(-1)!);
    if (view?.query !== statement.query) return;
    this.views.set(view, { rows: { ...rows, fields: withUniqueNames(rows.fields) }, until: context.until });
  }

  private writing(statement: Statement): Context {
    return this.context(statement, this.job.scripted ? statement.start : this.job.script.text.length);
  }

  private target(context: Context, reference: Extract<Statement, { kind: "insert" }>["target"]): NamedTable {
    const { name } = reference;
    const binding = bindingOf(context, name, true);
    if (binding?.view) {
      const message = `The SQL inserts into "${binding.view.name}", which is a view.`;
      context.report({ at: name.start, message, fix: "Insert into a table." });
    }
    return namedTable(context, name, optionsOf(hintOptions(reference)), binding?.table);
  }

  private insert(statement: Extract<Statement, { kind: "insert" }>): void {
    const context = this.writing(statement);
    const target = this.target(context, statement.target);
    const rows = queryRows(context, statement.query, { sources: [] });
    this.add(statement, rows, target, fitted(context, statement, rows, target.table));
  }

  private unanalysed(statement: Extract<Statement, { kind: "unanalysed" }>): void {
    const context = this.writing(statement);
    const { at, reason, verb, target } = statement;
    // For a script, `flink-hudi check` reports this itself, once for all rules.
    if (!this.job.scripted && !isMistake(this.job, statement)) {
      const message = `This ${verb} was not analysed, so the rules on queries have not judged it. ${reason}`;
      this.report({
        at,
        message,
        fix: "Have Flink judge it, with flink-hudi check --planner.",
        doubt: true,
      });
    }
    if (target) this.add(statement, unknownRows(at), this.target(context, target));
    else if (verb === "SELECT" || verb === "WITH") this.add(statement, unknownRows(at));
  }

  private add(statement: Statement, rows: Rows, target?: NamedTable, columns?: readonly OutputColumn[]): void {
    const settings = settingsFor(this.job, statement);
    const mode = settings["execution.runtime-mode"]?.toUpperCase();
    const batch = mode === "BATCH";
    // A script whose input ends may be submitted in batch mode without saying so.
    const streams = mode === "STREAMING" || (mode === undefined && !(this.job.scripted && rows.bounded));
    const updates = !batch && (streams || updatesOf(rows) === false ? updatesOf(rows) : undefined);
    let steps: Step[] | undefined;
    const stepsOf = (): Step[] => (steps ??= stepsUpTo([rows.step]));
    const nameOf = new Map(columns?.map(({ name, value }) => [value, name]));
    const insert: AnalysedInsert | undefined = target && {
      statement,
      target,
      updates,
      bounded: batch || rows.bounded,
      columns,
      uniqueKeys: rows.keys
        .filter((key) => key.every((value) => nameOf.has(value)))
        .map((key) => key.map((value) => nameOf.get(value)!)),
      get reads() {
        return readsIn(stepsOf());
      },
      get complete() {
        return stepsOf().every(({ kind }) => kind !== "unknown");
      },
    };
    const isSure = streams && (mode !== undefined || !this.job.scripted || rows.bounded === false);
    this.pipelines.push({ statement, rows, settings, batch, streams: isSure, insert });
  }
}

const analyses = new WeakMap<Job, Analysis>();

export function analyse(job: Job): Analysis {
  const known = analyses.get(job);
  if (known) return known;
  const analyser = new Analyser(job);
  // A component's inserts run together, after all its other statements.
  const isLate = ({ kind }: Statement): boolean => !job.scripted && kind === "insert";
  for (const statement of job.script.syntax) if (!isLate(statement)) analyser.read(statement);
  for (const statement of job.script.syntax) if (isLate(statement)) analyser.read(statement);

  const pipelines = analyser.pipelines.sort((a, b) => a.statement.start - b.statement.start);
  const steps = stepsUpTo(pipelines.map(({ rows }) => rows.step));
  let refusals: Fault[] | undefined;
  const refusalsOfAll = (): Fault[] => {
    const planned = pipelines.filter(({ settings }) => !usesHiveDialect(settings));
    const all = [...analyser.invalid, ...planned.flatMap((pipeline) => refusalsOf(job, pipeline))];
    return [...new Map(all.map(({ at, message, fix }) => [`${at} ${message}`, { at, message, fix }])).values()];
  };
  const analysis = {
    get refusals() {
      return (refusals ??= refusalsOfAll());
    },
    pipelines,
    inserts: pipelines.flatMap(({ insert }) => insert ?? []),
    steps,
    reads: readsIn(steps),
    nesting: analyser.nesting,
    faults: [...analyser.faults.values()].sort((a, b) => a.at - b.at),
  };
  analyses.set(job, analysis);
  return analysis;
}
