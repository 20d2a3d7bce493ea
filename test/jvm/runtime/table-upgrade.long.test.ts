/** Tables of an older version than the Hudi under test writes. */
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { versionPair } from "../../../tools/engines";
import { BUCKETS, changed, checking, declare, HASH_FIELDS, RICH_COLUMNS, writing } from "./support/declarations";
import { ended, type JobEnd, runJobs } from "./support/jobs";
import { editProperties, files, type Table } from "./support/tables";

/**
 * Hudi 0.14 writes the tables, as version 6. Where it is also the Hudi under test, they are then marked as version 5,
 * that of Hudi 0.13, which has the same files and which 0.14 upgrades.
 */
const writerIsTested = versionPair().hudi === "0.14";
const [OLD_VERSION, NEW_VERSION] = writerIsTested ? [5, 6] : [6, 9];

const TABLES = [
  declare({ columns: RICH_COLUMNS }),
  declare({ key: "id, region", partitionBy: "", options: { "table.type": "COPY_ON_WRITE", [HASH_FIELDS]: "id" } }),
  declare({ options: { "payload.class": "org.apache.hudi.common.model.OverwriteWithLatestAvroPayload" } }),
  declare({ options: { "index.type": "FLINK_STATE", "precombine.field": "no_precombine" } }),
];
/** Its keys are stored as `id:<value>`. Hudi 0.14 hashes the value, and 1.2 the whole text. */
const twoLevels = declare({ partitionBy: "created_day, region" });

const VERSION = /^hoodie\.table\.version=(\d+)/m;
const versionOf = ({ path }: Table) =>
  Number(VERSION.exec(readFileSync(join(path, ".hoodie/hoodie.properties"), "utf8"))![1]);

/** Moves each of the 4 buckets' files to the next bucket, as if a Hudi with another hash had written them. */
function rehash(table: Table): void {
  for (const file of files(table, /\.log\./)) {
    const moved = file.replace(/(?<=\/\.0{7})\d/, (bucket) => String((Number(bucket) + 1) % 4));
    renameSync(join(table.path, file), join(table.path, moved));
  }
}

let ends: Record<string, JobEnd>;

beforeAll(async () => {
  ended((await runJobs({ old: writing([...TABLES, twoLevels]) }, "1.17")).old);
  if (writerIsTested) {
    for (const table of [...TABLES, twoLevels])
      editProperties(table, (text) => text.replace(VERSION, `hoodie.table.version=${OLD_VERSION}`));
    rehash(twoLevels);
  }
  ends = await runJobs({
    unasked: checking(TABLES),
    allowed: checking(TABLES, true),
    rebucketed: checking([changed(TABLES[0]!, { options: { [BUCKETS]: "8" } })], true),
    twoLevels: writing([twoLevels], true),
    written: writing(TABLES, true),
    afterwards: checking(TABLES),
  });
});

test("an upgrade has to be asked for", () => {
  expect(ends.unasked!.error.match(/^ {2}- [\w ]+: stored \w+, declared \w+/gm)).toEqual(
    TABLES.map(() => `  - table version: stored ${OLD_VERSION}, declared ${NEW_VERSION}`),
  );
});

test.each(["allowed", "written", "afterwards"])("the same declarations pass: %s", (step) => void ended(ends[step]));

test("the first write upgrades the tables", () => {
  expect(TABLES.map(versionOf)).toEqual(TABLES.map(() => NEW_VERSION));
});

test("the old table's buckets are still checked", () => {
  expect(ends.rebucketed!.error).toContain("bucket count: stored 4");
});

test("an upgrade is refused where the newer Hudi would hash the stored keys to other buckets", () => {
  expect(ends.twoLevels!.error).toContain("keys that this Hudi hashes to other buckets");
  expect(versionOf(twoLevels)).toBe(OLD_VERSION);
});
