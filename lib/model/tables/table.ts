import * as z from "zod";
import { type Column, columns, watermark, type WatermarkModel } from "./columns";
import { waivers } from "../arguments/declared";
import { type Facts, facts } from "./facts";
import type { Options } from "../options/options";
import { identifier } from "../arguments/schema";
import type { KafkaSecurity, SecretKey } from "../platform/security-data";
import type { CreateTable } from "../../syntax/tree";

/** The arguments that all tables share. */
export const tableShape = {
  tableName: identifier.optional(),
  comment: z.string().optional(),
  columns,
  watermark: watermark.optional(),
  facts,
  waivers,
};

/** Where in a job's SQL a table comes from. */
export interface Origin {
  readonly statement: CreateTable;
  readonly catalog: string;
  /** Those of its catalog, if the script creates that and the table is not temporary. */
  readonly catalogOptions?: Options;
  readonly database: string;
  /** Its options after `LIKE` and `ALTER`, in the spellings that were written, and without a catalog's. */
  readonly stated: Options;
  /** Where each column and each stated option is written. */
  readonly offsets: Readonly<Record<"columns" | "options", Readonly<Record<string, number>>>>;
  /** False when columns come from a query, or from a table that the job does not define. */
  readonly allColumns: boolean;
  /** False when options come from a table that the job does not define. */
  readonly allOptions: boolean;
}

/** What a `CREATE TABLE` says. */
export interface TableDefinition {
  readonly tableName: string;
  readonly comment?: string;
  readonly columns: readonly Column[];
  readonly watermark?: WatermarkModel;
  readonly primaryKey: readonly string[];
  readonly partitionBy: readonly string[];
  /** The effective options: overrides are already laid over the generated ones. */
  readonly options: Options;
  readonly facts: Facts;
  /** A component's raw `options`, in the spellings that were written. */
  readonly statedOptions?: Options;
  /** The Secrets' values that its options refer to. */
  readonly secrets?: readonly SecretKey[];
  /** A Kafka component's `security`. It becomes options only in the DDL that a job runs. */
  readonly security?: KafkaSecurity;
  /** Rows a second, for the whole of a component that is read. */
  readonly rateLimit?: number;
  /** Absent for a component's table. */
  readonly origin?: Origin;
}
