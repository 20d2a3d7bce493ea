import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { api } from "../local/api";
import { API_SERVER, S3 } from "../local/layout";
import { waitFor } from "../../jvm/support/wait";
import { versionPair } from "../../../tools/engines";
import { scratch, succeeded } from "../../jvm/support/jvm";
import { failAt, hangAt, type Outcome } from "../../jvm/runtime/support/maintenance";
import { createPod, type Pod } from "./pod";
import {
  contents,
  copy,
  editProperties,
  files,
  instants,
  pendingPlans,
  read,
  type Row,
  type Table,
  timelineFolder,
  uncommitLastWrite,
  write,
} from "../../jvm/runtime/support/tables";

const IDS = [1, 2, 3, 4, 5, 6, 7, 8];
const rows = (status: string, version: number, ids = IDS): Row[] =>
  ids.map((id) => [id, status, version, id <= 4 ? "mon" : "tue"]);
/** The second batch opens a partition, which the first plan does not cover, so each batch leaves a plan. */
const FIRST_BATCHES = [rows("new", 5, [1, 2, 3, 4]), [...rows("late", 4, [1, 2]), ...rows("open", 6, IDS.slice(2))]];
const FIRST_ROWS = [...rows("new", 5, [1, 2]), ...rows("open", 6, IDS.slice(2))];

const BASE_FILE = /\.parquet$/;
const SHORT_RETENTION = { "clean.retain_commits": "1", "archive.min_commits": "2", "archive.max_commits": "3" };
const READING_A_LOG = /open .*\.log\..*/;
const WRITING_IN_TUESDAY = /create .*\/tue\/[^/]*\.parquet/;
/** Hudi lists its markers inside its commit call, before it writes the commit. */
const COMMITTING = /list .*\.hoodie\/\.temp\/\d+/;

let pod: Pod;
/** Log files and two plans. Tests work on copies. */
let planned: Table;
let copyOnWrite: Table;
let withMetadata: Table;
let changelog: Table;

beforeAll(async () => {
  planned = { path: scratch("table") };
  copyOnWrite = { path: scratch("table"), options: { "table.type": "COPY_ON_WRITE" } };
  withMetadata = { path: scratch("table"), options: { "metadata.enabled": "true" } };
  changelog = { path: scratch("table"), options: { "changelog.enabled": "true" } };
  [pod] = await Promise.all([createPod(), write([planned, copyOnWrite, withMetadata, changelog], ...FIRST_BATCHES)]);
  expect(pendingPlans(planned)).toHaveLength(2);
  expect(files(planned, BASE_FILE)).toEqual([]);
});

afterAll(() => pod.remove());

/** A Parquet file's first page follows its header; a gzip stream starts with these bytes. */
const isGzip = (table: Table, file: string) =>
  readFileSync(join(table.path, file))
    .subarray(0, 64)
    .includes(Buffer.from([0x1f, 0x8b, 0x08]));

describe("a run over healthy tables", () => {
  let tables: Record<"gzip" | "snappy" | "zstd" | "changelog" | "uncompacted" | "metadata" | "empty" | "absent", Table>;
  let outcome: Outcome;

  beforeAll(async () => {
    const empty = copy(planned);
    for (const name of readdirSync(timelineFolder(empty)).filter((file) => /^\.?\d/.test(file))) {
      rmSync(join(timelineFolder(empty), name));
    }
    tables = {
      gzip: copy(planned, { "hoodie.parquet.compression.codec": "gzip" }),
      snappy: copy(planned, { "hoodie.parquet.compression.codec": "snappy" }),
      zstd: copy(planned, { "hoodie.parquet.compression.codec": "zstd" }),
      changelog: copy(changelog),
      uncompacted: copy(planned),
      metadata: copy(withMetadata),
      empty,
      absent: { path: join(scratch("table"), "not-yet") },
    };
    outcome = succeeded(await pod.maintain({ ...tables, uncompacted: { ...tables.uncompacted, compact: false } }));
  });

  test("executes every plan, makes none, and leaves the rows as they were", async () => {
    const compacted = ["gzip", "snappy", "zstd", "changelog", "metadata"] as const;
    for (const name of compacted) {
      expect(outcome.tables[name]).toMatchObject({ status: "ok", plans: 2 });
      expect(pendingPlans(tables[name])).toEqual([]);
      expect(files(tables[name], BASE_FILE)).toHaveLength(4);
    }
    expect(instants(tables.gzip, "commit")).toEqual(pendingPlans(planned));
    for (const found of await read(planned, ...compacted.map((name) => tables[name])))
      expect(found).toEqual(FIRST_ROWS);
  });

  test("writes each table with its own codec", () => {
    const gzipped = (table: Table) => files(table, BASE_FILE).map((file) => isGzip(table, file));
    expect(gzipped(tables.gzip)).toEqual([true, true, true, true]);
    expect(gzipped(tables.zstd)).toEqual([false, false, false, false]);
    expect(gzipped(tables.snappy)).toEqual([false, false, false, false]);
  });

  test("records compactions in a metadata table", () => {
    const metadata = { path: join(tables.metadata.path, ".hoodie", "metadata") };
    expect(instants(metadata, "deltacommit")).toEqual(expect.arrayContaining(pendingPlans(withMetadata)));
  });

  test("changes none of the writer's files, its properties included", () => {
    expect(contents(tables.gzip)).toMatchObject(contents(planned));
    expect(contents(tables.uncompacted)).toEqual(contents(planned));
  });

  test("takes a table with no commit, or no table, as success", () => {
    expect(outcome.tables.empty).toMatchObject({ status: "ok", plans: 0 });
    expect(outcome.tables.absent).toMatchObject({ status: "absent" });
    expect(readdirSync(join(tables.absent.path, ".."))).toEqual([]);
  });

  test("logs nothing below a warning, and deletes its Leases", async () => {
    expect(outcome.stderr).not.toMatch(/ INFO |ERROR/);
    expect(await api("GET", pod.leases)).toMatchObject({ items: [] });
  });
});

describe("a run over tables with history", () => {
  let history: Table;
  let tables: Record<"short" | "long" | "untouched" | "cow" | "stalled", Table>;
  let outcome: Outcome;
  let stalledFiles: Record<string, string>;

  beforeAll(async () => {
    history = copy(planned);
    const cow = copy(copyOnWrite);
    succeeded(await pod.maintain({ history }));
    await write([history, cow], [...rows("late", 1, [1]), ...rows("paid", 7, IDS.slice(1))]);
    succeeded(await pod.maintain({ history }));
    await write([history, cow], rows("sent", 8, IDS.slice(2)), rows("done", 9, [8]));
    const lazy = { "hoodie.cleaner.policy.failed.writes": "LAZY", "hoodie.clean.failed.writes.policy": "LAZY" };
    tables = {
      short: copy(history, SHORT_RETENTION),
      long: copy(history),
      untouched: copy(history, SHORT_RETENTION),
      cow: copy(cow, SHORT_RETENTION),
      stalled: copy(history, { ...SHORT_RETENTION, ...lazy }),
    };
    const stalled = uncommitLastWrite(tables.stalled);
    stalledFiles = contents(tables.stalled, new RegExp(stalled));
    const untouched = { ...tables.untouched, clean: false, archive: false };
    outcome = succeeded(await pod.maintain({ ...tables, untouched }));
  });

  test.each(["short", "cow"] as const)("cleans and archives the %s table, and counts what it did", (name) => {
    const { cleaned, archived } = outcome.tables[name]!;
    expect(cleaned).toBeGreaterThan(0);
    expect(archived).toBeGreaterThan(0);
    if (name === "short") {
      const data = (table: Table) => files(table, /^(mon|tue)\//).length;
      expect(cleaned).toBe(data(tables.long) - data(tables.short));
      const commits = (table: Table) => instants(table, "commit").length + instants(table, "deltacommit").length;
      expect(archived).toBe(commits(tables.long) - commits(tables.short));
    }
  });

  test.each(["long", "untouched"] as const)("keeps the history of the %s table", (name) => {
    expect(outcome.tables[name]).toMatchObject({ status: "ok", cleaned: 0, archived: 0 });
    expect(files(tables[name])).toEqual(expect.arrayContaining(files(history)));
  });

  test("keeps the newest row of each key, also where an older one came after it was compacted", async () => {
    const newest = [
      ...rows("new", 5, [1]),
      ...rows("paid", 7, [2]),
      ...rows("sent", 8, [3, 4, 5, 6, 7]),
      ...rows("done", 9, [8]),
    ];
    expect(await read(tables.short, tables.cow)).toEqual([newest, newest]);
  });

  test("reports a clean that cannot delete, and finishes one that a dead run left", async () => {
    const undeletable = copy(history, { ...SHORT_RETENTION, ...failAt(/delete .*\/(mon|tue)\/[^/]*\.log\..*/) });
    const resumed = copy(history, SHORT_RETENTION);
    const dies = { ...resumed, options: { ...resumed.options, ...failAt(/create .*\.clean\.inflight.*/) } };
    expect((await pod.maintain({ undeletable, dies, resumed })).tables).toMatchObject({
      undeletable: { status: "failed" },
      dies: { status: "failed" },
      resumed: { status: "ok" },
    });
    expect(files(resumed, /^(mon|tue)\//)).toEqual(files(tables.short, /^(mon|tue)\//));
  });

  test("goes by the retention that a table's owner has published, and keeps everything if it cannot read it", async () => {
    const owned = async (name: string, deployed: object, published?: object, namespace = pod.namespace) => {
      const annotations = { "flink-hudi/retention.flink": JSON.stringify(published) };
      if (published) await api("POST", pod.leases, { metadata: { name, annotations } });
      const retention = { stack: "team/prod", lease: { namespace, name }, replaces: Object.keys(deployed) };
      return { ...copy(history, { ...deployed }), retention };
    };
    const long = { "clean.retain_commits": "50", "archive.min_commits": "51", "archive.max_commits": "71" };
    const byVersions = {
      ...SHORT_RETENTION,
      "clean.policy": "KEEP_LATEST_FILE_VERSIONS",
      "clean.retain_file_versions": "1",
    };
    const owners = {
      raised: await owned("now-long", byVersions, long),
      lowered: await owned("now-short", long, SHORT_RETENTION),
      missing: await owned("never-made", SHORT_RETENTION),
      forbidden: await owned("elsewhere", SHORT_RETENTION, undefined, "default"),
      unpublished: { ...copy(history, SHORT_RETENTION), retention: { stack: "team/prod", replaces: [] } },
    };
    const { tables: summaries } = await pod.maintain(owners);
    for (const name of ["now-long", "now-short"]) await api("DELETE", `${pod.leases}/${name}`);

    const { plans, cleaned, archived } = outcome.tables.short!;
    const unknown = { status: "failed", plans, error: expect.stringContaining("the stack team/prod asks for") };
    expect(summaries).toMatchObject({
      raised: { status: "ok", plans },
      lowered: { status: "ok", cleaned, archived },
      missing: unknown,
      forbidden: unknown,
      unpublished: unknown,
    });
    for (const name of ["raised", "missing", "forbidden", "unpublished"] as const) {
      expect(files(owners[name])).toEqual(expect.arrayContaining(files(history)));
    }
  });

  test("never rolls back the instant of a writer that is down", () => {
    expect(outcome.tables.stalled!.cleaned).toBeGreaterThan(0);
    expect(Object.keys(stalledFiles).join()).toContain("deltacommit.inflight");
    expect(contents(tables.stalled)).toMatchObject(stalledFiles);
    expect(files(tables.stalled, /rollback/)).toEqual([]);
  });
});

describe("a run with broken tables among good ones", () => {
  const s3 = (options: Record<string, string>): Table => ({
    path: "s3a://no-such-bucket/table",
    options: {
      "hadoop.fs.s3a.impl.disable.cache": "true",
      "hadoop.fs.s3a.endpoint": `http://${S3.host}:${S3.port}`,
      "hadoop.fs.s3a.path.style.access": "true",
      "hadoop.fs.s3a.aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
      "hadoop.fs.s3a.access.key": S3.accessKeyId,
      "hadoop.fs.s3a.secret.key": S3.secretAccessKey,
      "hadoop.fs.s3a.attempts.maximum": "0",
      "hadoop.fs.s3a.retry.limit": "0",
      ...options,
    },
  });
  let tables: Record<string, Table>;
  let before: Record<string, object>;
  let outcome: Outcome;

  beforeAll(async () => {
    const refused = {
      newer: editProperties(copy(planned), (text) => text.replace(/(table\.version)=\d+/, "$1=42")),
      older: editProperties(copy(planned), (text) => text.replace(/(table\.version)=\d+/, "$1=5")),
      propertyless: editProperties(copy(planned), () => ""),
      "metadata-unknown": copy(withMetadata, { "metadata.enabled": "false" }),
      "metadata-missing": copy(planned, { "metadata.enabled": "true" }),
    };
    before = Object.fromEntries(Object.entries(refused).map(([name, table]) => [name, contents(table)]));
    const logless = copy(planned);
    for (const file of files(logless, /^mon\/.*\.log\./)) rmSync(join(logless.path, file));
    const planless = copy(planned);
    const plan = `${pendingPlans(planless)[0]}.compaction.requested`;
    writeFileSync(join(timelineFolder(planless), plan), "");
    rmSync(join(timelineFolder(planless), `.${plan}.crc`));
    tables = {
      ...refused,
      logless,
      planless,
      "bad-row": copy(planned, { "hoodie.writestatus.class": "FailingWriteStatus" }),
      "no-commit": copy(planned, failAt(/create .*\d\.commit.*/)),
      "no-bucket": s3({}),
      denied: s3({ "hadoop.fs.s3a.secret.key": "wrong" }),
      unreachable: s3({ "hadoop.fs.s3a.endpoint": "http://127.0.0.1:1" }),
      good: copy(planned),
    };
    outcome = await pod.maintain(tables);
  });

  test("maintains the good one, and exits with 1", async () => {
    expect(outcome.tables.good).toMatchObject({ status: "ok", plans: 2 });
    expect(outcome.code).toBe(1);
    expect(await api("GET", pod.leases)).toMatchObject({ items: [] });
  });

  test.each([
    ["newer", /has version 42, but is declared with version/],
    ["older", /has version 5, but is declared with version/],
    ["propertyless", /has a timeline but no readable hoodie.properties/],
    ["metadata-unknown", /has a metadata table, but its options say metadata.enabled=false/],
    ["metadata-missing", /has no metadata table, but its options say metadata.enabled=true/],
  ])("refuses the %s table without touching it", (name, error) => {
    expect(outcome.tables[name]).toMatchObject({ status: "failed", error: expect.stringMatching(error) });
    expect(contents(tables[name]!)).toEqual(before[name]);
  });

  test.each([
    ["logless", /\.log\./],
    ["planless", /cannot read the compaction plan \d+/],
    ["bad-row", /was not committed: 1 records failed/],
    ["no-commit", /\.commit/],
  ])("commits nothing to the %s table", (name, error) => {
    expect(outcome.tables[name]).toMatchObject({ status: "failed", plans: 0, error: expect.stringMatching(error) });
    expect(pendingPlans(tables[name]!)).toEqual(pendingPlans(planned));
  });

  test.each([
    ["no-bucket", /bucket does not exist|NoSuchBucket/],
    ["denied", /403/],
    ["unreachable", /Connection refused/],
  ])("does not take %s storage for a table that is yet to come", (name, error) => {
    expect(outcome.tables[name]).toMatchObject({ status: "failed", error: expect.stringMatching(error) });
  });
});

test("finishes a plan after one run died at its commit and the next in rolling that back", async () => {
  const table = copy(planned);
  const outcome = await pod.maintain(
    {
      first: { ...table, options: failAt(/create .*\d\.commit.*/) },
      second: { ...table, options: failAt(/delete .*\/mon\/[^/]*\.parquet/) },
      third: table,
    },
    // The API server's own address, spelled as an IPv6 cluster would.
    { env: { KUBERNETES_SERVICE_HOST: `::ffff:${API_SERVER.host}` } },
  );
  expect(outcome.tables).toMatchObject({
    first: { status: "failed" },
    second: { status: "failed" },
    third: { status: "ok", plans: 2 },
  });
  expect(instants(table, "rollback")).toEqual(instants(table, "rollback.requested"));
  expect(files(table, BASE_FILE)).toHaveLength(4);
});

describe("a table's Lease", () => {
  /** This takes half a minute of waiting, so it goes on beside the tests before its own. */
  let unrenewed: Promise<Outcome>;

  beforeAll(async () => {
    const hang = hangAt(READING_A_LOG);
    const run = pod.start({ unrenewed: copy(planned, hang.options) });
    await hang.reached();
    run.rotateToUnauthorizedToken();
    unrenewed = run.outcome;
  });

  test("is held past a timeout, and work that wakes up later does not commit", async () => {
    const [forever, late, last] = [hangAt(READING_A_LOG), hangAt(COMMITTING), hangAt(READING_A_LOG)];
    const tables = {
      forever: copy(planned, forever.options),
      late: copy(planned, late.options),
      last: copy(planned, last.options),
    };
    const run = pod.start(tables, { tableTimeoutSeconds: 12 });
    await late.reached();
    await last.reached();
    expect(await pod.lease("late")).toBeDefined();
    late.resume();
    await waitFor("the Lease to go once its work has ended", async () => !(await pod.lease("late")), 5_000);
    last.resume();

    const outcome = await run.outcome;
    expect(outcome.code).toBe(1);
    const timedOut = { status: "failed", plans: 0, error: "not finished after 12 s" };
    expect(outcome.tables).toMatchObject({ forever: timedOut, late: timedOut, last: { status: "ok", plans: 2 } });
    expect(pendingPlans(tables.late)).toHaveLength(2);
    expect(await pod.lease("forever")).toBeDefined();
  });

  test("keeps a second run out, and once it expires after kill -9, the next run finishes the plan", async () => {
    const hang = hangAt(WRITING_IN_TUESDAY);
    const table = copy(planned);
    const first = pod.start({ shared: { ...table, options: hang.options } });
    await hang.reached();
    expect((await pod.lease("shared"))!.metadata.ownerReferences).toMatchObject([{ kind: "Pod", uid: pod.uid }]);
    expect(succeeded(await pod.maintain({ shared: table })).tables.shared).toMatchObject({ status: "skipped" });

    first.kill("SIGKILL");
    await first.outcome;
    expect(instants(table, "compaction.inflight")).toEqual(pendingPlans(planned));
    // Shortens the wait. The holder's clock is far ahead, which must not matter.
    const spec = { leaseDurationSeconds: 2, renewTime: "2999-01-01T00:00:00.000000Z" };
    await api("PATCH", `${pod.leases}/shared`, { spec }, "application/merge-patch+json");
    expect(succeeded(await pod.maintain({ shared: table })).tables.shared).toMatchObject({ status: "ok", plans: 1 });
    expect(instants(table, "rollback")).toHaveLength(1);
    expect(files(table, BASE_FILE)).toHaveLength(4);
    expect(await read(table)).toEqual([FIRST_ROWS]);
    expect(await pod.lease("shared")).toBeUndefined();
  });

  test("bars the commit once it is lost, and ends the process if the work does not stop", async () => {
    const [taken, deleted] = [hangAt(READING_A_LOG), hangAt(READING_A_LOG)];
    const tables = {
      taken: copy(planned, taken.options),
      deleted: copy(planned, deleted.options),
      next: copy(planned),
    };
    const run = pod.start(tables);
    await taken.reached();
    await api("PATCH", `${pod.leases}/taken`, { spec: { holderIdentity: "other" } }, "application/merge-patch+json");
    taken.resume();
    await deleted.reached();
    await api("DELETE", `${pod.leases}/deleted`);

    expect(await run.outcome).toMatchObject({
      code: 1,
      tables: {
        taken: { status: "failed", error: "the Lease taken was taken by other" },
        deleted: { status: "failed", error: "the Lease deleted was deleted" },
        next: { status: "failed", error: expect.stringContaining("the process had to end") },
      },
    });
    expect(pendingPlans(tables.taken)).toHaveLength(2);
    expect((await pod.lease("taken"))!.spec.holderIdentity).toBe("other");
  });

  test.each([
    ["is deleted on SIGTERM once the work has stopped", "stops"],
    ["stays on SIGTERM while the work may still write", "hangs"],
  ])("%s", async (_, name) => {
    const hang = hangAt(COMMITTING);
    const table = copy(planned, hang.options);
    const run = pod.start({ [name]: table, next: copy(planned) });
    await hang.reached();
    run.kill("SIGTERM");
    await waitFor("the table to be reported", () => run.reported()[name]);
    if (name === "stops") hang.resume();

    const stopped = { status: "failed", error: "the process was told to stop" };
    expect(await run.outcome).toMatchObject({ code: 1, tables: { [name]: stopped, next: stopped } });
    expect(pendingPlans(table)).toHaveLength(2);
    expect((await pod.lease(name)) === undefined).toBe(name === "stops");
  });

  test("ends the process when it cannot be renewed with the token that is mounted now", async () => {
    expect(await unrenewed).toMatchObject({
      code: 1,
      tables: { unrenewed: { status: "failed", error: "the Lease unrenewed could not be renewed in time" } },
    });
  });

  test("is required: without the right to take one, or outside a pod, nothing is done", async () => {
    const table = copy(planned);
    expect(await pod.maintain({ table }, { unauthorized: true })).toMatchObject({
      code: 1,
      tables: { table: { status: "failed", error: expect.stringContaining("needs get, create, update and delete") } },
    });
    expect(await pod.maintain({ table }, { env: { KUBERNETES_SERVICE_HOST: "" } })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("KUBERNETES_SERVICE_HOST is not set"),
    });
    expect(contents(table)).toEqual(contents(planned));
  });
});

test("a plan over another writer's commit whose time ends in 999 is refused on Hudi 0.14, which would drop its rows", async () => {
  const table = copy(planned);
  const [first] = instants(table, "deltacommit");
  // The second before, since the plan may be of the same one.
  const second = Date.parse(first.replace(/(....)(..)(..)(..)(..)(..).*/, "$1-$2-$3T$4:$5:$6Z"));
  const misread = new Date(second - 1).toISOString().replace(/\D/g, "");
  for (const name of readdirSync(timelineFolder(table)).filter((file) => file.startsWith(first))) {
    writeFileSync(
      join(timelineFolder(table), name.replace(first, misread)),
      readFileSync(join(timelineFolder(table), name)),
    );
  }

  const { status, error } = (await pod.maintain({ table })).tables.table;
  expect([status, error.includes(misread)]).toEqual(versionPair().hudi === "0.14" ? ["failed", true] : ["ok", false]);
});
