/** What the real Pulumi engine refuses, and what it then leaves alone. No job runs: the image is one that no node has. */
import { kubernetes, waitFor } from "../local";
import { leftovers } from "../support/lake";
import { edits, IDLE, job, lakeName, Pipeline, source, table } from "../support/pipeline";
import { steps } from "../support/steps";

const OLD = { flink: "1.17", hudi: "0.14" };
const NEW = { flink: "1.20", hudi: "1.2" };

const buckets = (count) => table({ index: { buckets: count } });
const note = edits(source({ columns: { note: "STRING" } }), table({ columns: { note: "STRING" } }));
const filtered = job({ sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket WHERE status <> 'x'" });
const unchained = job({ flinkConfiguration: { "pipeline.operator-chaining": false } });

function expectRefused({ exitCode, output }, ...texts) {
  for (const text of texts) expect(output).toContain(text);
  expect(output).not.toMatch(/^\s+at .*:\d+/m);
  expect(exitCode).not.toBe(0);
}

function expectPassed({ exitCode, output }) {
  expect({ exitCode, output }).toMatchObject({ exitCode: 0 });
}

const kubernetesSteps = ({ steps }) =>
  steps.filter(({ type }) => type.startsWith("kubernetes:")).map(({ op, type }) => `${op} ${type.split(":").at(-1)}`);

describe("a deployed pipeline", () => {
  const lake = lakeName("guards");
  const step = steps(lake);
  let pipeline;
  const deployed = async () => (await kubernetes.get("FlinkDeployment", pipeline.lake, "ingest")).metadata;
  const renamedTable = (args) => edits(table(null), table({ ...pipeline.spec.tables.dwd_ticket, ...args }, "tickets"));
  const renamedJob = (args) => edits(job(null), job({ ...pipeline.spec.jobs.ingest, ...args }, "load"));

  beforeAll(async () => {
    pipeline = await Pipeline.create(lake, IDLE);
    await pipeline.up();
  });
  afterAll(() => pipeline.destroy());

  test.each([
    [
      "the bucket count",
      () => buckets(8),
      "change/frozen-property",
      "bucket count",
      "from 2 to 8",
      "recreated: { reason }",
    ],
    [
      "a raw option",
      () => table({ options: { "write.precombine.field": "created_day" }, partitionBy: [] }),
      "from update_time to created_day",
    ],
    [
      "a transform",
      () => job({ transform: { deployment: { replace: ["num.buckets' = '2'", "num.buckets' = '8'"] } } }),
      "from 'hoodie.bucket.index.num.buckets' = '2' to 'hoodie.bucket.index.num.buckets' = '8'",
    ],
    [
      "the platform's versions",
      () => ({ platform: { versions: NEW } }),
      "change/hudi-version",
      "from Hudi 0.14 to 1.2",
    ],
    [
      "the key, with the table and the job renamed",
      () =>
        edits(
          renamedTable({ tableName: "dwd_ticket", primaryKey: ["ticket_id", "created_day"] }),
          renamedJob({ deploymentName: "ingest" }),
        ),
      "The key of",
      "from ticket_id to ticket_id, created_day",
    ],
    [
      "the bucket count, with a new name in SQL and the old path spelled out",
      () =>
        edits(
          renamedTable({ path: `${pipeline.path().replace("s3a:", "s3:")}/`, index: { type: "bucket", buckets: 8 } }),
          job({ sql: "INSERT INTO tickets SELECT * FROM ods_ticket" }),
        ),
      "change/frozen-property",
    ],
    [
      "a column's type",
      () => edits(source({ columns: { status: "INT" } }), table({ columns: { status: "INT" } })),
      'change/schema (error) on HudiSinkTable dwd_ticket: "status" changes from STRING to INT',
    ],
    ["the table's path", () => ({ platform: { warehouseUri: "s3a://elsewhere/warehouse" } }), "change/table-path"],
    ["a planner setting", () => unchained, "change/state-compatibility", 'from: "last-savepoint" },'],
    ["the job's name", () => renamedJob({}), "change/state-loss", "suspended: true"],
    [
      "retired, beside the running writer",
      () => edits(job(null), table({ retired: true })),
      "maintenance/writer-schedules",
    ],
  ])("a preview refuses a change of %s", async (_, edit, ...texts) =>
    expectRefused(await pipeline.preview(edit()), ...texts),
  );

  test("comments, layout, resources and component names need no decision, and replace nothing", async () => {
    const sql = "-- tickets\ninsert into `dwd_ticket`\n  select * /* all */ from ods_ticket;";
    const preview = await pipeline.preview(
      edits(
        renamedTable({ tableName: "dwd_ticket", comment: "Tickets" }),
        renamedJob({ deploymentName: "ingest", sql, parallelism: 1, restartNonce: 1 }),
        source({ rateLimit: 7, startFrom: "latest" }),
      ),
    );

    expectPassed(preview);
    expect(kubernetesSteps(preview)).toEqual(["update FlinkDeployment"]);
    expect(preview.output).toContain("change/state-loss (warn)");
  });

  test("a table that names its old versions stays on them when the platform moves", async () => {
    const image = "nowhere/flink";
    const preview = await pipeline.preview(
      edits({ platform: { versions: NEW }, cronJobs: { upkeep: { image } } }, table({ versions: OLD }), job({ image })),
    );
    expectPassed(preview);
    expect(preview.output).not.toContain("change/");
  });

  step("a refused update changes no object, and can be repeated or reverted", async () => {
    const claims = async () => (await kubernetes.get("ConfigMap", lake, "flink-hudi-claims")).data;
    const [before, claimed] = [await deployed(), await claims()];
    // The new column is a legal change of the table. Were it remembered, the revert would be refused for removing it.
    for (const pause of [false, false, true]) {
      expectRefused(
        await pipeline.tryUp(edits(note, unchained, table({ retention: 7 }), { pause })),
        "change/state-compatibility",
      );
    }

    expect((await deployed()).generation).toBe(before.generation);
    // The CronJob, declared before the pause, has entered its claims a second time, but has kept its retention.
    expect((await pipeline.up()).steps.filter(({ urn }) => !urn.includes("::claims-"))).toEqual([]);
    expect(await claims()).toEqual(claimed);
  });

  step("a new column needs no line, and is remembered", async () => {
    const result = await pipeline.up(note);
    expect(kubernetesSteps(result)).toEqual(["update FlinkDeployment"]);
    expect(result.output).toContain("sink:dwd_ticket: kept");

    const columns = { note: null };
    expectRefused(
      await pipeline.preview(edits(source({ columns }), table({ columns }))),
      '"note" is removed or renamed',
    );
  });

  step("a reset replaces the deployment once, and its line can then be removed", async () => {
    const before = await deployed();
    await pipeline.upRestoring(filtered, { timestamp: "2026-01-01T00:00:00Z" });
    const reset = await deployed();

    expect(reset.uid).not.toBe(before.uid);
    expect(kubernetesSteps(await pipeline.preview(job({ parallelism: 1 })))).toEqual(["update FlinkDeployment"]);
    await pipeline.up(job({ restore: null }));
    expect((await deployed()).uid).toBe(reset.uid);
  });

  step("recreated lets one frozen change through", async () => {
    await pipeline.up(edits(buckets(8), table({ recreated: { reason: "Rescaled" } })));
    expectRefused(await pipeline.preview(buckets(16)), "from 8 to 16", "a new reason");
  });
});

describe("a program with other resources' Outputs", () => {
  const namespace = lakeName("own");
  const step = steps(namespace);
  let pipeline;

  beforeAll(async () => {
    const platform = { namespace, createNamespace: true, warehouseUri: { output: "s3a://acme/warehouse" } };
    const brokers = source({ bootstrapServers: [{ output: "broker:9092" }, { secret: "private-broker:9092" }] });
    pipeline = await Pipeline.create(lakeName("outputs"), edits(IDLE, { platform, pause: true }, brokers));
  });

  step("a writer with no compactor fails once, and nothing is created", async () => {
    const plain = edits({ platform: { warehouseUri: "s3a://acme/w" }, cronJobs: null, pause: false });
    const result = await pipeline.tryUp(plain);

    expectRefused(result, "maintenance/compaction-required", "no await in between");
    expect(result.output.split("Diagnostics:")[1].match(/breaks the rule book/g)).toHaveLength(1);
    expect(kubernetesSteps(result)).toEqual([]);
  });

  step("a rule that a preview cannot evaluate stops the update before the job is created", async () => {
    const local = { platform: { stateUri: { output: "file:///state" } } };
    const preview = await pipeline.preview(local);

    expectPassed(preview);
    expect(preview.output).toMatch(/Not evaluated.*job\/durable-state/);
    expectRefused(await pipeline.tryUp(local), "job/durable-state");
    expect(await kubernetes.list("FlinkDeployment", namespace)).toEqual([]);
  });

  step(
    "a broker and a bucket from the platform's own namespace reach the job, and a secret stays out of the state",
    async () => {
      await pipeline.up();

      const { spec } = await kubernetes.get("FlinkDeployment", namespace, "ingest");
      expect(spec.jobManager.podTemplate.metadata.annotations["flink-hudi/job.json"]).toMatch(
        /'broker:9092,private-broker:9092'.*'s3a:\/\/acme\/warehouse\/own\d+\/dwd_ticket'/s,
      );
      expect(JSON.stringify(await pipeline.stack.export())).not.toContain("private-broker");
      expect((await pipeline.preview()).steps).toEqual([]);
    },
  );

  step("an unknown bucket does not hide a changed bucket count", async () => {
    expectRefused(
      await pipeline.preview(edits({ platform: { warehouseUri: { from: "new" } } }, buckets(8))),
      "from 2 to 8",
    );
  });

  step("destroy empties the namespace that the platform created, and leaves it", async () => {
    await pipeline.destroy();
    expect(await kubernetes.get("Namespace", "", namespace)).toMatchObject({ status: { phase: "Active" } });
    await waitFor("the namespace to be empty", async () => (await leftovers(namespace)).length === 0, 30_000);
  });
});
