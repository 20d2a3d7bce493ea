import type { Versions } from "./versions";

/** One of the package's lists of jars: `flink` is what every job needs, and the others come with the feature. */
export type JarSet = "flink" | "spark" | "hive" | "zookeeper" | "jdbc" | "avro" | "avro-confluent" | "msk-iam" | "aws";

/** The engine whose release decides a set's jars. A set that has none is the same for every pair. */
const DECIDED_BY: Readonly<Record<JarSet, keyof Versions | undefined>> = {
  flink: "flink",
  jdbc: "flink",
  avro: "flink",
  "avro-confluent": "flink",
  spark: "hudi",
  aws: "hudi",
  hive: undefined,
  zookeeper: undefined,
  "msk-iam": undefined,
};

/** The name of the set's file in `runtime/jars`. */
export function jarListOf(set: JarSet, versions: Versions): string {
  const engine = DECIDED_BY[set];
  return engine ? `${set}-${versions[engine]}.txt` : `${set}.txt`;
}
