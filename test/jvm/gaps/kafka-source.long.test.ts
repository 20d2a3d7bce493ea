/** The rarer gaps of a Kafka source, and the state of a job that the release with connector 3.0.0 ran. */
import { setTimeout as sleep } from "node:timers/promises";
import * as kafka from "../support/kafka/client";
import { startKafka } from "../support/kafka/broker";
import { KAFKA } from "../support/layout";
import { waitFor } from "../support/wait";
import { versionPair } from "../../../tools/engines";
import { RELEASED_KAFKA_CONNECTOR } from "../../../tools/engines/pipeline-jars";
import { Session } from "../support/session";
import { COLUMNS, copying, range, records, Run } from "./support/run";

const session = new Session();
afterAll(() => session.close());

test.each([
  { startFrom: "earliest" },
  { startFrom: "earliest", offsetReset: "none" },
  { startFrom: "latest" },
  { startFrom: "group-offsets", offsetReset: "latest" },
  { startFrom: { offsets: { 0: 0 } } },
])("expired records stop a job with %j", async (source) => {
  const run = await copying(session, source);
  await run.begin();
  if (Object.values(source).includes("latest")) await run.started();
  await run.send("t_in", records(range(1, 10)));
  await run.catchUp(10);
  await run.suspend();
  await run.send("t_in", records(range(11, 30)));
  await kafka.expire(run.topic("t_in"), { 0: 20 });

  const message = await run.refusal();
  expect(message).toContain("no longer has the offsets 10 to 19");
  run.accept(message);
  await run.once(10);
  expect(await run.ids()).toEqual([...range(1, 10), ...range(21, 30)]);
});

test("a reset to a time that has expired stops, and so does a new partition whose first records have", async () => {
  const run = await copying(session, { startFrom: { timestamp: "2020-01-01T00:00:00Z" } });
  await run.send("t_in", records(range(1, 10)));
  await kafka.expire(run.topic("t_in"), { 0: 4 });
  const message = await run.refusal();
  expect(message).toContain("keeps no record from before 2020-01-01T00:00:00Z");
  run.accept(message);
  await run.once(6);
  expect(await run.ids()).toEqual(range(5, 10));

  await kafka.growTopic(run.topic("t_in"), 2);
  await run.send("t_in", records([11, 12], 1));
  await kafka.expire(run.topic("t_in"), { 1: 1 });
  expect(await run.refusal()).toMatch(/partition 1 of \S+ no longer has the offsets 0 to 0/);
});

test("a running job reads a new partition whole, and no record of a topic that is created again", async () => {
  const run = await copying(session, {
    startFrom: "latest",
    options: { "scan.topic-partition-discovery.interval": "3 s" },
  });
  await run.begin();
  await run.started();
  await run.send("t_in", records([1, 2]));
  await run.catchUp(2);
  await kafka.growTopic(run.topic("t_in"), 2);
  await run.send("t_in", records([3, 4], 1));
  await run.catchUp(4);
  await run.suspend();

  run.spec.sources.t_in.options = {};
  await run.begin();
  await run.send("t_in", records([5]));
  await run.catchUp(1);
  await kafka.deleteTopic(run.topic("t_in"));
  await kafka.createTopic(run.topic("t_in"));
  await run.send("t_in", records(range(11, 30)));
  expect(await run.failure()).toMatch(/is no longer the one that the source has read|out of range/);
  expect(await run.ids()).toEqual(range(1, 5));
});

test("a pattern's topic that is deleted is a gap, unless the job saw it go with nothing unread", async () => {
  const run = await copying(session);
  const [topic, watched, unwatched] = ["", ".watched", ".unwatched"].map((end) => run.topic("t_in") + end);
  const options = { "properties.metadata.max.age.ms": 500 };
  Object.assign(run.spec.sources.t_in, { topic: undefined, topicPattern: `${topic}.*`, options });
  for (const each of [watched, unwatched]) {
    await kafka.createTopic(each);
    await kafka.produce(each, records([1]));
  }
  await run.begin();
  await run.catchUp(2);
  await kafka.deleteTopic(watched);
  await sleep(2000);
  await run.send("t_in", records([2]));
  await run.catchUp(3);
  await run.suspend();
  await kafka.deleteTopic(unwatched);

  const message = await run.refusal();
  expect(message).toContain(`${unwatched} is deleted, with any records from offset 1 on`);
  expect(message).not.toContain(`${watched} `);
  run.accept(message);
  await run.send("t_in", records([3]));
  await run.once(1);
  expect(await run.ids()).toEqual([1, 1, 2, 3]);
});

test("an upsert topic that was left for longer than it keeps its deletes stops the job", async () => {
  const source = { columns: COLUMNS, upsert: true, primaryKey: ["id"] };
  const run = new Run(session, { sources: { t_in: source }, tables: { t: { columns: COLUMNS } } });
  const upsert = (id) => ({ key: JSON.stringify({ id }), value: JSON.stringify({ id, v: 1 }) });
  await run.send("t_in", [upsert(1), upsert(2)]);
  await run.once(2);
  await run.send("t_in", [upsert(3)]);
  await run.once(1);
  await kafka.configureTopic(run.topic("t_in"), { "cleanup.policy": "compact", "delete.retention.ms": "100" });
  await run.send("t_in", [{ ...upsert(1), value: null }]);

  const message = await run.refusal();
  expect(message).toContain("may have lost deletes from offset 3 on");
  run.accept(message);
  await run.once(1);
  expect((await run.rows("t")).map(({ id }) => id)).toEqual([2, 3]);
});

test("brokers of another cluster stop the job, and another list of the same brokers does not", async () => {
  const run = await copying(session);
  await run.send("t_in", records(range(1, 3)));
  await run.once(3);
  run.spec.sources.t_in.bootstrapServers = Array(2).fill(`${KAFKA.host}:${KAFKA.port}`);
  await run.send("t_in", records([4]));
  await run.once(1);

  const other = await startKafka({ name: run.topic("kafka"), clusterId: "b3RoZXIta2Fma2EtdGVzdA", portShift: 100 });
  const { address } = other;
  try {
    await kafka.createTopic(run.topic("t_in"), 1, address);
    await kafka.produce(run.topic("t_in"), records(range(1, 9)), address);
    run.spec.sources.t_in.bootstrapServers = address;
    expect(await run.refusal()).toMatch(/is on the cluster \S+, and the job's offset 4 is one of the cluster \S+/);
  } finally {
    await other.stop();
  }
  expect(await run.ids()).toEqual(range(1, 4));
});

test("a source whose offsets an edit has dropped stops, and committed offsets keep them", async () => {
  const run = await copying(session, { startFrom: "latest" }, { delivery: "at-least-once" });
  await run.begin();
  await run.started();
  await run.send("t_in", records([1, 2]));
  await run.catchUp(2);
  await run.suspend();
  await run.send("t_in", records([3]));

  // State with no register is restored by place, and with no chaining every operator has another id.
  await session.ask({ do: "unregister", folder: run.savepoint });
  await run.begin({
    settings: { "pipeline.operator-chaining": "false", "execution.savepoint.ignore-unclaimed-state": "true" },
  });
  expect(await run.failure()).toContain("was read up to offset 2 by state that no longer fits the job");
  run.reset("committed-offsets");
  await run.once(1);
  expect(await run.ids()).toEqual([1, 2, 3]);
});

test("the state of Flink's own connector restores, and its empty partition loses nothing", async () => {
  const before = new Session({ kafkaJar: versionPair().flink === "1.17" ? RELEASED_KAFKA_CONNECTOR.file : undefined });
  const old = new Run(before, {
    sources: { t_in: { columns: COLUMNS, partitions: 2, startFrom: "latest" } },
    tables: { t: { columns: COLUMNS } },
  });
  try {
    await old.begin({ plain: true });
    // One that is sent before the source has found the end is not read.
    await waitFor("a first record", async () => {
      await old.send("t_in", records([0]));
      return (await before.ask({ do: "read" })) > 0;
    });
    await sleep(2000);
    await old.suspend();
    if (versionPair().flink === "1.17") expect(await old.refusal()).toContain("Build the image again");
  } finally {
    before.close();
  }

  const run = Object.assign(old, { session });
  await run.send("t_in", [...records([2, 3], 1), ...records([4])]);
  await run.once(3);
  expect((await run.rows("t")).map(({ id }) => id).filter(Boolean)).toEqual(range(2, 4));
});
