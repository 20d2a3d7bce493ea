import { s3, waitFor } from "../local";
import { logsOf, statusOf } from "../support/flink";
import { realSteps } from "../support/lake";
import { storedTable } from "../support/stored-table";
import { ids, ticket, TICKET_TABLE } from "../support/tickets";
import { Recipe } from "./recipe";

const recipe = new Recipe("bulk-load", { history: 1, tickets: 1 });
const { step, lake } = recipe;

const COPIED = { ...TICKET_TABLE, options: { "table.type": "COPY_ON_WRITE" } };
const versions = (from, count, version) => ids(from, count).map((id) => ticket(id, version));
const HISTORY = [...versions(0, 1000, 5), ...versions(0, 300, 3)];
const STREAM = [...versions(0, 100, 9), ...versions(100, 100, 1), ...versions(1000, 100, 1)];
const NEWEST = [...versions(0, 100, 9), ...versions(100, 900, 5), ...versions(1000, 100, 1)];

async function holds(newest, all) {
  await recipe.holds("by_state", TICKET_TABLE, newest);
  await recipe.holds("by_bucket", COPIED, newest);
  await recipe.holds("every_version", COPIED, all);
}

step("up waits for the load, which writes Parquet files with the newest row of each key", async () => {
  await recipe.send("history", HISTORY);
  await recipe.up();

  expect((await statusOf(lake, "load")).jobStatus.state).toBe("FINISHED");
  expect(await storedTable(recipe.path("by_state"))).toMatchObject({
    logFiles: [],
    parquetFiles: [expect.anything(), expect.anything()],
  });
  await holds(versions(0, 1000, 5), HISTORY);
});

step("the stream updates the loaded rows, and doubles none", async () => {
  await recipe.send("tickets", STREAM);
  await holds(NEWEST, [...HISTORY, ...STREAM]);

  expect(await recipe.compact("by_state")).toHaveLength(3);
  await holds(NEWEST, [...HISTORY, ...STREAM]);
});

step("a later up does not load again, even when it restarts the load's JobManager", async () => {
  await recipe.send("history", versions(5000, 10, 1));
  expect(realSteps(await recipe.up())).toEqual([]);

  await recipe.up({ loadCpu: 0.5 });
  await waitFor("the runner to say so", () => logsOf(lake, "jobmanager").includes("This run has finished before"));
  expect(await s3.list(`s3a://${lake}/flink/${lake}/load/finished`)).toHaveLength(1);
  await holds(NEWEST, [...HISTORY, ...STREAM]);
});
