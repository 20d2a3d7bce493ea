/** A job that goes on in a copy of its table does not pass over rows that the old table has not committed. */
import { rmSync } from "node:fs";
import { FlinkSqlJob, HudiSourceTable } from "../../../lib";
import { versionPair } from "../../../tools/engines";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { COLUMNS, range, records, Run } from "./support/run";

const session = new Session();
afterAll(() => session.close());

const OLD = { sources: { t_in: { columns: COLUMNS } }, tables: { t: { columns: COLUMNS } } };

function copy(platform, { t }) {
  const old = new HudiSourceTable("old", {
    ...{ path: "s3a://acme/warehouse/lake/t", versions: versionPair(), tableType: "MERGE_ON_READ", mode: "snapshot" },
    ...{ columns: COLUMNS, primaryKey: ["id"], precombineField: "v" },
  });
  const sql = "INSERT INTO t SELECT * FROM `old`";
  return [new FlinkSqlJob("copy", { platform, mode: "batch", sources: [old], sinks: [t], sql })];
}

const MOVED = { ...OLD, tables: { t: { columns: COLUMNS, path: "s3a://acme/warehouse/lake/wider" } }, after: copy };
const REFUSAL = /may lie beyond the rows of the write \d+, which \S+\/lake\/t has not committed, and so its copy lacks/;

/** The group's offsets cover ten records, of which the table has committed five. */
async function crashed() {
  const run = new Run(session, OLD);
  const saved = await run.crashBeforeCommit(range(1, 5), range(6, 10));
  await kafka.setOffset(run.topic("t_in"), run.topic("t_in"), 10);
  return { run, saved };
}

test('"committed-offsets" stops, and goes on once the old job has been resumed and suspended', async () => {
  const { run, saved } = await crashed();
  run.spec = MOVED;
  run.reset("committed-offsets");
  expect(await run.refusal()).toMatch(REFUSAL);

  [run.spec, run.savepoint] = [OLD, saved];
  await run.send("t_in", records([11]));
  await run.once(1);
  expect((await run.rows("t")).map(({ id }) => id)).toEqual(range(1, 11));

  run.spec = MOVED;
  run.reset("committed-offsets");
  await run.send("t_in", records([12]));
  await run.once(1);
  expect((await run.rows("t")).map(({ id }) => id)).toEqual([12]);
});

test('a new job on "group-offsets" stops, until its gap is accepted', async () => {
  const { run } = await crashed();
  rmSync(run.state(""), { recursive: true });
  const source = { columns: COLUMNS, startFrom: "group-offsets", offsetReset: "earliest" };
  run.spec = { ...MOVED, sources: { t_in: source } };

  const message = await run.refusal();
  expect(message).toMatch(REFUSAL);
  run.accept(message);
  await run.send("t_in", records([11]));
  await run.once(1);
  expect((await run.rows("t")).map(({ id }) => id)).toEqual([11]);
});
