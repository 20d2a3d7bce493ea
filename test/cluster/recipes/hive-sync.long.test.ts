import { services, waitFor } from "../local";
import { storedTable } from "../support/stored-table";
import { ids, ticket } from "../support/tickets";
import { Recipe } from "./recipe";

const recipe = new Recipe("hive-sync", { tickets: 1 });
const { step, lake } = recipe;
const topic = recipe.tickets();

function synced(table, days) {
  const location = recipe.path(table);
  const entry = (format) => ({
    location,
    inputFormat: expect.stringContaining(format),
    columns: ["ticket_id bigint", "status string", expect.stringMatching(/^update_time (timestamp|bigint)$/)],
    partitions: Object.fromEntries(days.map((day) => [day, `${location}/created_day=${day}`])),
  });
  return waitFor(`the metastore to have ${table}`, async () => {
    expect(await services.hiveTables(lake)).toMatchObject({
      tickets_ro: entry(".HoodieParquetInputFormat"),
      tickets_rt: entry(".HoodieParquetRealtimeInputFormat"),
    });
    return true;
  });
}

const DAYS = ["2026-01-01", "2026-01-02", "2026-01-03"];

step("the _ro and _rt tables appear, with each partition as it is written", async () => {
  await topic.send(ids(0, 400).map((id) => ticket(id, 1)));
  await recipe.up({ metastore: await services.metastoreUri() });
  await topic.arrived(recipe.path("tickets"));
  await synced("tickets", DAYS.slice(0, 2));

  await topic.send([{ ...ticket(400, 1), created_day: DAYS[2] }]);
  await synced("tickets", DAYS);
});

step("the table moves to more buckets, with its rows, its stream and its name", async () => {
  await recipe.up({ stage: "stopped" });
  await topic.send(ids(200, 100).map((id) => ticket(id, 2)));
  await recipe.up({ stage: "moved" });
  await topic.send([...ids(0, 100).map((id) => ticket(id, 3)), ...ids(100, 100).map((id) => ticket(id, 0))]);

  await topic.arrived(recipe.path("tickets_v2"));
  await synced("tickets_v2", DAYS);
  const { parquetFiles } = await storedTable(recipe.path("tickets_v2"));
  expect(new Set(parquetFiles.map((file) => file.split("/")[1].slice(0, 8))).size).toBe(4);
});
