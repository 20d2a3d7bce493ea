import * as pulumi from "@pulumi/pulumi";
import type { PlatformContract } from "../formats/contracts/contract";
import type { ArgumentProblem } from "../model/arguments/problems";
import { parseArguments, type Report } from "../model/arguments/schema";
import { type DatabaseSettings, databaseSchema, DEFAULT_TABLE } from "../model/database/arguments";
import { groupsOf } from "../model/database/groups";
import { lakeName, type Replica, replicaOf } from "../model/database/replica";
import { select } from "../model/database/selection";
import { HIVE_RESERVED_WORDS } from "../rules/hudi/hive-reserved-words";
import { formatPath } from "../util/plain";
import { CompactionCronJob, type CompactionCronJobArgs } from "./compaction-cron-job";
import { jobArguments, sinkArguments, sourceArguments } from "./database/parts";
import { readDump } from "./database/read-dump";
import { withOwnRepairs } from "./database/repairs";
import { ArgumentError } from "./errors";
import type { FlinkPlatform } from "./flink-platform";
import { FlinkSqlJob, type FlinkSqlJobArgs } from "./flink-sql-job";
import { HudiSinkTable, type HudiSinkTableArgs } from "./hudi-sink-table";
import { type KafkaConnectionArgs, KafkaSource, type KafkaSourceArgs } from "./kafka-source";
import { currentRegistry } from "./lifecycle/registry";
import { SHARING_VERSION } from "./lifecycle/shared";

/** What a database passes on to a table's [KafkaSource](kafka-source.md). */
export type DatabaseSourceArgs = Omit<
  KafkaSourceArgs,
  keyof KafkaConnectionArgs | "topic" | "topicPattern" | "tableName" | "columns" | "primaryKey" | "watermark"
>;

/** What it passes on to a table's [HudiSinkTable](hudi-sink-table.md). */
export type DatabaseSinkArgs = Omit<
  HudiSinkTableArgs,
  | "platform"
  | "tableName"
  | "database"
  | "columns"
  | "primaryKey"
  | "precombineField"
  | "partitionBy"
  | "index"
  | "operation"
  | "partialUpdate"
  | "columnsByName"
  | "watermark"
>;

/** What it passes on to a [FlinkSqlJob](flink-sql-job.md). */
export type DatabaseJobArgs = Omit<
  FlinkSqlJobArgs,
  "platform" | "sources" | "sinks" | "sql" | "sqlFile" | "encoding" | "mode" | "bulkLoad"
>;

export interface DatabaseColumnArgs {
  /** Its name in the lake. Default: the database's, in lower case, with `_` for any sign. */
  readonly name?: string;
  /** The Flink type that Debezium's values are read as. Default: the [exact one](../../docs/hudi-database.md#types). */
  readonly type?: string;
}

/** Columns go by their names in the database. */
export interface DatabaseTableArgs {
  /** Its name in the lake. Default: as for a column, with `_` after a word that Hive reserves. */
  readonly name?: string;
  /** The columns that identify a row, and that key Debezium's records. Default: the dump's primary key. */
  readonly primaryKey?: readonly string[];
  /** Gives it a bucket index, with this many [buckets](../../docs/sizing.md#buckets). Default: the state index. */
  readonly buckets?: number;
  /** The partition columns. Default: none. */
  readonly partitionBy?: readonly string[];
  /** The columns to keep out of the lake, and out of `_rescued`. Default: none. */
  readonly omit?: readonly string[];
  /** The same for columns that the dump lacks, since they are dropped or still to come. Default: none. */
  readonly omitAbsent?: readonly string[];
  /** Other names or types for some columns. Default: none. */
  readonly columns?: Readonly<Record<string, DatabaseColumnArgs>>;
  /** Puts it in the [job](../../docs/hudi-database.md#jobs) of this name. Default: a shared job. */
  readonly job?: string;
  /** Laid over the database's `source`. Default: none. */
  readonly source?: DatabaseSourceArgs;
  /** Laid over the database's `sink`. Default: none. */
  readonly sink?: DatabaseSinkArgs;
}

export interface HudiDatabaseArgs extends Pick<KafkaConnectionArgs, "bootstrapServers" | "security"> {
  /** The platform that it belongs to. */
  readonly platform: FlinkPlatform | PlatformContract<pulumi.Input<string>>;
  /** The registry of Debezium's Avro. Default: none, so the records are JSON, with or without the envelope. */
  readonly schemaRegistry?: KafkaConnectionArgs["schemaRegistry"];
  /** Debezium's `topic.prefix` and the database or schema, such as `"cdc.shop"`. A table's topic adds its name. */
  readonly topicPrefix: string;
  /**
   * Says that the connector has `value.converter.replace.null.with.default` set to false. Default: false, so each table
   * in which that matters gets a warning.
   */
  readonly keepsNulls?: boolean;
  /**
   * The dump, as `mysqldump --no-data` or `pg_dump --schema-only` wrote it. MariaDB's dialect is `"mysql"`. The path starts
   * at the program's folder, and the encoding is UTF-8 unless it or a byte order mark names another.
   */
  readonly schema: { readonly dialect: "mysql" | "postgresql"; readonly file: string; readonly encoding?: string };
  /** The tables to take, where `*` is any text. Default: all. */
  readonly include?: readonly string[];
  /** The tables to leave out of those. Default: none. */
  readonly exclude?: readonly string[];
  /** The tables' database in the lake. Default: the component's name. */
  readonly database?: string;
  /** What differs for some tables, by their names in the database. Default: nothing. */
  readonly tables?: Readonly<Record<string, DatabaseTableArgs>>;
  /** Arguments for every table's source. Default: from the earliest offset, at up to 10,000 records a second. */
  readonly source?: DatabaseSourceArgs;
  /** Arguments for every table in the lake. Default: none. */
  readonly sink?: DatabaseSinkArgs;
  /** How many jobs the tables are spread over. One takes up to 60. Default: 1. */
  readonly sharedJobs?: number;
  /** Arguments for every job. A backfill or an erasure goes only to its table's. Default: a size that follows its number of tables. */
  readonly job?: DatabaseJobArgs;
  /** Laid over `job`, by a job's name. The shared ones are `"1"`, `"2"` and so on. Default: none. */
  readonly jobs?: Readonly<Record<string, DatabaseJobArgs>>;
  /** Arguments for each job's CronJob. Default: none. */
  readonly cronJob?: Omit<CompactionCronJobArgs, "platform" | "tables" | "deploymentName">;
}

function refuse(name: string, problems: readonly ArgumentProblem[]): never {
  const error = new ArgumentError(`HudiDatabase ${name}`, problems);
  currentRegistry().currentRun(SHARING_VERSION).refuse(error);
  throw error;
}

function plan(name: string, args: unknown): { settings: DatabaseSettings; groups: Map<string, Replica[]> } {
  const parsed = parseArguments(databaseSchema, args);
  if (parsed.problems) refuse(name, parsed.problems);
  const settings = parsed.value;
  const problems: ArgumentProblem[] = [];
  const report: Report = (path, message) => void problems.push({ path: formatPath(path), message });
  const dump = readDump(settings.schema, report) ?? refuse(name, problems);
  const replicas = select(dump, settings, report).map((table) => {
    const own = Object.hasOwn(settings.tables, table.id) ? settings.tables[table.id]! : DEFAULT_TABLE;
    return replicaOf(table, own, HIVE_RESERVED_WORDS, (path, message) =>
      report(["tables", table.id, ...path], message),
    );
  });
  const groups = groupsOf(replicas, settings, report);
  return problems.length > 0 ? refuse(name, problems) : { settings, groups };
}

/** A whole database, from Debezium's topics. It declares a source and a table for each of its tables, jobs and CronJobs. */
export class HudiDatabase extends pulumi.ComponentResource {
  /** The lake's tables, by their names in the database. */
  readonly tables: Readonly<Record<string, HudiSinkTable>>;
  /** The jobs, by their names in the arguments. */
  readonly jobs: Readonly<Record<string, FlinkSqlJob>>;
  /** The CronJob of each job's tables. */
  readonly cronJobs: Readonly<Record<string, CompactionCronJob>>;

  constructor(name: string, args: HudiDatabaseArgs, opts?: pulumi.ComponentResourceOptions) {
    const { settings, groups } = plan(name, args);
    super("flink-hudi:index:HudiDatabase", name, {}, opts);
    const { platform } = args;
    const own = { parent: this, retainOnDelete: opts?.retainOnDelete, customTimeouts: opts?.customTimeouts };
    const database = settings.database ?? lakeName(name) ?? name;

    const parts = [...groups].map(([job, replicas]) => {
      const sources = replicas.map((each) => {
        const given = sourceArguments(name, each, settings) as unknown as KafkaSourceArgs;
        return new KafkaSource(`${name}.${each.name}`, given, { parent: this });
      });
      const sinks = replicas.map((each) => {
        const given = sinkArguments(database, each, settings) as unknown as HudiSinkTableArgs;
        return new HudiSinkTable(`${name}.${each.name}`, given, { parent: this });
      });
      const isSmall = ("contract" in platform ? platform.contract : platform).size === "development";
      const stem = `${name.toLowerCase().replaceAll("_", "-")}-${job}`;
      const elsewhere = new Set([...groups].flatMap(([other, its]) => (other === job ? [] : its.map((it) => it.name))));
      const shared = { ...settings, job: withOwnRepairs(settings.job, elsewhere) };
      return {
        tables: replicas.map(({ id }, at) => [id, sinks[at]!] as const),
        job: [
          job,
          new FlinkSqlJob(stem, { ...jobArguments(job, replicas, shared, isSmall), platform, sources, sinks }, own),
        ] as const,
        cronJob: [
          job,
          new CompactionCronJob(`${stem}-compaction`, { ...settings.cronJob, platform, tables: sinks }, own),
        ] as const,
      };
    });
    this.tables = Object.fromEntries(parts.flatMap(({ tables }) => tables));
    this.jobs = Object.fromEntries(parts.map(({ job }) => job));
    this.cronJobs = Object.fromEntries(parts.map(({ cronJob }) => cronJob));
    this.registerOutputs({});
  }
}
