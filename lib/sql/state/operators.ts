/** A streaming job's stateful operators, each described by what it does. The runner does the same from Flink's plan. */
import { topicsOf } from "../../model/kafka/source";
import { isUnknown } from "../../model/arguments/unknown";
import type { TableDefinition } from "../../model/tables/table";
import { connectorShape, SHAPING_SETTING, tableShape, writerShape } from "../../model/workloads/fingerprint";
import type { Job } from "../../model/workloads/job";
import { perJob } from "../../model/workloads/per-job";
import { flinkOf } from "../../model/versions/releases";
import { normalizeSql } from "../../syntax/shape";
import { type AnalysedInsert, analyse } from "../analysis";
import type { Step } from "../analysis/rows";
import { unitedIn } from "./branches";
import { describe, type Described, filtersOf, isTimed } from "./describe";
import { keyOf, materializerOf } from "./materializer";
import { type Flow, hash, idOf, isSlot, originOf, type Slot, slotsIn, Unplanned } from "./plan";
import { planOf } from "./queries";
import { type Context, isReadOnce } from "./relations";
import { markUses } from "./uses";

export interface Operator extends Described {
  /** A `query` is a whole INSERT that could not be taken apart. */
  readonly kind: string;
  /** The sources of its rows, or the table of a sink or a materializer. */
  readonly tables: readonly string[];
  readonly inserts: AnalysedInsert[];
  /** For a source or a sink: a hash of each topic or path. */
  readonly places: readonly string[];
  /** For a sink: the columns that its query fills. */
  readonly filled?: readonly string[];
  /** For a materializer: the type of each of its sink's columns. */
  readonly types?: Readonly<Record<string, string>>;
  /** The sources in the unions ahead of it, if it may gain or lose one. */
  readonly united?: readonly string[];
  /** For each input, the operators ahead of it. */
  readonly inputs: readonly (readonly Operator[])[];
  /**
   * The planner makes one operator of two that are the same to the letter. These are hashes of the two things that it
   * compares beyond their meaning: the names of their columns, and which columns and changes later steps ask of them.
   * Absent for a source that is surely read once.
   */
  readonly spelling?: readonly [names: string, demands: string];
  /** For a source that Flink's own plan may read twice: by sink, a hash of the query that reads it. */
  readonly readers?: Record<string, string>;
  readonly at: number;
  /** For a materializer that the planner is not expected to add. */
  readonly unlikely?: boolean;
}

/** A view is written out at each use, so a chain of self-joins doubles the plan at every view. */
const MOST_STEPS = 300;

function connector(kind: string, table: TableDefinition | undefined, name: string, at: number): Operator {
  const { path, "topic-pattern": pattern } = table?.options ?? {};
  const places = [...(table ? topicsOf(table) : []), pattern, path].filter((place) => place && !isUnknown(place));
  const meaning = {
    kind: hash(table?.options.connector),
    input: hash(name),
    form: hash(table && connectorShape(table)),
  };
  return {
    kind,
    tables: [name],
    inserts: [],
    places: places.map((it) => hash(it)),
    meaning,
    filters: "",
    rows: [],
    inputs: [],
    at,
  };
}

class Reader {
  readonly all: Operator[] = [];
  private readonly steps = new Map<string, Step>();
  private readonly functions: ReadonlyMap<string, string>;
  private readonly sharedSources = new Map<string, Operator>();

  constructor(
    private readonly job: Job,
    private readonly only?: string,
  ) {
    for (const step of analyse(job).steps) {
      const key = `${step.kind} ${step.at}`;
      // A rank in a view is bounded anew at each use. Where those differ, none of them holds for all.
      const other = this.steps.get(key);
      const differs = other?.kind === "top-n" && step.kind === "top-n" && other.limit !== step.limit;
      this.steps.set(key, differs ? { ...step, limit: undefined, deduplicates: undefined } : step);
    }
    const created = job.script.syntax.filter((statement) => statement.kind === "create-function");
    this.functions = new Map(created.map(({ name, className }) => [name.parts.at(-1)!.toUpperCase(), className]));
  }

  read(insert: AnalysedInsert): void {
    for (const operator of new Set(this.planned(insert) ?? this.asOneQuery(insert))) {
      if (operator.readers) operator.readers[insert.target.name] = this.textOf(insert);
      if (operator.inserts.push(insert) === 1) this.all.push(operator);
    }
  }

  private planned(insert: AnalysedInsert): Operator[] | undefined {
    const { statement, columns, target } = insert;
    if (statement.kind !== "insert" || !columns) return undefined;
    let steps = 0;
    const context: Context = {
      job: this.job,
      only: this.only,
      functions: this.functions,
      commons: new Map(),
      step: (kind, at) => {
        if (++steps > MOST_STEPS) throw new Unplanned();
        return this.steps.get(`${kind} ${at}`) as never;
      },
      query: (query, commons) => planOf({ ...context, commons }, query),
    };
    try {
      const flow = context.query(statement.query, context.commons);
      const names = columns.map(({ name }) => name);
      markUses(flow, names);
      const ahead = this.operatorsOf(flow, hash(target.table?.options.connector, keyOf(insert, flow).map(idOf)));
      return [...ahead, ...this.writersOf(insert, flow, ahead)];
    } catch (error) {
      // An expression of many thousand terms is too deep for the stack.
      if (error instanceof Unplanned || error instanceof RangeError) return undefined;
      throw error;
    }
  }

  /** A hash of an INSERT, the job's views and functions, and its tables. */
  private textOf({ reads, target, statement }: AnalysedInsert): string {
    const { syntax, text } = this.job.script;
    const tables = [...reads, target].map(
      ({ table }) => table && [tableShape(table, normalizeSql), table.primaryKey, table.rateLimit !== undefined],
    );
    const spans = [statement, ...syntax.filter(({ kind }) => kind === "create-view")];
    return hash(
      spans.map(({ start, end }) => normalizeSql(text.slice(start, end))),
      tables,
      [...this.functions],
    );
  }

  private source(
    table: TableDefinition | undefined,
    name: string,
    at: number,
    spelling?: Operator["spelling"],
  ): Operator {
    const splits = table?.watermark && table.columns.some(({ kind }) => kind === "computed");
    const made = { ...connector("source", table, name, at), spelling };
    if (spelling) return made;
    const readers = splits && flinkOf(this.job.versions).mayScanTwice ? {} : undefined;
    return this.sharedSources.get(name) ?? this.sharedSources.set(name, { ...made, readers }).get(name)!;
  }

  /**
   * Those of a flow's node and all ahead of it, each after those that it reads.
   *
   * @param later A hash of the steps behind the flow.
   */
  private operatorsOf(flow: Flow, later: string): Operator[] {
    const { node } = flow;
    const { kind, table, at, variety } = node;
    const demands = hash(later, flow.filters.length > 0);
    const spelling = (): Operator["spelling"] => [namesIn(flow), hash(demands, demandsOn(flow, table !== undefined))];
    if (table) return [this.source(table, table.tableName, at, node.shared ? undefined : spelling())];
    const own = /values|map|union/.test(kind) ? undefined : describe(node);
    const inputs = node.inputs.map((input) => this.operatorsOf(input, hash(demands, kind, own?.meaning)));
    if (!own) return inputs.flat();
    const named = kind !== "rank" ? kind : variety.includes("single") ? "deduplication" : "top-n";
    const [tables, united] = [sourcesOf(inputs.flat()), isTimed(node) ? [] : unitedIn(node)];
    return [
      ...inputs.flat(),
      { ...own, kind: named, tables, united, inserts: [], places: [], inputs, spelling: spelling(), at },
    ];
  }

  private asOneQuery(insert: AnalysedInsert): Operator[] {
    const text = this.textOf(insert);
    const spelling = [text, text] as const;
    const sources = insert.reads
      .filter(({ access }) => access === "scan")
      .map((read) => this.source(read.table, read.name, read.at, isReadOnce(this.job, read) ? undefined : spelling));
    const query = {
      kind: "query",
      tables: sourcesOf(sources),
      inserts: [],
      places: [],
      filters: "",
      rows: [],
      spelling,
    };
    const ahead = [...sources, { ...query, meaning: { form: text }, inputs: [sources], at: insert.statement.start }];
    return [...ahead, ...this.writersOf(insert, undefined, ahead)];
  }

  private writersOf(insert: AnalysedInsert, flow: Flow | undefined, ahead: readonly Operator[]): Operator[] {
    const { target, columns = [], statement } = insert;
    const written = this.job.writes.find((write) => write.statement === statement)?.table;
    const plain = connector("sink", written ?? target.table, target.name, target.at);
    const isNull = (at: number): boolean => {
      let term = flow?.fields[at]?.term;
      if (term && !isSlot(term) && term.operation.startsWith("CAST")) [term] = term.args;
      return term !== undefined && !isSlot(term) && term.operation.startsWith("null");
    };
    const sink: Operator = {
      ...plain,
      meaning: {
        ...plain.meaning,
        form: hash(plain.meaning.form, written ? writerShape(written) : target.table?.primaryKey),
      },
      filled: columns.flatMap(({ name }, at) => (isNull(at) ? [] : name)),
      filters: flow ? hash(filtersOf(flow, false), filtersOf(flow, true)) : "",
      inputs: [ahead],
    };
    const materializer = flow && materializerOf(this.job, insert, flow);
    if (!materializer) return [sink];
    return [{ ...plain, ...materializer, inserts: [], kind: "materializer", places: [], inputs: [ahead] }, sink];
  }
}

/** @param constants Whether their names count, as they may ahead of an operator. */
function namesIn({ fields, node }: Flow, constants = false): string {
  const counts = (slots: readonly Slot[]): boolean => (slots.length === 0 ? constants : slots.some(({ use }) => use));
  return hash(
    fields.flatMap(({ name, term }) => (counts(slotsIn(term)) ? name : [])),
    node.inputs.map((input) => namesIn(input, true)),
  );
}

/** @param filtered Whether the flow's own filters count, as they do where a connector may take them over. */
function demandsOn({ node, filters }: Flow, filtered: boolean): string {
  const used = node.slots.flatMap((slot) => (slot.use ? (originOf(slot) ?? idOf(slot)) : []));
  const inputs = node.inputs.map((input) => demandsOn(input, true));
  return hash(used, filtered && filters.map(({ term }) => idOf(term)), node.table?.rateLimit !== undefined, inputs);
}

export function sourcesOf(operators: readonly Operator[]): string[] {
  return [...new Set(operators.flatMap(({ kind, tables }) => (kind === "source" ? tables : [])))].sort();
}

/** @param only The source that each union is planned with alone, where that is possible. */
export function readOperators(job: Job, only?: string): readonly Operator[] {
  const reader = new Reader(job, only);
  for (const insert of analyse(job).inserts) reader.read(insert);
  return reader.all;
}

/** Each comes after those that it reads. */
export const operatorsOf = perJob((job) => readOperators(job));

/** A hash of all else that shapes the plan: Flink's release, the planner's settings, and statements such as `USE`. */
export function setupOf({ versions, configuration, script }: Job): string {
  const settings = Object.entries(configuration).filter(([key]) => SHAPING_SETTING.test(key));
  const others = script.syntax.filter(({ kind }) => !/^(insert|set|reset|create-(view|table|function))$/.test(kind));
  const texts = others.map(({ start, end }) => normalizeSql(script.text.slice(start, end)));
  return hash(versions.flink, settings.sort(), texts);
}
