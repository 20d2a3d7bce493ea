/** Hudi tables with readers, several streams, Spark or a metastore. */
import { APPENDS, create, KEYED, source, writing } from "../../../support/connector-sql";
import { COLUMNS } from "../../../support/pipeline";
import { CHANGELOG, files, HUDI, reader, STREAM, table, writer } from "../../builders/hudi-peers";

const CDC = { "cdc.enabled": true, "table.type": "COPY_ON_WRITE" };
const FED = { from: source({ format: "debezium-json" }) };
const range = (start, end) => reader({ "read.start-commit": start, "read.end-commit": end });

const copying = (options) => ({
  script: writing(
    { ...HUDI, path: "s3a://acme/u", ...options },
    { columns: KEYED, from: create("s", { ...HUDI, ...STREAM }) },
  ),
});

const PARTIAL = { "hoodie.datasource.write.payload.class": "org.apache.hudi.common.model.PartialUpdateAvroPayload" };
const PARTS = {
  columns: "id BIGINT, v STRING NOT NULL, d STRING NOT NULL, a STRING, b STRING, PRIMARY KEY (id) NOT ENFORCED",
  partitionBy: "d",
};
const NOTHING = "CAST(NULL AS STRING)";
const parts = (query, options = {}) => writer({ ...PARTIAL, ...options }, { ...PARTS, query });
const FIRST = `SELECT id, v, v, v, ${NOTHING} FROM s`;
const mode = (name) => ({ "hoodie.write.concurrency.mode": `${name}_CONCURRENCY_CONTROL` });

const concurrent = (query, options = mode("OPTIMISTIC"), partitionBy = "v") => writer(options, { query, partitionBy });
const rivals = (a, b, ...rest) => files(concurrent(a, ...rest), concurrent(b, ...rest));

const STATE = { index: { type: "state" } };
const SYNC_OFF = { "hive_sync.enable": false };
const METASTORE = { "hive_sync.metastore.uris": "thrift://hive:9083" };

export const CASES = {
  "hudi/read-range": {
    broken: [
      range("2026-01-31 00:00:00"),
      range("20260131"),
      range("1769817600000"),
      range("20260230000000"),
      range("latest"),
      range(undefined, "earliest"),
      range("20260131000001", "20260131000000"),
      range("20260131000000000", "20260131000000"),
      reader({ "read.streaming.start-commit": "202601310000" }),
      reader({}, { hint: "'read.start-commit' = '2026'" }),
    ],
    held: [
      range("EARLIEST", "20260131000000"),
      range("20240229235959", "20240229235959"),
      range("20260131000000", "20260131000000001"),
      range("00000000000000"),
      reader(),
    ],
    notEvaluated: [range("${start}", "20260131000000")],
  },
  "hudi/read-rate-limit": {
    broken: [
      reader(),
      reader({ "read.rate.limit": 1000 }),
      { ...reader({ "read.commits.limit": 5 }), hudi: "0.14" },
      copying({ "write.rate.limit": 0 }),
    ],
    held: [
      reader({ "read.streaming.enabled": false }),
      reader({ "read.commits.limit": 5 }),
      reader({}, { hint: "'read.splits.limit' = '100'" }),
      copying({ "write.rate.limit": 1000 }),
      {
        script: `CREATE FUNCTION slow AS 'acme.RateLimiterUDF';\n${create("t", { ...HUDI, ...STREAM })}SELECT slow(v) FROM t`,
      },
    ],
  },
  "hudi/changelog-both-sides": {
    broken: [
      files(writer({}, FED), reader()),
      files(writer({}, FED), reader(CHANGELOG)),
      files(writer(CHANGELOG, FED), reader()),
      files(writer(CDC, FED), reader(CHANGELOG)),
      writer({}, { ...FED, facts: 'readerLag = "1 h"' }),
      { ...files(writer(CHANGELOG), reader()), level: "warn" },
    ],
    held: [
      files(writer(CHANGELOG, FED), reader(CHANGELOG)),
      files(writer(CHANGELOG, FED), reader({}, { hint: "'changelog.enabled' = 'true'" })),
      files(writer(CDC, FED), reader(CDC)),
      files(writer({}, FED), reader({ "read.streaming.enabled": false })),
      files(writer({}, FED), reader({ path: "s3a://acme/u" })),
      files(writer(), reader()),
    ],
  },
  "hudi/partial-update": {
    broken: [
      table({ options: PARTIAL, columns: { ...COLUMNS, status: "STRING NOT NULL" } }),
      parts(`${FIRST} UNION ALL SELECT id, ${NOTHING}, v, ${NOTHING}, v FROM s`),
      parts(`WITH u AS (${FIRST} UNION ALL SELECT id, v, ${NOTHING}, ${NOTHING}, v FROM s) SELECT * FROM u`),
      parts("(v, d, a) SELECT v, v, v FROM s"),
      files(parts(FIRST, mode("OPTIMISTIC")), parts(FIRST, mode("OPTIMISTIC"))),
      { ...files(parts(FIRST, mode("NON_BLOCKING")), parts(FIRST, mode("NON_BLOCKING"))), hudi: "0.14" },
    ],
    held: [
      table({ options: PARTIAL }),
      table({ columns: { ...COLUMNS, status: "STRING NOT NULL" } }),
      parts(`${FIRST} UNION ALL SELECT id, v, v, ${NOTHING}, v FROM s`),
      parts("PARTITION (d = '1') (id, v, a) SELECT id, v, v FROM s"),
      files(parts(FIRST, mode("NON_BLOCKING")), parts(FIRST, mode("NON_BLOCKING"))),
    ],
    notEvaluated: [parts("SELECT * FROM hive.db.elsewhere")],
  },
  "hudi/concurrent-partitions": {
    broken: [
      rivals(APPENDS, APPENDS),
      rivals(APPENDS, "SELECT id, 'eu' FROM s"),
      rivals("SELECT id, 'eu' FROM s", `${APPENDS} WHERE v IN ('us', 'eu')`),
      rivals("SELECT id, 'eu' FROM s", "SELECT id, 'us' FROM s", mode("OPTIMISTIC"), ""),
    ],
    held: [
      rivals("SELECT id, 'eu' FROM s", "PARTITION (v = 'us') SELECT id FROM s"),
      rivals(`${APPENDS} WHERE id > 0 AND 'eu' = v`, `${APPENDS} WHERE v IN ('us', 'ca')`),
      rivals(APPENDS, APPENDS, mode("NON_BLOCKING")),
      concurrent(APPENDS),
    ],
    notEvaluated: [
      rivals(`${APPENDS} WHERE v < 'm'`, `${APPENDS} WHERE v >= 'm'`),
      rivals("SELECT id, '${r}' FROM s", "SELECT id, '${r}' FROM s"),
    ],
  },
  "hudi/state-index-flink-only": {
    broken: [table({ ...STATE, facts: { sparkWrites: true } }), writer({}, { facts: "sparkWrites = true" })],
    held: [
      table({ facts: { sparkWrites: true } }),
      table({ ...STATE, facts: { sparkWrites: false, compactedBy: "spark" } }),
      writer({ "index.type": "BUCKET" }, { facts: "sparkWrites = true" }),
      reader({}, { facts: "sparkWrites = true" }),
    ],
    notEvaluated: [table(STATE), writer()],
  },
  "hudi/glue-table-version": {
    broken: [{ platform: { catalog: { type: "glue" } } }],
    held: [
      { platform: { catalog: { type: "glue" }, tableVersion: 6 } },
      table({ hiveSync: false }, { platform: { catalog: { type: "glue" } } }),
    ],
  },
  "hudi/hive-sync-disabled": {
    broken: [
      table({ options: { ...SYNC_OFF, ...METASTORE } }),
      table(
        { options: SYNC_OFF },
        { platform: { hadoopConfiguration: { "hive.metastore.uris": "thrift://hive:9083" } } },
      ),
      writer({ "hoodie.datasource.hive_sync.enable": false, ...METASTORE }),
      writer(SYNC_OFF, { before: "CREATE CATALOG h WITH ('type' = 'hive');\n" }),
      writer({ "hive_sync.enabled": true, ...METASTORE }, { hint: "'hive_sync.enable' = 'false'" }),
    ],
    held: [
      writer({ "hive_sync.enabled": true, ...METASTORE }),
      writer(METASTORE),
      reader({ ...SYNC_OFF, ...METASTORE }),
    ],
    notEvaluated: [table({ options: SYNC_OFF }), writer(SYNC_OFF)],
  },
};
