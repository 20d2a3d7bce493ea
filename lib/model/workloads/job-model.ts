/** Makes a job's model from its checked arguments and its tables. */
import { annotationsOf } from "../script/annotations";
import type { Identity } from "../arguments/declared";
import { tablesOf } from "../script/definitions";
import { fingerprintOf } from "./fingerprint";
import { FLINK, FLINK_CATALOGUE } from "../options/flink-keys";
import { hudiPathsRead, isHudiSource } from "../hudi/source";
import { type HudiTable, isUpserted, withOverrides } from "../hudi/table";
import { generatedConfiguration } from "./job-configuration";
import type { JobSettings } from "./job-schema";
import { withTransactionPrefix } from "../kafka/sink";
import { bounded, type KafkaTable, overlayKafkaOptions } from "../kafka/source";
import { read } from "../options/options";
import type { OtherTable } from "../tables/other-table";
import { deepFreeze } from "../../util/plain";
import { DEVELOPMENT_CORES, isForDevelopment, type Platform } from "../platform/platform";
import { withPlanTrigger, withRetention } from "../hudi/retention";
import type { Script } from "../script/script";
import { GIB } from "../options/units";
import { fewestSubtasks } from "./traffic";
import { deploymentOf, workloadModel } from "./workload";
import { podFor, withBuffers } from "../hudi/write-memory";
import { readsTablesOf } from "../versions/releases";
import { readDefinitions } from "../script/read-definitions";
import { commitIntervalOf, diskFor, type Job, parallelismIn, wholeMib } from "./job";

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

const BULK_LOAD = { "write.operation": "bulk_insert" };

export function jobModel(identity: Identity, settings: JobSettings, parts: JobParts): Job {
  const { platform, script } = parts;
  const batch = settings.mode === "batch";
  // A job runs on the versions of the tables that it writes. If it writes no Hudi table it runs on the platform's, or
  // on those of a table that it reads and that the platform's Hudi could not.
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

  const isSmall = isForDevelopment(platform);
  // The operator overwrites these four keys from the FlinkDeployment's own fields, so a raw key is carried into those.
  const parallelism =
    parallelismIn(configuration) ??
    settings.parallelism ??
    (isSmall ? 1 : fewestSubtasks({ sources, others, jars: settings.jars, batch }));
  const { cpu, slots: statedSlots } = settings.taskManager;
  const slots = read(configuration, FLINK.slots) ?? statedSlots ?? (cpu ? slotsFor(cpu) : Math.min(parallelism, 2));
  const statedMemory = read(configuration, FLINK.tmProcessSize) ?? settings.taskManager.memory;
  const jobManagerMemory =
    read(configuration, FLINK.jmProcessSize) ?? settings.jobManager.memory ?? (isSmall ? 1 : 2) * GIB;

  const interval = commitIntervalOf({ configuration });
  const timed = parts.sinks
    .map((table) => withPlanTrigger(withRetention(table, parts.settledInterval(table) ?? interval), interval))
    .map((table) => (settings.bulkLoad && isUpserted(table) ? withOverrides(table, BULK_LOAD) : table));
  const configured = { configuration, versions: workload.versions };
  const memory = wholeMib(statedMemory ?? podFor(timed, { parallelism, slots }, configured, isSmall));
  const sinks = withBuffers(timed, { parallelism, slots }, { memory, stated: statedMemory !== undefined }, configured);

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
      { id: job.id, tables: job.writes.map(({ table }) => table.id), copies: hudiPathsRead(job) },
    ]),
    limits: { maxLag: settings.maxLag, staleAfter: settings.staleAfter },
    audit: settings.audit,
    script,
    sqlFile: settings.sqlFile,
    parallelism,
    taskManager: {
      cpu: cpu ?? (isSmall ? Math.max(DEVELOPMENT_CORES, slots / 4) : slots),
      memory,
      slots,
      disk: diskFor(settings.taskManager.disk, slots),
    },
    jobManager: {
      cpu: settings.jobManager.cpu ?? (isSmall ? DEVELOPMENT_CORES : 1),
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
