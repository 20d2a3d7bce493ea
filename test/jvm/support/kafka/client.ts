/** Kafka for tests. Each call has a connection of its own, so there is nothing to close. */
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { promisify } from "node:util";
import { type Admin, Kafka, ConfigResourceTypes, logLevel, Partitioners } from "kafkajs";
import { kafkaHome, toolPath } from "../../../../tools/engines";
import { KAFKA, runFolder } from "../layout";
import { waitFor } from "../wait";

/** A string is a value with no key. A null value is a tombstone. */
export type Message = string | { key?: string; value: string | Buffer | null; partition?: number; timestamp?: string };

export interface Received {
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly headers: Record<string, Buffer | null>;
}

const BATCH = 1000;
let usual = `${KAFKA.host}:${KAFKA.port}`;

export const bootstrapServers = (): string => usual;

/** For the rest of this test file. One that crashes its broker has one of its own, since other files run beside it. */
export function useBroker(address: string): void {
  usual = address;
}

function client(address = usual): Kafka {
  runFolder(); // Outside the sandbox, the port would be some other program's.
  return new Kafka({ brokers: [address], logLevel: logLevel.NOTHING, retry: { retries: 8 } });
}

async function withAdmin<T>(work: (admin: Admin) => Promise<T>, address = usual): Promise<T> {
  const admin = client(address).admin();
  await admin.connect();
  try {
    return await work(admin);
  } finally {
    await admin.disconnect();
  }
}

export function createTopic(topic: string, partitions = 1, address = usual): Promise<void> {
  return withAdmin(async (admin) => {
    const created = await admin.createTopics({ topics: [{ topic, numPartitions: partitions }], waitForLeaders: false });
    if (!created) throw new Error(`Topic ${topic} exists already.`);
    await partitionsServe(admin, topic, partitions);
  }, address);
}

/** Adds partitions until the topic has `total`. */
export function growTopic(topic: string, total: number): Promise<void> {
  return withAdmin(async (admin) => {
    await admin.createPartitions({ topicPartitions: [{ topic, count: total }] });
    await partitionsServe(admin, topic, total);
  });
}

export function deleteTopic(topic: string): Promise<void> {
  return withAdmin(async (admin) => {
    await admin.deleteTopics({ topics: [topic] });
    await waitFor(`${topic} to go`, async () => !(await admin.listTopics()).includes(topic));
  });
}

export async function configureTopic(name: string, settings: Record<string, string>): Promise<void> {
  const configEntries = Object.entries(settings).map(([key, value]) => ({ name: key, value }));
  const resources = [{ type: ConfigResourceTypes.TOPIC, name, configEntries }];
  await withAdmin((admin) => admin.alterConfigs({ resources, validateOnly: false }));
}

/** Deletes each partition's records before an offset, as retention does. */
export function expire(topic: string, starts: Record<number, number>): Promise<void> {
  const partitions = Object.entries(starts).map(([at, offset]) => ({ partition: Number(at), offset: String(offset) }));
  return withAdmin(async (admin) => {
    await admin.fetchTopicOffsets(topic); // It finds the partitions' leaders.
    await admin.deleteTopicRecords({ topic, partitions });
  });
}

/** Of the first partition. */
export function endOffset(topic: string): Promise<number> {
  return withAdmin(async (admin) => Number((await admin.fetchTopicOffsets(topic))[0]!.high));
}

/** Moves a group in the first partition. */
export function setOffset(groupId: string, topic: string, offset: number): Promise<void> {
  return withAdmin((admin) =>
    admin.setOffsets({ groupId, topic, partitions: [{ partition: 0, offset: String(offset) }] }),
  );
}

export async function produceTransaction(
  topic: string,
  messages: readonly Exclude<Message, string>[],
  end: "commit" | "abort",
): Promise<void> {
  const producer = client().producer({ transactionalId: randomUUID(), idempotent: true, maxInFlightRequests: 1 });
  await producer.connect();
  try {
    const transaction = await producer.transaction();
    await transaction.send({ topic, messages: [...messages] });
    await transaction[end]();
  } finally {
    await producer.disconnect();
  }
}

/** Keys are hashed as Java's producer hashes them, and each partition gets its messages in order. */
export async function produce(topic: string, messages: readonly Message[], address = usual): Promise<void> {
  const producer = client(address).producer({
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

/** As Kafka's own consumer of committed records sees them. kafkajs also returns some of an aborted transaction. */
export async function committedMessages(topic: string): Promise<Received[]> {
  runFolder();
  const reader = [join(__dirname, "CommittedRecords.java"), usual, topic];
  const jvm = [
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-Dlog4j2.level=OFF",
    "-cp",
    join(kafkaHome(), "lib", "*"),
  ];
  const { stdout } = await promisify(execFile)(toolPath("java"), [...jvm, ...reader], { maxBuffer: Infinity });
  return (stdout.match(/.+/g) ?? []).map((line) => {
    const [key, value, ...rest] = line.split(" ").map((part) => (part === "-" ? null : Buffer.from(part, "base64")));
    const headers = rest.flatMap((name, at) => (at % 2 === 0 ? [[String(name), rest[at + 1]]] : []));
    return { key: key ?? null, value: value ?? null, headers: Object.fromEntries(headers) as Received["headers"] };
  });
}

async function partitionsServe(admin: Admin, topic: string, count: number): Promise<void> {
  await waitFor(`${count} partitions of ${topic}`, async () => (await admin.fetchTopicOffsets(topic)).length === count);
}
