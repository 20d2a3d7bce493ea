/** What a job's record carries from one deployment to the next, under the real Pulumi engine. No job runs. */
import { shortHash } from "../../../lib/util/hash";
import { kubernetes } from "../local";
import { writeJson } from "../../jvm/support/jvm";
import { edits, IDLE, job, lakeName, Pipeline } from "../support/pipeline";
import { steps } from "../support/steps";

const lake = lakeName("inherited");
const step = steps(lake);
let pipeline;
let fingerprint;

const deployed = async () => (await kubernetes.get("FlinkDeployment", lake, "ingest")).metadata;
const renamed = (from, to, args = {}) => edits(job(null, from), job({ ...pipeline.spec.jobs[from], ...args }, to));
const deploymentSteps = ({ steps }) => steps.filter(({ type }) => type.endsWith("FlinkDeployment")).map(({ op }) => op);

beforeAll(async () => {
  pipeline = await Pipeline.create(lake, edits(IDLE, job({ deploymentName: "ingest" })));
  await pipeline.up();
});
afterAll(() => pipeline.destroy());

step("a job that this release began can go to a parallelism of 200, also under a new name", async () => {
  const preview = await pipeline.preview(renamed("ingest", "first", { parallelism: 200 }));
  expect(preview).toMatchObject({ exitCode: 0, output: expect.not.stringContaining("change/") });
});

step("renaming a job whose savepoint is an Output leaves its deployment alone", async () => {
  fingerprint = await pipeline.fingerprintAfter(job({ restore: { for: "0".repeat(12), from: "startFrom" } }));
  const restore = { for: fingerprint, from: { savepoint: { output: "s3a://acme/savepoint-1" } } };
  await pipeline.up(renamed("ingest", "first", { restore }));

  const preview = await pipeline.preview(renamed("first", "second"));
  expect([preview.exitCode, deploymentSteps(preview)]).toEqual([0, []]);
});

describe("in a state of release 0.1.0, which named that decision after the component", () => {
  beforeAll(async () => {
    const standIn = { savepoint: "<unknown:first.restore.from.savepoint>" };
    const older = shortHash(JSON.stringify([fingerprint, standIn]), 12);
    const text = JSON.stringify(await pipeline.stack.export());
    const state = JSON.parse(text.replaceAll((await deployed()).annotations["flink-hudi/start"], older), (_, value) =>
      value?.fingerprint && value.deployment ? { ...value, start: undefined, state: undefined } : value,
    );
    await pipeline.stack.query("stack", "import", "--file", writeJson("state.json", state));
  });

  step("a rename along with the upgrade is refused", async () => {
    const { exitCode, output } = await pipeline.preview(renamed("first", "second"));
    expect([exitCode > 0, output]).toEqual([true, expect.stringContaining("would rewind the job")]);
  });

  step("the upgrade and a later rename replace nothing, and the job keeps to Flink's own max parallelism", async () => {
    const { uid } = await deployed();
    await pipeline.up();
    await pipeline.up(renamed("first", "second"));

    expect((await deployed()).uid).toBe(uid);
    expect((await pipeline.preview(job({ parallelism: 200 }, "second"))).output).toContain(
      "change/max-parallelism (error)",
    );
  });
});
