import { kubernetes, readTable, s3, services, waitFor } from "../local";
import { checkpointsOf } from "../support/flink";
import { maintain } from "../support/lake";
import { byId, ids, ticket, TICKET_TABLE } from "../support/tickets";
import { scratch } from "../../jvm/support/jvm";
import { Recipe } from "./recipe";

const recipe = new Recipe("hdfs", { tickets: 1 });
const { step, lake } = recipe;
const topic = recipe.tickets();
const path = `/warehouse/${lake}/tickets`;

/** The tests' reader has no Kerberos login, so it reads a copy. */
async function copied(options) {
  const folder = scratch("hdfs");
  await services.hadoopFs("-get", path, folder);
  return byId(await readTable(`file://${folder}/tickets`, { ...TICKET_TABLE, options }));
}

step("the job logs in with the mounted keytab, and keeps its table and its state on HDFS", async () => {
  const { uri, principal, keytab, sites, kerberos } = await services.hdfsAccess();
  await kubernetes.createSecret(lake, "keytab", { keytab });
  for (const [name, data] of Object.entries({ hadoop: sites, kerberos })) {
    await kubernetes.apply({ kind: "ConfigMap", metadata: { namespace: lake, name }, data });
  }
  await topic.send(ids(0, 500).map((id) => ticket(id, 1)));
  await recipe.up({ hdfs: uri, principal });
  await topic.consumed();

  await recipe.killTaskManagerOf("ingest");
  await topic.send(ids(250, 500).map((id) => ticket(id, 2)));
  await topic.consumed();
  expect((await checkpointsOf(lake, "ingest")).latest.restored.external_path).toMatch(/^hdfs:/);
  await waitFor("every row", async () => expect(await copied()).toEqual(topic.expected()) ?? true);
  expect(await s3.list(`s3a://${lake}`)).toEqual([]);
});

step("so does maintenance", async () => {
  expect(await maintain(lake, "upkeep")).toEqual([expect.stringMatching(/status=ok plans=[1-9]/)]);

  expect(await copied()).toEqual(topic.expected());
  expect(await copied({ "hoodie.datasource.query.type": "read_optimized" })).not.toEqual([]);
});
