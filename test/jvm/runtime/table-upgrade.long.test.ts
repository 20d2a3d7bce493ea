/** Tables that Hudi 0.14 wrote, under the pair that is being tested. */
import { versionPair } from "../../../tools/engines";
import { BUCKETS, changed, checking, declare, HASH_FIELDS, RICH_COLUMNS, writing } from "./support/declarations";
import { ended, type JobEnd, runJobs } from "./support/jobs";

const upgrades = versionPair().hudi !== "0.14";
const TABLES = [
  declare({ columns: RICH_COLUMNS }),
  declare({ key: "id, region", partitionBy: "", options: { "table.type": "COPY_ON_WRITE", [HASH_FIELDS]: "id" } }),
  declare({ options: { "payload.class": "org.apache.hudi.common.model.OverwriteWithLatestAvroPayload" } }),
  declare({ options: { "index.type": "FLINK_STATE", "precombine.field": "no_precombine" } }),
];
/** Its keys are stored as `id:<value>`. Hudi 0.14 hashes the value, and 1.2 the whole text. */
const twoLevels = declare({ partitionBy: "created_day, region" });

let ends: Record<string, JobEnd>;

beforeAll(async () => {
  ended((await runJobs({ old: writing([...TABLES, twoLevels]) }, "1.17")).old);
  ends = await runJobs({
    unasked: checking(TABLES),
    allowed: checking(TABLES, true),
    rebucketed: checking([changed(TABLES[0]!, { options: { [BUCKETS]: "8" } })], true),
    twoLevels: checking([twoLevels], true),
    written: writing(TABLES, true),
    afterwards: checking(TABLES),
  });
});

test("an upgrade has to be asked for", () => {
  expect(ends.unasked!.error.match(/^ {2}- [\w ]+: stored \w+/gm) ?? []).toEqual(
    upgrades ? TABLES.map(() => "  - table version: stored 6") : [],
  );
});

test.each(["allowed", "written", "afterwards"])("the same declarations pass: %s", (step) => void ended(ends[step]));

test("the old table's buckets are still checked", () => {
  expect(ends.rebucketed!.error).toContain("bucket count: stored 4");
});

test("an upgrade is refused where the newer Hudi would hash the stored keys to other buckets", () => {
  expect(ends.twoLevels!.error).toMatch(upgrades ? /keys that this Hudi hashes to other buckets/ : /^$/);
});
