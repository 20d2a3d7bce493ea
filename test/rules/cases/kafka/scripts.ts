/** Scripts that break each rule, and scripts that come close and do not. */
import { kafkaTable, NO_SETTINGS } from "../../../support/ingest-script";
import { hint, kafka, script, set, VALUES } from "../../builders/job-scripts";

const files = (a, b) => ({ script: { "a.sql": a.script, "b.sql": b.script } });
const SINK = { "properties.group.id": undefined, "scan.startup.mode": undefined };
const UPSERT = { connector: "upsert-kafka", format: undefined, "key.format": "json", "value.format": "json" };
const producer = (options = {}, shape = {}) => ({
  script: `${kafkaTable({ ...SINK, ...options }, shape)} INSERT INTO ods_ticket ${VALUES}`,
});
const upsertProducer = producer(UPSERT, { key: "ticket_id" });
const upsertReader = (key = "ticket_id", options = {}) =>
  kafka({ ...UPSERT, "scan.startup.mode": undefined, ...options }, { source: { key } });
const unlimited = { "write.rate.limit": undefined };

export const CASES = {
  "kafka/group-id": {
    broken: [kafka({ "properties.group.id": undefined }), { script: kafkaTable({ "properties.group.id": undefined }) }],
    held: [
      producer(),
      { script: kafkaTable(SINK) },
      hint("'properties.group.id' = 'g'", SINK),
      kafka({ "properties.group.id": "${group}" }),
      kafka(SINK, { sql: `CREATE VIEW v AS SELECT * FROM ods_ticket; INSERT INTO dwd_ticket ${VALUES}` }),
      kafka(SINK, { sql: `INSERT INTO dwd_ticket WITH ods_ticket AS (${VALUES}) SELECT * FROM ods_ticket` }),
    ],
  },
  "kafka/topic-or-pattern": {
    broken: [
      kafka({ topic: undefined, "kafka.topic": "ods_ticket" }),
      hint("'topic-pattern' = 'ods_.*'"),
      { script: kafkaTable({ ...SINK, topic: undefined }) },
    ],
    held: [
      kafka({ topic: "${topic}" }),
      { script: `${kafkaTable({ topic: undefined })} CREATE TABLE t WITH ('topic' = 't') LIKE ods_ticket` },
    ],
  },
  "kafka/startup": {
    broken: [
      kafka({ "scan.startup.mode": undefined }),
      hint("'scan.startup.mode' = 'timestamp'"),
      kafka({ "scan.startup.mode": "group-offsets" }),
    ],
    held: [
      producer(),
      upsertReader(),
      kafka({ "scan.startup.mode": "timestamp", "scan.startup.timestamp-millis": "${start}" }),
    ],
    notEvaluated: [kafka({ "scan.startup.mode": "${mode}" })],
  },
  "kafka/startup-timestamp": {
    broken: [kafka({ "scan.startup.mode": "timestamp", "scan.startup.timestamp-millis": 160000000000 })],
    held: [kafka({ "scan.startup.mode": "timestamp", "scan.startup.timestamp-millis": 1600000000000 })],
  },
  "kafka/rate-limit": {
    broken: [script({ hudi: unlimited }), script({ hudi: { "write.rate.limit": 0 } })],
    held: [
      script(),
      producer(),
      kafka({ "scan.bounded.mode": "latest-offset" }, { hudi: unlimited }),
      script({
        hudi: unlimited,
        sql: `CREATE FUNCTION slow AS 'com.acme.FlinkRateLimiterUDF';
          INSERT INTO dwd_ticket SELECT ticket_id, slow(status), update_time, created_day FROM ods_ticket`,
      }),
    ],
  },
  "kafka/parallelism": {
    broken: [script({ source: { facts: "partitions = 3" } })],
    held: [script({ source: { facts: "partitions = 4" } }), producer()],
    notEvaluated: [script(), set(NO_SETTINGS, { source: { facts: "partitions = 4" } })],
  },
  "kafka/definitions-agree": {
    broken: [
      files(producer({ format: "csv" }), script()),
      files(producer({ format: "csv" }), producer()),
      files(upsertProducer, script()),
      files(upsertProducer, upsertReader("status")),
      files(upsertProducer, upsertReader("ticket_id", { "key.format": "avro" })),
      files(producer(), upsertReader()),
    ],
    held: [
      files(producer(), script()),
      files(upsertProducer, upsertReader()),
      files(producer({ "key.format": "json", "key.fields": "ticket_id" }), upsertReader()),
      files(producer({ "key.format": "json", "key.fields": "ticket_id" }), script()),
      files(producer({ format: "csv", "properties.bootstrap.servers": "other:9092" }), script()),
      files(producer({ format: "csv", topic: "${topic}" }), kafka({ topic: "${topic}" })),
    ],
  },
};
