/** What `pulumi up` makes of a FlinkDeployment's status. test/cluster/lifecycle/rollout has the real operator. */
import { follow } from "../../lib/live/rollout";

jest.mock("node:timers/promises", () => ({ setTimeout: async (millis) => jest.advanceTimersByTime(millis) }));
beforeEach(() => jest.useFakeTimers({ now: 0 }));
afterEach(() => jest.useRealTimers());

const revision = (value) => ({ annotations: { "flink-hudi/revision": value } });

function deployment({ deployed = "new", stable = "old", state = "CREATED", error = undefined } = {}) {
  return {
    metadata: { generation: 2 },
    spec: { job: { state: "running" }, jobManager: { podTemplate: { metadata: revision("new") } } },
    status: {
      lifecycleState: deployed === stable ? "STABLE" : "DEPLOYED",
      jobStatus: { state },
      error: error && JSON.stringify(error),
      reconciliationStatus: { state: "DEPLOYED", lastReconciledSpec: deployed, lastStableSpec: stable },
    },
  };
}

const RUNNING = deployment({ stable: "new", state: "RUNNING" });
const FAILURE = { type: "a.JobException", message: "Recovery is suppressed", throwableList: [{ message: "root" }] };
const OWN = {
  throwableList: [{ message: "flinkhudi.SqlFailure: no such class" }, { message: "Failed to execute sql" }],
};
const pending = (status, of = "new") => ({
  metadata: { name: "p", ...revision(of) },
  status: { phase: "Pending", ...status },
});
const NO_IMAGE = { containerStatuses: [{ image: "i", state: { waiting: { reason: "ImagePullBackOff" } } }] };
const NO_NODE = { conditions: [{ reason: "Unschedulable", message: "0/3 nodes" }] };

/** Gives the fault, and the second at which the wait ended. The job runs from `runsAt` on. */
async function outcome(found, { pods = [], events = [], runsAt = Infinity, batch = false } = {}) {
  const cluster = {
    deployment: async () => (Date.now() >= runsAt * 1000 ? RUNNING : typeof found === "function" ? found() : found),
    pods: async () => pods,
    events: async () => events,
  };
  const timeouts = { create: 900_000, update: 600_000 };
  const fault = await follow(cluster, { namespace: "n", name: "j", batch, timeouts, show: () => {} });
  return [fault, Date.now() / 1000];
}

test.each([
  ["the old job's RUNNING", deployment({ deployed: "old", state: "RUNNING" }), {}],
  ["the old job's failure", deployment({ deployed: "old", state: "FAILED", error: FAILURE }), {}],
  ["the old job's pod", deployment(), { pods: [pending(NO_IMAGE, "old")] }],
  ["an edit that is being undone", deployment({ deployed: "bad", stable: "new", state: "FAILED", error: FAILURE }), {}],
  ["a node that is on its way", deployment(), { pods: [pending(NO_NODE)], events: [{ reason: "TriggeredScaleUp" }] }],
])("it waits beyond %s", async (_, found, around) => {
  expect(await outcome(found, { ...around, runsAt: 300 })).toEqual([undefined, 300]);
});

test.each([
  [deployment({ state: "FAILED", error: FAILURE }), {}, "root", 0],
  [deployment({ state: "FAILED", error: OWN }), {}, "no such class", 0],
  [deployment({ stable: "new", state: "FAILED", error: FAILURE }), { batch: true }, "root", 0],
  [deployment({ stable: "new", state: "FAILED", error: FAILURE }), {}, "root", 60],
  [deployment(), { pods: [pending(NO_IMAGE)] }, "The image i cannot be pulled", 46],
  [deployment(), { pods: [pending(NO_NODE)] }, "cannot be scheduled: 0/3 nodes", 90],
  [deployment({ deployed: "old", error: { type: "a.ValidationException", message: "no" } }), {}, "deploy it. no", 90],
  [undefined, {}, "is gone", 0],
  [() => Promise.reject(new Error("Unauthorized")), {}, "Unauthorized", 60],
  [deployment(), {}, "10 min have passed. The operator reports DEPLOYED, CREATED.", 600],
])("it fails in time: %#", async (found, around, cause, second) => {
  expect(await outcome(found, around)).toEqual([expect.stringContaining(cause), second]);
});

test("it keeps the cause of a job that the operator deploys again", async () => {
  const failed = deployment({ stable: "new", state: "FAILED", error: FAILURE });
  expect(await outcome(() => (Date.now() < 5000 ? failed : deployment({ stable: "new" })))).toEqual(["root", 60]);
});

test("an image that comes a little late is no failure", async () => {
  expect(await outcome(deployment(), { pods: [pending(NO_IMAGE)], runsAt: 40 })).toEqual([undefined, 40]);
});
