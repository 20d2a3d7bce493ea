import { annotationsOf } from "../script/annotations";
import type { Declared, Identity } from "../arguments/declared";
import { type Definitions, readDefinitions, tablesOf } from "../script/definitions";
import { fingerprintOf } from "./fingerprint";
import { FLINK, FLINK_CATALOGUE } from "../options/flink-keys";
import { isHudiSource } from "../hudi/source";
import { type HudiTable, isUpserted, withOverrides } from "../hudi/table";
import { generatedConfiguration } from "./job-configuration";
import type { JobSettings } from "./job-schema";
import { withTransactionPrefix } from "../kafka/sink";
import { bounded, type KafkaTable, overlayKafkaOptions } from "../kafka/source";
import { type Options, read } from "../options/options";
import type { OtherTable } from "../tables/other-table";
import { deepFreeze } from "../../util/plain";
import type { Platform } from "../platform/platform";
import type { Restore } from "./restore";
import { DEFAULT_CHECKPOINT_INTERVAL, withPlanTrigger, withRetention } from "../hudi/retention";
import type { Script } from "../script/script";
import type { Statement } from "../../syntax/tree";
import type { TableDefinition } from "../tables/table";
import { GIB, MIB } from "../options/units";
import { deploymentOf, type Workload, workloadModel } from "./workload";
import { podFor, withBuffers } from "../hudi/write-memory";
import { readsTablesOf } from "../versions/releases";

export interface Resources {
  readonly cpu: number;
  /** Bytes, in whole MiB. */
  readonly memory: number;
}

/** One INSERT into a Hudi table. */
export interface Write {
  /** The table as its component declares it. */
  readonly declared: HudiTable;
  /** The table as this INSERT writes it: with the job's derived options, and the statement's hint over them. */
  readonly table: HudiTable;
  readonly statement: Statement;
}

export interface Predecessor {
  readonly id: string;
  /** The ids of the Hudi tables that it writes. */
  readonly tables: readonly string[];
}

export interface Job extends Declared<"FlinkSqlJob">, Workload {
  /**
   * True for a checked file. No deployment is known then: `configuration` has only its `SET` statements, and the
   * workload's fields, `parallelism` and the pods' sizes are stand-ins unless it states them. A size that
   * it does not state is 0.
   */
  readonly scripted: boolean;
  /** Every table that its SQL can name, of any connector: the components', then those that it creates. */
  readonly tables: readonly TableDefinition[];
  /** What each name in its SQL means: see `lookUp`. */
  readonly definitions: Definitions;
  readonly sources: readonly KafkaTable[];
  /** Each source as a query reads it through an `OPTIONS` hint. */
  readonly hintedSources: readonly KafkaTable[];
  /** The sinks as the job's DDL declares them. */
  readonly sinks: readonly HudiTable[];
  readonly writes: readonly Write[];
  /** The other components among its sources and sinks. */
  readonly others: readonly OtherTable[];
  /** Maven coordinates. */
  readonly jars: readonly string[];
  /** Whether a component runs once, to its end. A script says so in its settings. */
  readonly batch: boolean;
  /** The batch jobs that have ended when it starts, and those that they follow. */
  readonly after: readonly Predecessor[];
  /** Records. */
  readonly maxLag?: number;
  readonly script: Script;
  /** The file that a component's SQL is in. */
  readonly sqlFile?: string;
  readonly parallelism: number;
  readonly taskManager: Resources & { readonly slots: number };
  readonly jobManager: Resources & { readonly replicas: number };
  /** The effective Flink configuration: raw keys and `SET` statements are laid over the generated ones. */
  readonly configuration: Options;
  /** The raw `flinkConfiguration`, in the spellings that were written. */
  readonly statedConfiguration: Options;
  readonly expectedCheckpointDuration?: number;
  readonly waitForRunning: boolean;
  readonly fingerprint: string;
  /** As stated, whichever fingerprint it is for. */
  readonly restore?: Restore;
  readonly restartNonce?: number;
  readonly existing: boolean;
}

export interface JobParts {
  readonly platform: Platform;
  readonly sources: readonly KafkaTable[];
  readonly sinks: readonly HudiTable[];
  readonly others: readonly OtherTable[];
  readonly after: readonly Job[];
  readonly script: Script;
  readonly normalizeSql: (sql: string) => string;
  /** The commit interval that a table's retention was already worked out for, if it was. */
  readonly settledInterval: (table: HudiTable) => number | undefined;
}

/** One slot for each core; for a fraction of a core, the first multiple that is a whole number. */
function slotsFor(cpu: number): number {
  return [1, 2, 3, 4].map((factor) => cpu * factor).find(Number.isInteger) ?? Math.ceil(cpu);
}

export function wholeMib(bytes: number): number {
  return Math.ceil(bytes / MIB) * MIB;
}

/** How often the job commits to Hudi. Without checkpoints it never does, which `job/checkpointing` reports. */
export function commitIntervalOf(job: Pick<Job, "configuration">): number {
  return read(job.configuration, FLINK.checkpointInterval) || DEFAULT_CHECKPOINT_INTERVAL;
}

const BULK_LOAD = { "write.operation": "bulk_insert" };

export function jobModel(identity: Identity, settings: JobSettings, parts: JobParts): Job {
  const { platform, script } = parts;
  const batch = settings.mode === "batch";
  // A job runs on the versions of the tables that it writes. One that it reads counts only if the platform's cannot read it.
  const newer = parts.others.filter(isHudiSource).filter(({ versions }) => !readsTablesOf(platform.versions, versions));
  const name = settings.deploymentName ?? identity.name;
  const workload = workloadModel(name, settings, platform, [...parts.sinks, ...newer]);
  const sources = batch ? parts.sources.map(bounded) : parts.sources;
  const others = parts.others.map((table) => withTransactionPrefix(table, deploymentOf(workload)));
  const configuration = FLINK_CATALOGUE.overlay(
    workload.versions,
    generatedConfiguration(settings, workload),
    settings.flinkConfiguration,
    script.settings,
  );

  // The operator overwrites these four keys from the FlinkDeployment's own fields, so a raw key is carried into those.
  const parallelism =
    parallelismIn(configuration) ??
    settings.parallelism ??
    Math.max(1, ...sources.map((source) => source.partitions ?? 1));
  const { cpu, slots: statedSlots } = settings.taskManager;
  const slots = read(configuration, FLINK.slots) ?? statedSlots ?? (cpu ? slotsFor(cpu) : Math.min(parallelism, 2));
  const statedMemory = read(configuration, FLINK.tmProcessSize) ?? settings.taskManager.memory;
  const jobManagerMemory = read(configuration, FLINK.jmProcessSize) ?? settings.jobManager.memory ?? 2 * GIB;

  const interval = commitIntervalOf({ configuration });
  const timed = parts.sinks
    .map((table) => withPlanTrigger(withRetention(table, parts.settledInterval(table) ?? interval), interval))
    .map((table) => (settings.bulkLoad && isUpserted(table) ? withOverrides(table, BULK_LOAD) : table));
  const memory = wholeMib(statedMemory ?? podFor(timed, { parallelism, slots }, configuration));
  const sinks = withBuffers(
    timed,
    { parallelism, slots },
    { memory, stated: statedMemory !== undefined },
    configuration,
  );

  const statements = script.syntax.filter((statement) => "target" in statement && statement.target);
  const writes = script.inserts.flatMap(({ table, local, hint }, at) => {
    const index = local ? sinks.findIndex((sink) => sink.tableName === table) : -1;
    if (index < 0) return [];
    return [{ declared: parts.sinks[index]!, table: withOverrides(sinks[index]!, hint), statement: statements[at]! }];
  });

  const annotations = annotationsOf(script);
  const given = [...sources, ...sinks, ...others];
  const definitions = readDefinitions(script, { versions: workload.versions, given });

  return deepFreeze({
    ...identity,
    ...workload,
    kind: "FlinkSqlJob",
    waivers: [...settings.waivers, ...annotations.waivers.map(({ waiver }) => waiver)],
    scripted: false,
    tables: tablesOf(definitions, script),
    definitions,
    sources,
    hintedSources: script.hintedReads.flatMap(({ table, hint }) =>
      sources
        .filter((source) => source.tableName === table)
        .map((source) => ({ ...source, options: overlayKafkaOptions(source.options, hint) })),
    ),
    sinks,
    writes,
    others,
    jars: settings.jars,
    batch,
    after: parts.after.flatMap((job) => [
      ...job.after,
      { id: job.id, tables: job.writes.map(({ table }) => table.id) },
    ]),
    maxLag: settings.maxLag,
    script,
    sqlFile: settings.sqlFile,
    parallelism,
    taskManager: { cpu: cpu ?? slots, memory, slots },
    jobManager: {
      cpu: settings.jobManager.cpu ?? 1,
      memory: wholeMib(jobManagerMemory),
      replicas: settings.jobManager.replicas ?? 1,
    },
    configuration,
    statedConfiguration: settings.flinkConfiguration,
    expectedCheckpointDuration: settings.checkpoint.expectedDuration ?? annotations.jobFacts.checkpointDuration,
    waitForRunning: settings.waitForRunning,
    fingerprint: fingerprintOf(
      { versions: workload.versions, script, sources, writes, others, configuration },
      parts.normalizeSql,
    ),
    restore: settings.restore,
    restartNonce: settings.restartNonce,
    existing: settings.existing,
  });
}

/** Every table of the job that a component declares. */
export function componentsOf({ sources, sinks, others }: Job): (KafkaTable | HudiTable | OtherTable)[] {
  return [...sources, ...sinks, ...others];
}

/** Whether one of the two jobs starts only when the other has ended. */
export function takeTurns(one: Job, other: Job): boolean {
  return one.after.some(({ id }) => id === other.id) || other.after.some(({ id }) => id === one.id);
}

/** The job's `restore`, if it was stated for the job as it now is. */
export function activeRestore({ restore, fingerprint }: Job): Restore | undefined {
  return restore?.for === fingerprint ? restore : undefined;
}

/** Undefined for a script that leaves it to its deployment. */
export function knownCommitInterval(job: Job): number | undefined {
  return job.scripted ? read(job.configuration, FLINK.checkpointInterval) || undefined : commitIntervalOf(job);
}

export function parallelismIn(configuration: Options): number | undefined {
  return positive(read(configuration, FLINK.tableParallelism)) ?? read(configuration, FLINK.parallelism);
}

/** Undefined for a script that leaves it to its deployment. */
export function knownParallelism(job: Job): number | undefined {
  return job.scripted ? parallelismIn(job.configuration) : job.parallelism;
}

function positive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 ? value : undefined;
}
