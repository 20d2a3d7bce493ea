import { HUDI } from "../../../lib/model/hudi/keys";
import { read } from "../../../lib/model/options/options";
import { scriptJob } from "../../support/script";

function writtenOptions(hudi, columns, options) {
  const sql = `CREATE TABLE t (${columns}) WITH ('connector' = 'hudi'${options}); INSERT INTO t VALUES (1)`;
  const [{ table }] = scriptJob(sql, { hudi }).writes;
  return Object.fromEntries(Object.entries(HUDI).map(([name, key]) => [name, read(table.options, key)]));
}

const SERVICES = { deltaCommits: 5, cleans: true, archives: true, retainedCommits: 30, minCommits: 40, maxCommits: 50 };

test.each([
  ["0.14", "uuid INT, ts INT", "", { ...SERVICES, recordKey: ["uuid"], precombineField: ["ts"], metadataTable: false }],
  ["0.14", "id INT", "", { recordKey: undefined, precombineField: undefined }],
  [
    "1.2",
    "uuid INT, ts INT",
    "",
    { ...SERVICES, recordKey: undefined, precombineField: undefined, metadataTable: true },
  ],
  ["1.2", "id INT", "", { precombine: true }],
  ["1.2", "id INT", ", 'table.type' = 'MERGE_ON_READ'", { precombine: undefined }],
  ["1.2", "id INT", ", 'write.operation' = 'insert'", { precombine: undefined }],
  ["1.2", "id INT", ", 'clean.retain_commits' = '39'", { minCommits: 40, maxCommits: 50 }],
  ["1.2", "id INT", ", 'clean.retain_commits' = '40'", { minCommits: 50, maxCommits: 60 }],
  [
    "1.2",
    "id INT",
    ", 'clean.retain_commits' = '40', 'archive.min_commits' = '45'",
    { minCommits: 45, maxCommits: 50 },
  ],
])("on Hudi %s, a script's table (%s)%s gets %j", (hudi, columns, options, expected) => {
  expect(writtenOptions(hudi, columns, options)).toMatchObject(expected);
});
