export { CompactionCronJob } from "./components/compaction-cron-job";
export { ConnectorTable } from "./components/connector-table";
export { ArgumentError, ContractError, RuleViolationError } from "./components/errors";
export { FlinkPlatform } from "./components/flink-platform";
export { FlinkSqlJob } from "./components/flink-sql-job";
export { HudiSinkTable } from "./components/hudi-sink-table";
export { HudiSourceTable } from "./components/hudi-source-table";
export { JdbcTable } from "./components/jdbc-table";
export { KafkaSinkTable } from "./components/kafka-sink-table";
export { KafkaSource } from "./components/kafka-source";
export { bucketsFor } from "./model/sizing";
export { parseDuration, parseSize } from "./model/units";

export type { FromStackOptions, PodArgs, RawOptions, ServiceAccountArgs, Transform } from "./components/common-args";
export type { CompactionCronJobArgs } from "./components/compaction-cron-job";
export type {
  FlinkPlatformArgs,
  MavenArgs,
  PlatformFromStackOptions,
  PolicyArgs,
  S3Args,
} from "./components/flink-platform";
export type { CheckpointArgs, FlinkSqlJobArgs, JobManagerArgs, Restore, TaskManagerArgs } from "./components/job-args";
export type { ConnectorTableArgs } from "./components/connector-table";
export type { HudiCommit, HudiRead, HudiSourceTableArgs } from "./components/hudi-source-table";
export type { JdbcTableArgs } from "./components/jdbc-table";
export type { KafkaSinkTableArgs, TopicReaderArgs } from "./components/kafka-sink-table";
export type { BucketIndex, HudiSinkTableArgs, PartialStream, StateIndex } from "./components/hudi-sink-table";
export type { KafkaFormat, KafkaSourceArgs, SourceFromStackOptions, StartFrom } from "./components/kafka-source";
export type { ColumnDefinition, Columns, Watermark } from "./model/column-arguments";
export type { HudiTableContract, KafkaSourceContract, OtherTableContract, PlatformContract } from "./model/contract";
export type { Decoding, EpochUnit, SkippedRecords } from "./model/decoding";
export type { JarSet } from "./model/jar-set";
export type { KafkaSecurity, Kerberos, SecretKey } from "./model/security-data";
export type { HiveCatalog, Monitoring, ZooKeeperLock } from "./model/services";
export type { TableFacts } from "./model/table-facts";
export type { RuleLevel } from "./model/policy";
export type { ArgumentProblem } from "./model/problems";
export type { CronJobContract, JobContract, PlatformRule, RuleSet, Violation } from "./model/rule-set";
export type { BucketEstimate } from "./model/sizing";
export type { Duration, Size } from "./model/units";
export type { Versions } from "./model/versions";
export type { Waiver } from "./model/waiver";
export type { Finding, Level as FindingLevel } from "./rules/finding";
