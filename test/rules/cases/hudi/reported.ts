/** The kinds of script that test/jvm/queries/reported.long.test.ts runs on the engines. */
import { cow, hudi, append, old, reader, files } from "../../builders/hudi-scripts";
import { job, options, table } from "../../builders/components";
import { COLUMNS } from "../../../support/pipeline";

const NON_BLOCKING = { "hoodie.write.concurrency.mode": "NON_BLOCKING_CONCURRENCY_CONTROL" };
const ON_HDFS = { path: "hdfs://lake/tickets" };
const FILE_LOCK = {
  "hoodie.write.concurrency.mode": "OPTIMISTIC_CONCURRENCY_CONTROL",
  "hoodie.write.lock.provider": "org.apache.hudi.client.transaction.lock.FileSystemBasedLockProvider",
};
const CONSISTENT = { "hoodie.index.bucket.engine": "CONSISTENT_HASHING" };
const STREAMED = { "read.streaming.enabled": true };
const EARLIEST = { ...STREAMED, "read.start-commit": "earliest" };
const FLAGGED = { columns: { _hoodie_is_deleted: "BOOLEAN" } };
const payload = (name) => ({ "payload.class": `org.apache.hudi.common.model.${name}` });
const GROUPED =
  "INSERT INTO dwd_ticket SELECT ticket_id, MAX(status), MAX(update_time), created_day FROM ods_ticket GROUP BY ticket_id, created_day";
const overwrite = (clause, more = {}) => hudi(more, {}, { sql: `INSERT OVERWRITE dwd_ticket ${clause}` });
const keyedBy = (key) =>
  hudi(
    {},
    { columns: { ticket_id: "STRING" } },
    { sql: `INSERT INTO dwd_ticket SELECT ${key}, status, update_time, created_day FROM ods_ticket` },
  );

export const CASES = {
  "hudi/index-type": {
    broken: [
      old(hudi({ "index.type": "bucket" })),
      hudi({ ...cow, ...CONSISTENT }),
      hudi({ ...NON_BLOCKING, "index.type": "FLINK_STATE" }),
      hudi({ ...NON_BLOCKING, ...cow }),
      options(CONSISTENT, { tableType: "COPY_ON_WRITE" }),
    ],
    held: [hudi(CONSISTENT), hudi(NON_BLOCKING)],
  },
  "hudi/lock-provider": {
    broken: [hudi(FILE_LOCK), hudi(NON_BLOCKING), options(FILE_LOCK)],
    held: [
      hudi({ ...FILE_LOCK, ...ON_HDFS }),
      files(hudi({ ...NON_BLOCKING, ...ON_HDFS }), hudi({ ...NON_BLOCKING, ...ON_HDFS })),
    ],
  },
  "hudi/single-writer": { held: [files(hudi({ ...NON_BLOCKING, ...ON_HDFS }), hudi({ ...NON_BLOCKING, ...ON_HDFS }))] },
  "hudi/types-survive": {
    broken: ["ARRAY<ROW<a INT>>", "MAP<STRING, ARRAY<INT>>"].map((type) =>
      old(reader({}, { columns: { more: type } })),
    ),
  },
  "hudi/read-start": {
    broken: [
      reader(STREAMED),
      reader({ "read.end-commit": "20260101000000" }),
      old(reader({ ...EARLIEST, "read.streaming.skip_compaction": true })),
      reader(EARLIEST),
    ],
    held: [
      reader(),
      old(reader(EARLIEST)),
      reader({ ...EARLIEST, "read.streaming.enabled": false }),
      reader({ ...EARLIEST, "read.streaming.skip_compaction": false }),
    ],
  },
  "hudi/newest-wins": {
    broken: [
      old(hudi({ "precombine.field": undefined }, { columns: { ts: "BIGINT NOT NULL" } })),
      hudi(payload("OverwriteWithLatestAvroPayload")),
      hudi({ "hoodie.write.record.merge.mode": "COMMIT_TIME_ORDERING" }),
      options(payload("OverwriteNonDefaultsWithLatestAvroPayload")),
      old(hudi({}, FLAGGED)),
      old(hudi(payload("DefaultHoodieRecordPayload"), FLAGGED)),
    ],
    held: [old(hudi({ "precombine.field": "ts" }, { columns: { ts: "BIGINT NOT NULL" } })), hudi({}, FLAGGED)],
  },
  "hudi/append-only": {
    broken: [
      hudi(append, {}, { sql: GROUPED }),
      hudi(append, {}, { kafka: { format: "debezium-json" } }),
      table({ columns: COLUMNS, operation: "insert", index: undefined }, job({ sql: GROUPED })),
    ],
    held: [
      hudi(append),
      hudi({}, {}, { sql: GROUPED }),
      hudi(append, {}, { sql: GROUPED, set: { "execution.runtime-mode": "batch" } }),
    ],
  },
  "hudi/overwrite-scope": {
    broken: [overwrite("SELECT * FROM ods_ticket")],
    held: [
      overwrite("SELECT * FROM ods_ticket", { "write.partition.overwrite.mode": "dynamic" }),
      overwrite("PARTITION (created_day = 'a') SELECT ticket_id, status, update_time FROM ods_ticket"),
    ],
  },
  "hudi/bucket-key-text": {
    broken: ["CONCAT(status, ':', created_day)", "status || '::'", "CONCAT_WS(':', status, created_day)"].map((key) =>
      old(keyedBy(key)),
    ),
    held: [
      old(keyedBy("CONCAT(status, '-')")),
      old(keyedBy("MD5(CONCAT(status, ':'))")),
      keyedBy("CONCAT(status, ':')"),
    ],
  },
};
