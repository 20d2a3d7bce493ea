/** Backfills and erasures go through the running job, which is killed as it writes them. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import * as lib from "../../../lib";
import { hudiRsHome, python } from "../../../tools/engines/hudi-rs";
import { range } from "../gaps/support/run";
import { scratch } from "../support/jvm";
import { Session } from "../support/session";
import { Repaired } from "./support/repaired";

let [session, helper]: Session[] = [];
beforeAll(() => {
  [session, helper] = [new Session(), new Session()];
});
afterAll(() => [session, helper].forEach((each) => each.close()));

const columns = { id: "BIGINT NOT NULL", v: "BIGINT NOT NULL", customer: "STRING" };
const OLD = 30_000;

/** Ids from 1, each with the version 5. Every tenth is of the customer to erase. */
function oldRows(): string {
  const folder = scratch("old");
  const rows = `{"id": range(1, ${OLD + 1}), "v": [5] * ${OLD}, "customer": ["o'brien" if id % 10 == 0 else "old" for id in range(1, ${OLD + 1})]}`;
  const script = `import sys, pyarrow, pyarrow.parquet; pyarrow.parquet.write_table(pyarrow.table(${rows}), sys.argv[1])`;
  execFileSync(python(), ["-c", script, join(folder, "old.parquet")], { env: { PYTHONPATH: hudiRsHome() } });
  return folder;
}

test.each([
  ["bucket", { type: "bucket", buckets: 2 }],
  ["state", { type: "state" }],
])("on the %s index, each runs once and leaves exact rows", async (_, index) => {
  const path = `file://${oldRows()}`;
  const lake = new Repaired(session, helper, {
    sources: { t_in: { columns } },
    tables: { t: { columns, index } },
    job: { parallelism: 2 },
  });
  const expected = new Map();
  const live = async (...rows) => {
    await lake.commit({ t_in: rows.map(([id, v, customer]) => ({ id, v, customer })) });
    for (const [id, v, customer] of rows) expected.set(id, { id, v, customer });
  };
  const exact = async () => expect(await lake.rows("t")).toEqual([...expected.values()].sort((a, b) => a.id - b.id));
  await lake.begin();
  await live([1, 9, "newer"], [2, 1, "older"], [OLD + 1, 2 ** 50, "o'brien"]);
  await lake.suspend();
  const { fingerprint } = lake;

  lake.spec = {
    ...lake.spec,
    others: () => ({
      sources: [
        new lib.ConnectorTable("old_rows", { connector: "filesystem", columns, options: { path, format: "parquet" } }),
      ],
    }),
  };
  lake.edit({ backfills: [{ id: "history", sql: "INSERT INTO t SELECT * FROM old_rows" }] });
  await lake.begin();
  expect(lake.fingerprint).toBe(fingerprint);
  await lake.stage("t", "backfill-history");
  await live([3, 9, "during"]);
  await lake.kill();
  await live([4, 9, "during"]);
  expect(lake.notes("t", "backfill-history")).not.toContain("done");
  await lake.kill();
  await lake.done("t", "backfill-history");
  for (const id of [2, ...range(5, OLD)]) expected.set(id, { id, v: 5, customer: id % 10 === 0 ? "o'brien" : "old" });
  await exact();
  expect(lake.notes("t", "backfill-history")).not.toContain("rows");
  await lake.suspend();

  lake.edit({ erasures: [{ id: "case-7", table: "t", where: "customer = 'o''brien' -- asked by mail" }] });
  await lake.begin();
  await lake.stage("t", "erasure-case-7");
  await live([10, 6, "someone else now"]);
  await lake.kill();
  await lake.done("t", "erasure-case-7");
  for (const [id, { customer }] of expected) if (customer === "o'brien") expected.delete(id);
  await exact();

  // Neither runs again, though both are still listed.
  await live([OLD + 2, 1, "o'brien"]);
  await lake.suspend();
  await lake.begin();
  for (const name of ["backfill-history", "erasure-case-7"]) await lake.repair("t", name);
  await live([OLD + 3, 1, "later"]);
  await lake.suspend();
  lake.spec = { ...lake.spec, others: undefined, job: { parallelism: 2 } };
  await lake.begin();
  await live([5, 6, "without them"]);
  await lake.suspend();
  await lake.compact();
  await exact();
});
