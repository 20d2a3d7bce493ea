/** What `pulumi up` says of a job that cannot run, and how soon. No test waits as long as a timeout would take. */
import { readFileSync } from "node:fs";
import { kafka, kubernetes, waitFor } from "../local";
import { kubeconfigPath } from "../local/layout";
import { NO_SUCH_NODE } from "../local/pods/worker";
import { leftovers } from "../support/lake";
import { edits, job, lakeName, merged, Pipeline, source } from "../support/pipeline";
import { steps } from "../support/steps";
import { ids, ticket, TicketTopic } from "../support/tickets";

const lake = lakeName("rollout");
const topic = new TicketTopic(lake);
const step = steps(lake);
let pipeline;

async function expectFailure(edit, cause: RegExp, target = pipeline) {
  const began = Date.now();
  const { exitCode, output } = await target.tryUp(edit);
  process.stdout.write(`up failed after ${Math.round((Date.now() - began) / 1000)} s with ${cause}\n`);
  expect([exitCode > 0, /has not (started|finished)\..*/s.exec(output)?.[0] ?? output]).toEqual([
    true,
    expect.stringMatching(cause),
  ]);
  expect(output).not.toContain("have passed");
}

beforeAll(async () => {
  pipeline = await Pipeline.create(lake, job({ parallelism: 1 }));
  await topic.send(ids(0, 10).map((id) => ticket(id, 1)));
});

step("a missing Secret fails it, and a second up with no change", async () => {
  const edit = source({ security: { tls: false, sasl: { mechanism: "PLAIN", credentialsSecret: "absent" } } });
  await expectFailure(edit, /secret "absent" not found/);
  await expectFailure(edit, /secret "absent" not found/);
  await pipeline.up();
  await topic.arrived(pipeline.path());
});

step("a missing image", async () => {
  await expectFailure(job({ image: "nowhere/flink" }), /image nowhere\/flink cannot be pulled/);
  await pipeline.up();
});

step("an edit of a suspended job does not wait", async () => {
  await pipeline.up(job({ suspended: true }));
  await pipeline.up(job({ restartNonce: 1, taskManager: { memory: "3200 MiB" } }));
});

step("the runner's refusal, and the edit is undone", async () => {
  const edit = { tables: { dwd_ticket: { index: { buckets: 4 }, recreated: { reason: "Untrue" } } } };
  await expectFailure(edits(edit, job({ suspended: null })), /is not declared as it is stored[^]*bucket/);

  await topic.send(ids(0, 20).map((id) => ticket(id, 2)));
  await pipeline.up(edits({ tables: { dwd_ticket: { recreated: { reason: "Undone" } } } }, job({ suspended: null })));
  await topic.arrived(pipeline.path());
});

step("a batch job's root exception, through a provider with a kubeconfig of its own", async () => {
  const batch = lakeName("batch");
  const load = await Pipeline.create(batch, job({ mode: "batch", checkpoint: null, parallelism: 1 }));
  load.spec = merged(load.spec, { kubeconfig: readFileSync(kubeconfigPath(), "utf8") });
  load.stack.env = { KUBECONFIG: "/nowhere" };
  await kafka.produce(batch, ["not JSON"]);
  await expectFailure({}, /offset 0/, load);
  await load.destroy();
});

step("a pod that cannot be scheduled", async () => {
  await expectFailure(job({ pod: { nodeSelector: { [NO_SUCH_NODE]: "true" } } }), /cannot be scheduled: 0\/1 nodes/);
  await pipeline.up();
});

step("destroy leaves nothing", async () => {
  await pipeline.destroy();
  await waitFor("the namespace to be empty", async () => expect(await leftovers(lake)).toEqual([]) ?? true);
  expect(await kubernetes.list("FlinkStateSnapshot", lake)).toEqual([]);
});
