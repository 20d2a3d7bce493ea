import { readFileSync } from "node:fs";
import { join } from "node:path";
import { facts } from "../../lib/model/tables/facts";
import { grainOf } from "../../lib/model/hudi/partition-grain";
import { bucketsFor } from "../../lib/model/hudi/sizing";
import { scriptJob } from "../support/script";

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

test.each([
  ["created_day STRING", "", "day"],
  ["createdMonth STRING", "", "month"],
  ["`year` STRING, `month` STRING, region STRING", "", "month"],
  ["dt STRING, hr STRING", "", "hour"],
  ["created TIMESTAMP(3)", "", "hour"],
  ["created DATE", "", "day"],
  ["created DATE", ", 'write.partition.format' = 'yyyy-MM'", "month"],
  ["tenant_id BIGINT", "", "none"],
  ["holiday STRING", "", undefined],
])("partitions by %s%s have the grain %s", (columns, options, grain) => {
  const names = columns.replace(/ [A-Z]+(\(3\))?/g, "");
  const sql = `CREATE TABLE t (${columns}) PARTITIONED BY (${names}) WITH ('connector' = 'hudi', 'path' = '/t'${options})`;
  expect(grainOf(scriptJob(sql).tables[0])).toBe(grain);
});

test("docs/facts.md lists every fact", () => {
  const page = readFileSync(join(__dirname, "../../docs/facts.md"), "utf8");
  const listed = /^\| Fact .*?\n\n/ms.exec(page)[0].replace(/^(\|[^|]*).*/gm, "$1");
  expect(listed.match(/(?<=`)\w+(?=`)/g).sort()).toEqual(Object.keys(facts.unwrap().shape).sort());
});
