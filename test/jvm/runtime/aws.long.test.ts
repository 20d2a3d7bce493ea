/** A job's table in Glue and its lock in DynamoDB, against moto. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { request as send } from "node:https";
import { json } from "node:stream/consumers";
import { pipelineJars, versionPair } from "../../../tools/engines";
import { motoHome } from "../../../tools/engines/moto";
import { python } from "../../../tools/engines/hudi-rs";
import { daysAgo, Kept } from "../keep/support/kept";
import { selfSigned } from "./support/tls";
import { Session } from "../support/session";
import { waitFor } from "../support/wait";

const REGION = "eu-west-1";
const PORT = 5055;
const ENDPOINT = `https://127.0.0.1:${PORT}`;
const env = {
  AWS_REGION: REGION,
  AWS_ENDPOINT_URL: ENDPOINT,
  AWS_ACCESS_KEY_ID: "test",
  AWS_SECRET_ACCESS_KEY: "test",
};
const tls = selfSigned("IP:127.0.0.1");
const withTrust = { ...env, JAVA_TOOL_OPTIONS: tls.trust.join(" ") };
let moto;
let session: Session;

async function call(target: string, request: object) {
  const service = target.startsWith("AWSGlue") ? "glue" : "dynamodb";
  const authorization = `AWS4-HMAC-SHA256 Credential=test/20260101/${REGION}/${service}/aws4_request, Signature=0`;
  const headers = { authorization, "x-amz-target": target, "content-type": "application/x-amz-json-1.1" };
  const sent = send(ENDPOINT, { method: "POST", headers, ca: tls.cert }).end(JSON.stringify(request));
  return json((await once(sent, "response"))[0]);
}

beforeAll(async () => {
  const args = [
    "-m",
    "moto.server",
    "--host",
    "127.0.0.1",
    "--port",
    String(PORT),
    "--ssl-cert",
    tls.certFile,
    "--ssl-key",
    tls.keyFile,
  ];
  moto = spawn(python(), args, { env: { PYTHONPATH: motoHome() }, stdio: "ignore" });
  session = new Session({ sets: ["hive", "aws", "msk-iam"], env: withTrust });
  await waitFor("moto", () => call("AWSGlue.GetDatabases", {}));
});
afterAll(() => (session.close(), moto.kill()));

const columns = { id: "INT NOT NULL", v: "INT NOT NULL", day_of: "STRING NOT NULL" };
const row = (id, day_of) => ({ id, v: 1, day_of });

function runOf(name, platform, table = {}, job = {}): Kept {
  return new Kept(session, {
    platform,
    sources: { [`${name}_in`]: { columns } },
    tables: { [name]: { columns, primaryKey: ["id", "day_of"], partitionBy: ["day_of"], ...table } },
    job,
  });
}

const GLUE = { catalog: { type: "glue" }, tableVersion: 6 };

async function partitionsOf(TableName: string) {
  const { Partitions = [] } = await call("AWSGlue.GetPartitions", { DatabaseName: "lake", TableName });
  return Partitions.map(({ Values, StorageDescriptor }) => [Values[0], StorageDescriptor.Location.split("/").at(-1)]);
}

test("a stream enters its table and each new partition, and no other table takes that name", async () => {
  const run = runOf("orders", GLUE);
  await run.begin();
  for (const [at, day] of ["a", "b"].entries()) {
    await run.send("orders_in", [row(at, day)]);
    await run.until(`the partition ${day}`, async () => (await partitionsOf("orders_rt")).length > at);
  }
  await run.suspend();

  const { Table } = await call("AWSGlue.GetTable", { DatabaseName: "lake", Name: "orders_ro" });
  expect(Table.StorageDescriptor).toMatchObject({
    Location: expect.stringContaining(run.path("orders")),
    InputFormat: expect.stringContaining("HoodieParquetInputFormat"),
    Columns: expect.arrayContaining([expect.objectContaining({ Name: "id", Type: "int" })]),
  });
  expect((await partitionsOf("orders_ro")).sort()).toEqual([
    ["a", "day_of=a"],
    ["b", "day_of=b"],
  ]);
  expect(await runOf("orders", GLUE).refusal()).toMatch(/In Glue, lake\.orders\w* is the table at/);
});

test("a batch job enters its table when it has loaded it", async () => {
  const run = runOf("loaded", GLUE, {}, { mode: "batch" });
  await run.send("loaded_in", [row(1, "a")]);
  await run.run();
  expect(await partitionsOf("loaded_rt")).toEqual([["a", "day_of=a"]]);
});

test("a partition that expires leaves Glue", async () => {
  const [old, recent] = [daysAgo(50), daysAgo(1)];
  const run = runOf("expiring", GLUE);
  await run.begin();
  await run.send("expiring_in", [row(1, old), row(2, recent)]);
  await run.until("both partitions", async () => (await partitionsOf("expiring_rt")).length === 2);
  await run.suspend();

  run.editTables({ expireAfter: "40 d" });
  await run.once(0);
  run.cronPod = {
    env: withTrust,
    jars: (["hive", "aws"] as const).flatMap((set) => pipelineJars(versionPair().flink, set)),
  };
  expect((await run.upkeep()).expiring).toMatchObject({ status: "ok", expired: 1 });
  for (const entry of ["expiring_ro", "expiring_rt"])
    expect(await partitionsOf(entry)).toEqual([[recent, `day_of=${recent}`]]);
});

test("a table with a metadata table takes its lock in DynamoDB", async () => {
  // Hudi 0.14 puts the scheme in front itself.
  const options = { "hoodie.write.lock.dynamodb.endpoint_url": new URL(ENDPOINT).host };
  const lock = { type: "dynamodb", table: "locks", region: REGION };
  const run = runOf("locked", { lock }, { metadataTable: true, options });
  await run.send("locked_in", [row(1, "a")]);
  await run.once(1);

  expect(await run.rows("locked")).toEqual([row(1, "a")]);
  expect(await call("DynamoDB_20120810.ListTables", {})).toEqual({ TableNames: ["locks"] });
});

test("syncs that fail are counted, and stop no job", async () => {
  moto.kill();
  const run = runOf("unsynced", GLUE);
  await run.send("unsynced_in", [row(1, "a")]);
  await run.begin();
  await run.until("a failed sync", async () => (await session.ask({ do: "count", name: "syncFailures" })) > 0);
  await run.crash();
  expect(await run.rows("unsynced")).toEqual([row(1, "a")]);
});
