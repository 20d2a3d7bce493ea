/** What the root project does not use: a baked image, a SQL file, views, a statement set, every kind of column. */
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { endpoints, kafka, kubernetes, readTable, s3, waitFor } from "../local";
import { checkpointsOf, flinkJob, logsOf } from "../support/flink";
import { maintain } from "../support/lake";
import { edits, job, lakeName, Pipeline, source, table } from "../support/pipeline";
import { steps } from "../support/steps";
import { storedTable } from "../support/stored-table";
import { ids, ticket, TICKET_TABLE, TicketTopic } from "../support/tickets";

const lake = lakeName("wide");
const topic = new TicketTopic(lake);
const step = steps(lake);
const TEXT = 'it\'s `a` "b"; -- ${HOME} $(POD_NAME) $$ \\n\n工单 🎫 #: /* */';
const EVENTS = {
  columns: {
    part: "INT NOT NULL",
    pos: "BIGINT NOT NULL",
    seen: "TIMESTAMP(3) NOT NULL",
    doubled: "BIGINT",
    label: "STRING",
    amount: "DECIMAL(10, 2)",
    tags: "ARRAY<STRING>",
    detail: "ROW<`order` INT, name STRING>",
  },
  primaryKey: ["part", "pos"],
  precombineField: "seen",
};
const ROWS = 600;
let pipeline;

function sqlFile(label) {
  const file = join(mkdtempSync(join(tmpdir(), "sql-")), "job.sql");
  const text = `-- 工单; it's one job
    SET 'table.local-time-zone' = 'UTC';
    CREATE VIEW tickets AS SELECT ticket_id, status, update_time, created_day FROM ods_ticket;
    INSERT INTO dwd_ticket SELECT * FROM tickets;
    insert into events /*+ OPTIONS('write.batch.size' = '64') */
    SELECT part, pos, CAST(seen AS TIMESTAMP(3)), doubled, '${label.replaceAll("'", "''")}', amount, tags, detail FROM ods_ticket`;
  writeFileSync(file, text);
  return file;
}

const detailed = (id) => ({ ...ticket(id, 1), amount: 1.25, tags: ["a", "b"], detail: { order: 7, name: "n" } });

const events = (count) =>
  waitFor(`${count} events`, async () => {
    const rows = await readTable(pipeline.path("events"), EVENTS);
    return rows.length >= count && rows;
  });

beforeAll(async () => {
  const columns = {
    amount: "DECIMAL(10, 2)",
    tags: "STRING ARRAY",
    detail: { type: "ROW<order TINYINT 'a keyword', name STRING>", comment: TEXT },
    part: { type: "INT NOT NULL", metadata: "partition", virtual: true },
    pos: { type: "BIGINT NOT NULL", metadata: "offset" },
    seen: { type: "TIMESTAMP_LTZ(3) NOT NULL", metadata: "timestamp" },
    doubled: { expression: "ticket_id * 2 -- computed" },
  };
  const options = { "hoodie.parquet.compression.codec": "zstd" };
  const pod = { labels: { team: "data" }, tolerations: [{ key: "spot", operator: "Exists" }] };
  pipeline = await Pipeline.create(
    lake,
    edits(
      { platform: { pod } },
      source({ columns, comment: TEXT, rateLimit: 30, watermark: { column: "seen", delay: "26 h" } }),
      table({ index: { type: "state", buckets: null } }),
      table(
        { ...EVENTS, comment: TEXT, index: { type: "bucket", buckets: 2 }, compactEvery: "9 s", options },
        "events",
      ),
      table({ ...TICKET_TABLE }, "unwritten"),
      job({
        sql: null,
        taskManager: null,
        sqlFile: sqlFile(TEXT),
        writes: ["dwd_ticket", "events"],
        serviceAccount: { annotations: { role: "writer" } },
      }),
    ),
  );
  // Every pod then has to meet the strictest Pod Security Standard.
  const labels = { "pod-security.kubernetes.io/enforce": "restricted" };
  await kubernetes.apply({ kind: "Namespace", metadata: { name: lake, labels } });
});

afterAll(() => pipeline.destroy());

step(
  "one job fills two tables from a backlog, no faster than its rate limit, with the user's text unchanged",
  async () => {
    await topic.send(ids(0, ROWS).map(detailed));
    await pipeline.up();

    await topic.arrived(pipeline.path());
    const rows = await events(ROWS);
    expect(rows).toHaveLength(ROWS);
    // Only Hudi 0.14's writer measures its rows with the library that would attach a debugger.
    if (endpoints().versions.hudi === "0.14")
      expect(logsOf(lake, "taskmanager")).toContain("Serviceability Agent attach skipped");
    expect(rows.find(({ doubled }) => doubled === 20)).toMatchObject({
      label: TEXT,
      amount: 1.25,
      tags: ["a", "b"],
      detail: { order: 7, name: "n" },
    });

    const sent = Date.now();
    await topic.send(ids(ROWS, ROWS).map(detailed));
    await waitFor("the second batch", async () => (await kafka.lag("lake-ticket", lake)) === 0);
    expect(Date.now() - sent).toBeGreaterThan((ROWS / 30) * 1000 * 0.9);
  },
);

step("one run maintains each table with its own codec, and a table that does not exist yet is no failure", async () => {
  await waitFor("plans", async () => (await storedTable(pipeline.path("events"))).pendingPlans.length > 0);

  expect(await maintain(lake, "upkeep")).toEqual([
    expect.stringMatching(/dwd_ticket status=ok plans=[1-9]/),
    expect.stringMatching(/events status=ok plans=[1-9]/),
    expect.stringMatching(/unwritten status=absent/),
  ]);
  const ZSTD_FRAME = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);
  const usesZstd = async (name) =>
    (await s3.read(`${pipeline.path(name)}/${(await storedTable(pipeline.path(name))).parquetFiles[0]}`)).includes(
      ZSTD_FRAME,
    );
  expect([await usesZstd("dwd_ticket"), await usesZstd("events")]).toEqual([false, true]);
  await topic.arrived(pipeline.path());
});

step("editing the SQL redeploys from the savepoint, so no record is read twice", async () => {
  await pipeline.upRestoring(job({ sqlFile: sqlFile("edited") }), "last-savepoint");
  await topic.send([{ ...detailed(0), ...ticket(0, 2) }]);

  await topic.arrived(pipeline.path());
  expect((await checkpointsOf(lake, "ingest")).latest.restored.is_savepoint).toBe(true);
  expect((await events(2 * ROWS + 1)).filter(({ label }) => label === "edited")).toHaveLength(1);
  expect((await flinkJob(lake, "ingest")).name).toBe("ingest");
});
