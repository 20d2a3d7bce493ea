/** Which jars a workload needs, and which of them its pods have to fetch. */
import type { CronJob } from "./cron-job";
import { HUDI } from "../hudi/keys";
import { expiryCatalogOf, syncsToGlue } from "../hudi/services";
import { readsCommits } from "../hudi/source";
import type { HudiTable } from "../hudi/table";
import type { JarSet } from "../versions/jar-set";
import { componentsOf, type Job } from "./job";
import { usesIam } from "../kafka/connection";
import { read } from "../options/options";
import type { TableDefinition } from "../tables/table";
import { hudiOf } from "../versions/releases";

function locksIn(tables: readonly HudiTable[], provider: RegExp): boolean {
  return tables.some(({ options }) => provider.test(read(options, HUDI.lockProvider) ?? ""));
}

export function hudiTablesOf(workload: Job | CronJob): readonly HudiTable[] {
  return workload.kind === "FlinkSqlJob" ? workload.writes.map(({ table }) => table) : workload.tables;
}

/** The coordinates that the workload and its tables name. */
export function ownJarsOf(workload: Job | CronJob): string[] {
  if (workload.kind !== "FlinkSqlJob") return [];
  return [...new Set([...workload.jars, ...workload.others.flatMap(({ jars }) => jars)])];
}

function formatsOf({ options }: TableDefinition): (string | undefined)[] {
  return [options.format, options["value.format"], options["key.format"]];
}

function setsOfJob(job: Job): (JarSet | false)[] {
  const components = componentsOf(job);
  const syncs = hudiTablesOf(job).some(({ options }) => read(options, HUDI.hiveSync));
  const needsHive = hudiOf(job.versions).needsHiveToReadCommits && job.others.some(readsCommits);
  // Flink's Hive connector has a metastore client of its own.
  const hasClient = ownJarsOf(job).some((jar) => jar.includes(":flink-sql-connector-hive-"));
  return [
    (syncs || needsHive) && !hasClient && "hive",
    hudiTablesOf(job).some(syncsToGlue) && "aws",
    job.others.some(({ kind }) => kind === "JdbcTable") && "jdbc",
    components.flatMap(formatsOf).includes("avro") && "avro",
    // A KafkaSource needs no jar for these formats, since the runner decodes them itself. Other tables do.
    job.others.flatMap(formatsOf).some((format) => format?.endsWith("avro-confluent")) && "avro-confluent",
    components.some(({ security }) => usesIam(security)) && "msk-iam",
  ];
}

export function jarSetsOf(workload: Job | CronJob): JarSet[] {
  const tables = hudiTablesOf(workload);
  const catalogs = workload.kind === "CompactionCronJob" ? tables.map(expiryCatalogOf) : [];
  const aws = locksIn(tables, /DynamoDB|StorageBased/) || catalogs.includes("glue") ? (["aws"] as const) : [];
  // Spark has the clients of ZooKeeper and of the metastore.
  if (workload.kind === "CompactionCronJob" && workload.engine === "spark") return ["spark", ...aws];
  const sets: (JarSet | false)[] = [
    "flink",
    ...aws,
    locksIn(tables, /zookeeper/i) && "zookeeper",
    (locksIn(tables, /HiveMetastore/) || catalogs.includes("hms")) && "hive",
    ...(workload.kind === "FlinkSqlJob" ? setsOfJob(workload) : []),
  ];
  return [...new Set(sets.filter((set) => set !== false))];
}

export function fetchedSetsOf(workload: Job | CronJob): JarSet[] {
  return jarSetsOf(workload).filter((set) => !workload.platform.bakedJars.includes(set));
}
