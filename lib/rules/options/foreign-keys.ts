/** Keys that people copy from a vendor's fork, an early release or Spark, each with what to write in its place. */

export interface Foreign {
  readonly what: string;
  /** A sentence on what Apache Flink and Hudi offer. */
  readonly instead: string;
}

/** `connector` is matched with the table's, or with `settings` for Flink's configuration. */
type Listed = readonly [key: string | RegExp, connector: RegExp, what: string, instead: string];

const [ANY, HUDI, KAFKA, SETTINGS] = [/^/, /^(hudi|settings|)$/, /kafka$/, /^settings$/];
const [VENDOR, EARLY, NONE] = [
  "exists only in a vendor's fork",
  "is an early name that is no longer read",
  "does not exist",
];

const FOREIGN: readonly Listed[] = [
  [
    /^hoodie\.datasource\.write\.(parital|partial)\.fields$/,
    HUDI,
    NONE,
    "Hudi takes no list of columns: set payload.class to org.apache.hudi.common.model.PartialUpdateAvroPayload, and have each stream send NULL for the columns that the others fill.",
  ],
  [
    "hoodie.run.compact.only.inline",
    HUDI,
    VENDOR,
    "A CompactionCronJob only executes compaction plans, as do Hudi's Flink compactor without --schedule and Spark's run_compaction(op => 'execute').",
  ],
  [
    "hoodie.schedule.compact.only.inline",
    HUDI,
    VENDOR,
    "A writer schedules compactions without executing them when it has compaction.schedule.enabled = true and compaction.async.enabled = false.",
  ],
  [
    "hoodie.log.index.enabled",
    HUDI,
    VENDOR,
    "Apache Hudi has no equivalent; index.type = BUCKET needs no index of its logs.",
  ],
  [
    "hoodie.support.partition.lock",
    HUDI,
    VENDOR,
    "Apache Hudi locks the whole table: set hoodie.write.concurrency.mode and hoodie.write.lock.provider.",
  ],
  ["hoodie.enable.log.column.prune", HUDI, VENDOR, "Apache Hudi has no equivalent, and needs none."],
  [
    "read.rate.limit",
    HUDI,
    VENDOR,
    "Hudi 1.2 limits each poll with read.commits.limit or read.splits.limit; write.rate.limit limits the rows a second at a Hudi sink.",
  ],
  [
    "read.streaming.start-commit",
    HUDI,
    `${EARLY}, so the reader starts at the latest commit`,
    "The key is read.start-commit.",
  ],
  ["write.insert.drop.duplicates", HUDI, EARLY, "The key is write.precombine."],
  ["write.log_block.size.MB", HUDI, NONE, "The key is write.log_block.size, in MB."],

  ["sink.parallelism", /^hudi$/, "is not read by Hudi", "The key is write.tasks."],

  ["kafka.topic", KAFKA, NONE, "The key is topic."],
  [
    "scan.records-per-second.limit",
    /kafka$|^$/,
    VENDOR,
    "A KafkaSource's rateLimit does it, as does a filter that calls a rate-limiting function; write.rate.limit limits a Hudi sink.",
  ],
  [
    "parallelism",
    /kafka$|^(hudi|jdbc|hbase-.*)$/,
    NONE,
    "A sink takes sink.parallelism (Hudi: write.tasks), and a source has the job's, parallelism.default.",
  ],
  [
    /^state\.ttl\.(left|right)$/,
    ANY,
    VENDOR,
    "Flink 1.20 takes a STATE_TTL hint after SELECT, as in /*+ STATE_TTL('orders' = '1 d') */; 1.17 has only table.exec.state.ttl.",
  ],
  [
    /^eliminate-state\..*threshold$/,
    ANY,
    VENDOR,
    "Apache Flink has no equivalent: bound a join's state with table.exec.state.ttl, or with an interval join.",
  ],
  [
    "filter.record.enabled",
    /^jdbc$/,
    VENDOR,
    "Apache's JDBC connector has no equivalent: join the streams, or give each a table of its own.",
  ],
  [
    "lookup.parallelism",
    /^(jdbc|hbase-.*)$/,
    VENDOR,
    "A lookup runs at the job's parallelism, parallelism.default; HBase also takes lookup.async.",
  ],

  [
    /^execution\.checkpointing\.enabled?$/,
    SETTINGS,
    NONE,
    "Setting execution.checkpointing.interval turns checkpoints on.",
  ],
  ["table.exec.topn.cache-size", SETTINGS, EARLY, "The key is table.exec.rank.topn-cache-size."],
  [
    "table.exec.runtime-filter.enabled",
    SETTINGS,
    NONE,
    "Flink 1.20 has table.optimizer.runtime-filter.enabled, for batch jobs only.",
  ],
  [
    "rate_limit_num",
    SETTINGS,
    "is a function's parameter, not a Flink setting",
    "Functions read pipeline.global-job-parameters; a KafkaSource's rateLimit needs no function of your own.",
  ],
];

export function foreignKey(key: string, connector = "settings"): Foreign | undefined {
  const [, , what, instead] =
    FOREIGN.find(
      ([name, where]) => where.test(connector) && (typeof name === "string" ? name === key : name.test(key)),
    ) ?? [];
  return what && instead ? { what, instead } : undefined;
}

const HIVE_SYNC = {
  enable: "enabled",
  database: "db",
  jdbcurl: "jdbc_url",
  base_file_format: "file_format",
  auto_create_database: "auto_create_db",
  ...Object.fromEntries(
    `table mode username password metastore.uris table_properties serde_properties partition_fields use_jdbc
    partition_extractor_class ignore_exceptions support_timestamp skip_ro_suffix table.strategy`
      .split(/\s+/)
      .map((name) => [name, name]),
  ),
};

/** Hudi's keys for Spark, which a Flink table does not read, with the ones that it does. */
const FLINK_FOR_SPARK = new Map<string, string>([
  ["primaryKey", "PRIMARY KEY"],
  ["preCombineField", "precombine.field"],
  ["orderingFields", "ordering.fields"],
  ["type", "table.type"],
  ["hoodie.datasource.write.table.type", "table.type"],
  ["hoodie.datasource.write.storage.type", "table.type"],
  ["hoodie.datasource.write.table.name", "the table's own name"],
  ["hoodie.datasource.write.operation", "write.operation"],
  ["hoodie.datasource.write.insert.drop.duplicates", "write.precombine"],
  ["hoodie.combine.before.insert", "write.precombine"],
  ["hoodie.datasource.read.begin.instanttime", "read.start-commit"],
  ["hoodie.datasource.read.end.instanttime", "read.end-commit"],
  ["hoodie.datasource.compaction.async.enable", "compaction.async.enabled"],
  ["hoodie.enable.data.skipping", "read.data.skipping.enabled"],
  ["hoodie.compact.inline", "compaction.async.enabled"],
  ["hoodie.compact.schedule.inline", "compaction.schedule.enabled"],
  ["hoodie.clean.automatic", "clean.async.enabled"],
  ["hoodie.clean.async", "clean.async.enabled"],
  ["hoodie.datasource.meta.sync.enable", "hive_sync.enabled"],
  ...["insert", "upsert", "bulkinsert", "delete"].map((operation): [string, string] => [
    `hoodie.${operation}.shuffle.parallelism`,
    "write.tasks",
  ]),
  ...Object.entries(HIVE_SYNC).map(([spark, flink]): [string, string] => [
    `hoodie.datasource.hive_sync.${spark}`,
    `hive_sync.${flink}`,
  ]),
]);

const SPARK_FAMILIES =
  /^(spark|hoodie\.(spark|sql|(global\.)?simple\.index|index\.hbase|datasource\.(read|write\.(streaming|row\.writer|new\.columns))))\./;

/** Undefined for a key that is not Spark's alone. Otherwise, what a Flink table takes in its place, if anything. */
export function sparkKey(key: string): { readonly flink?: string } | undefined {
  const flink = FLINK_FOR_SPARK.get(key);
  return flink !== undefined || SPARK_FAMILIES.test(key) ? { flink } : undefined;
}

/** What Hive's reader takes from its session. */
export const HIVE_READER_KEY = /^hoodie\.[^.]+\.consume\.(mode|start\.timestamp|max\.commits)$/;
