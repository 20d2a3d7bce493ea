import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as k8s from "@pulumi/kubernetes";
import { comment } from "../../lib/cli/diff/comment";
import { diffOf, renderFolder } from "../support/renders";

const SIZED = {
  parallelism: 4,
  taskManager: { cpu: 2, memory: "6 GiB" },
  jobManager: { cpu: 0.5, memory: "1536 MiB" },
};
const sized = (job = {}, more = {}) => ({ job: { ...SIZED, ...job }, ...more });

async function resourcesOf(program) {
  return JSON.parse(readFileSync(join(await renderFolder(program), "resources.json"), "utf8"));
}

function withContainers(list, ...containers) {
  const deployment = (manifest) => void manifest.spec.podTemplate.spec[list].push(...containers);
  return sized({ transform: { deployment } });
}

test("the total is of the streaming jobs, and a CronJob is listed beside them", async () => {
  expect(await resourcesOf(sized({}, { cronJob: { resources: { cpu: 1.5 } } }))).toEqual({
    workloads: [
      { kind: "CronJob", name: "lake/ticket-compaction", runs: "scheduled", pods: 1, cpu: 1.5, memoryGiB: 6 },
      { kind: "FlinkDeployment", name: "lake/ticket-ingest", runs: "always", pods: 3, cpu: 4.5, memoryGiB: 13.5 },
    ],
    total: { pods: 3, cpu: 4.5, memoryGiB: 13.5 },
    uncounted: [],
  });
});

test.each([
  ["a half-used TaskManager", sized({ parallelism: 5 }), [4, 6.5, 19.5]],
  ["a standby JobManager", sized({ jobManager: { ...SIZED.jobManager, replicas: 2 } }), [4, 5, 15]],
  ["more write tasks", sized({}, { table: { options: { "write.tasks": 8 } } }), [5, 8.5, 25.5]],
  ["a suspended job", sized({ suspended: true }), [0, 0, 0]],
  ["a batch job", sized({ mode: "batch" }), [0, 0, 0]],
  [
    "a sidecar, whose limit stands for a request that it lacks",
    withContainers("containers", {
      name: "logs",
      resources: { requests: { cpu: "100m" }, limits: { memory: "512Mi" } },
    }),
    [3, 4.8, 15],
  ],
  [
    "an init container that keeps running, and one that ends",
    withContainers(
      "initContainers",
      { name: "proxy", restartPolicy: "Always", resources: { requests: { cpu: 1, memory: "1G" } } },
      { name: "setup", resources: { requests: { cpu: 1 } } },
    ),
    [3, 7.5, 16.294],
  ],
])("%s", async (_, program, [pods, cpu, memoryGiB]) => {
  expect(await resourcesOf(program)).toMatchObject({ total: { pods, cpu, memoryGiB }, uncounted: [] });
});

test("a CronJob on Spark has its driver and its executors", async () => {
  const { workloads } = await resourcesOf({ cronJob: { engine: "spark", executors: 3, resources: { cpu: 2 } } });
  expect(workloads[0]).toMatchObject({ kind: "CronJob", pods: 4, cpu: 7, memoryGiB: 28 });
});

test("a FlinkDeployment that states no sizes is named", async () => {
  const manifest = { apiVersion: "flink.apache.org/v1beta1", kind: "FlinkDeployment", spec: { image: "flink" } };
  const also = () => new k8s.apiextensions.CustomResource("own", { ...manifest, metadata: { name: "session" } });

  expect(await resourcesOf(sized({}, { also }))).toMatchObject({ total: { pods: 3 }, uncounted: ["default/session"] });
});

test("the comment shows how a change moves them", async () => {
  const report = await diffOf(sized(), sized({ parallelism: 8 }, { cronJob: { suspended: true } }));

  expect(report.resources).toMatchObject({ before: { pods: 3 }, after: { pods: 5 } });
  expect(comment(report)).toContain(
    [
      "The streaming jobs request **5 pods, 8.5 cores and 25.5 GiB**, in place of 3 pods, 4.5 cores and 13.5 GiB.\n",
      "| Workload | Before | After |",
      "|---|---|---|",
      "| CronJob `lake/ticket-compaction` | 1 pod, 4 cores and 16 GiB while it runs | suspended |",
      "| job `lake/ticket-ingest` | 3 pods, 4.5 cores and 13.5 GiB | 5 pods, 8.5 cores and 25.5 GiB |",
    ].join("\n"),
  );
});

test("the comment says nothing of them when they stay", async () => {
  expect(comment(await diffOf(sized(), sized({ restartNonce: 1 })))).not.toContain("Resources");
});
