import { badRecordHandling } from "../../model/kafka/bad-records";
import type { Column } from "../../model/tables/columns";
import {
  CONTRACT_FORMAT,
  type HudiTableContract,
  type KafkaSourceContract,
  type MaintenanceTerms,
  type OtherTableContract,
  type PlatformContract,
  WITHHELD,
} from "./contract";
import { credentialKeys } from "../../model/script/credentials";
import type { CronJob } from "../../model/workloads/cron-job";
import type { Declared, Kind } from "../../model/arguments/declared";
import { type Facts, facts as factsSchema } from "../../model/tables/facts";
import { FLINK } from "../../model/options/flink-keys";
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, pathOf } from "../../model/hudi/table";
import { commitIntervalOf, type Job, type Resources } from "../../model/workloads/job";
import type { KafkaTable } from "../../model/kafka/source";
import { type Options, read } from "../../model/options/options";
import type { OtherTable } from "../../model/tables/other-table";
import { valueAt } from "../../util/plain";
import type { Platform } from "../../model/platform/platform";
import { DEFAULT_CHECKPOINT_INTERVAL, withRetention } from "../../model/hudi/retention";
import type { CronJobContract, JobContract } from "./rule-set";
import type { Stack } from "../../model/stack";
import type { TableDefinition } from "../../model/tables/table";
import type { TableFacts } from "../../model/tables/table-facts";
import { formatDuration } from "../../model/options/units";
import type { Workload } from "../../model/workloads/workload";
import { typeText } from "../../sql/emit/ddl";

/** The stack that makes a contract. */
export interface Issuer {
  /** `<project>/<stack>`. */
  readonly name: string;
  readonly stack: Stack;
}

type Head<K> = { formatVersion: 1; kind: K; name: string; stack: string };
type TablePart = Pick<
  KafkaSourceContract,
  "tableName" | "comment" | "columns" | "watermark" | "options" | "facts" | "waivers"
>;
type WorkloadPart = Pick<JobContract, "deploymentName" | "namespace" | "suspended" | "versions" | "image" | "pod">;

function head<K extends Kind>({ kind, name }: Declared<K>, issuer: Issuer): Head<K> {
  return { formatVersion: CONTRACT_FORMAT, kind, name, stack: issuer.name };
}

/** A waiver can let a credential into a manifest, but never into a contract. */
function withoutCredentials(options: Options): Options {
  return { ...options, ...Object.fromEntries(credentialKeys(options).map((key) => [key, WITHHELD])) };
}

function columnContract(column: Column): TablePart["columns"][number] {
  const { name, comment } = column;
  if (column.kind === "computed") return { name, expression: column.expression, comment };
  const type = typeText(column.type);
  return column.kind === "physical"
    ? { name, type, comment }
    : { name, type, metadata: column.key, virtual: column.virtual, comment };
}

/** Writes each number with the largest unit that reads back as the same number. */
function statedFacts(facts: Facts): TableFacts {
  const stated = (key: string, value: number): unknown =>
    [value, formatDuration(value), `${value} B`].find(
      (text) => valueAt(factsSchema.safeParse({ [key]: text }).data, [key]) === value,
    );
  return Object.fromEntries(
    Object.entries(facts).map(([key, value]) => [key, typeof value === "number" ? stated(key, value) : value]),
  );
}

function tablePart(table: TableDefinition & Declared): TablePart {
  const { tableName, comment, columns, watermark, options, facts, waivers } = table;
  return {
    tableName,
    comment,
    columns: columns.map(columnContract),
    watermark:
      watermark && ("delay" in watermark ? { ...watermark, delay: formatDuration(watermark.delay) } : watermark),
    options: withoutCredentials(options),
    facts: statedFacts(facts),
    waivers,
  };
}

export function platformContract(
  platform: Platform,
  issuer: Issuer,
  { accounts, holder }: Pick<PlatformContract, "accounts" | "holder">,
): PlatformContract {
  const { versions, namespace, database, stateUri, warehouseUri, s3, image, imagePullSecrets, maven } = platform;
  return {
    ...head(platform, issuer),
    versions,
    namespace,
    database,
    stateUri,
    warehouseUri,
    s3,
    hadoopConfiguration: withoutCredentials(platform.hadoopConfiguration),
    hadoopConfigMap: platform.hadoopConfigMap,
    kerberos: platform.kerberos,
    catalog: platform.catalog,
    lock: platform.lock,
    tableVersion: platform.tableVersion,
    size: platform.size,
    monitoring: platform.monitoring,
    image,
    bakedJars: platform.bakedJars,
    imagePullSecrets,
    maven,
    serviceAccount: platform.serviceAccount,
    accounts,
    holder,
    pod: platform.pod,
    policy: platform.policy,
    claims: platform.claims,
  };
}

export function kafkaSourceContract(source: KafkaTable, issuer: Issuer): KafkaSourceContract {
  const { primaryKey, partitions, rateLimit, security, secrets = [] } = source;
  const own = { primaryKey, partitions, rateLimit, ...badRecordHandling(source), security, secrets };
  return { ...head(source, issuer), ...tablePart(source), ...own };
}

export function otherTableContract(table: OtherTable, issuer: Issuer): OtherTableContract {
  const { primaryKey, partitionBy, rateLimit, security, secrets = [], jars, versions } = table;
  const own = { primaryKey, partitionBy, rateLimit, security, secrets, jars, versions };
  return { ...head(table, issuer), ...tablePart(table), ...own };
}

/** The table's maintenance as far as the stack has declared it. A later writer or CronJob changes the result. */
export function maintenanceTerms(table: HudiTable, stack: Stack, interval?: number): MaintenanceTerms {
  const commitInterval = stack.settledInterval(table) ?? interval ?? DEFAULT_CHECKPOINT_INTERVAL;
  const { options } = withRetention(table, commitInterval);
  return {
    commitInterval: formatDuration(commitInterval),
    retainedCommits: read(options, HUDI.retainedCommits)!,
    archiveMinCommits: read(options, HUDI.minCommits)!,
    archiveMaxCommits: read(options, HUDI.maxCommits)!,
    hasCronJob: stack.maintainersOf(table).length > 0,
  };
}

/** @param interval The checkpoint interval of a writer that the stack does not have yet. */
export function hudiTableContract(table: HudiTable, issuer: Issuer, interval?: number): HudiTableContract {
  const { versions, ownVersions, database, primaryKey, partitionBy, rowsMove, retention, updateWindow } = table;
  return {
    ...head(table, issuer),
    versions,
    ownVersions,
    database,
    path: pathOf(table),
    ...tablePart(table),
    primaryKey,
    partitionBy,
    rowsMove,
    compactEvery: formatDuration(table.compactEvery),
    retention: retention && ("commits" in retention ? retention.commits : formatDuration(retention.millis)),
    updateWindow: updateWindow === undefined ? undefined : formatDuration(updateWindow),
    maintainedBy: table.maintainedBy,
    maintenance: maintenanceTerms(table, issuer.stack, interval),
    existing: table.existing,
    recreated: table.recreated === undefined ? undefined : { reason: table.recreated },
    retired: table.retired,
  };
}

function workloadPart({ objectName, namespace, suspended, versions, image, pod }: Workload): WorkloadPart {
  return { deploymentName: objectName, namespace, suspended, versions, image, pod };
}

function podSize({ cpu, memory }: Resources): CronJobContract["resources"] {
  return { cpu, memoryBytes: memory };
}

export function jobContract(job: Job, issuer: Issuer): JobContract {
  return {
    ...head(job, issuer),
    ...workloadPart(job),
    sql: job.script.text,
    mode: job.batch ? "batch" : "streaming",
    sources: job.sources.map((source) => kafkaSourceContract(source, issuer)),
    sinks: job.writes.map(({ table }) => hudiTableContract(table, issuer, commitIntervalOf(job))),
    otherTables: job.others.map((table) => otherTableContract(table, issuer)),
    jars: job.jars,
    parallelism: job.parallelism,
    taskManager: { ...podSize(job.taskManager), slots: job.taskManager.slots },
    jobManager: { ...podSize(job.jobManager), replicas: job.jobManager.replicas },
    checkpointIntervalMillis: read(job.configuration, FLINK.checkpointInterval) ?? 0,
    flinkConfiguration: withoutCredentials(job.configuration),
  };
}

export function cronJobContract(cronJob: CronJob, issuer: Issuer): CronJobContract {
  return {
    ...head(cronJob, issuer),
    ...workloadPart(cronJob),
    tables: cronJob.tables.map((table) => hudiTableContract(table, issuer)),
    schedule: cronJob.schedule,
    timeZone: cronJob.timeZone,
    resources: podSize(cronJob.resources),
    engine: cronJob.engine,
    executors: cronJob.executors,
  };
}
