import { join } from "node:path";
import { kubernetes, services, waitFor } from "../local";
import { POSTGRES } from "../local/layout";
import { exec, stateFolder } from "../../jvm/support/processes";
import { java11Home } from "../../../tools/engines";
import { engineClassPath, scratch } from "../../jvm/support/jvm";
import { checkpointsOf } from "../support/flink";
import { placesOf } from "../../jvm/support/leaks";
import { Recipe } from "./recipe";

const recipe = new Recipe("jdbc", { orders: 1 });
const { step, lake } = recipe;
const { host, port, username, password } = POSTGRES;

async function publishFunction() {
  const [classes, jdk] = [scratch("functions"), (program) => join(java11Home(), "bin", program)];
  await exec(jdk("javac"), ["-proc:none", "-cp", engineClassPath(), "-d", classes, join(__dirname, "Mask.java")]);
  await exec(jdk("jar"), [
    "cf",
    join(stateFolder("maven", "com/example/functions/1.0"), "functions-1.0.jar"),
    "-C",
    classes,
    ".",
  ]);
}

const reported = (rows) =>
  waitFor(
    "the report",
    async () => expect(await services.psql(lake, "SELECT * FROM order_report ORDER BY 1")).toEqual(rows) ?? true,
  );

step("rows look their customer up, pass through the team's function, and are upserted", async () => {
  await services.psql("postgres", `CREATE DATABASE ${lake}`);
  await services.psql(
    lake,
    "CREATE TABLE customers (id int PRIMARY KEY, name text); INSERT INTO customers VALUES (1, 'Ada'), (2, 'Bo')",
    "CREATE TABLE order_report (order_id bigint PRIMARY KEY, customer text, amount numeric(10, 2))",
  );
  await kubernetes.createSecret(lake, "database", { username, password });
  await publishFunction();
  await recipe.send(
    "orders",
    [1, 2, 3].map((id) => ({ order_id: id, customer_id: id, amount: 1.5 })),
  );
  await recipe.up({ jdbcUrl: `jdbc:postgresql://${host}:${port}/${lake}` });

  await reported(["1|A***|1.50", "2|B***|1.50", "3||1.50"]);
});

step("a missing customer is not cached, and a crash doubles no row", async () => {
  await services.psql(lake, "INSERT INTO customers VALUES (3, 'Cy')");
  await recipe.send("orders", [{ order_id: 3, customer_id: 3, amount: 2 }]);
  await reported(["1|A***|1.50", "2|B***|1.50", "3|C***|2.00"]);

  await recipe.consumed("orders");
  await recipe.killTaskManagerOf("report");
  await recipe.send("orders", [{ order_id: 4, customer_id: 1, amount: 4 }]);
  await reported(["1|A***|1.50", "2|B***|1.50", "3|C***|2.00", "4|A***|4.00"]);
  expect((await checkpointsOf(lake, "report")).counts.restored).toBeGreaterThan(0);
});

step("the password is in nothing that the job, the cluster or Pulumi stores", async () => {
  const places = await recipe.stored("report");
  expect(Object.keys(places).join()).toMatch(/^(?=.*submittedJobGraph)(?=.*_metadata)(?=.*\/blob\/)/);
  expect(placesOf(password, places)).toEqual([]);
});
