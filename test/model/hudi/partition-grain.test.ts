import { grainOf } from "../../../lib/model/hudi/partition-grain";
import { scriptJob } from "../../support/script";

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
