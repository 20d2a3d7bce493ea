import * as z from "zod";
import { DAY } from "../options/units";
import { count, duration, identifier, object, size } from "../arguments/schema";

export const facts = object({
  rows: z.int().min(0).optional(),
  rowSize: size.optional(),
  rowsPerDay: z.int().min(0).optional(),
  largestPartitionRows: z.int().min(0).optional(),
  rowLifetime: duration.optional(),
  partitionGrain: z.enum(["hour", "day", "month", "year", "none"]).optional(),
  role: z.enum(["fact", "dimension"]).optional(),
  rankedKeys: count.optional(),
  skewedColumns: z.array(identifier).optional(),
  stableColumns: z.array(identifier).optional(),
  defaultedColumns: z.array(identifier).optional(),
  preCreated: z.boolean().optional(),
  brokers: count.optional(),
  replicas: count.optional(),
  largestMessage: size.optional(),
  maxTransactionTimeout: duration.optional(),
  readerLag: duration.optional(),
  sparkWrites: z.boolean().optional(),
  compactedBy: z.enum(["flink", "spark"]).optional(),
  sparkSpeculation: z.boolean().optional(),
}).default({});

/** Sizes are in bytes, and durations in milliseconds. */
export type Facts = z.infer<typeof facts>;

/** Bytes. */
export function rawSizeOf(rows: number, { rowSize = 1024 }: Pick<Facts, "rowSize">): number {
  return rows * rowSize;
}

/** How far ahead a table's growth is estimated, when its rows are never deleted. */
export const HORIZON_YEARS = 5;

/** The rows that a table reaches, as far as its facts show. */
export function eventualRows({ rows = 0, rowsPerDay = 0, rowLifetime }: Facts): number {
  return rowLifetime === undefined
    ? rows + rowsPerDay * 365 * HORIZON_YEARS
    : Math.max(rows, (rowsPerDay * rowLifetime) / DAY);
}
