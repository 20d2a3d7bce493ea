/** Kafka tables that end at their topic's last message. */
import { randomUUID } from "node:crypto";
import { createTopic, type Message, produce } from "../../support/kafka/client";
import { KAFKA } from "../../support/layout";
import { withOptions } from "./sql";

export const RATE_LIMIT = "CREATE TEMPORARY SYSTEM FUNCTION flink_hudi_rate_limit AS 'flinkhudi.RateLimit'";

export async function topicWith(messages: readonly Message[]): Promise<string> {
  const topic = `runtime-${randomUUID()}`;
  await createTopic(topic);
  await produce(topic, messages);
  return topic;
}

export function kafkaTable(name: string, columns: string, topic: string, format: Record<string, string>): string {
  return `CREATE TABLE ${name} (${columns}) ${withOptions({
    connector: "kafka",
    topic,
    "properties.bootstrap.servers": `${KAFKA.host}:${KAFKA.port}`,
    "properties.group.id": topic,
    "scan.startup.mode": "earliest-offset",
    "scan.bounded.mode": "latest-offset",
    ...format,
  })}`;
}
