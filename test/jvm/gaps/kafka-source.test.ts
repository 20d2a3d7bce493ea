/** A Kafka source stops where records are gone, and passes over none that exist. */
import * as kafka from "../support/kafka/client";
import { Session } from "../support/session";
import { copying, range, records } from "./support/run";

const session = new Session();
afterAll(() => session.close());

test("expired records stop the job, until one decision names all its partitions", async () => {
  const run = await copying(session, { partitions: 2, startFrom: { timestamp: "2020-01-01T00:00:00Z" } });
  const topic = run.topic("t_in");
  await run.send("t_in", [...records(range(1, 5)), ...records(range(6, 10), 1)]);
  await run.once(10);
  await run.send("t_in", [...records(range(11, 20)), ...records(range(21, 30), 1)]);
  await kafka.expire(topic, { 0: 10, 1: 7 });

  const message = await run.refusal();
  expect(message).toContain(`partition 0 of ${topic} no longer has the offsets 5 to 9`);
  expect(message).toContain(`partition 1 of ${topic} no longer has the offsets 5 to 6`);
  expect(await run.ids()).toEqual(range(1, 10));

  // Retention goes on while the user decides.
  await kafka.expire(topic, { 1: 10 });
  run.accept(message);
  await run.once(10);
  expect(await run.ids()).toEqual([...range(1, 10), ...range(16, 20), ...range(26, 30)]);

  await run.send("t_in", records([31, 32]));
  await kafka.expire(topic, { 0: 16 });
  expect(await run.refusal()).toContain("no longer has the offsets 15 to 15");
});

test('"latest" is the first start only: not a crash, an empty partition, a new partition or a new topic', async () => {
  const run = await copying(session, { partitions: 2, startFrom: "latest" });
  const [topic, other] = [run.topic("t_in"), `${run.topic("t_in")}.other`];
  Object.assign(run.spec.sources.t_in, { topic: undefined, topicPattern: `${topic}.*` });
  await run.send("t_in", records([-2, -1]));
  await run.begin();
  await run.started();
  await run.crash();

  await run.send("t_in", records(range(1, 10)));
  await run.once(10);
  expect(run.firstStarts()).toEqual([]);

  await kafka.growTopic(topic, 3);
  await kafka.createTopic(other);
  await run.send("t_in", [...records(range(11, 15), 1), ...records(range(16, 20), 2), ...records(range(21, 25))]);
  await kafka.produce(other, records(range(26, 30)));
  await run.once(20);
  expect(await run.ids()).toEqual(range(1, 30));
});

test("a topic that is created again stops the job, which then reads it from its start", async () => {
  const run = await copying(session);
  await run.send("t_in", records(range(1, 10)));
  await run.once(10);
  await kafka.deleteTopic(run.topic("t_in"));
  await kafka.createTopic(run.topic("t_in"));
  await run.send("t_in", records(range(11, 30)));

  const message = await run.refusal();
  expect(message).toContain("is of a topic that was created again, and the old one's records from offset 10 on");
  run.accept(message);
  await run.once(20);
  expect(await run.ids()).toEqual(range(1, 30));
});

test("the expired marker of a transaction is no gap", async () => {
  const run = await copying(session);
  await run.send("t_in", []);
  await kafka.produceTransaction(run.topic("t_in"), records([1, 2]), "commit");
  await kafka.produceTransaction(run.topic("t_in"), records([-1]), "abort");
  await run.once(2);
  await kafka.expire(run.topic("t_in"), { 0: 5 });
  await run.send("t_in", records([3]));
  await run.once(1);
  expect(await run.ids()).toEqual([1, 2, 3]);
});
