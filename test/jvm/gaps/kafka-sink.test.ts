/** An exactly-once sink loses no record to its transaction timeout. */
import * as kafka from "../support/kafka/client";
import { waitFor } from "../support/wait";
import { Session } from "../support/session";
import { copying, range, records } from "./support/run";

const session = new Session();
afterAll(() => session.close());

/** A job that has committed the ids 1 to 5, and written 6 to 10. */
async function writing(settings = {}) {
  const run = await copying(session, {}, { transactionTimeout: "8 s" });
  await run.send("t_in", records(range(1, 5)));
  await run.begin({ settings });
  await run.catchUp(5);
  await run.send("t_in", records(range(6, 10)));
  await run.read(10);
  // Ten records, the marker of a commit, and that of an abort.
  const aborted = () => waitFor("the abort", async () => (await kafka.endOffset(run.topic("copy"))) >= 12);
  return { run, aborted };
}

test("a checkpoint whose transaction was aborted stops the job, which offers the one before", async () => {
  const { run, aborted } = await writing();
  run.savepoint = await run.saveWithoutCommit();
  const lost = run.savepoint;
  await run.crash();
  await aborted();
  expect(await run.ids()).toEqual(range(1, 5));

  const message = await run.refusal();
  expect(message).toMatch(/Kafka has aborted the records of checkpoint \d+ in the topic copy-/);
  const [, fingerprint, earlier] = /restore: \{ for: "(\w+)", from: \{ savepoint: "(.*?)" \} \}/.exec(message);
  expect(fingerprint).toBe(run.fingerprint);
  run.savepoint = earlier;
  await run.begin();
  await run.catchUp(5);
  await run.suspend();
  expect(await run.ids()).toEqual(range(1, 10));

  run.savepoint = lost;
  run.accept(message);
  await run.send("t_in", records([11]));
  await run.once(1);
  expect(await run.ids()).toEqual(range(1, 11));
});

test("a transaction that times out before a checkpoint completes is written again", async () => {
  const { run, aborted } = await writing({
    "restart-strategy.type": "fixed-delay",
    "restart-strategy.fixed-delay.attempts": "2",
  });
  await run.saveWithoutCommit();
  await aborted();
  await run.until("all records", async () => (await run.ids()).length >= 10);
  await run.suspend();
  expect(await run.ids()).toEqual(range(1, 10));
});
