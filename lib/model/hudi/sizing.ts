import * as z from "zod";
import { rawSizeOf } from "../tables/facts";
import { object, parseArguments, size } from "../arguments/schema";
import { GIB, type Size } from "../options/units";

/** The raw data that one bucket should hold at most. It makes a Parquet file of 150 to 256 MB. */
export const BUCKET_SIZE = 2 * GIB;

/** The size of a table, or of its largest partition. */
export interface BucketEstimate {
  /** The rows of the whole table or, if it is partitioned, of the largest partition of the last month. */
  readonly rows: number;
  /** The raw size of a row. Default: 1 KiB. */
  readonly rowSize?: Size;
  /**
   * Whether the table has partitions. Without them it gets no new buckets later, so the count leaves room for it to
   * double. Default: false.
   */
  readonly partitioned?: boolean;
  /** Rounds up to a power of two, so that the buckets of tables that share a key line up. Default: false. */
  readonly powerOfTwo?: boolean;
}

const estimateSchema = object({
  rows: z.int().min(0),
  rowSize: size.optional(),
  partitioned: z.boolean().default(false),
  powerOfTwo: z.boolean().default(false),
});

/** For this many bytes of raw data: even, or 1. */
export function bucketCount(bytes: number, partitioned: boolean): number {
  const needed = Math.ceil(((partitioned ? 1 : 2) * bytes) / BUCKET_SIZE);
  const count = Math.max(needed, partitioned ? 1 : 4);
  return count === 1 ? 1 : count + (count % 2);
}

/** The bucket count for a new table. A table cannot change its count, so write the result into `index.buckets`. */
export function bucketsFor(estimate: BucketEstimate): number {
  const parsed = parseArguments(estimateSchema, estimate);
  if (parsed.problems) {
    const sentences = parsed.problems.map(({ path, message }) => (path ? `${path}: ${message}` : message));
    throw new RangeError(`bucketsFor cannot use this estimate. ${sentences.join(" ")}`);
  }
  const { rows, partitioned, powerOfTwo } = parsed.value;
  const count = bucketCount(rawSizeOf(rows, parsed.value), partitioned);
  return powerOfTwo ? 2 ** Math.ceil(Math.log2(count)) : count;
}
