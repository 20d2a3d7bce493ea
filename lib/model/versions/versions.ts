/** A Flink release and the Hudi release that runs on it. */
export type Versions =
  { readonly flink: "1.20"; readonly hudi: "1.2" } | { readonly flink: "1.17"; readonly hudi: "0.14" };

export type FlinkVersion = Versions["flink"];

export type HudiVersion = Versions["hudi"];
