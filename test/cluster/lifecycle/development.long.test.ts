/** The tickets pipeline at the development size. */
import { failuresOf } from "../support/flink";
import { maintain } from "../support/lake";
import { expectWithinMemory } from "../support/memory";
import { edits, job, lakeName, Pipeline, source } from "../support/pipeline";
import { steps } from "../support/steps";
import { ids, ticket, TicketTopic } from "../support/tickets";

const lake = lakeName("small");
const topic = new TicketTopic(lake);
const step = steps(lake);
let pipeline;

beforeAll(async () => {
  pipeline = await Pipeline.create(lake, edits(job({ taskManager: null }), source({ rateLimit: 50_000 })));
});

afterAll(() => pipeline.destroy());

step("a job goes from two subtasks to the development size, from its savepoint", async () => {
  await topic.send(ids(0, 100).map((id) => ticket(id, 1)));
  await pipeline.up();
  await topic.consumed();
  await pipeline.up({ platform: { size: "development" } });
});

step("it takes a backlog within its pods' memory, and its CronJob compacts that", async () => {
  await topic.send(ids(0, 100_000).map((id) => ticket(id, 2)));
  await topic.arrived(pipeline.path());

  expect(await failuresOf(lake, "ingest")).toEqual([]);
  await expectWithinMemory(lake, "The development size");
  expect(await maintain(lake, "upkeep")).toEqual([expect.stringMatching(/status=ok plans=[1-9]/)]);
  await topic.arrived(pipeline.path());
});
