/** An audit finds no difference beside a job that runs, and each kind in a table that is damaged. */
import { range } from "../gaps/support/run";
import { Repaired } from "../repair/support/repaired";
import { Session } from "../support/session";
import { differences } from "./support/report";

let [session, helper]: Session[] = [];
beforeAll(() => {
  [session, helper] = [new Session(), new Session()];
});
afterAll(() => [session, helper].forEach((each) => each.close()));

const columns = { id: "INT NOT NULL", v: "INT NOT NULL", region: "STRING NOT NULL", note: "STRING" };
const row = (id, v = 1, note = "a secret value") => ({ id, v, region: "eu", note });

test("copies, filters, deduplication and change data show no difference, whatever is not committed yet", async () => {
  const nested = { ...columns, tags: "MAP<STRING, ARRAY<DECIMAL(6, 2)>>" };
  const lake = new Repaired(session, helper, {
    sources: {
      plain: {
        columns: { ...nested, arrived: { expression: "PROCTIME()" } },
        partitions: 2,
        rateLimit: 1000,
        badRecords: "skip",
      },
      changes: { columns, format: "debezium-json", primaryKey: ["id"] },
    },
    tables: {
      copied: { columns: { ...nested, loaded: "TIMESTAMP(3)" } },
      appended: { columns, operation: "insert", primaryKey: [], precombineField: undefined, index: undefined },
      latest: { columns, index: { type: "state" } },
      filtered: { columns },
      counted: { columns: { id: "INT NOT NULL", v: "BIGINT NOT NULL" } },
    },
    sql: `INSERT INTO copied SELECT id, v, region, note, tags, LOCALTIMESTAMP FROM plain;
      INSERT INTO appended SELECT id, v, region, note FROM plain WHERE id > 2;
      INSERT INTO latest SELECT id, v, region, note FROM (
        SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY v DESC) AS place FROM plain) WHERE place = 1;
      INSERT INTO filtered SELECT * FROM changes WHERE note <> 'hidden';
      INSERT INTO counted SELECT id, COUNT(*) FROM plain GROUP BY id`,
    job: { parallelism: 2 },
  });
  lake.heedsRules = false;
  const plain = (id, v, note) => ({
    value: JSON.stringify({ ...row(id, v, note), tags: { b: [1.5, null], a: [] } }),
    partition: id % 2,
  });
  await lake.begin();
  await lake.commit({
    plain: [
      ...range(1, 6).map((id) => plain(id, 2)),
      plain(1, 1, "late"),
      plain(2, 3, "newer"),
      { value: "{", partition: 0 },
    ],
    changes: range(1, 4).map((id) => ({ op: "c", after: row(id) })),
  });
  await lake.commit({
    plain: [plain(3, 2)],
    changes: [
      { op: "u", before: row(1), after: row(1, 1, "the same version") },
      { op: "u", before: row(2), after: row(2, 2, "hidden") },
      { op: "d", before: row(3) },
    ],
  });
  await lake.send("plain", [plain(7, 1), plain(4, 9)]);

  const report = await lake.audit();
  await lake.crash();
  expect(differences(report)).toEqual({
    "lake.copied": {},
    "lake.appended": {},
    "lake.latest": {},
    "lake.filtered": {},
  });
  expect(report.tables.map(({ keys, unproven }) => [keys, unproven])).toEqual([
    [6, 0],
    [4, 0],
    [6, 0],
    [4, 0],
  ]);
  expect(report.refused).toEqual([{ name: "counted", reason: expect.stringContaining("GROUP BY") }]);
  expect(report.ranges.filter(({ source }) => source === "plain")).toEqual([
    { source: "plain", topic: lake.topic("plain"), partition: 0, oldest: 0, from: 0, to: 5 },
    { source: "plain", topic: lake.topic("plain"), partition: 1, oldest: 0, from: 0, to: 5 },
  ]);
});

test("a table that is damaged in each of four ways has each key reported, with no value, and is repaired", async () => {
  const table = { columns, partitionBy: ["region"] };
  const lake = new Repaired(session, helper, {
    sources: { t_in: { columns, format: "debezium-json", primaryKey: ["id"] } },
    tables: { t: table },
  });
  await lake.begin();
  await lake.commit({ t_in: [...range(1, 6).map((id) => ({ op: "c", after: row(id) })), { op: "d", before: row(4) }] });
  await lake.suspend();
  expect(differences(await lake.audit())).toEqual({ "lake.t": {} });

  // Another job writes the table, with Hudi's connector alone.
  const vandal = new Repaired(session, helper, {
    ...lake.spec,
    places: { "s3a://acme/warehouse": `file://${lake.folder}` },
  });
  vandal.path = (name) => lake.path(name);
  vandal.editTables({
    options: {
      "hoodie.datasource.write.hive_style_partitioning": true,
      "hoodie.datasource.write.partitionpath.urlencode": true,
    },
  });
  const written = [row(2, 1, "altered"), { ...row(3), region: "us" }, row(4, 2), row(9)];
  await vandal.stream([{ t_in: [{ op: "d", before: row(1) }, ...written.map((after) => ({ op: "c", after }))] }], {
    plain: true,
  });

  const report = await lake.audit();
  expect(differences(report)).toEqual({
    "lake.t": { missing: ["id=1"], stale: ["id=2"], duplicated: ["id=3"], undeleted: ["id=4"] },
  });
  expect(report.tables[0]).toMatchObject({ keys: 6, unproven: 1 });
  expect(JSON.stringify(report)).not.toMatch(/secret|altered/);

  const rows = [row(1), row(2), row(3, 2)];
  const values = rows.map(({ id, v, region, note }) => `(${id}, ${v}, '${region}', '${note}')`);
  const erasures = [{ id: "wrong", table: "t", where: "id IN (3, 4, 9)" }];
  for (const [name, job] of [
    ["erasure-wrong", { erasures }],
    ["backfill-right", { backfills: [{ id: "right", sql: `INSERT INTO t VALUES ${values.join()}` }] }],
  ]) {
    lake.edit(job);
    await lake.begin();
    await lake.repair("t", name);
    await lake.suspend();
  }
  expect(await lake.rows("t")).toEqual([...rows, row(5), row(6)]);
  expect(differences(await lake.audit())).toEqual({ "lake.t": {} });
});
