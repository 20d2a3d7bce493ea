/** A CronJob of another stack, in another namespace, that is deployed once and never again. */
import { kafka, waitFor } from "../local";
import { maintain, prepareLake } from "../support/lake";
import { bakedImage, lakeName } from "../support/pipeline";
import { Sites } from "../support/sites";
import { steps } from "../support/steps";
import { storedTable } from "../support/stored-table";

const [lake, elsewhere] = [lakeName("owner"), lakeName("keeper")];
const step = steps(lake);
const path = `s3a://${lake}/warehouse/db/copy`;
const versions = async () => (await storedTable(path)).parquetFiles.length;
let owner, keeper, owning, keeping;

beforeAll(async () => {
  const [{ flinkVersion, stateUri, warehouseUri, s3, maven, bootstrapServers, schedule }] = await Promise.all([
    prepareLake(lake, 1),
    prepareLake(elsewhere, 1),
  ]);
  const shared = { createNamespace: false, stateUri, warehouseUri, s3, maven, image: await bakedImage() };
  const pair = { flink: flinkVersion, hudi: flinkVersion === "1.17" ? "0.14" : "1.2" };
  const platformIn = (namespace) => ({ ...shared, versions: pair, bakedJars: ["flink"], namespace });
  [owner, keeper] = await Promise.all([Sites.create(lake), Sites.create(elsewhere)]);
  // Each commit to such a table leaves a version to clean.
  const waivers = [{ rule: "hudi/streaming-needs-mor", reason: "A test" }];
  owning = (retention, suspended = true) => ({
    name: "owner",
    platform: platformIn(lake),
    source: { bootstrapServers, topic: lake },
    table: { tableType: "COPY_ON_WRITE", waivers, retention, maintainedBy: `platforms/${elsewhere}` },
    job: { suspended, checkpoint: { interval: "3 s", timeout: "1 min" }, taskManager: { memory: "3 GiB" } },
  });
  keeping = (engine) => ({
    name: "keeper",
    platform: platformIn(elsewhere),
    maintains: owner.reference,
    cronJob: { engine, schedule },
  });
});

afterAll(() => Promise.all([owner.destroy(), keeper.destroy()]));

async function write() {
  const wanted = (await versions()) + 1;
  await kafka.produce(lake, [JSON.stringify({ id: 1, version: Date.now() })]);
  await waitFor(`${wanted} versions`, async () => (await versions()) >= wanted);
}

step("the owner's writer cleans nothing, not even as it starts", async () => {
  await owner.up(owning(1, false));
  for (let count = 0; count < 7; count++) await write();
  await owner.up(owning(2, false));
  await write();
  expect(await versions()).toBe(8);
});

for (const [engine, retention] of [
  ["flink", 5],
  ["spark", 2],
]) {
  step(`on ${engine}, the CronJob keeps what the owner asks for now`, async () => {
    // Hudi cleans only if there has been a commit since it last did.
    await owner.up(owning(2, false));
    await write();
    await owner.up(owning(1));
    await keeper.up(keeping(engine));
    const before = await versions();

    await owner.up(owning(50));
    expect(await maintain(elsewhere, "upkeep")).toEqual([expect.stringContaining("cleaned=0 archived=0")]);
    expect(await versions()).toBe(before);

    // Hudi 1.2 commits at idle checkpoints too, so the retained commits may hold fewer versions.
    const { commits, parquetFiles } = await storedTable(path);
    const retained = parquetFiles.filter((file) => commits.slice(-retention).some((time) => file.includes(time)));
    await owner.up(owning(retention));
    await maintain(elsewhere, "upkeep");
    expect(await versions()).toBe(retained.length + 1);
  });
}
