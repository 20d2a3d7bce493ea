import { Catalogue, DURATION, INTEGER, key, oneOf, STRING } from "../options/options";

/** The Kafka connector's options that the library generates or judges. */
export const KAFKA = {
  connector: key(STRING, "connector"),
  topic: key(STRING, "topic"),
  topicPattern: key(STRING, "topic-pattern"),
  bootstrapServers: key(STRING, "properties.bootstrap.servers"),
  groupId: key(STRING, "properties.group.id"),
  saslMechanism: key(STRING, "properties.sasl.mechanism"),
  isolation: key(oneOf(["read_committed", "read_uncommitted"]), "properties.isolation.level"),
  offsetReset: key(oneOf(["earliest", "latest", "none"], "any case"), "properties.auto.offset.reset"),
  startup: key(
    oneOf(["earliest-offset", "latest-offset", "group-offsets", "timestamp", "specific-offsets"], "any case"),
    "scan.startup.mode",
  ),
  startTimestamp: key(INTEGER, "scan.startup.timestamp-millis"),
  startOffsets: key(STRING, "scan.startup.specific-offsets"),
  bounded: key(
    oneOf(["unbounded", "latest-offset", "group-offsets", "timestamp", "specific-offsets"], "any case"),
    "scan.bounded.mode",
  ),
  discovery: key(DURATION, "scan.topic-partition-discovery.interval"),
  // upsert-kafka has no option for it, and hands this one to the same source.
  clientDiscoveryMs: key(INTEGER, "properties.partition.discovery.interval.ms"),
  format: key(STRING, "format"),
  valueFormat: key(STRING, "value.format"),
  keyFormat: key(STRING, "key.format"),
  keyFields: key(STRING, "key.fields"),
} as const;

export const KAFKA_CATALOGUE = new Catalogue(KAFKA);
