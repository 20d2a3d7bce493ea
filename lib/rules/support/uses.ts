/** The tables that a job writes, reads and creates, by the system that holds them. */
import { JDBC } from "../../model/options/connector-keys";
import { lookUp } from "../../model/script/definitions";
import { FLINK } from "../../model/options/flink-keys";
import type { Job } from "../../model/workloads/job";
import { perJob } from "../../model/workloads/per-job";
import { type Options, read, textOf } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";
import { analyse, type AnalysedInsert, type NamedTable, settingsFor, type TableRead } from "../../sql/analysis";

export type System =
  "Kafka" | "Hudi" | "JDBC" | "DWS" | "ClickHouse" | "Doris" | "HBase" | "Elasticsearch" | "Redis" | "Hive";

const CONNECTORS: readonly [RegExp, System][] = [
  [/^(upsert-)?kafka$/, "Kafka"],
  [/^hudi$/, "Hudi"],
  [/^jdbc$/, "JDBC"],
  [/^(dws|gaussdb)$/, "DWS"],
  [/^clickhouse$/, "ClickHouse"],
  [/^doris$/, "Doris"],
  [/^hbase(-[\d.]+)?$/, "HBase"],
  [/^elasticsearch-\d+$/, "Elasticsearch"],
  [/^redis$/, "Redis"],
  [/^hive$/, "Hive"],
];

/** `mysql` in `jdbc:mysql://`. */
export function subprotocolOf({ options }: TableDefinition): string | undefined {
  return /^jdbc:(\w+):/.exec(textOf(options, JDBC.url) ?? "")?.[1];
}

function systemOf(table: TableDefinition): System | undefined {
  const system = CONNECTORS.find(([names]) => names.test(table.options.connector ?? ""))?.[1];
  if (system !== "JDBC") return system;
  const subprotocol = subprotocolOf(table);
  if (subprotocol === "clickhouse" || subprotocol === "ch") return "ClickHouse";
  return subprotocol === "dws" || subprotocol === "gaussdb" ? "DWS" : system;
}

/** One place where a job writes, reads or only creates a table. */
export interface Use {
  readonly job: Job;
  readonly system?: System;
  /** With the OPTIONS hint applied. */
  readonly table: TableDefinition;
  readonly hint: Options;
  /** Where a statement names it. Absent for a table that is only created. */
  readonly at?: number;
  readonly insert?: AnalysedInsert;
  readonly read?: TableRead;
}

export type Sink = Use & { readonly insert: AnalysedInsert };
export type Source = Use & { readonly read: TableRead };

const usesOf = perJob((job) => {
  const { inserts, reads } = analyse(job);
  const use = ({ table, hint, at }: NamedTable): Use[] =>
    table ? [{ job, system: systemOf(table), table, hint, at }] : [];
  const sinks = inserts.flatMap((insert) => use(insert.target).map((each): Sink => ({ ...each, insert })));
  const sources = reads.flatMap((read) => use(read).map((each): Source => ({ ...each, read })));

  // What LIKE copies from may be incomplete on purpose.
  const templates = job.script.syntax.map(
    (statement) =>
      statement.kind === "create-table" && statement.like && lookUp(job.definitions, statement.like.source)?.table,
  );
  const named = new Set([
    ...templates,
    ...[...inserts.map(({ target }) => target), ...reads].map(({ declared }) => declared),
  ]);
  const idle = job.tables
    .filter((table) => table.origin && !named.has(table))
    .map((table): Use => ({ job, system: systemOf(table), table, hint: {} }));
  return { sinks, sources, idle };
});

function of<T extends Use>(uses: readonly T[], systems: readonly System[]): T[] {
  return uses.filter(({ system }) => system && systems.includes(system));
}

/** The first use of each table under each hint. */
export function distinct<T extends Use>(uses: readonly T[]): T[] {
  const seen = new Set<string>();
  return uses.filter(({ table, hint }) => {
    const identity = JSON.stringify([
      table.tableName,
      table.origin?.statement.start,
      hint,
      table.origin && table.options,
    ]);
    return !seen.has(identity) && seen.add(identity);
  });
}

/** One for each INSERT. */
export function sinksOf(job: Job, ...systems: System[]): Sink[] {
  return of(usesOf(job).sinks, systems);
}

/** One for each place that reads a table. */
export function sourcesOf(job: Job, ...systems: System[]): Source[] {
  return of(usesOf(job).sources, systems);
}

/** Each table once, whether it is written, read or only created. A table that is written comes as a sink. */
export function tablesOf(job: Job, ...systems: System[]): Use[] {
  const { sinks, sources, idle } = usesOf(job);
  return distinct([sinks, sources, idle].flatMap((uses) => of<Use>(uses, systems)));
}

/** Each INSERT's table, and each table that is read, of any connector. */
export function usedTablesOf(job: Job): Use[] {
  return [...usesOf(job).sinks, ...distinct(usesOf(job).sources)];
}

/** Each written table once, and each that is only created but has options for writing. */
export function writableOf(job: Job, ...systems: System[]): Use[] {
  const forWriting = ({ table }: Use): boolean => Object.keys(table.options).some((name) => name.startsWith("sink."));
  return tablesOf(job, ...systems).filter((use) => use.insert ?? (!use.read && forWriting(use)));
}

export function isBatch(job: Job, { statement }: AnalysedInsert): boolean {
  return read(settingsFor(job, statement), FLINK.runtimeMode) === "BATCH";
}

/** Undefined for a script that leaves it to its deployment. 0 when the job takes no checkpoints. */
export function checkpointIntervalOf({ job, insert }: Sink): number | undefined {
  return read(settingsFor(job, insert.statement), FLINK.checkpointInterval) ?? (job.scripted ? undefined : 0);
}
