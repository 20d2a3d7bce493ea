import { declarations } from "../../lib/components/lifecycle/declaration";
import { entriesOf } from "../../lib/formats/state/ledger";
import { contested, nameClaim, strongest, tableClaims } from "../../lib/rules/engine/claims";
import { deploy, pipeline } from "../support/pipeline";

const concurrent = (port = 2181) => ({
  "hoodie.write.concurrency.mode": "OPTIMISTIC_CONCURRENCY_CONTROL",
  "hoodie.write.lock.provider": "org.apache.hudi.client.transaction.lock.ZookeeperBasedLockProvider",
  "hoodie.write.lock.zookeeper.url": "zookeeper",
  "hoodie.write.lock.zookeeper.port": port,
  "hoodie.cleaner.policy.failed.writes": "LAZY",
});

async function claimsOf(changes = {}) {
  const { result } = await deploy(() => pipeline(changes));
  const job = declarations.get(result.job).model;
  const cronJob = result.cronJob && declarations.get(result.cronJob).model;
  return [
    nameClaim(job),
    ...tableClaims(job, job.writes[0].table),
    ...(cronJob ? [nameClaim(cronJob), ...tableClaims(cronJob, cronJob.tables[0])] : []),
  ];
}

/** Another stack's job, on a table that it leaves to the first. */
const writer = (table = {}) =>
  claimsOf({ table: { maintainedBy: "a", ...table }, job: { deploymentName: "other" }, cronJob: false });
const broken = (claims, ledger, ours = ["b"]) => contested(claims, ledger, ours, String).map(({ rule }) => rule);

test("entries keep their form, since stacks of other releases hold them", async () => {
  expect(entriesOf(await claimsOf({ table: { options: concurrent() } }), "org/a/prod")).toMatchInlineSnapshot(`
   {
     "cronjob.lake.ticket-compaction": "org/a/prod",
     "job.lake.ticket-ingest": "org/a/prod",
     "maintainer.2a53d696983b9921a33d": "org/a/prod",
     "writer.2a53d696983b9921a33d": "shared e31282781cef",
     "writer.2a53d696983b9921a33d.060c05cacd76": "org/a/prod",
   }
  `);
});

test("a copy of a stack breaks every claim, and the stack itself none, under its old name either", async () => {
  const claims = await claimsOf();
  const ledger = entriesOf(claims, "a");

  expect(broken(claims, ledger)).toEqual(["job/name", "hudi/single-writer", "job/name", "maintenance/no-overlap"]);
  expect(broken(claims, ledger, ["renamed", "a"])).toEqual([]);
});

test("a table is known by its path, however that is spelled, and a suspended job keeps it", async () => {
  const ledger = entriesOf(await claimsOf({ job: { suspended: true } }), "a");

  expect(broken(await writer({ path: "s3://ACME/warehouse//lake/dwd_ticket/" }), ledger)).toEqual([
    "hudi/single-writer",
  ]);
  expect(broken(await writer({ database: "other" }), ledger)).toEqual([]);
});

test.each([
  ["the same lock", { options: concurrent() }, []],
  ["another lock", { options: concurrent(2182) }, ["hudi/single-writer"]],
  ["another bucket count", { options: concurrent(), index: { type: "bucket", buckets: 8 } }, ["hudi/single-writer"]],
  ["no lock", {}, ["hudi/single-writer"]],
])("beside a concurrent writer, one with %s", async (_, table, rules) => {
  const ledger = entriesOf(await claimsOf({ table: { options: concurrent() } }), "a");
  expect(broken(await writer(table), ledger)).toEqual(rules);
});

test("a job that compacts by itself claims the maintenance", async () => {
  const ledger = entriesOf((await claimsOf()).slice(2), "a");
  const options = { "compaction.async.enabled": true, "clean.async.enabled": true, "hoodie.archive.automatic": true };
  expect(broken(await writer({ options, maintainedBy: undefined }), ledger)).toEqual(["maintenance/no-overlap"]);
});

test("within a stack, a running job's claim wins over a suspended one's", async () => {
  const [, idle] = await claimsOf({ job: { suspended: true } });
  const [, running] = await writer({ options: concurrent() });
  expect([strongest([idle, running]), strongest([running, idle])]).toEqual([[running], [running]]);
});
