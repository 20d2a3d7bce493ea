import { KAFKA_FETCH, KAFKA_SINK } from "../../model/options/connector-keys";
import type { Job } from "../../model/workloads/job";
import { topicsOf } from "../../model/kafka/source";
import { type Key, nameIn, read, textOf } from "../../model/options/options";
import { hasKafkaConnector } from "../../model/script/script-table";
import type { Stack } from "../../model/stack";
import type { TableDefinition } from "../../model/tables/table";
import { MIB } from "../../model/options/units";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { factFix } from "../support/wording";
import { KAFKA_CONNECTORS, keysInCluster } from "./cluster";
import { blame, peers, scoped } from "../support/peers";
import { distinct, type Sink, sinksOf, type Source, sourcesOf, type Use } from "../support/uses";
import { atOption, atTable, eachOf, nameOf } from "../support/verdicts";

/** Kafka's default for a producer's largest request, and for a consumer's fetch from one partition. */
const DEFAULT_BYTES = MIB;

function replicationFaults(table: TableDefinition): Verdicts {
  const { replicas, brokers } = table.facts;
  if (replicas === undefined || brokers === undefined) {
    const [fact, owner] = replicas === undefined ? ["replicas", "topic"] : ["brokers", "cluster"];
    return notEvaluated(
      `It is not known how many ${fact} the ${owner} of ${table.tableName} has.`,
      factFix(table, fact, "3"),
    );
  }
  return (
    replicas > brokers && {
      message: `The topic of ${table.tableName} has ${replicas} replicas on ${brokers} brokers. Each replica needs a broker of its own, so Kafka would not create the topic.`,
      fix: `Give the topic at most ${brokers} replicas, or add brokers.`,
    }
  );
}

function topicKeys(use: Use): string[] {
  return keysInCluster(
    use,
    topicsOf(use.table).map((topic) => scoped(topic, use.job)),
  );
}

const producersOf = peers({
  connectors: KAFKA_CONNECTORS,
  usesOf: (job) => distinct(sinksOf(job, "Kafka")),
  keysOf: topicKeys,
  traitsOf: ({ table }) => [table.facts.largestMessage, textOf(table.options, KAFKA_SINK.maxRequestBytes)],
});
const consumersOf = peers({
  connectors: KAFKA_CONNECTORS,
  usesOf: (job) => distinct(sourcesOf(job, "Kafka")),
  keysOf: topicKeys,
});

function requestBytesOf({ table }: Sink): number {
  return read(table.options, KAFKA_SINK.maxRequestBytes) ?? DEFAULT_BYTES;
}

function largestFrom(producer: Sink): number {
  return producer.table.facts.largestMessage ?? requestBytesOf(producer);
}

function fetchFault(consumer: Source, largest: number, judged: Job, whose: string): Verdict | false {
  const { options } = consumer.table;
  const limits: [Key, number][] = [
    [KAFKA_FETCH.partitionBytes, read(options, KAFKA_FETCH.partitionBytes) ?? DEFAULT_BYTES],
    [KAFKA_FETCH.totalBytes, read(options, KAFKA_FETCH.totalBytes) ?? 50 * MIB],
  ];
  const [key, bytes] = limits.find(([, limit]) => limit < largest) ?? [];
  if (!key) return false;
  return blame(consumer, atOption(consumer, key), judged, {
    message: `${nameOf(consumer, judged)} fetches ${bytes} bytes at a time, and ${whose} reach ${largest}. Such a message waits until it is first in a fetch, and holds up its partition.`,
    fix: `Set '${nameIn(options, key)}' to ${largest} or more on ${consumer.table.tableName}.`,
  });
}

function consumerFaults(consumer: Source, stack: Stack): Verdicts {
  const { job, table } = consumer;
  if (table.facts.largestMessage !== undefined)
    return fetchFault(consumer, table.facts.largestMessage, job, "its topic's messages");
  const [producer] = producersOf(topicKeys(consumer), job, stack).sort((a, b) => largestFrom(b) - largestFrom(a));
  if (producer) return fetchFault(consumer, largestFrom(producer), job, `the messages of ${nameOf(producer, job)} may`);
  return {
    ...notEvaluated(
      `It is not known how large the messages of ${nameOf(consumer)} get.`,
      factFix(table, "largestMessage", '"1 MiB"'),
    ),
    ...atTable(consumer),
  };
}

function producerFaults(producer: Sink, stack: Stack): Verdicts {
  const { job } = producer;
  const [largest, limit] = [largestFrom(producer), requestBytesOf(producer)];
  // Consumers in jobs that were declared earlier were checked before this producer existed, so they are checked here.
  const earlier = job.scripted
    ? []
    : consumersOf(topicKeys(producer), job, stack).filter((other) => other.job.id !== job.id);
  return [
    largest > limit && {
      message: `${nameOf(producer)} sends at most ${limit} bytes at a time, and its messages reach ${largest}. The job would fail at the first such row, and again after each restart.`,
      fix: `Set 'properties.max.request.size' above ${largest}, and the topic's max.message.bytes too.`,
      ...atOption(producer, KAFKA_SINK.maxRequestBytes),
    },
    earlier
      .filter(({ table }) => table.facts.largestMessage === undefined)
      .map((consumer) => fetchFault(consumer, largest, job, `the messages of ${nameOf(producer)} may`)),
  ];
}

export const KAFKA_TOPIC_RULES: readonly Rule[] = [
  {
    id: "kafka/replication",
    level: "error",
    summary: "A topic has no more replicas than its cluster has brokers.",
    reason: "Each replica of a partition needs a broker of its own, so Kafka does not create such a topic.",
    fix: "Lower the topic's replication factor, or add brokers. The rule compares the facts `replicas` and `brokers`.",
    source: (source) => !source.origin && replicationFaults(source),
    other: (table) => hasKafkaConnector(table) && replicationFaults(table),
    created: (table) => hasKafkaConnector(table) && replicationFaults(table),
  },
  {
    id: "kafka/message-size",
    level: "error",
    summary:
      "A consumer's fetch size and a producer's request size fit the topic's largest message (the fact `largestMessage`).",
    reason:
      "A message above the fetch size holds up its partition, and one above the request size fails the job that writes it.",
    fix: "Raise properties.max.partition.fetch.bytes on readers, and properties.max.request.size on writers.",
    job: (job, stack) => [
      eachOf(distinct(sourcesOf(job, "Kafka")), (consumer) => consumerFaults(consumer, stack)),
      eachOf(distinct(sinksOf(job, "Kafka")), (producer) => producerFaults(producer, stack)),
    ],
  },
];
