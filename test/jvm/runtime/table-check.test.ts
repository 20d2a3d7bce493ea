import { readdirSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { versionPair } from "../../../tools/engines";
import {
  BUCKETS,
  changed,
  checking,
  COLUMNS,
  type Declaration,
  declare,
  HASH_FIELDS,
  RICH_COLUMNS,
  writing,
} from "./support/declarations";
import { ended, type JobEnd, runJobs } from "./support/jobs";
import { contents, copy, editProperties, files, timelineFolder, uncommitLastWrite } from "./support/tables";

const COW = { "table.type": "COPY_ON_WRITE" };
const STATE_INDEX = { "index.type": "FLINK_STATE" };
const HIVE_STYLE = "hoodie.datasource.write.hive_style_partitioning";
const PARTIAL = "org.apache.hudi.common.model.PartialUpdateAvroPayload";
/** Hudi 1.2 refuses a sink that has neither a primary key nor this option. */
const NO_KEY: Record<string, string> =
  versionPair().hudi === "0.14" ? {} : { "hoodie.datasource.write.recordkey.field": "" };

const TABLES = {
  logs: declare(),
  parquet: declare({ options: COW }),
  parquetBlocks: declare({ options: { "hoodie.logfile.data.block.format": "parquet" } }),
  composite: declare({ key: "id, region", partitionBy: "", options: { [HASH_FIELDS]: "id" } }),
  twoLevels: declare({ partitionBy: "created_day, region", options: { [HIVE_STYLE]: "true", [BUCKETS]: "2" } }),
  keyLikeEncoded: declare({ columns: { ...COLUMNS, id: ["STRING NOT NULL", "'id:' || CAST(n AS STRING)"] } }),
  state: declare({ options: { ...STATE_INDEX, "changelog.enabled": "true", "metadata.enabled": "true" } }),
  append: declare({
    key: "",
    options: { ...COW, ...STATE_INDEX, "write.operation": "insert", "precombine.field": "no_precombine", ...NO_KEY },
  }),
  rich: declare({ columns: RICH_COLUMNS, partitionBy: "due", options: { "payload.class": PARTIAL } }),
};
const { logs, parquet, parquetBlocks, composite, state, rich } = TABLES;
const { id, region, version, created_day } = COLUMNS;
const options = (table: Declaration, options: Record<string, string>) => changed(table, { options });
const note = (type: string) => [type, "'x'"] as const;

/** Each with the lines that its refusal must have, and no others. */
const MISMATCHES: [string, Declaration, ...(string | RegExp)[]][] = [
  ["table type", options(logs, COW), "table type: stored MERGE_ON_READ, declared COPY_ON_WRITE"],
  ["key", changed(logs, { key: "id, region" }), "record key: stored (id), declared (id, region)"],
  [
    "precombine field",
    options(logs, { "precombine.field": "id" }),
    "precombine field: stored (version), declared (id)",
  ],
  ["partitioning", changed(logs, { partitionBy: "" }), "partition fields: stored (created_day), declared none"],
  [
    "path style",
    options(logs, { [HIVE_STYLE]: "true", "hoodie.datasource.write.partitionpath.urlencode": "true" }),
    "hive-style partition paths: stored false, declared true",
    "URL-encoded partition paths: stored false, declared true",
  ],
  ["payload", options(logs, { "payload.class": PARTIAL }), /payload class: stored \S+EventTime\S+ declared \S+Partial/],
  [
    "key generator",
    options(rich, { "hoodie.datasource.write.keygenerator.class": "org.apache.hudi.keygen.SimpleAvroKeyGenerator" }),
    "key generator: stored TIMESTAMP, declared SIMPLE",
  ],
  [
    "key encoding",
    // The first option changes it on Hudi 0.14, and the second on 1.2.
    options(TABLES.twoLevels, {
      "hoodie.datasource.write.keygenerator.class": "org.apache.hudi.keygen.SimpleAvroKeyGenerator",
      "hoodie.write.complex.keygen.new.encoding": "true",
    }),
    "key encoding: stored id:<value>, declared <value>",
  ],
  ["changelog on", options(parquet, { "changelog.enabled": "true" }), "changelog mode: stored false, declared true"],
  ["changelog off", options(state, { "changelog.enabled": "false" }), "changelog mode: stored true, declared false"],
  ["metadata table", options(state, { "metadata.enabled": "false" }), "metadata table: stored on, declared off"],
  ["index, from bucket", options(logs, STATE_INDEX), "index type: stored bucket, declared not bucket"],
  ["index, to bucket", options(state, { "index.type": "BUCKET" }), /index type: stored not bucket|buckets: /],
  ...Object.entries({ logs, parquet, parquetBlocks, composite }).flatMap(([name, table]) =>
    ["2", "5", "8"].map((count): [string, Declaration, RegExp] => [
      `bucket count (${count} for ${name})`,
      options(table, { [BUCKETS]: count }),
      new RegExp(`bucket count: stored 4 \\(the least that fits 60 keys\\), declared ${count}$`),
    ]),
  ),
  ["hash field", options(composite, { [HASH_FIELDS]: "region" }), "hash fields: stored (id), declared (region)"],
  [
    "column list",
    changed(logs, { columns: { id, version: ["BIGINT NOT NULL", "1"], created_day, note: note("STRING NOT NULL") } }),
    "column region: stored STRING NOT NULL, declared none",
    "column version: stored INT NOT NULL, declared BIGINT NOT NULL",
    "column note: stored none, declared STRING NOT NULL",
  ],
  [
    "column order",
    changed(logs, { columns: { id, note: note("STRING"), region, version, created_day } }),
    "column order: stored (id, region, version, created_day), declared (id, note, region, version, created_day)",
  ],
  [
    "decimal and nested type",
    changed(rich, { columns: { ...RICH_COLUMNS, cost: note("DECIMAL(12, 3)"), tags: note("ARRAY<INT>") } }),
    "column cost: stored DECIMAL(12, 2), declared DECIMAL(12, 3)",
    "column tags: stored ARRAY<STRING>, declared ARRAY<INT>",
  ],
];

const copyOf = (table: Declaration): Declaration => changed(table, { path: copy(table).path });
const withVersion = (code: number) =>
  changed(
    logs,
    editProperties(copy(logs), (text) => text.replace(/(table\.version)=\d+/, `$1=${code}`)),
  );
const differences = (end?: JobEnd) => end!.error.split("\n").filter((line) => line.startsWith("  - "));

let ends: Record<string, JobEnd>;
let before: object[];

beforeAll(async () => {
  const grown = declare();
  const wider = changed(grown, { columns: { ...COLUMNS, note: note("STRING") } });
  const written = await runJobs({ first: writing([...Object.values(TABLES), grown]), second: writing([wider]) });
  Object.values(written).forEach(ended);
  expect(files(logs, /\.parquet$/)).toEqual([]);

  const [uncommitted, inflight, torn] = [copyOf(logs), copyOf(wider), copyOf(logs)];
  for (const name of readdirSync(timelineFolder(uncommitted)).filter((file) => /\.deltacommit(\.crc)?$/.test(file))) {
    rmSync(join(timelineFolder(uncommitted), name));
  }
  uncommitLastWrite(inflight);
  truncateSync(join(torn.path, files(torn, /^tue\/.*\.log\./)[0]!), 100);
  for (const file of readdirSync(join(torn.path, "tue")).filter((name) => name.endsWith(".crc"))) {
    rmSync(join(torn.path, "tue", file));
  }
  const unreachable = changed(logs, {
    path: "s3a://bucket/table",
    options: {
      "hadoop.fs.s3a.endpoint": "http://127.0.0.1:1",
      "hadoop.fs.s3a.path.style.access": "true",
      "hadoop.fs.s3a.aws.credentials.provider": "org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider",
      "hadoop.fs.s3a.attempts.maximum": "0",
      "hadoop.fs.s3a.retry.limit": "0",
    },
  });

  before = Object.values(TABLES).map((table) => contents(table));
  ends = await runJobs({
    ...Object.fromEntries(Object.entries(TABLES).map(([name, table]) => [name, checking([table])])),
    ...Object.fromEntries(MISMATCHES.map(([name, table]) => [name, checking([table])])),
    wider: checking([wider]),
    narrowed: checking([grown]),
    uncommitted: checking([uncommitted]),
    inflight: checking([inflight, changed(inflight, { columns: COLUMNS })]),
    torn: checking([torn]),
    older: checking([withVersion(5)]),
    newer: checking([withVersion(42)], true),
    several: writing([options(logs, { [BUCKETS]: "8", "precombine.field": "id" }), composite, options(state, COW)]),
    unreachable: checking([unreachable]),
    undeclared: { statements: [], tables: [{ name: "missing", allowUpgrade: false }] },
  });
});

test.each([...Object.keys(TABLES), "wider", "uncommitted", "inflight", "torn"])(
  "passes the %s table under the declaration that wrote it",
  (name) => void ended(ends[name]),
);

test.each(MISMATCHES.map(([name, , ...lines]) => [name, lines] as const))("refuses another %s", (name, lines) => {
  expect(ends[name]).toMatchObject({ status: "refused" });
  expect(differences(ends[name])).toEqual(
    lines.map((line) => (typeof line === "string" ? expect.stringContaining(line) : expect.stringMatching(line))),
  );
});

test("compares with the latest commit's schema, not the first", () => {
  expect(differences(ends.narrowed)).toEqual(["  - column note: stored STRING, declared none"]);
});

test("refuses an older table that may not be upgraded, and a newer one always", () => {
  expect(ends.older!.error).toMatch(/table version: stored 5, declared \d.*set the table's `versions`/);
  expect(ends.newer!.error).toMatch(/table version: stored 42, declared \d. A newer Hudi wrote it/);
});

test("lists every difference of every table in one refusal, with the way out", () => {
  expect(ends.several!.error.split("\n")).toEqual([
    `The table t0 is not declared as it is stored at file://${logs.path}:`,
    expect.stringContaining("precombine field"),
    expect.stringContaining("bucket count"),
    expect.stringContaining("The table t2"),
    expect.stringContaining("table type"),
    expect.stringContaining("Declare the table as it is stored, or give it a new `path` and backfill it."),
  ]);
});

test("only reads, and a refused job writes to none of its tables", () => {
  expect(Object.values(TABLES).map((table) => contents(table))).toEqual(before);
});

test("fails on storage that does not answer, and on a table that is not declared", () => {
  expect(ends.unreachable).toMatchObject({ status: "failed", error: expect.stringContaining("Connection refused") });
  expect(ends.undeclared).toMatchObject({ status: "failed", error: expect.stringContaining("no Hudi table") });
});
