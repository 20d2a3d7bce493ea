import type { JobEntry, TableEntry, WritersEntry } from "./index-file";
import type { Finding, WaivedFinding } from "./findings";
import type { RunnableJob } from "../../sql/emit/runnable";

/** Names the file that components append their notes to, one JSON value a line, under `flink-hudi render`. */
export const NOTES_VARIABLE = "FLINK_HUDI_RENDER_RECORDS";

export type RenderNote =
  | { readonly type: "findings"; readonly findings: readonly Finding[]; readonly waived: readonly WaivedFinding[] }
  | { readonly type: "sql"; readonly name: string; readonly text: string }
  | { readonly type: "contract"; readonly name: string; readonly contract: object }
  | { readonly type: "runnable"; readonly job: RunnableJob }
  | { readonly type: "table"; readonly table: TableEntry }
  | { readonly type: "job"; readonly job: JobEntry }
  | { readonly type: "writers"; readonly writers: WritersEntry };
