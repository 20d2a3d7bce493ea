export { CompactionCronJob } from "./components/compaction-cron-job";
export { ConnectorTable } from "./components/connector-table";
export { ArgumentError, ContractError, RuleViolationError } from "./components/errors";
export { FlinkPlatform } from "./components/flink-platform";
export { FlinkSqlJob } from "./components/flink-sql-job";
export { HudiDatabase } from "./components/hudi-database";
export { HudiSinkTable } from "./components/hudi-sink-table";
export { HudiSourceTable } from "./components/hudi-source-table";
export { JdbcTable } from "./components/jdbc-table";
export { KafkaSinkTable } from "./components/kafka-sink-table";
export { KafkaSource } from "./components/kafka-source";
export { bucketsFor } from "./model/hudi/sizing";
export { parseDuration, parseSize } from "./model/options/units";

export type { FromStackOptions, PodArgs, RawOptions, ServiceAccountArgs, Transform } from "./components/common-args";
export type { CompactionCronJobArgs } from "./components/compaction-cron-job";
export type {
  FlinkPlatformArgs,
  MavenArgs,
  PlatformFromStackOptions,
  PolicyArgs,
  S3Args,
} from "./components/flink-platform";
export type { FlinkSqlJobArgs } from "./components/flink-sql-job";
export type {
  AuditArgs,
  Backfill,
  CheckpointArgs,
  Erasure,
  JobManagerArgs,
  Restore,
  TaskManagerArgs,
} from "./components/job-args";
export type { ConnectorTableArgs } from "./components/connector-table";
export type {
  DatabaseColumnArgs,
  DatabaseJobArgs,
  DatabaseSourceArgs,
  DatabaseTableArgs,
  DatabaseSinkArgs,
  HudiDatabaseArgs,
} from "./components/hudi-database";
export type { HudiCommit, HudiRead, HudiSourceTableArgs } from "./components/hudi-source-table";
export type { JdbcTableArgs } from "./components/jdbc-table";
export type { KafkaSinkTableArgs, TopicReaderArgs } from "./components/kafka-sink-table";
export type { BucketIndex, HudiSinkTableArgs, PartialStream, StateIndex } from "./components/hudi-sink-table";
export type { KafkaFormat, KafkaSourceArgs, SourceFromStackOptions, StartFrom } from "./components/kafka-source";
export type { ColumnDefinition, Columns, Watermark } from "./model/tables/column-arguments";
export type {
  HudiTableContract,
  KafkaSourceContract,
  OtherTableContract,
  PlatformContract,
} from "./formats/contracts/contract";
export type { Decoding, EpochUnit, NumberForm, SkippedRecords } from "./model/kafka/decoding";
export type { JarSet } from "./model/versions/jar-set";
export type { KafkaSecurity, Kerberos, SecretKey } from "./model/platform/security-data";
export type {
  DynamoDbLock,
  GlueCatalog,
  HiveCatalog,
  Monitoring,
  StorageLock,
  ZooKeeperLock,
} from "./model/platform/services";
export type { TableFacts } from "./model/tables/table-facts";
export type { RuleLevel } from "./model/platform/policy";
export type { ArgumentProblem } from "./model/arguments/problems";
export type { CronJobContract, JobContract, PlatformRule, RuleSet, Violation } from "./formats/contracts/rule-set";
export type { BucketEstimate } from "./model/hudi/sizing";
export type { Duration, Size } from "./model/options/units";
export type { TableVersion, Versions } from "./model/versions/versions";
export type { Waiver } from "./model/arguments/waiver";
export type { Finding, Level as FindingLevel } from "./rules/engine/finding";
