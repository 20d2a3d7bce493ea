/** What a backfill can read, and repairs of tables whose rows are updated, moved and deleted. */
import * as lib from "../../../lib";
import { Lake } from "../support/lake";
import { Session } from "../support/session";
import { Repaired } from "./support/repaired";

let [session, helper]: Session[] = [];
beforeAll(() => {
  [session, helper] = [new Session(), new Session()];
});
afterAll(() => [session, helper].forEach((each) => each.close()));

const columns = { id: "INT NOT NULL", v: "INT NOT NULL", region: "STRING NOT NULL", note: "STRING" };
const row = (id, v, region = "eu", note = null) => ({ id, v, region, note });
const values = (...rows) => `VALUES ${rows.map(({ id, v, region }) => `(${id}, ${v}, '${region}', 'old')`).join(", ")}`;

test.each([
  ["bucket", { index: { type: "bucket", buckets: 2 } }],
  ["state", { index: { type: "state" } }],
  ["copy-on-write", { index: { type: "state" }, tableType: "COPY_ON_WRITE" }],
])("a backfill and an erasure of change data, in a %s table", async (_, table) => {
  const lake = new Repaired(session, helper, {
    sources: { t_in: { columns, format: "debezium-json" } },
    tables: { t: { columns, partitionBy: ["region"], ...table } },
    // The filter makes Flink put its materializer before the table.
    sql: "INSERT INTO t SELECT * FROM t_in WHERE note IS DISTINCT FROM 'test'",
    job: { parallelism: 2 },
  });
  lake.heedsRules = false;
  await lake.begin();
  await lake.commit({
    t_in: [
      ...[row(1, 5), row(2, 5), row(3, 5), row(4, 5), row(5, 5, "us")].map((after) => ({ op: "c", after })),
      { op: "d", before: row(4, 5) },
    ],
  });
  await lake.suspend();
  const old = [row(1, 4, "us"), row(2, 5), row(3, 6, "asia"), row(4, 5), row(6, 1, "us"), row(7, 1)];
  lake.edit({
    backfills: [{ id: "old", sql: `INSERT INTO t ${values(...old)}` }],
    erasures: [{ id: "us", table: "t", where: "region = 'us'" }],
  });
  await lake.begin();
  await lake.stage("t", "backfill-old");
  expect(lake.notes("t", "erasure-us")).toEqual([]);
  await lake.repair("t", "erasure-us");
  await lake.commit({ t_in: [{ op: "u", before: row(1, 5), after: row(1, 6) }] });
  await lake.suspend();
  lake.edit({ backfills: [], erasures: [] });
  await lake.begin();
  await lake.commit({ t_in: [{ op: "c", after: row(8, 1) }] });
  const { tables } = await lake.audit();
  await lake.suspend();
  expect(await lake.rows("t")).toEqual([
    row(1, 6),
    row(2, 5, "eu", "old"),
    row(3, 6, "asia", "old"),
    row(7, 1, "eu", "old"),
    row(8, 1),
  ]);
  // The keys 2, 3, 5 and 7 are not as Kafka has them.
  expect(tables).toMatchObject([{ repaired: 4, missing: { count: 0 }, stale: { count: 0 }, undeleted: { count: 0 } }]);
});

test("a backfill reads a range of a topic, and another Hudi table, through the job's own view", async () => {
  const other = new Lake(session, { sources: { t_in: { columns } }, tables: { t: { columns } } });
  await other.send("t_in", [row(10, 1), row(11, 1, "us")]);
  await other.run();
  const range = `'scan.startup.mode' = 'specific-offsets', 'scan.startup.specific-offsets' = 'partition:0,offset:1',
    'scan.bounded.mode' = 'specific-offsets', 'scan.bounded.specific-offsets' = 'partition:0,offset:3'`;
  const lake = new Repaired(session, helper, {
    sources: { t_in: { columns, startFrom: "latest", rateLimit: 1000 } },
    tables: { t: { columns } },
    others: () => ({
      sources: [
        new lib.HudiSourceTable("earlier", {
          ...{ path: "s3a://acme/read", versions: session.versions, tableType: "MERGE_ON_READ", mode: "snapshot" },
          ...{ columns, primaryKey: ["id"], precombineField: "v" },
        }),
      ],
    }),
    places: { "s3a://acme/read": `file://${other.path("t")}` },
    sql: "CREATE VIEW regions AS SELECT 'eu' AS kept; INSERT INTO t SELECT * FROM t_in",
    job: {
      backfills: [
        { id: "topic", sql: `INSERT INTO t SELECT * FROM t_in /*+ OPTIONS(${range}) */` },
        { id: "table", sql: "INSERT INTO t SELECT * FROM earlier WHERE region IN (SELECT kept FROM regions)" },
        { id: "bad", sql: "INSERT INTO t SELECT id, v, CAST(note AS STRING), note FROM earlier" },
      ],
    },
  });
  await lake.send(
    "t_in",
    [0, 1, 2, 3].map((id) => row(id, 1)),
  );
  await lake.begin();
  await lake.started();
  await lake.commit({ t_in: [row(4, 1)] });
  await expect(lake.stage("t", "backfill-bad")).rejects.toThrow(/region.*NULL/is);
  for (const name of ["backfill-topic", "backfill-table"]) await lake.repair("t", name);
  await lake.suspend();
  expect((await lake.rows("t")).map(({ id }) => id)).toEqual([1, 2, 4, 10]);
});
