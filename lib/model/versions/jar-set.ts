/** One of the package's lists of jars: `flink` is what every job needs, and the others come with the feature. */
export type JarSet = "flink" | "spark" | "hive" | "zookeeper" | "jdbc" | "avro" | "avro-confluent" | "msk-iam";
