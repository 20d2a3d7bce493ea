import { kubernetes, s3, services } from "../local";
import { failuresOf } from "../support/flink";
import { ids, ticket, whileSending } from "../support/tickets";
import { Recipe } from "./recipe";

const recipe = new Recipe("locks", { tickets: 1 });
const { step, lake } = recipe;
const topic = recipe.tickets();

step("with the metadata table on, maintenance runs beside the writer, and the listing stays right", async () => {
  await topic.send(ids(0, 500).map((id) => ticket(id, 1)));
  await recipe.up({ zookeeper: await services.zooKeeperServers() });
  await whileSending(topic, async () => {
    for (let round = 0; round < 2; round++) await recipe.compact("tickets");
  });

  await topic.arrived(recipe.path("tickets"));
  await topic.arrived(recipe.path("tickets"), { "metadata.enabled": "true" });
  expect(await s3.list(`${recipe.path("tickets")}/.hoodie/metadata/files`)).not.toEqual([]);
  expect(await failuresOf(lake, "ingest")).toEqual([]);
});

step("the JobManager and each maintenance pod have asked for the table's one lock", async () => {
  const pods = [
    ...(await kubernetes.list("Pod", lake, "component=jobmanager")),
    ...(await kubernetes.list("Pod", lake, "job-name")),
  ];
  const addresses = pods.map(({ status }) => status.podIP);

  expect(addresses).toHaveLength(3);
  expect(services.lockAskers(`/flink-hudi/${lake}.tickets`)).toEqual(expect.arrayContaining(addresses));
});
