import { s3, services, waitFor } from "../local";
import { HIVE_CONNECTOR } from "../../../tools/engines/services";
import { Recipe } from "./recipe";

const recipe = new Recipe("connectors", { orders: 1 });
const { step, lake } = recipe;

step("a ConnectorTable writes a Hive table, with the connector's jar, and commits its partitions", async () => {
  const metastore = await services.metastoreUri();
  const location = `s3a://${lake}/hive/orders`;
  await services.createHiveTable(lake, "orders", location);
  await recipe.send(
    "orders",
    [1, 2, 3].map((id) => ({ id, status: "new", dt: `2026-01-0${1 + (id % 2)}` })),
  );
  await recipe.up({ metastore, hiveConnector: HIVE_CONNECTOR, targets: ["hive"] });

  await waitFor(
    "both partitions",
    async () => Object.keys((await services.hiveTables(lake)).orders.partitions).length === 2,
  );
  const files = (await s3.list(location)).filter((name) => name.includes("/part-"));
  const lines = await Promise.all(
    files.map(async (name) =>
      String(await s3.read(`${location}/${name}`))
        .trim()
        .split("\n")
        .map((line) => `${name.split("/")[0]} ${line}`),
    ),
  );
  expect(lines.flat().sort()).toEqual([
    "dt=2026-01-01 2\u0001new",
    "dt=2026-01-02 1\u0001new",
    "dt=2026-01-02 3\u0001new",
  ]);
});
