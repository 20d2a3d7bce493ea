import {
  create,
  every,
  KAFKA,
  KEYED,
  reading,
  ROW,
  set,
  source,
  UPDATES,
  UPSERT_KAFKA,
  writing,
} from "../../../support/connector-sql";
import { declare } from "../../../support/pipeline";

const kafka = (options = {}, rest = {}) => ({ script: writing({ ...KAFKA, ...options }, rest) });
const upsert = (options = {}, rest = {}) => ({
  script: writing({ ...UPSERT_KAFKA, ...options }, { columns: KEYED, ...rest }),
});
const files = (a, b) => ({ script: { "a.sql": a.script, "b.sql": b.script } });
const reader = (options = {}, rest = {}) => ({ script: reading({ ...KAFKA, ...options }, rest) });
/** The README's pipeline, and after it a job whose SQL creates its own tables. */
const beside = (...jobs) => ({
  also: ({ platform }) => jobs.forEach((args, at) => declare.job({ platform, ...args }, `other-${at}`)),
});
const asJob = (options, args = {}, columns = KEYED) => ({
  sql: writing({ ...UPSERT_KAFKA, ...options }, { columns, from: create("s", { connector: "datagen" }) }),
  ...args,
});

const ROUTED = { columns: "id BIGINT, v STRING METADATA FROM 'topic'" };
const PATTERN = { topic: undefined, "topic-pattern": "t.*" };
const CHANGES = { format: "debezium-json" };
const BY_ID = { "key.format": "json", "key.fields": "id" };
const updating = { query: UPDATES };

const TIMEOUT = "properties.transaction.timeout.ms";
const PREFIX = "sink.transactional-id-prefix";
const ONCE = { "sink.delivery-guarantee": "exactly-once", [PREFIX]: "p", [TIMEOUT]: 900_000 };
const once = (options = {}, rest = {}) => kafka({ ...ONCE, ...options }, { before: every("60s"), ...rest });
const FETCH = "properties.max.partition.fetch.bytes";
const REQUEST = "properties.max.request.size";
const largest = (size) => ({ facts: `largestMessage = "${size}"` });
const sized = (options) => kafka(options, { from: source({}, largest("1 KiB")) });

export const CASES = {
  "kafka/sink-topic": {
    broken: [
      kafka({ topic: undefined }),
      kafka({ topic: "" }),
      kafka({ topic: "a;b" }),
      kafka(PATTERN),
      kafka({ "topic-pattern": "t.*" }, ROUTED),
      upsert({ topic: "a;b" }),
      kafka({}, ROUTED),
      kafka({}, { hint: "'topic' = 'a;b'" }),
      { ...kafka({ topic: "a;b" }, ROUTED), hudi: "0.14" },
      beside(asJob(PATTERN)),
    ],
    held: [
      kafka({ topic: "a;" }),
      kafka({ topic: "${topic}" }),
      kafka({ topic: undefined }, { hint: "'topic' = 'a'" }),
      kafka({ topic: "a;b" }, ROUTED),
      kafka(PATTERN, ROUTED),
      kafka({}, { columns: `${ROW}, origin STRING METADATA FROM 'topic' VIRTUAL` }),
      reader({ topic: "a;b" }),
    ],
  },
  "kafka/keyed-sink": {
    broken: [
      kafka(CHANGES, updating),
      kafka(CHANGES, { columns: KEYED }),
      kafka({}, { from: source(BY_ID) }),
      kafka({ "sink.partitioner": "fixed" }, { query: "SELECT /*+ DISTRIBUTEBY('id') */ * FROM s" }),
      kafka({ ...BY_ID, "sink.partitioner": "fixed" }),
      kafka({ ...BY_ID, "sink.partitioner": "round-robin" }),
      kafka({ ...CHANGES, ...BY_ID, "key.fields": "id;v" }, { columns: KEYED }),
    ],
    held: [
      kafka(),
      kafka({ ...CHANGES, ...BY_ID }, { ...updating, columns: KEYED }),
      kafka({ ...BY_ID, "sink.partitioner": "fixed", "sink.parallelism": 1 }),
      upsert({}, updating),
    ],
  },
  "kafka/updates-need-upsert": {
    broken: [
      kafka({}, updating),
      kafka({ format: undefined, "value.format": "csv" }, { from: source(CHANGES) }),
      kafka({}, { query: "SELECT a.id, b.v FROM s a LEFT JOIN s b ON a.id = b.id" }),
      kafka(
        {},
        {
          query:
            "SELECT id, v FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY v DESC, id) AS n FROM s) WHERE n = 1",
        },
      ),
      kafka({}, { columns: KEYED }),
      upsert({}, { columns: undefined }),
      upsert({ "value.format": "canal-json" }),
      beside(asJob({}, {}, ROW)),
    ],
    held: [
      kafka({}, { query: "SELECT a.id, b.v FROM s a JOIN s b ON a.id = b.id" }),
      kafka(CHANGES, updating),
      kafka({}, { ...updating, before: set("execution.runtime-mode", "batch") }),
      kafka({ format: "custom" }),
      upsert({}, updating),
    ],
    notEvaluated: [kafka({ format: "custom" }, updating), kafka({}, { query: "SELECT id, v FROM hive.db.elsewhere" })],
  },
  "kafka/exactly-once": {
    broken: [
      once({ [PREFIX]: undefined }),
      once({ [PREFIX]: undefined, "sink.delivery-guarantee": undefined, "sink.semantic": "EXACTLY-ONCE" }),
      once({ [TIMEOUT]: 60_000 }),
      once({ [TIMEOUT]: 300_001 }, { facts: 'maxTransactionTimeout = "5 min"' }),
      once({ [TIMEOUT]: undefined }, { facts: 'maxTransactionTimeout = "15 min"' }),
      once({}, { before: every(0) }),
      files(once(), once({ topic: "u", "properties.bootstrap.servers": "other:9092, KAFKA:9092" })),
      { script: `${once().script}INSERT INTO t SELECT id, v FROM s` },
      beside(asJob(ONCE), asJob(ONCE)),
      beside(asJob({ ...ONCE, "sink.transaction-naming-strategy": "POOLING" })),
    ],
    held: [
      once({ [TIMEOUT]: 60_001 }),
      once({ [TIMEOUT]: undefined }, { facts: 'maxTransactionTimeout = "1 h"' }),
      files(once(), once({ [PREFIX]: "q" })),
      files(once(), once({ "properties.bootstrap.servers": "other:9092" })),
      files(once({ [PREFIX]: "${job}" }), once({ [PREFIX]: "${job}" })),
      files(once(), once({ "sink.delivery-guarantee": "at-least-once" })),
      { script: `${once().script}INSERT INTO t /*+ OPTIONS('${PREFIX}' = 'q') */ SELECT id, v FROM s` },
      beside(asJob(ONCE, { suspended: true }), asJob(ONCE)),
      kafka(),
    ],
    notEvaluated: [
      once({ [TIMEOUT]: 900_001 }),
      once({ [TIMEOUT]: undefined }),
      once({}, { before: "" }),
      once({ [TIMEOUT]: "${ms}" }),
    ],
  },
  "kafka/replication": {
    broken: [
      { source: { facts: { replicas: 3, brokers: 2 } } },
      { script: create("t", UPSERT_KAFKA, { facts: "replicas = 4, brokers = 3" }) },
    ],
    held: [{ source: { facts: { replicas: 3, brokers: 3 } } }, reader({}, { facts: "replicas = 1, brokers = 1" })],
    notEvaluated: [{}, reader({}, { facts: "replicas = 3" })],
  },
  "kafka/message-size": {
    broken: [
      { source: { facts: { largestMessage: "1025 KiB" } } },
      reader({ [FETCH]: 2_097_151 }, largest("2 MiB")),
      reader({ "properties.fetch.message.max.bytes": 1023 }, largest("1 KiB")),
      reader({ [FETCH]: 2_097_152, "properties.fetch.max.bytes": 2_097_151 }, largest("2 MiB")),
      files(sized({ [REQUEST]: 1_048_577 }), reader()),
      kafka({}, { ...largest("2 MiB"), from: source({}, largest("1 KiB")) }),
    ],
    held: [
      { source: { facts: { largestMessage: "1 MiB" } } },
      { source: { facts: { largestMessage: "2 MiB" }, options: { [FETCH]: 2_097_152 } } },
      files(sized({ [REQUEST]: 5_252_880 }), reader({ [FETCH]: 5_252_880 })),
      files(sized({ [REQUEST]: 5_252_880 }), reader({}, largest("1 MiB"))),
      files(sized({}), reader()),
    ],
    notEvaluated: [
      {},
      files(sized({ [REQUEST]: 5_252_880 }), reader({ "properties.bootstrap.servers": "other:9092" })),
    ],
  },
};
