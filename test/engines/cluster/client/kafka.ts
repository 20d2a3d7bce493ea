/** Kafka for tests. Each call has a connection of its own, so there is nothing to close. */
import { randomUUID } from "node:crypto";
import { type Admin, Kafka, type KafkaMessage, logLevel, Partitioners } from "kafkajs";
import { control } from "../control";
import { KAFKA, runFolder } from "../layout";
import { waitFor } from "../wait";

/** A string is a value with no key. A null value is a tombstone. */
export type Message = string | { key?: string; value: string | Buffer | null; partition?: number; timestamp?: string };

const BATCH = 1000;

function client(): Kafka {
  runFolder(); // Outside the cluster's namespace, the port would be some other program's.
  return new Kafka({ brokers: [`${KAFKA.host}:${KAFKA.port}`], logLevel: logLevel.NOTHING, retry: { retries: 8 } });
}

async function withAdmin<T>(work: (admin: Admin) => Promise<T>): Promise<T> {
  const admin = client().admin();
  await admin.connect();
  try {
    return await work(admin);
  } finally {
    await admin.disconnect();
  }
}

export function createTopic(topic: string, partitions = 1): Promise<void> {
  return withAdmin(async (admin) => {
    const created = await admin.createTopics({ topics: [{ topic, numPartitions: partitions }], waitForLeaders: false });
    if (!created) throw new Error(`Topic ${topic} exists already.`);
    await partitionsServe(admin, topic, partitions);
  });
}

/** Adds partitions until the topic has `total`. */
export function growTopic(topic: string, total: number): Promise<void> {
  return withAdmin(async (admin) => {
    await admin.createPartitions({ topicPartitions: [{ topic, count: total }] });
    await partitionsServe(admin, topic, total);
  });
}

/** Keys are hashed as Java's producer hashes them, and each partition gets its messages in order. */
export async function produce(topic: string, messages: readonly Message[]): Promise<void> {
  const producer = client().producer({
    createPartitioner: Partitioners.DefaultPartitioner,
    allowAutoTopicCreation: false,
  });
  await producer.connect();
  try {
    for (let start = 0; start < messages.length; start += BATCH) {
      const batch = messages.slice(start, start + BATCH).map((it) => (typeof it === "string" ? { value: it } : it));
      await producer.send({ topic, messages: batch });
    }
  } finally {
    await producer.disconnect();
  }
}

/** How many of the topic's messages lie beyond the group's committed offsets. Flink commits at each checkpoint. */
export function lag(groupId: string, topic: string): Promise<number> {
  return withAdmin(async (admin) => {
    const [committed] = await admin.fetchOffsets({ groupId, topics: [topic] });
    return (await admin.fetchTopicOffsets(topic)).reduce((sum, { partition, high }) => {
      const offset = committed?.partitions.find((it) => it.partition === partition)?.offset ?? 0;
      return sum + Number(high) - Math.max(Number(offset), 0);
    }, 0);
  });
}

export async function committedValues(topic: string): Promise<Buffer[]> {
  return (await committedMessages(topic)).flatMap(({ value }) => (value ? [value] : []));
}

/** Those of a one-partition topic, as a reader of committed records sees them. It appends a marker of its own. */
export async function committedMessages(topic: string): Promise<KafkaMessage[]> {
  const end = randomUUID();
  await produce(topic, [{ key: end, value: null }]);
  const consumer = client().consumer({ groupId: end, maxWaitTimeInMs: 200 });
  await consumer.connect();
  try {
    await consumer.subscribe({ topic, fromBeginning: true });
    const messages: KafkaMessage[] = [];
    await consumer.run({ eachMessage: ({ message }) => Promise.resolve(void messages.push(message)) });
    await waitFor(`the end of ${topic}`, () => messages.some(({ key }) => String(key) === end));
    return messages.filter(({ key }) => String(key) !== end);
  } finally {
    await consumer.disconnect();
  }
}

/** Resolves when the broker serves again. `SIGKILL` makes it a crash. */
export function restartBroker(signal: "SIGTERM" | "SIGKILL" = "SIGTERM"): Promise<void> {
  return control("restartBroker", { signal });
}

async function partitionsServe(admin: Admin, topic: string, count: number): Promise<void> {
  await waitFor(`${count} partitions of ${topic}`, async () => (await admin.fetchTopicOffsets(topic)).length === count);
}
