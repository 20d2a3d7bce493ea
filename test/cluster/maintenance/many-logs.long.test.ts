/** While a CronJob is down, each commit leaves another log file in each file group on S3. */
import { endpoints, kafka, kubernetes, waitFor } from "../local";
import { maintain, prepareLake } from "../support/lake";
import { bakedImage, lakeName } from "../support/pipeline";
import { Sites } from "../support/sites";
import { steps } from "../support/steps";
import { storedTable } from "../support/stored-table";
import { ids } from "../support/tickets";

const lake = lakeName("manylogs");
const step = steps(lake);
const stored = () => storedTable(`s3a://${lake}/warehouse/db/copy`);
/** A log file for each row, in place of hours of commits. */
const TINY_LOGS = { "hoodie.logfile.max.size": "1", "hoodie.logfile.data.block.max.size": "1" };
/** Hudi 1.2 writes each batch as one block. */
const TINY_BATCHES = { "write.batch.size": 0.000001 };
const HADOOPS_LIMIT = { "fs.s3a.connection.maximum": 96, "fs.s3a.attempts.maximum": 0, "fs.s3a.retry.limit": 0 };
let sites, site;

beforeAll(async () => {
  const { flinkVersion, stateUri, warehouseUri, s3, maven, bootstrapServers, schedule } = await prepareLake(lake, 1);
  const versions = { flink: flinkVersion, hudi: flinkVersion === "1.17" ? "0.14" : "1.2" };
  const platform = { versions, namespace: lake, createNamespace: false, stateUri, warehouseUri, s3, maven };
  const image = await bakedImage();
  sites = await Sites.create(lake);
  site = ({ suspended, hadoopConfiguration }) => ({
    name: "site",
    platform: { ...platform, image, bakedJars: ["flink"], hadoopConfiguration },
    source: { bootstrapServers, topic: lake, rateLimit: 5000 },
    table: { options: { ...TINY_LOGS, ...(versions.hudi === "1.2" && TINY_BATCHES) }, compactEvery: "10 s" },
    job: { suspended, checkpoint: { interval: "5 s", timeout: "2 min" }, taskManager: { memory: "3 GiB" } },
    cronJob: { schedule },
  });
});

afterAll(() => sites.destroy());

step("Hadoop's limit on connections stops Hudi 0.14's compaction of a file group with more log files", async () => {
  const send = (rows) =>
    kafka.produce(
      lake,
      rows.map((id) => JSON.stringify({ id, version: 1 })),
    );
  await send(ids(0, 150));
  await sites.up(site({ suspended: false }));
  await waitFor("a plan", async () => (await send([0]), (await stored()).pendingPlans[0]), 300_000);
  expect((await stored()).logFiles.length).toBeGreaterThan(120);

  // Hudi 1.2 compacts them within that limit.
  if (endpoints().versions.hudi === "1.2") return;
  await sites.up(site({ suspended: true, hadoopConfiguration: HADOOPS_LIMIT }));
  expect((await kubernetes.runJob(lake, "upkeep")).exitCode).toBe(1);
  expect((await stored()).parquetFiles).toEqual([]);
});

step("ours does not", async () => {
  await sites.up(site({ suspended: true }));
  await maintain(lake, "upkeep");
  expect(await stored()).toMatchObject({ pendingPlans: [], parquetFiles: [expect.any(String)] });
});
