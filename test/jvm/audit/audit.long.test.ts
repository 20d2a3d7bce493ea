/** An audit beside a busy writer, and with only some of the records to go by. */
import { range } from "../gaps/support/run";
import { daysAgo } from "../keep/support/kept";
import { Repaired } from "../repair/support/repaired";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { differences } from "./support/report";

let [session, helper]: Session[] = [];
beforeAll(() => {
  [session, helper] = [new Session(), new Session()];
});
afterAll(() => [session, helper].forEach((each) => each.close()));

const columns = { id: "INT NOT NULL", v: "INT NOT NULL", created_day: "STRING NOT NULL", note: "STRING" };
const row = (id, v = 1, created_day = daysAgo(1)) => ({ id, v, created_day, note: "a" });
const appended = { columns, operation: "insert", primaryKey: [], precombineField: undefined, index: undefined };
const sql = "INSERT INTO upserted SELECT * FROM t_in; INSERT INTO appended SELECT * FROM t_in";
const NONE = { "lake.upserted": {}, "lake.appended": {} };

test("a job that commits, and is compacted and clustered, all through an audit shows no difference", async () => {
  const upserted = { columns, options: { "compaction.delta_commits": 3 }, retention: 500 };
  const lake = new Repaired(session, helper, {
    sources: { t_in: { columns } },
    tables: { upserted, appended: { ...appended, retention: 500 } },
    sql,
    job: { parallelism: 2 },
  });
  lake.heedsRules = false;
  let [version, auditing] = [0, true];
  const write = () => lake.commit({ t_in: range(++version, version + 50).map((id) => row(id, version)) });
  await lake.begin();
  await write();
  const busy = [write, () => lake.upkeep()].map(async (work) => {
    while (auditing) await work();
  });

  const reports = [];
  while (reports.length < 3) reports.push(await lake.audit());
  auditing = false;
  await Promise.all(busy);
  await lake.crash();

  expect(reports.map(differences)).toEqual([NONE, NONE, NONE]);
  expect(reports.map(({ tables }) => tables.map(({ unproven }) => unproven))).toEqual(Array(3).fill([0, 0]));
  expect(new Set(reports.map(({ ranges }) => ranges[0].to)).size).toBe(3);
});

test("rows whose records Kafka has deleted are unproven, and a partition that has expired is not missed", async () => {
  const partitioned = { partitionBy: ["created_day"] };
  const lake = new Repaired(session, helper, {
    sources: { t_in: { columns } },
    tables: { upserted: { columns, ...partitioned }, appended: { ...appended, ...partitioned } },
    sql,
  });
  lake.editTables({ expireAfter: "40 d" });
  await lake.begin();
  await lake.commit({ t_in: [row(1, 9), row(2), row(1, 2), row(3), row(4, 1, daysAgo(50))] });
  await kafka.expire(lake.topic("t_in"), { 0: 2 });
  const report = await lake.audit();
  await lake.crash();

  expect(differences(report)).toEqual(NONE);
  expect(report.tables).toMatchObject([
    { keys: 1, unproven: 2 },
    { keys: 2, unproven: 2 },
  ]);
  expect(report.ranges).toMatchObject([{ oldest: 2, from: 2, to: 5 }]);
});

test("after an edit of the query it compares the records since then, or all of them if it is asked to", async () => {
  const lake = new Repaired(session, helper, { sources: { t_in: { columns } }, tables: { t: { columns } } });
  await lake.begin();
  await lake.commit({ t_in: [row(1), row(2)] });
  await lake.suspend();
  lake.spec = { ...lake.spec, sql: "INSERT INTO t SELECT id, v, created_day, UPPER(note) FROM t_in" };
  await lake.begin();
  await lake.commit({ t_in: [row(2, 2), row(3)] });
  const [since, all] = [await lake.audit(), await lake.audit({ all: true })];
  await lake.crash();

  expect(since).toMatchObject({ tables: [{ keys: 2, unproven: 1 }], ranges: [{ oldest: 0, from: 2, to: 4 }] });
  expect([since, all].map(differences)).toEqual([{ "lake.t": {} }, { "lake.t": { stale: ["id=1"] } }]);
});
