/** The columns of the table in `releases.ts`: what code may ask about a release of Flink or Hudi. */

export interface FlinkRelease {
  /** The exact release that the image and the jar lists hold. */
  readonly patch: string;
  /** The official image, which pods use unless the platform or the workload names another. */
  readonly image: string;
  /** The major release of that image's Java. */
  readonly java: 11 | 17;
  /** A job restores only state of its own format. */
  readonly stateFormat: number;
  /** The file in `catalogues/` that has the options of this release's Kafka connector. */
  readonly kafkaCatalogue: string;
  /** The words that its SQL takes as a name only in backticks, in upper case. */
  readonly reservedWords: ReadonlySet<string>;

  /** The `STATE_TTL` hint gives each input of a join or an aggregate a TTL of its own. */
  readonly hasStateTtlHint: boolean;
  /** A list or a map in its configuration may also be written as YAML. */
  readonly readsYamlValues: boolean;
  /** A duration in its configuration may also be written in ISO 8601, as `PT5M`. */
  readonly readsIsoDurations: boolean;
  /** A deduplication that keeps the first row emits no updates, by either kind of time, unless mini-batch is on. */
  readonly emitsFirstRowsOnce: boolean;
  /** A Kafka sink may have several topics, and each row then names one in the metadata column `topic`. */
  readonly routesRowsToTopics: boolean;
  /** `SESSION` is a window table function, as `TUMBLE` is. */
  readonly hasSessionWindowFunction: boolean;
  /** An aggregate over a window table function takes updates and deletes. */
  readonly aggregatesUpdatesInWindows: boolean;
  /** A deduplication by a time attribute takes them. */
  readonly deduplicatesUpdates: boolean;
  /** An unbounded `OVER` may be ordered by a column that is no time attribute. */
  readonly ordersOverByAnyColumn: boolean;

  /** `INSERT INTO t (a) SELECT a, b` drops `b` without a word, where other releases refuse the statement. */
  readonly dropsSurplusInsertColumns: boolean;
  /** Its planner reads a table with a watermark and a computed column once or twice, by what the queries select. */
  readonly mayScanTwice: boolean;
}

export interface HudiRelease {
  /** The `hoodie.table.version` that it writes. It reads lower ones too, and upgrades them at its first write. */
  readonly tableVersion: number;
  /** The lowest table version whose commits it can read as changes. */
  readonly oldestStreamedTable: number;
  /** The Spark that it has a bundle for, and that Spark's official image. */
  readonly spark: { readonly patch: string; readonly image: string };
  /** The values of `index.type` that its Flink writer keeps track of keys with. */
  readonly indexTypes: readonly string[];

  /** A table may be joined `FOR SYSTEM_TIME AS OF`. */
  readonly hasLookupJoins: boolean;
  /** `read.commits.limit` and `read.splits.limit` bound what a streaming reader takes at each poll. */
  readonly hasReadLimits: boolean;
  /** Hudi's own `_hoodie_*` fields may be declared as virtual metadata columns. */
  readonly hasMetadataColumns: boolean;
  /** With `NON_BLOCKING_CONCURRENCY_CONTROL`, several writers share a file group without conflict. */
  readonly hasNonBlockingWriters: boolean;
  /** It can lock a table by a conditional write to S3. */
  readonly hasStorageLock: boolean;
  /** A decimal may gain digits. Other releases then fail to read log files in which it has fewer bytes, and to sync. */
  readonly takesAnyLongerDecimal: boolean;

  /** It refuses a table whose options do not mention a record key, even one that is only appended to. */
  readonly needsRecordKeyOption: boolean;
  /** A reader that starts at a commit finds that commit's partitions with a class that needs Hive's jars. */
  readonly needsHiveToReadCommits: boolean;
  /** It orders a merged delete by the integer 0, and then fails to read that as a time, a string or a decimal. */
  readonly ordersDeletesByInteger: boolean;
  /** It counts a batch in compact bytes, and needs several times those on the heap to write it. */
  readonly unpacksBatches: boolean;
  /** Its payloads apply a row with `_hoodie_is_deleted` to a base file, whatever its precombine value. */
  readonly appliesOldFlaggedDeletes: boolean;
  /** Its bucket index takes a colon in a key of one column for the end of a name, and then hashes nothing. */
  readonly misreadsColonsInKeys: boolean;
  /** Its Parquet reader for Flink fails on an array or a map that holds another nested type. */
  readonly failsOnNestedElements: boolean;
  /** A writer cleans the table once as it starts, even with cleaning turned off. */
  readonly cleansAtStart: boolean;
  /** Unless several writers are declared, it takes its ZooKeeper lock to mean that no lock was chosen. */
  readonly ignoresZooKeeperLockOfOneWriter: boolean;
  /** A bulk load spells dates and fine timestamps in keys and folders otherwise than an upsert does. */
  readonly bulkLoadSpellsTimesDifferently: boolean;
  /** It cannot merge a base file in which two different decimal types have fields of the same name. */
  readonly failsOnDecimalsOfOneName: boolean;
  /** Its Spark writer fails on a NULL in an array. */
  readonly sparkFailsOnNullInArray: boolean;
}
