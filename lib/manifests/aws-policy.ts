/** The least IAM policy under which a workload's pods can do their work. */
import { isUnknown, placeholdersIn } from "../model/arguments/unknown";
import { HUDI } from "../model/hudi/keys";
import { DYNAMODB, expiryCatalogOf, glueRegionOf, syncsToGlue } from "../model/hudi/services";
import { hudiOption } from "../model/versions/engine-keys";
import { type HudiTable, pathOf } from "../model/hudi/table";
import { usesIam } from "../model/kafka/connection";
import { KAFKA } from "../model/kafka/keys";
import { topicsOf } from "../model/kafka/source";
import { KAFKA_SINK } from "../model/options/connector-keys";
import { FLINK } from "../model/options/flink-keys";
import { read } from "../model/options/options";
import type { TableDefinition } from "../model/tables/table";
import type { CronJob } from "../model/workloads/cron-job";
import { activeRestore, type Job, readersOf } from "../model/workloads/job";
import { loadNotesOf } from "../model/workloads/load";
import { namedSavepoint } from "../model/workloads/restore";
import { stateFolderOf } from "../model/workloads/workload";
import { analyse } from "../sql/analysis";

type Grant = readonly [actions: readonly string[], resource: string];

const READ = ["s3:GetObject"];
const WRITE = [...READ, "s3:PutObject", "s3:DeleteObject", "s3:AbortMultipartUpload"];

const msk = (...names: string[]): string[] => names.map((name) => `kafka-cluster:${name}`);

/** In a policy these are a wildcard and a variable. */
function escaped(text: string): string {
  return text.replace(/[*?$]/g, (character) => `\${${character}}`);
}

function partitionOf(region = ""): string {
  return region.startsWith("cn-") ? "aws-cn" : region.startsWith("us-gov-") ? "aws-us-gov" : "aws";
}

function storage({ platform }: Job | CronJob, actions: readonly string[], uri = ""): Grant[] {
  // A policy that holds a placeholder is unknown as a whole.
  if (isUnknown(uri)) return [[actions, placeholdersIn(uri).join()]];
  const [, bucket, key] = /^s3a?:\/\/([^/]+)(.*?)\/*$/s.exec(uri) ?? [];
  if (bucket === undefined) return [];
  const arn = `arn:${partitionOf(platform.s3.region)}:s3:::${bucket}`;
  return [
    // Without this, S3 answers a request for a missing file with 403, which Hadoop takes for a failure.
    [["s3:ListBucket"], arn],
    ...(key ? [[actions, arn + escaped(key)] as const] : []),
    [actions, `${arn}${escaped(key!)}/*`],
  ];
}

/** The ARN of a cluster's topic, group or transactional ID. Without a `clusterArn`, it is any cluster's in the region. */
function inCluster({ security, options }: TableDefinition, kind: string, name?: string): string {
  const sasl = security?.sasl;
  const region = /\.kafka(?:-serverless)?\.([\w-]+)\.amazonaws\./.exec(
    read(options, KAFKA.bootstrapServers) ?? "",
  )?.[1];
  const stated = sasl && "clusterArn" in sasl ? sasl.clusterArn : undefined;
  const cluster = stated ?? `arn:${partitionOf(region)}:kafka:${region ?? "*"}:*:cluster/*/*`;
  return cluster.replace(":cluster/", `:${kind}/`) + (name === undefined ? "" : `/${name}`);
}

function isOnMsk({ security, options }: TableDefinition): boolean {
  return usesIam(security) || read(options, KAFKA.saslMechanism) === "AWS_MSK_IAM";
}

function producing(table: TableDefinition, topics: readonly string[]): Grant[] {
  const prefix = read(table.options, KAFKA_SINK.transactionPrefix);
  const transactions = msk("DescribeTransactionalId", "AlterTransactionalId");
  return [
    [msk("Connect", "WriteDataIdempotently"), inCluster(table, "cluster")],
    ...topics.map((topic): Grant => [msk("DescribeTopic", "WriteData"), inCluster(table, "topic", topic)]),
    ...(prefix ? [[transactions, inCluster(table, "transactional-id", `${escaped(prefix)}-*`)] as const] : []),
  ];
}

/** A pattern's topics all start with its plain text, unless a quantifier or an alternative says otherwise. */
function wildcardOf(pattern: string): string {
  const start = pattern.includes("|") ? "" : /^\^?((?:(?:[\w-]|\\[.-])(?![*?{]))*)/.exec(pattern)![1]!;
  return `${start.replaceAll("\\", "")}*`;
}

function consuming(table: TableDefinition): Grant[] {
  const [pattern, group] = [read(table.options, KAFKA.topicPattern), read(table.options, KAFKA.groupId)];
  // The job reads how long an upsert topic keeps its deletes.
  const settings = table.options.connector === "upsert-kafka" ? ["DescribeTopicDynamicConfiguration"] : [];
  return [
    [msk("Connect"), inCluster(table, "cluster")],
    ...(pattern === undefined ? topicsOf(table) : [wildcardOf(pattern)]).map((topic): Grant => [
      msk("DescribeTopic", "ReadData", ...settings),
      inCluster(table, "topic", topic),
    ]),
    ...(group ? [[msk("DescribeGroup", "AlterGroup"), inCluster(table, "group", escaped(group))] as const] : []),
  ];
}

const GLUE = [
  ...["GetDatabase", "CreateDatabase", "GetTable", "CreateTable", "UpdateTable", "GetPartitionIndexes"],
  ...["GetPartition", "GetPartitions", "BatchGetPartition", "CreatePartition", "BatchCreatePartition"],
  ...["UpdatePartition", "BatchUpdatePartition", "DeletePartition", "BatchDeletePartition"],
];

const GLUE_EXPIRY = ["GetTable", "GetPartitions", "DeletePartition"];

function inGlue({ platform }: Job | CronJob, table: HudiTable, names: readonly string[]): Grant[] {
  const region = glueRegionOf(platform);
  const [database, name] = [HUDI.hiveDatabase, HUDI.hiveTable].map((key) => hudiOption(table, key).toLowerCase());
  const tables = ["", "_ro", "_rt"].map((suffix) => `table/${database}/${name}${suffix}`);
  const actions = names.map((action) => `glue:${action}`);
  return ["catalog", `database/${database}`, ...tables].map((resource) => [
    actions,
    `arn:${partitionOf(region)}:glue:${region ?? "*"}:*:${resource}`,
  ]);
}

const DYNAMODB_LOCK = ["CreateTable", "DescribeTable", "GetItem", "PutItem", "UpdateItem", "DeleteItem"];

function locking({ options }: HudiTable): Grant[] {
  const [table, region] = [options[`${DYNAMODB}table`], options[`${DYNAMODB}region`]];
  const arn = `arn:${partitionOf(region)}:dynamodb:${region ?? "*"}:*:table/${table}`;
  return table === undefined ? [] : [[DYNAMODB_LOCK.map((action) => `dynamodb:${action}`), arn]];
}

function grantsOfJob(job: Job): Grant[] {
  const { inserts } = analyse(job);
  const reads = inserts
    .flatMap((insert) => insert.reads)
    .flatMap(({ table, hint }) => (table ? { ...table, options: { ...table.options, ...hint } } : []));
  const writes = [...inserts.flatMap(({ target }) => target.table ?? []), ...job.writes.map(({ table }) => table)];
  const state = [FLINK.checkpointDir, FLINK.savepointDir, FLINK.haDir].map((key) => read(job.configuration, key));
  const written = [stateFolderOf(job), ...state.filter((uri) => !uri?.startsWith(`${stateFolderOf(job)}/`))];
  // A checkpoint's files are beside its folder.
  const restored = namedSavepoint(activeRestore(job))?.replace(/\/chk-\d+(\/.*)?$|\/_metadata$/, "");
  // A copy of a table takes its entries over.
  const syncing = [...GLUE, ...(job.batch ? ["DeleteTable"] : [])];
  const skipping = job.sources.filter((source) => isOnMsk(source) && source.deadLetterTopic !== undefined);
  return [
    ...[...written, ...(job.batch && !job.stages ? [loadNotesOf(job)] : [])].flatMap((uri) => storage(job, WRITE, uri)),
    ...writes.flatMap(({ options }) => storage(job, WRITE, options.path)),
    ...[restored, ...reads.map(({ options }) => options.path)].flatMap((uri) => storage(job, READ, uri)),
    ...(job.stages ? [] : job.writes).flatMap(({ table }) => [
      ...(syncsToGlue(table) ? inGlue(job, table, syncing) : []),
      ...locking(table),
    ]),
    ...reads.filter(isOnMsk).flatMap(consuming),
    ...writes.filter(isOnMsk).flatMap((table) => producing(table, topicsOf(table))),
    ...skipping.flatMap((source) => producing(source, [source.deadLetterTopic!])),
  ];
}

/** As JSON, with one statement for each set of actions. */
export function awsPolicy(workload: Job | CronJob): string {
  const grants =
    workload.kind === "FlinkSqlJob"
      ? [workload, ...readersOf(workload)].flatMap(grantsOfJob)
      : workload.tables.flatMap((table) => [
          ...storage(workload, WRITE, pathOf(table)),
          ...locking(table),
          ...(expiryCatalogOf(table) === "glue" ? inGlue(workload, table, GLUE_EXPIRY) : []),
        ]);
  const resources = new Map<string, Set<string>>();
  for (const [actions, resource] of grants)
    resources.set(actions.join(), (resources.get(actions.join()) ?? new Set<string>()).add(resource));
  const statements = [...resources].map(([actions, all]) => ({
    Effect: "Allow",
    Action: actions.split(","),
    Resource: [...all].sort(),
  }));
  return JSON.stringify({ Version: "2012-10-17", Statement: statements });
}
