import { bucketsFor } from "../../../lib/model/hudi/sizing";

/** The rows of the default size, 1 KiB, that make a GiB. */
const GIB = 2 ** 20;

test.each([
  [{ rows: 0 }, 4],
  [{ rows: GIB }, 4],
  [{ rows: 10 * GIB }, 10],
  [{ rows: 10 * GIB + 1 }, 12],
  [{ rows: 10 * GIB, rowSize: "512 B" }, 6],
  [{ rows: 0, partitioned: true }, 1],
  [{ rows: 2 * GIB + 1, partitioned: true }, 2],
  [{ rows: 8 * GIB, partitioned: true }, 4],
  [{ rows: 90 * GIB, partitioned: true }, 46],
  [{ rows: 90 * GIB, partitioned: true, powerOfTwo: true }, 64],
  [{ rows: 128 * GIB, partitioned: true, powerOfTwo: true }, 64],
])("%j needs %d buckets", (estimate, buckets) => {
  expect(bucketsFor(estimate)).toBe(buckets);
});

test.each([
  [{ rows: -1 }, "rows"],
  [{ rows: NaN }, "rows"],
  [{ rows: 1, rowSize: "big" }, "rowSize"],
  [{ rows: 1, partitoned: true }, "partitoned"],
])("the estimate %j is refused by name", (estimate, name) => {
  expect(() => bucketsFor(estimate)).toThrow(name);
});
