/** Repairs, audits and expiry, under the operator and beside a job that runs. Each test continues from the one before. */
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHECKOUT } from "../../../tools/engines";
import { placesOf } from "../../jvm/support/leaks";
import { endpoints, kubernetes, readTable, s3, services, waitFor } from "../local";
import { POSTGRES } from "../local/layout";
import { failuresOf } from "../support/flink";
import { leftovers, maintain } from "../support/lake";
import { edits, job, lakeName, Pipeline, table } from "../support/pipeline";
import { statusShows } from "../support/status";
import { steps } from "../support/steps";
import { storedTable } from "../support/stored-table";
import { byId, ids, ticket, TICKET_TABLE, TicketTopic, whileSending } from "../support/tickets";

const lake = lakeName("daytwo");
const step = steps(lake);
const topic = new TicketTopic(lake);
const today = new Date().toISOString().slice(0, 10);
const recent = (id) => ({ ...ticket(id, 1), created_day: today });
const APPENDED = { columns: TICKET_TABLE.columns, partitionBy: ["created_day"], operation: "insert" };
let pipeline: Pipeline;

function project(): string[] {
  const folder = mkdtempSync(join(tmpdir(), "project-"));
  symlinkSync(join(CHECKOUT, "node_modules"), join(folder, "node_modules"));
  symlinkSync(join(__dirname, "../programs/pipeline"), join(folder, "program"));
  writeFileSync(join(folder, "Pulumi.yaml"), "name: pipeline\nruntime: nodejs\nmain: program/index.js\n");
  return [folder, `--stack=${lake}`, `--config=spec=${JSON.stringify(pipeline.spec)}`];
}

function audit(): Promise<{ code: number; report }> {
  const options = ["--job=ingest", "--format=json", `--kubeconfig=${endpoints().kubeconfig}`];
  return new Promise((resolve, reject) =>
    execFile(
      process.execPath,
      [join(CHECKOUT, "dist/cli/main.js"), "audit", ...project(), ...options],
      (error, stdout, stderr) =>
        stdout ? resolve({ code: Number(error?.code ?? 0), report: JSON.parse(stdout) }) : reject(new Error(stderr)),
    ),
  );
}

const deployments = async () => (await kubernetes.list("FlinkDeployment", lake)).map(({ metadata }) => metadata.name);

beforeAll(async () => {
  const sql = ["dwd_ticket", "events"].map((name) => `INSERT INTO ${name} SELECT * FROM ods_ticket`).join(";");
  const maven = { url: endpoints().maven.url, credentialsSecret: "maven", caSecret: "maven-ca" };
  pipeline = await Pipeline.create(
    lake,
    edits(
      { platform: { catalog: { type: "hive", uri: await services.metastoreUri() }, bakedJars: ["flink"], maven } },
      table(APPENDED, "events"),
      job({ sql, audit: { schedule: "0 0 1 1 *" }, taskManager: { memory: "4 GiB" } }),
    ),
  );
});

step("an audit beside a job that is writing finds no difference, and leaves no deployment", async () => {
  await topic.send(ids(0, 1000).map((id) => ticket(id, 1)));
  await pipeline.up();
  await topic.arrived(pipeline.path());

  const { code, report } = await whileSending(topic, audit);

  expect(code).toBe(0);
  expect(report.tables.map(({ name, keys, unproven }) => [name, keys > 1000, unproven])).toEqual([
    [`${lake}.dwd_ticket`, true, 0],
    [`${lake}.events`, true, 0],
  ]);
  const pods = readdirSync(join(endpoints().logs, "pods", lake));
  expect(pods.filter((name) => /-audit-.*-taskmanager-/.test(name))).toHaveLength(1);
  await waitFor("the audit to go", async () => (await deployments()).length === 1);
});

step("a backfill from PostgreSQL and an erasure go through the job, whose TaskManager is killed", async () => {
  await services.psql("postgres", `CREATE DATABASE ${lake}`);
  await services.psql(
    lake,
    `CREATE TABLE old AS SELECT id::bigint AS ticket_id, 'old' AS status, timestamp '2026-01-02' AS update_time,
      '2026-01-0' || 1 + id % 2 AS created_day FROM generate_series(-500, 499) AS id WHERE id >= 0 OR id % 2 = 0`,
  );
  const { host, port, username, password } = POSTGRES;
  await kubernetes.createSecret(lake, "database", { username, password });
  const old = {
    url: `jdbc:postgresql://${host}:${port}/${lake}`,
    credentialsSecret: "database",
    columns: TICKET_TABLE.columns,
  };
  await topic.consumed();
  await pipeline.up(
    edits(
      { jdbcTables: { old_tickets: { ...old, table: "old" } } },
      job({
        backfills: [{ id: "old", sql: "INSERT INTO dwd_ticket SELECT * FROM old_tickets" }],
        erasures: [{ id: "case.7", table: "dwd_ticket", where: "ticket_id IN (-2, 7, 700)" }],
      }),
    ),
  );
  const [pod] = await kubernetes.list("Pod", lake, "app=ingest,component=taskmanager");
  await kubernetes.killContainer(lake, pod.metadata.name);
  await topic.send([ticket(8, 5000)]);

  await statusShows(lake, project(), ({ repairs, problems }) => {
    expect(repairs.map(({ id, state }) => `${id} ${state}`)).toEqual(["old DONE", "case.7 DONE"]);
    expect(problems).toEqual([]);
  });
  const filled = ids(1, 250).map((half) => ({
    ticket_id: -2 * half,
    status: "old",
    update_time: "2026-01-02 00:00:00",
    created_day: "2026-01-01",
  }));
  const expected = byId([...filled, ...topic.expected()]).filter(({ ticket_id }) => ![-2, 7, 700].includes(ticket_id));
  expect(byId(await readTable(pipeline.path(), TICKET_TABLE))).toEqual(expected);
  const objects = JSON.stringify(await kubernetes.list("FlinkDeployment", lake));
  expect(placesOf(password, { objects })).toEqual([]);

  await pipeline.up(edits({ jdbcTables: null }, job({ backfills: null, erasures: null })));
  expect(await deployments()).toEqual(["ingest"]);
  expect((await kubernetes.runJob(lake, "ingest-audit", 600_000)).exitCode).toBe(0);
});

step("with a file gone, the scheduled audit fails, and status says why", async () => {
  const [file] = (await storedTable(pipeline.path("events"))).parquetFiles;
  await s3.remove(`${pipeline.path("events")}/${file}`);

  const { exitCode, log } = await kubernetes.runJob(lake, "ingest-audit", 600_000);

  expect(exitCode).toBe(1);
  expect(JSON.parse(/^\{.*/m.exec(log)[0]).tables[1].missing.count).toBeGreaterThan(0);
  const code = await statusShows(lake, project(), ({ audits, problems }) => {
    expect(audits).toMatchObject([{ result: "DIFFERENT" }]);
    expect(problems).toMatchObject([{ message: expect.stringMatching(/\.events has \d+ missing keys/) }]);
  });
  expect(code).toBe(1);
});

describe.each([
  ["flink", "2026-01-01"],
  ["spark", "2026-01-02"],
])("maintenance on %s", (engine, day) =>
  step("merges small files, and drops a partition from storage and from the metastore", async () => {
    const days = Math.floor((Date.now() - Date.parse(day)) / 86_400_000) - 1;
    const [expiring, before] = [{ expireAfter: `${days} d` }, topic.expected().length + 5000];
    const { output } = await pipeline.up(
      edits(table(expiring), table(expiring, "events"), { cronJobs: { upkeep: { engine } } }),
    );
    expect(output).toMatch(/The first date that is kept is 2026-01-0[23]/);
    for (const id of ids(before, 2)) {
      await topic.send([recent(id), ticket(0, 9000 + id)]);
      await topic.consumed();
    }

    // A partition for which the writer has just planned a compaction is dropped by the second run.
    const lines = [];
    for (let runs = 0; runs < 3; runs++) lines.push(...(await maintain(lake, "upkeep")));
    expect(lines.filter((line) => / expired=[1-9]/.test(line)).sort()).toEqual([
      expect.stringMatching(/dwd_ticket .* expired=1 /),
      expect.stringMatching(/events .* clustered=[1-9]\d* expired=1 /),
    ]);

    const catalog = Object.entries(await services.hiveTables(lake));
    expect(catalog.filter(([, { partitions }]) => today in partitions).length).toBeGreaterThanOrEqual(3);
    expect(catalog.filter(([, { partitions }]) => day in partitions)).toEqual([]);
    for (const name of ["dwd_ticket", "events"])
      expect((await s3.list(pipeline.path(name))).filter((file) => file.includes(`=${day}/`))).toEqual([]);
    expect(await failuresOf(lake, "ingest")).toEqual([]);
  }),
);

step("destroy leaves nothing of the audits", async () => {
  await pipeline.destroy();
  await waitFor("the namespace to be empty", async () => expect(await leftovers(lake)).toEqual([]) ?? true);
});
