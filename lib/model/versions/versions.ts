/** A Flink release and the Hudi release that runs on it. */
export type Versions =
  | { readonly flink: "2.1"; readonly hudi: "1.2" }
  | { readonly flink: "1.20"; readonly hudi: "1.2" }
  | { readonly flink: "1.17"; readonly hudi: "0.14" };

export type FlinkVersion = Versions["flink"];

export type HudiVersion = Versions["hudi"];

/** The format of a Hudi table's files: 6 is that of Hudi 0.14 and 0.15, and 9 that of 1.1 and 1.2. */
export type TableVersion = 6 | 9;
