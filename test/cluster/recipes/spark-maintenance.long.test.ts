import { readdirSync } from "node:fs";
import { join } from "node:path";
import { endpoints, kubernetes, waitFor } from "../local";
import { failuresOf } from "../support/flink";
import { maintain } from "../support/lake";
import { S3Gate } from "../support/s3-gate";
import { storedTable } from "../support/stored-table";
import { ids, ticket, whileSending } from "../support/tickets";
import { Recipe } from "./recipe";

const gate = new S3Gate();
const recipe = new Recipe("spark-maintenance", { tickets: 1 });
const { step, lake } = recipe;
const topic = recipe.tickets();
const path = recipe.path("tickets");
const planned = () => waitFor("a plan", async () => (await storedTable(path)).pendingPlans[0]);

afterAll(() => gate.stop());

async function besideWriter(work) {
  await whileSending(topic, work).finally(() => gate.open());
  await topic.arrived(path);
}

step("in one pod, Spark executes Flink's plans, and keeps the newest row over a stale update", async () => {
  await topic.send(ids(0, 500).map((id) => ticket(id, 5)));
  await recipe.up({ platform: { ...recipe.platform, s3: { ...recipe.platform.s3, endpoint: await gate.start() } } });

  await besideWriter(async () => {
    for (let round = 0; round < 2; round++) await recipe.compact("tickets");
  });
});

step("a commit that fails exits non-zero, and the next run finishes the plan", () =>
  besideWriter(async () => {
    const plan = await planned();
    const refused = gate.close(/\d\.commit(\.|$)/, "refuse");
    const { exitCode } = await kubernetes.runJob(lake, "upkeep");
    gate.open();
    expect([exitCode, await refused]).toEqual([1, expect.stringContaining(plan)]);

    await recipe.compact("tickets");
  }),
);

step("executor pods do the same, and go with their run", async () => {
  await recipe.up({ executors: 1 });
  await besideWriter(() => recipe.compact("tickets"));

  const [executor] = readdirSync(join(endpoints().logs, "pods", lake)).filter((name) => /-exec-\d+$/.test(name));
  expect(kubernetes.podLog(lake, executor, "executor")).toContain("Finished task");
  await waitFor(
    "the executors to go",
    async () => (await kubernetes.list("Pod", lake, "spark-role=executor")).length === 0,
  );
});

step("old versions are cleaned and the timeline is archived, and the writer never failed", async () => {
  await recipe.up({ executors: undefined });
  await besideWriter(() =>
    waitFor(
      "an archive",
      async () => (await maintain(lake, "upkeep")) && (await storedTable(path)).archiveFiles[0],
      400_000,
    ),
  );

  const summaries = readdirSync(join(endpoints().logs, "pods", lake)).map((pod) =>
    kubernetes.podLog(lake, pod, "maintenance"),
  );
  expect(summaries.join()).toMatch(/cleaned=[1-9]/);
  expect(await failuresOf(lake, "ingest")).toEqual([]);
});
