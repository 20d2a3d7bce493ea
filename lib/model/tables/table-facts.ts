import type { Duration, Size } from "../options/units";

/** What no DDL shows of a table. Facts feed rules, and only `stableColumns` changes what is deployed. */
export interface TableFacts {
  /** How many rows the table will hold. Default: unknown. */
  readonly rows?: number;
  /** The raw size of a row. Default: 1 KiB. */
  readonly rowSize?: Size;
  /** How many rows the table gains in a day. 0 says that it does not grow. Default: unknown. */
  readonly rowsPerDay?: number;
  /** The rows in the largest partition of the last month. Default: unknown. */
  readonly largestPartitionRows?: number;
  /** How long a row stays before something deletes it. Default: for ever. */
  readonly rowLifetime?: Duration;
  /** The time that one partition spans, or `"none"`. Default: what the partition columns' types and names show. */
  readonly partitionGrain?: "hour" | "day" | "month" | "year" | "none";
  /** Whether it records events, or describes the things that they refer to. Default: unknown. */
  readonly role?: "fact" | "dimension";
  /** How many keys a Top-N over it ranks within. Default: unknown. */
  readonly rankedKeys?: number;
  /**
   * The columns in which a few values hold most of the rows. An empty list says that there are none. Default: unknown.
   */
  readonly skewedColumns?: readonly string[];
  /**
   * The partition columns whose value never changes for a key. The job then keeps no state to move their rows. Default:
   * only key columns, and creation dates by their names, such as `created_day`.
   */
  readonly stableColumns?: readonly string[];
  /**
   * The nullable columns of Debezium's table that have a default value, if its JSON converter may replace NULL with that.
   * Default: none.
   */
  readonly defaultedColumns?: readonly string[];
  /**
   * Whether the table in the other database exists before the job starts. Flink does not create it. Default: unknown.
   */
  readonly preCreated?: boolean;
  /** How many brokers the topic's cluster has. Default: unknown. */
  readonly brokers?: number;
  /** The topic's replication factor. Default: unknown. */
  readonly replicas?: number;
  /**
   * The size of the topic's largest message. Default: the `max.request.size` of a sink that is checked with it, else
   * unknown.
   */
  readonly largestMessage?: Size;
  /**
   * The brokers' `transaction.max.timeout.ms`. A sink needs it for a transaction timeout above 15 min. Default:
   * unknown.
   */
  readonly maxTransactionTimeout?: Duration;
  /** How far a streaming reader of the Hudi table may fall behind, outages included. Default: 2 h. */
  readonly readerLag?: Duration;
  /**
   * Whether Spark keeps writing the Hudi table. A first load or compaction by Spark does not count. Default: unknown.
   */
  readonly sparkWrites?: boolean;
  /** The engine that compacts the Hudi table, where no declaration here does. Default: unknown. */
  readonly compactedBy?: "flink" | "spark";
  /** Whether the Spark jobs that write or compact the Hudi table run with `spark.speculation`. Default: unknown. */
  readonly sparkSpeculation?: boolean;
}
