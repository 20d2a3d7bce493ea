/** A start from committed offsets, a drain and a batch job that runs again, are exact or stop. */
import { readdirSync, rmSync } from "node:fs";
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { COLUMNS, range, records, Run } from "./support/run";

const session = new Session();
afterAll(() => session.close());

const table = {
  columns: COLUMNS,
  operation: "insert",
  primaryKey: undefined,
  precombineField: undefined,
  index: undefined,
};
const appending = (job = {}) =>
  new Run(session, { sources: { t_in: { columns: COLUMNS } }, tables: { t: table }, job });
const ids = async (run: Run) => (await run.rows("t")).map(({ id }) => id);

test('"committed-offsets" skips no checkpointed row, and repeats none when the group trails', async () => {
  const run = appending();
  const topic = run.topic("t_in");
  const uncommitted = await run.crashBeforeCommit(range(1, 5), range(6, 10));
  await kafka.setOffset(topic, topic, 10);
  run.reset("committed-offsets");
  expect(await run.refusal()).toMatch(/they may lie beyond the rows of the write \d+, which \S+ has not committed/);

  run.savepoint = uncommitted;
  await run.begin();
  await run.send("t_in", records([11]));
  await run.catchUp(1);
  await run.committed();
  // This one is in no checkpoint, so it is read again.
  await run.send("t_in", records([12]));
  await run.read(2);
  await run.crash();

  await kafka.setOffset(topic, topic, 12);
  run.reset("committed-offsets");
  expect(await run.refusal()).toContain("was read up to offset 11, and its group would start it at 12");
  await kafka.setOffset(topic, topic, 5);
  await run.begin();
  await run.catchUp(1);
  await run.suspend();
  expect(await ids(run)).toEqual(range(1, 12));

  rmSync(run.state(""), { recursive: true });
  run.reset("committed-offsets");
  expect(await run.refusal()).toContain("rows would be appended twice");
});

test("a table is not drained without a write that its writer has checkpointed", async () => {
  const run = new Run(session, { sources: { t_in: { columns: COLUMNS } }, tables: { t: { columns: COLUMNS } } });
  await run.crashBeforeCommit([1], [2]);

  const { t0 } = (await run.drain()).tables;
  expect(t0).toMatchObject({
    status: "failed",
    plans: 0,
    error: expect.stringContaining("has not committed the rows"),
  });
  const acceptGaps = JSON.parse(/acceptGaps: (.*)/.exec(t0.error)[1]);
  expect((await run.drain({ acceptGaps })).tables.t0).toMatchObject({ status: "ok", plans: 1 });
  expect(await ids(run)).toEqual([1]);
});

test("a load appends its rows once: after a crash behind its commit, and when it is run again", async () => {
  const run = appending({ mode: "batch" });
  await run.send("t_in", records(range(1, 5)));
  await run.begin();
  rmSync(run.state(`finished/${readdirSync(run.state("finished"))[0]}`));

  const message = await run.refusal();
  expect(message).toContain("its rows would be appended twice");
  run.accept(message);
  await run.begin();
  expect(await ids(run)).toEqual(range(1, 5));

  run.edit({ restartNonce: 1 });
  const again = await run.refusal();
  expect(again).toContain("An earlier run of this job has appended to");
  expect(await ids(run)).toEqual(range(1, 5));
  run.accept(again);
  await run.begin();
  expect(await ids(run)).toHaveLength(10);
});
