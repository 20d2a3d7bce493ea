/** Changes to the README's pipeline that break each rule, and changes that come close and do not. */
import { declare } from "../../../support/pipeline";
import { flink, job, source } from "../../builders/components";

const MSK = "b-1.lake.abc123.c2.kafka.eu-west-1.amazonaws.com";

export const CASES = {
  "kafka/msk-iam": {
    broken: [
      source({ bootstrapServers: `${MSK}:9098` }),
      source({ bootstrapServers: `${MSK}:9198`, security: { sasl: { mechanism: "PLAIN", credentialsSecret: "s" } } }),
    ],
    held: [
      source({ bootstrapServers: `${MSK}:9098`, security: { sasl: { mechanism: "AWS_MSK_IAM" } } }),
      source({ bootstrapServers: `${MSK}:9092` }),
      source({ bootstrapServers: "kafka:9098" }),
    ],
  },
  "kafka/group-id": {
    broken: [source({ groupId: undefined })],
    held: [source({ groupId: undefined, options: { "properties.group.id": "g" } })],
  },
  "kafka/topic-or-pattern": {
    broken: [source({ topic: undefined }), source({ topicPattern: "ods_.*" })],
    held: [source({ topic: undefined, topicPattern: "ods_.*" }), source({ topic: ["a", "b"] })],
  },
  "kafka/startup": {
    broken: [
      source({ startFrom: undefined }),
      source({ startFrom: "group-offsets" }),
      source({ options: { "scan.startup.mode": "timestamp" } }),
      source({ startFrom: { offsets: { 0: 1, 1: 1, 2: 1 } } }),
      source({ topic: ["a", "b"], startFrom: { offsets: { 0: 1, 1: 1, 2: 1, 3: 1 } } }),
    ],
    held: [
      source({ startFrom: "group-offsets", offsetReset: "earliest" }),
      source({ startFrom: { offsets: { 0: 1, 1: 1, 2: 1, 3: 0 } } }),
    ],
  },
  "kafka/startup-timestamp": {
    broken: [source({ startFrom: { timestamp: 160000000000 } }), source({ startFrom: { timestamp: 1.7e15 } })],
    held: [source({ startFrom: { timestamp: "2026-01-31T08:00:00+08:00" } })],
  },
  "kafka/rate-limit": { broken: [source({ rateLimit: undefined })], held: [source({ rateLimit: 0.5 })] },
  "kafka/parallelism": {
    broken: [job({ parallelism: 5 }), job({ parallelism: 2 }), flink({ "parallelism.default": 8 })],
    held: [job({ parallelism: 4 })],
    notEvaluated: [source({ partitions: undefined })],
  },
  "kafka/definitions-agree": {
    broken: [{ also: () => declare.source({ format: "csv" }, "other") }],
    held: [
      { also: () => declare.source({ format: "raw", columns: { line: "STRING" } }, "other") },
      { also: () => declare.source({ format: "csv", bootstrapServers: "elsewhere:9092" }, "other") },
    ],
  },
};
