/** Claims between stacks that each have a platform of their own, over one warehouse. No job runs. */
import { readFileSync, writeFileSync } from "node:fs";
import { kubernetes, waitFor } from "../local";
import { api } from "../local/api";
import { leftovers, succeeded } from "../support/lake";
import { edits, IDLE, job, lakeName, Pipeline, table } from "../support/pipeline";
import { steps } from "../support/steps";

const LEDGER = "flink-hudi-claims";
const shared = lakeName("claims");
const step = steps(shared);
const ledger = async () => (await kubernetes.get("ConfigMap", shared, LEDGER)).data ?? {};
const holders = async () => [...new Set(Object.values(await ledger()))].sort();
const stackOf = (name) => `organization/pipeline/${name}`;
const patchLedger = (patch) =>
  api("PATCH", `/api/v1/namespaces/${shared}/configmaps/${LEDGER}`, patch, "application/merge-patch+json");

const concurrent = (port = 2181) =>
  table({
    options: {
      "hoodie.write.concurrency.mode": "OPTIMISTIC_CONCURRENCY_CONTROL",
      "hoodie.write.lock.provider": "org.apache.hudi.client.transaction.lock.ZookeeperBasedLockProvider",
      "hoodie.write.lock.zookeeper.url": { output: "zookeeper" },
      "hoodie.write.lock.zookeeper.port": port,
      "hoodie.cleaner.policy.failed.writes": "LAZY",
    },
  });

const create = (name, warehouseUri, edit = {}) =>
  Pipeline.create(
    lakeName(name),
    edits(IDLE, { platform: { warehouseUri, database: "db", claims: { namespace: shared } } }, edit),
  );

function expectRefused({ exitCode, output }, text) {
  expect(output).toContain(text);
  expect(exitCode).not.toBe(0);
}

let first, second;

step("a path that is an Output, secret or spelled another way is claimed as the same table", async () => {
  await kubernetes.createNamespace(shared);
  first = await create("first", { secret: `s3a://private-${shared}/warehouse` });
  second = await create("second", { output: `s3://private-${shared}//warehouse/` }, { cronJobs: null });
  second.spec.tables.dwd_ticket.maintainedBy = `pipeline/${first.lake}`;
  await first.up();

  expect((await second.preview()).exitCode).toBe(0);
  expectRefused(await second.tryUp({}), `db.dwd_ticket is already written by the stack ${stackOf(first.lake)}`);
  expect(await kubernetes.list("FlinkDeployment", second.lake)).toEqual([]);
  expect(JSON.stringify([await ledger(), await first.stack.export()])).not.toContain("private-");
});

step("the refused stack kept no record, so it can go to another table", async () => {
  const { exitCode, output } = await second.preview(table({ database: "other" }));
  expect({ exitCode, output }).toMatchObject({ exitCode: 0 });
});

step("renaming a job's component keeps its claims", async () => {
  const { steps: done } = await first.up(
    edits(job(null), job({ ...first.spec.jobs.ingest, deploymentName: "ingest" }, "load")),
  );
  expect(done.filter(({ type }) => type.endsWith("Patch"))).toEqual([]);
});

step("concurrent writers share a claim if they agree, and either can leave", async () => {
  await first.up(concurrent());
  expectRefused(await second.tryUp(concurrent(2182)), "do not agree on a concurrency mode, a lock");
  await second.up(concurrent());
  expectRefused(await first.preview(table({ options: null })), `already written by the stack ${stackOf(second.lake)}`);

  await second.up(job(null));
  expect(await holders()).toEqual([stackOf(first.lake), expect.stringMatching(/^shared /)]);
  await first.up(table({ options: null }));
  expect(await holders()).toEqual([stackOf(first.lake)]);
});

step("a table is not retired while another stack has its writer", async () => {
  const retired = edits(table({ retired: true, maintainedBy: null }), { cronJobs: { drain: {} } });
  expectRefused(await second.preview(retired), `is retired, so this CronJob schedules its compactions`);
});

step("entries that were lost are made again, and the printed command releases a claim", async () => {
  const before = await ledger();
  await patchLedger({ data: null });
  await first.up();
  expect(await ledger()).toEqual(before);
  expect((await first.up()).steps).toEqual([]);

  const key = Object.keys(before).find((each) => each.startsWith("writer."));
  await patchLedger({ data: { [key]: "gone/long/ago" } });
  const { output } = await first.preview();
  await patchLedger(JSON.parse(/kubectl patch configmap .* --patch '(.*)'/.exec(output)[1]));
  await first.up();
  expect(await ledger()).toEqual(before);
});

step("a renamed stack keeps its claims", async () => {
  const renamed = await Pipeline.open(lakeName("renamed"), first.spec);
  // The rename takes the place of the empty stack, whose folder then drives it.
  const config = readFileSync(first.stack.configFile);
  await renamed.stack.query("stack", "rm", "--yes");
  await first.stack.query("stack", "rename", renamed.lake);
  writeFileSync(renamed.stack.configFile, config);
  await renamed.up();

  expect(await holders()).toEqual([stackOf(renamed.lake)]);
  await Promise.all([renamed.destroy(), second.destroy()]);
  expect(await ledger()).toEqual({});
});

test("of two stacks that claim a table at once, exactly one gets it", async () => {
  const namespace = lakeName("race");
  await kubernetes.createNamespace(namespace);
  const edit = { platform: { claims: { namespace } } };
  const rivals = [await create("left", "s3a://race/w", edit), await create("right", "s3a://race/w", edit)];
  const results = await Promise.all(rivals.map((each) => each.tryUp({})));
  const jobs = await Promise.all(rivals.map((each) => kubernetes.list("FlinkDeployment", each.lake)));

  expect(results.filter(({ exitCode }) => exitCode === 0)).toHaveLength(1);
  expect(results.find(({ exitCode }) => exitCode !== 0).output).toMatch(/field conflict|already written by/);
  expect(jobs.flat()).toHaveLength(1);
  await Promise.all(rivals.map((each) => each.destroy()));
});

test("a deleted ConfigMap comes back with a refresh, and goes with its platform", async () => {
  const pipeline = await Pipeline.create(lakeName("alone"), IDLE);
  const { lake, stack } = pipeline;
  await pipeline.up();
  const { data } = await kubernetes.get("ConfigMap", lake, LEDGER);
  await kubernetes.remove("ConfigMap", lake, LEDGER);
  await succeeded(lake, stack.up("--refresh"));

  expect((await kubernetes.get("ConfigMap", lake, LEDGER)).data).toEqual(data);
  await pipeline.destroy();
  await waitFor("the namespace to be empty", async () => (await leftovers(lake)).length === 0);
});
