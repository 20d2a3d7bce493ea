/** The services around a platform. `Text` is `string`, or an Input of one. */

export interface HiveCatalog<Text = string> {
  readonly type: "hive";
  /** The metastore, as `thrift://host:9083`. Several are separated by commas. */
  readonly uri: Text;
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
