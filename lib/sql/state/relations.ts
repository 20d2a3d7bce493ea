/** The plan of a `FROM` clause. */
import { isLookedUp } from "../../model/hudi/source";
import { lookUp } from "../../model/script/definitions";
import type { TableDefinition } from "../../model/tables/table";
import { type DataType, mapType } from "../../syntax/data-type";
import type { Aliased, Call, JoinStep, Query, Relation, TableReference } from "../../syntax/tree";
import type { Job } from "../../model/workloads/job";
import { WINDOWS } from "../analysis/functions";
import { isCorrelated, nameOf } from "../analysis/relations";
import type { TableRead } from "../analysis/results";
import type { Step } from "../analysis/rows";
import { isNormalized } from "../analysis/state";
import { expressionOf } from "../analysis/tables";
import { typeText } from "../emit/ddl";
import { addJoinCondition } from "./filters";
import { addSlot, type Field, type Flow, flowOf, nodeOf, passOn, type Term, Unplanned } from "./plan";
import { type Named, type Scope, termOf } from "./terms";

/** What planning one INSERT needs. */
export interface Context extends Pick<Scope, "functions"> {
  readonly job: Job;
  /** The source that a union is planned with alone, where that is possible. */
  readonly only?: string;
  /** What the analysis found at an offset of the SQL. */
  step<Kind extends Step["kind"]>(kind: Kind, at: number): Extract<Step, { kind: Kind }> | undefined;
  readonly commons: ReadonlyMap<string, () => Flow>;
  query(query: Query, commons: Context["commons"]): Flow;
}

export interface From {
  readonly flow: Flow;
  readonly sources: readonly Named[];
}

export function renamed(flow: Flow, names: Aliased["columnAliases"]): Flow {
  if (names && names.length !== flow.fields.length) throw new Unplanned();
  return names ? { ...flow, fields: flow.fields.map(({ term }, at) => ({ name: names[at]!.name, term })) } : flow;
}

export function plainType(type: DataType): string {
  const plain = (inner: DataType): DataType => ({
    ...inner,
    nullable: true,
    fields: inner.fields.map((field) => ({ ...field, comment: undefined })),
  });
  return typeText(mapType(type, plain));
}

function withComputed({ functions }: Context, { columns }: TableDefinition, stored: readonly Field[]): Field[] {
  return columns.map((column) => {
    if (column.kind !== "computed") return stored.find(({ name }) => name === column.name)!;
    const expression = expressionOf(column);
    if (!expression) throw new Unplanned();
    return { name: column.name, term: termOf(expression, { sources: [{ fields: stored }], functions }) };
  });
}

/** Whether all such scans of the table become one source. Kafka's connector takes over no projection and no filter. */
export function isReadOnce({ configuration }: Job, { table, hint }: TableRead): boolean {
  return (
    /^(upsert-)?kafka$/.test(table?.options.connector ?? "") &&
    Object.keys(hint).length === 0 &&
    !Object.keys(configuration).some((key) => key.startsWith("table.optimizer.reuse-"))
  );
}

function scan(context: Context, read: TableRead): Flow {
  const { job } = context;
  const { table, at, updates } = read;
  if (!table || table.origin?.allColumns === false || updates === undefined) throw new Unplanned();
  const shared = isReadOnce(job, read);
  const node = nodeOf({ kind: "scan", at, inputs: [], table, shared, variety: updates ? "updates" : "appends" });
  // A KafkaSource's DDL has no NOT NULL, except in Avro.
  const allNullable = job.sources.includes(read.declared as never) && !Object.values(table.options).includes("avro");
  const stored = table.columns.flatMap((column) => {
    if (column.kind === "computed") return [];
    const keyed = table.primaryKey.includes(column.name);
    const origin = [table.tableName, column.name, column.kind === "metadata" && column.key].join();
    const type = plainType(column.type);
    const nullable = !keyed && (column.type.nullable || (allNullable && column.kind === "physical"));
    return addSlot(node, column.name, { tag: `${origin} ${type}`, origin, type, keyed, nullable });
  });
  if (!isNormalized(job, read)) return flowOf(node, withComputed(context, table, stored));
  const keys = [stored.filter(({ name }) => table.primaryKey.includes(name)).map(({ term }) => term)];
  const normalization = nodeOf({ kind: "normalization", at, inputs: [flowOf(node, stored)], keys });
  return flowOf(normalization, withComputed(context, table, passOn(normalization)));
}

function named(context: Context, { name }: TableReference): Flow {
  const common = name.parts.length === 1 && context.commons.get(name.parts[0]!);
  if (common) return common();
  const read = context.step("read", name.start)?.read;
  if (read) return scan(context, read);
  const view = lookUp(context.job.definitions, name, context.job.script.text.length)?.view;
  if (!view) throw new Unplanned();
  return renamed(context.query(view.query, new Map()), view.columns);
}

function windowed(context: Context, call: Call): Flow {
  const [table, ...rest] = call.args.map((arg) => (arg.kind === "named-argument" ? arg.value : arg));
  if (table?.kind !== "table-argument" || table.partitionBy.length > 0 || call.name === "SESSION")
    throw new Unplanned();
  const { flow } = fromOf(context, table.relation);
  const scope = { sources: [{ fields: flow.fields }], functions: context.functions };
  const args = [{ operation: call.name, args: rest.map((arg) => termOf(arg, scope)) }];
  const added = ["window_start", "window_end", "window_time"].map((name) => ({
    name,
    term: { operation: name, args },
  }));
  return { ...flow, fields: [...flow.fields, ...added] };
}

/** The sources of `from`, as the node passes them on. */
export function regrouped(sources: readonly Named[], fields: readonly Field[]): Named[] {
  const rest = [...fields];
  return sources.map(({ name, fields: own }) => ({ name, fields: rest.splice(0, own.length) }));
}

/** A step with no state that adds columns, which `how` makes of each row. */
function mapped(left: From, { relation, type, start }: JoinStep, names: readonly string[], how: Term): From {
  const node = nodeOf({ kind: "map", at: start, inputs: [left.flow], variety: type, order: [how] });
  const passed = passOn(node);
  const added = names.map((name, at) =>
    addSlot(node, name, { tag: relation.kind === "table" ? name : `${at}`, made: how }),
  );
  return {
    flow: flowOf(node, [...passed, ...added]),
    sources: [...regrouped(left.sources, passed), { name: nameOf(relation), fields: added }],
  };
}

function lookedUp(context: Context, left: From, step: JoinStep): From {
  const { relation, on } = step;
  const read = relation.kind === "table" ? context.step("read", relation.name.start)?.read : undefined;
  const table = read?.table;
  const other = context.job.others.find((each) => each === read?.declared);
  // An asynchronous lookup stores the rows that wait, and some settings make any lookup store its answers.
  const isPlain =
    table?.options.connector === "jdbc" || (other && isLookedUp(other) && !table?.options["lookup.async"]);
  if (!table || !on || !isPlain || "table.optimizer.non-deterministic-update.strategy" in context.job.configuration)
    throw new Unplanned();
  const fields = table.columns.map((column) => {
    const what = column.kind === "computed" ? column.expression : plainType(column.type);
    return { name: column.name, term: { operation: `${table.tableName}.${column.name} ${what}`, args: [] } };
  });
  const sources = [...left.sources, { name: nameOf(relation), fields }];
  const names = fields.map(({ name }) => name);
  return mapped(left, step, names, termOf(on, { sources, functions: context.functions }));
}

function joined(context: Context, left: From, step: JoinStep): From {
  const { relation, type, on, start: at } = step;
  const { functions } = context;
  if (step.using || step.natural || type === "semi" || type === "anti") throw new Unplanned();
  if (isCorrelated(relation)) {
    const args = relation.kind === "unnest" ? relation.args : relation.kind === "table-function" ? [relation.call] : [];
    if (!relation.columnAliases || (on && on.kind !== "literal")) throw new Unplanned();
    const how = { operation: "lateral", args: args.map((arg) => termOf(arg, { sources: left.sources, functions })) };
    const names = relation.columnAliases.map(({ name }) => name);
    return mapped(left, step, names, how);
  }
  const method = context.step("join", at)?.method;
  if (!method || (relation.kind === "derived" && relation.lateral)) throw new Unplanned();
  if (method === "lookup") return lookedUp(context, left, step);

  const right = fromOf(context, relation);
  const asOf = "asOf" in relation && relation.asOf;
  const order = asOf ? [termOf(asOf, { sources: left.sources, functions })] : [];
  const variety = `${method} ${type === "cross" || type === "comma" ? "inner" : type}`;
  const node = nodeOf({ kind: "join", at, inputs: [left.flow, right.flow], variety, order });
  const fields = [...passOn(node, 0, "left"), ...passOn(node, 1, "right")];
  const from = { flow: flowOf(node, fields), sources: regrouped([...left.sources, ...right.sources], fields) };
  if (on) addJoinCondition(from.flow, termOf(on, { sources: from.sources, functions }));
  return from;
}

function single(context: Context, relation: Relation): Flow {
  if (relation.kind === "table") return named(context, relation);
  if (relation.kind === "derived") return context.query(relation.query, context.commons);
  if (relation.kind === "table-function" && WINDOWS.has(relation.call.name)) return windowed(context, relation.call);
  throw new Unplanned();
}

export function fromOf(context: Context, relation: Relation): From {
  if (relation.kind === "join" && relation.alias === undefined)
    return relation.steps.reduce((left, step) => joined(context, left, step), fromOf(context, relation.first));
  const flow = renamed(single(context, relation), relation.columnAliases);
  return { flow, sources: [{ name: nameOf(relation), fields: flow.fields }] };
}
