import type { Options } from "../../model/options/options";
import type { Statement } from "../../syntax/tree";
import type { AnalysedInsert } from "./results";
import type { Rows } from "./rows";

/** A statement that starts a job: an INSERT, a `CREATE TABLE ... AS`, or a bare query. */
export interface Pipeline {
  readonly statement: Statement;
  readonly rows: Rows;
  /** The settings that it runs with, as far as they are known. */
  readonly settings: Options;
  readonly batch: boolean;
  /** Whether it surely runs in streaming mode. A script whose input ends may be submitted in either. */
  readonly streams: boolean;
  readonly insert?: AnalysedInsert;
}
