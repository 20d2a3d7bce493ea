/** A Flink release and the Hudi release that runs on it. */
export type Versions =
  { readonly flink: "1.20"; readonly hudi: "1.2" } | { readonly flink: "1.17"; readonly hudi: "0.14" };

export type FlinkVersion = Versions["flink"];

export const VERSION_PAIRS: readonly Versions[] = [
  { flink: "1.20", hudi: "1.2" },
  { flink: "1.17", hudi: "0.14" },
];

export const OFFICIAL_IMAGES: Readonly<Record<FlinkVersion, string>> = {
  "1.20": "flink:1.20.1-scala_2.12-java11",
  "1.17": "flink:1.17.2-scala_2.12-java11",
};

/** The Spark that each Hudi has a bundle for. */
export const SPARK_IMAGES: Readonly<Record<Versions["hudi"], string>> = {
  "1.2": "apache/spark:3.5.5-scala2.12-java11-ubuntu",
  "0.14": "apache/spark:3.4.4-scala2.12-java11-ubuntu",
};
