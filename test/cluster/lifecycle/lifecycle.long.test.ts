/** What becomes of a job's state through each decision. The job keeps state, so a lost or misfit savepoint shows. */
import { kafka, kubernetes, readTable, s3, waitFor } from "../local";
import { checkpointsOf, failuresOf, logsOf, statusOf } from "../support/flink";
import { leftovers, maintain, realSteps } from "../support/lake";
import { edits, job, lakeName, Pipeline, table } from "../support/pipeline";
import { steps } from "../support/steps";
import { storedTable } from "../support/stored-table";
import { ids, ticket, TICKET_TABLE, TicketTopic } from "../support/tickets";

const lake = lakeName("life");
const topic = new TicketTopic(lake);
const step = steps(lake);
let pipeline;
let version = 0;

/** A ticket's status is the number of its records that the job's state has counted. */
const COUNTING = `INSERT INTO dwd_ticket
  SELECT ticket_id, CAST(COUNT(*) AS STRING), MAX(update_time), created_day FROM ods_ticket GROUP BY ticket_id, created_day`;
const COPYING = "INSERT INTO dwd_ticket SELECT * FROM ods_ticket";

async function sendRound() {
  version++;
  await topic.send(ids(0, 50).map((id) => ticket(id, version)));
}

async function expectCounted(count) {
  await waitFor(
    `every ticket to be counted ${count} times`,
    async () => {
      const rows = await readTable(pipeline.path(), TICKET_TABLE);
      const expected = { status: String(count), update_time: ticket(0, version).update_time };
      return expect(rows).toEqual(Array(50).fill(expect.objectContaining(expected))) ?? true;
    },
    240_000,
  );
}

const logged = (text) =>
  waitFor(`the JobManager to say "${text}"`, () => logsOf(lake, "jobmanager").includes(text), 300_000);
const emptied = () =>
  waitFor("the namespace to be empty", async () => expect(await leftovers(lake)).toEqual([]) ?? true);
const savepoints = async (name) =>
  (await s3.list(`s3a://${lake}/flink/${lake}/${name}/savepoints`)).filter((file) => file.endsWith("_metadata"));

beforeAll(async () => {
  pipeline = await Pipeline.create(lake, job({ sql: COUNTING, stateTtl: "forever" }));
  await sendRound();
  await pipeline.up();
  await expectCounted(1);
});

afterAll(() => pipeline.destroy());

step("an edit that needs no decision does restore: comments, layout, parallelism and a restart", async () => {
  await pipeline.up(
    job({ sql: `-- counts\n${COUNTING.toLowerCase().replaceAll(" ", "  ")};`, parallelism: 1, restartNonce: 1 }),
  );
  await sendRound();

  expect((await checkpointsOf(lake, "ingest")).latest.restored.is_savepoint).toBe(true);
  await expectCounted(2);
});

step(
  "destroy keeps the savepoint, and the next up refuses to start empty beside it until restore says so",
  async () => {
    await pipeline.destroy();
    await emptied();
    await sendRound();

    await pipeline.up(job({ waitForRunning: false }));
    await logged('from: "last-savepoint"');
    const fingerprint = /restore: \{ for: "(\w+)"/.exec(logsOf(lake, "jobmanager"))[1];
    expect(await kafka.lag("lake-ticket", lake)).toBe(50);

    // Its JobManager exits at each start, so the operator has nothing to take a savepoint of.
    await pipeline.destroy();
    await emptied();
    await pipeline.up(job({ waitForRunning: null, restore: { for: fingerprint, from: "last-savepoint" } }));
    expect((await checkpointsOf(lake, "ingest")).latest.restored.is_savepoint).toBe(true);
    await expectCounted(3);
  },
);

step("a job moves to another name through its savepoint", async () => {
  const before = await savepoints("ingest");
  await pipeline.up(job({ suspended: true, restore: null }));
  const [taken] = (await savepoints("ingest")).filter((file) => !before.includes(file));
  await sendRound();

  const savepoint = `s3a://${lake}/flink/${lake}/ingest/savepoints/${taken.replace("/_metadata", "")}`;
  await pipeline.upRestoring(job({ suspended: null, deploymentName: "moved" }), { savepoint });

  expect((await checkpointsOf(lake, "moved")).latest.restored.external_path).toBe(savepoint);
  await expectCounted(4);
  expect(await kubernetes.get("FlinkDeployment", lake, "ingest")).toBeUndefined();
});

step("an edit that asks for a decision can really fail to restore, and a reset then starts where it says", async () => {
  await pipeline.upRestoring(job({ sql: COUNTING.replace("MAX", "MIN"), waitForRunning: false }), "last-savepoint");
  await logged("aggregate:ods_ticket: what it computes changed");

  // The round before the timestamp would win, were it read: its update time is the later one.
  await kafka.produce(
    lake,
    ids(0, 50).map((id) => JSON.stringify(ticket(id, 900))),
  );
  const timestamp = Date.now() + 1;
  await sendRound();
  await pipeline.upRestoring(job({ sql: COPYING, waitForRunning: null }), { timestamp });

  await topic.arrived(pipeline.path());
  expect((await checkpointsOf(lake, "moved")).latest.restored).toBeNull();
});

step("a stack that never knew them adopts the table and the deployment, which resumes from its savepoint", async () => {
  const { uid } = (await kubernetes.get("FlinkDeployment", lake, "moved")).metadata;
  const options = {
    "hoodie.datasource.write.keygenerator.type": "SIMPLE",
    "hoodie.datasource.write.hive_style_partitioning": true,
    "hoodie.datasource.write.partitionpath.urlencode": true,
    "payload.class": "org.apache.hudi.common.model.EventTimeAvroPayload",
    "changelog.enabled": false,
    "metadata.enabled": false,
  };
  const stated = {
    existing: true,
    versions: pipeline.spec.platform.versions,
    tableType: "MERGE_ON_READ",
    retention: 20,
    options,
  };
  await pipeline.forget(/FlinkDeployment::|Guard::/);

  await pipeline.upRestoring(edits(table(stated), job({ existing: true, restore: null })), "last-savepoint");
  await sendRound();

  expect((await kubernetes.get("FlinkDeployment", lake, "moved")).metadata.uid).toBe(uid);
  expect((await checkpointsOf(lake, "moved")).latest.restored.is_savepoint).toBe(true);
  await topic.arrived(pipeline.path());
  expect(realSteps(await pipeline.up())).toEqual([]);
});

step("the runner refuses a bucket count that recreated let through, since the table was not rescaled", async () => {
  const before = await storedTable(pipeline.path());
  await pipeline.up(
    edits(table({ index: { buckets: 4 }, recreated: { reason: "Untrue" } }), job({ waitForRunning: false })),
  );
  await waitFor("the refusal", async () => /bucket/.test((await statusOf(lake, "moved")).error ?? ""), 300_000);
  await sendRound();
  expect((await storedTable(pipeline.path())).logFiles).toEqual(before.logFiles);

  await pipeline.up(
    edits(table({ index: { buckets: 2 }, recreated: { reason: "Undone" } }), job({ waitForRunning: null })),
  );
  await topic.arrived(pipeline.path());
});

step("a crash-looping job is deleted, and its retired table is drained", async () => {
  await kafka.produce(lake, ["{ not json"]);
  await waitFor("the job to fail twice", async () => (await failuresOf(lake, "moved")).length >= 2);

  await pipeline.up(job(null));
  await waitFor("its objects to go", async () => !(await leftovers(lake)).some((name) => name.includes("moved")));
  await pipeline.up(table({ retired: true, options: { "hoodie.client.heartbeat.interval_in_ms": 5000 } }));

  expect(await maintain(lake, "upkeep")).toEqual([expect.stringMatching(/status=ok plans=[1-9]/)]);
  const compacted = await readTable(pipeline.path(), {
    ...TICKET_TABLE,
    options: { "hoodie.datasource.query.type": "read_optimized" },
  });
  expect(compacted.sort((a, b) => a.ticket_id - b.ticket_id)).toEqual(topic.expected());
});
