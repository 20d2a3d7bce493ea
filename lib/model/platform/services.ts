/** The services around a platform. `Text` is `string`, or an Input of one. */

export interface HiveCatalog<Text = string> {
  readonly type: "hive";
  /** The metastore, as `thrift://host:9083`. Several are separated by commas. */
  readonly uri: Text;
}

export interface GlueCatalog<Text = string> {
  readonly type: "glue";
  /** The catalog's region. Default: `s3.region`, or else the one that EKS gives the pods. */
  readonly region?: Text;
}

export interface DynamoDbLock<Text = string> {
  readonly type: "dynamodb";
  /** The DynamoDB table, which Hudi creates if it is missing. A table's lock is its item `<database>.<table>`. */
  readonly table: Text;
  /** That table's region. */
  readonly region: Text;
}

/** A file in the table's own folder on S3, which is taken by a conditional write. It needs Hudi 1.2 and `s3.region`. */
export interface StorageLock {
  readonly type: "storage";
}

export interface ZooKeeperLock<Text = string> {
  readonly type: "zookeeper";
  /** As `host:2181`. Several are separated by commas. */
  readonly servers: Text;
  /** A table's lock is the node `<basePath>/<database>.<table>`. Default: `"/flink-hudi"`. */
  readonly basePath?: string;
}

export interface Monitoring {
  /** The labels by which your Prometheus selects PodMonitors and PrometheusRules. Default: none. */
  readonly labels?: Readonly<Record<string, string>>;
}
