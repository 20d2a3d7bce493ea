/** A job and its CronJob work on a store that refuses all that their `awsPolicy` does not allow. */
import { waitFor } from "../local";
import { maintain } from "../support/lake";
import { edits, job, lakeName, Pipeline } from "../support/pipeline";
import { S3Gate } from "../support/s3-gate";
import { steps } from "../support/steps";
import { storedTable } from "../support/stored-table";
import { ids, ticket, TicketTopic } from "../support/tickets";

const lake = lakeName("policy");
const topic = new TicketTopic(lake);
const step = steps(lake);
const gate = new S3Gate();
let pipeline;
let policies;

beforeAll(async () => {
  const s3 = { endpoint: await gate.start() };
  pipeline = await Pipeline.create(
    lake,
    edits({ platform: { s3 }, exportsPolicies: true }, job({ suspended: true, parallelism: 1 })),
  );
  await pipeline.up();
  policies = await pipeline.stack.outputs();
});
afterAll(() => pipeline.destroy().finally(() => gate.stop()));

step("the job writes its table, stops with a savepoint and goes on from it", async () => {
  gate.enforce(policies.ingest);
  await topic.send(ids(0, 20).map((id) => ticket(id, 1)));
  await pipeline.up(job({ suspended: null }));
  await topic.arrived(pipeline.path());
  await pipeline.up(job({ restartNonce: 1 }));
  await topic.send(ids(10, 20).map((id) => ticket(id, 2)));
  await topic.arrived(pipeline.path());
  await waitFor("a compaction plan", async () => (await storedTable(pipeline.path())).pendingPlans.length > 0);
  await pipeline.up(job({ suspended: true }));
});

step("the CronJob compacts it", async () => {
  gate.enforce(policies.upkeep);
  expect(await maintain(lake, "upkeep")).toEqual([expect.stringMatching(/status=ok plans=[1-9]/)]);
});

step("all that was refused is a marker of a folder above theirs, which Hadoop does without", async () => {
  const above = [`flink/${lake}/`, "flink/", `warehouse/${lake}/`, "warehouse/"].flatMap((key) => [
    key,
    key.slice(0, -1),
  ]);
  expect(gate.refused.size).toBeGreaterThan(0);
  expect([...gate.refused].filter((key) => !above.includes(key.slice(lake.length + 1)))).toEqual([]);
});
