/** The options of sinks, readers and other connectors that the library generates or judges. */
import { BOOLEAN, DURATION, INTEGER, key, MEMORY, oneOf, POSITIVE, STRING } from "./options";

const GUARANTEE = oneOf(["exactly-once", "at-least-once", "none"], "any case");

export const KAFKA_SINK = {
  keyFields: key(STRING, "key.fields"),
  partitioner: key(STRING, "sink.partitioner"),
  parallelism: key(POSITIVE, "sink.parallelism"),
  // The connector prefers the deprecated key.
  guarantee: key(GUARANTEE, "sink.semantic", "sink.delivery-guarantee"),
  transactionPrefix: key(STRING, "sink.transactional-id-prefix"),
  transactionTimeoutMs: key(POSITIVE, "properties.transaction.timeout.ms"),
  maxRequestBytes: key(POSITIVE, "properties.max.request.size"),
} as const;

export const KAFKA_FETCH = {
  // The second is the name that consumers had for it before Kafka 0.9.
  partitionBytes: key(POSITIVE, "properties.max.partition.fetch.bytes", "properties.fetch.message.max.bytes"),
  totalBytes: key(POSITIVE, "properties.fetch.max.bytes"),
} as const;

export const HUDI_READ = {
  streaming: key(BOOLEAN, "read.streaming.enabled"),
  startCommit: key(STRING, "read.start-commit", "read.streaming.start-commit"),
  endCommit: key(STRING, "read.end-commit"),
  checkIntervalSeconds: key(POSITIVE, "read.streaming.check-interval"),
  skipsCompaction: key(BOOLEAN, "read.streaming.skip_compaction"),
  skipsClustering: key(BOOLEAN, "read.streaming.skip_clustering"),
  queryType: key(STRING, "hoodie.datasource.query.type"),
  secondSource: key(BOOLEAN, "read.source-v2.enabled"),
  tasks: key(POSITIVE, "read.tasks"),
  lookupTtl: key(DURATION, "lookup.join.cache.ttl"),
  commitsLimit: key(POSITIVE, "read.commits.limit"),
  splitsLimit: key(POSITIVE, "read.splits.limit"),
  sinkRateLimit: key(POSITIVE, "write.rate.limit"),
  retainedHours: key(POSITIVE, "clean.retain_hours", "hoodie.clean.hours.retained", "hoodie.cleaner.hours.retained"),
} as const;

/** ClickHouse is written through `jdbc`, or through `clickhouse`, whose spellings come second. */
export const JDBC = {
  url: key(STRING, "url"),
  database: key(STRING, "database-name"),
  table: key(STRING, "table-name"),
  flushRows: key(INTEGER, "sink.buffer-flush.max-rows", "sink.batch-size"),
  flushInterval: key(DURATION, "sink.buffer-flush.interval", "sink.flush-interval"),
  compatibleMode: key(STRING, "compatible-mode"),
} as const;

export const DORIS = {
  table: key(STRING, "table.identifier"),
  batchMode: key(BOOLEAN, "sink.enable.batch-mode"),
  writeMode: key(STRING, "sink.write-mode"),
  flushInterval: key(DURATION, "sink.buffer-flush.interval"),
} as const;

export const HBASE = {
  async: key(BOOLEAN, "lookup.async"),
  flushBytes: key(MEMORY, "sink.buffer-flush.max-size"),
  flushRows: key(INTEGER, "sink.buffer-flush.max-rows"),
  flushInterval: key(DURATION, "sink.buffer-flush.interval"),
  authentication: key(STRING, "properties.hbase.security.authentication"),
  authorization: key(BOOLEAN, "properties.hbase.security.authorization"),
  rpcProtection: key(STRING, "properties.hbase.rpc.protection"),
  znodeParent: key(STRING, "properties.zookeeper.znode.parent", "zookeeper.znode.parent"),
} as const;

export const ELASTICSEARCH = {
  hosts: key(STRING, "hosts"),
  index: key(STRING, "index"),
  username: key(STRING, "username"),
  password: key(STRING, "password"),
  bulkBytes: key(MEMORY, "sink.bulk-flush.max-size"),
} as const;

/** Apache Flink has no Redis connector. These are the keys of Huawei MRS's, and the addresses of other public ones. */
export const REDIS = {
  host: key(STRING, "host", "redis.host"),
  port: key(INTEGER, "port", "redis.port"),
  nodes: key(STRING, "nodes", "cluster-nodes", "redis-nodes", "sentinels.info"),
  ttlMode: key(oneOf(["no-ttl", "expire-msec", "expire-at-date", "expire-at-timestamp"], "any case"), "key-ttl-mode"),
  ttl: key(STRING, "key-ttl"),
  batchRows: key(INTEGER, "sink.batch.max-size"),
} as const;
