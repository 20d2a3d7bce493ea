import * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";
import { waitForRPCs } from "@pulumi/pulumi/runtime/settings";
import * as library from "../../lib";
import { declare, deploy } from "../support/pipeline";

/** A table with its job and its CronJob. `args` and `opts` go to both workloads. */
function declareOne(platform, name, { args, job, opts, from = library } = {}) {
  const sources = [declare.source({ groupId: name, topic: name }, `ods_${name}`)];
  const tables = [declare.table({ platform }, name)];
  const sql = `INSERT INTO ${name} SELECT * FROM ods_${name}`;
  const made = new from.FlinkSqlJob(name, { platform, sources, sinks: tables, sql, ...args, ...job }, opts);
  new from.CompactionCronJob(`${name}-upkeep`, { platform, tables, ...args }, opts);
  return made;
}

const jarsIn = ({ registered }) => registered.filter(({ inputs }) => inputs.binaryData);
const namesIn = (deployed) =>
  jarsIn(deployed)
    .map(({ name }) => name)
    .sort();

/** Each workload must come after the ConfigMap that it mounts, in its namespace and through its provider. */
function expectMounted({ registered }, count) {
  const workloads = registered.filter(({ inputs }) => ["FlinkDeployment", "CronJob"].includes(inputs.kind));
  expect(workloads).toHaveLength(count);
  for (const workload of workloads) {
    const { kind, metadata, spec } = workload.inputs;
    const { volumes } = (spec.podTemplate ?? spec.jobTemplate.spec.template).spec;
    const { name } = volumes.find((volume) => volume.name === "runtime").configMap;
    const mounted = jarsIn({ registered: registered.slice(0, registered.indexOf(workload)) }).filter(
      ({ inputs }) => inputs.metadata.name === name && inputs.metadata.namespace === metadata.namespace,
    );
    expect(mounted.map(({ provider, inputs }) => [provider, Object.keys(inputs.binaryData)])).toEqual([
      [workload.provider, [kind === "CronJob" ? "flink-hudi-maintenance.jar" : "flink-hudi-runtime.jar"]],
    ]);
  }
}

const declaring = (...names) =>
  deploy(() => {
    const platform = declare.platform();
    for (const name of names) declareOne(platform, name);
  });

test("a stack's workloads share one ConfigMap for each jar, whichever there are and in any order", async () => {
  const all = await declaring("a", "b", "c");

  expectMounted(all, 6);
  expect(namesIn(all)).toEqual([
    expect.stringMatching(/^lake\/flink-hudi-maintainer-[\da-f]{12}$/),
    expect.stringMatching(/^lake\/flink-hudi-runner-[\da-f]{12}$/),
  ]);
  expect(namesIn(await declaring("c", "b"))).toEqual(namesIn(all));
  expect(namesIn(await declaring())).toEqual([]);
});

test("platforms in one namespace share them, and another namespace or provider has its own", async () => {
  const deployed = await deploy(async () => {
    const platform = declare.platform();
    declareOne(platform, "a");
    declareOne(platform, "b", { args: { namespace: "other" } });
    declareOne(platform, "c", { opts: { provider: new k8s.Provider("west") } });
    await new Promise((resolve) => setImmediate(resolve));
    declareOne(declare.platform({}, "second"), "d");
  });

  expectMounted(deployed, 8);
  expect(jarsIn(deployed)).toHaveLength(6);
});

test("two stacks in one namespace give theirs different names, and say whose they are", async () => {
  const jarsOf = async (project, stack) => {
    const registered = [];
    const newResource = (resource) => (registered.push(resource), { id: resource.name, state: resource.inputs });
    await pulumi.runtime.setMocks({ newResource, call: () => ({}) }, project, stack);
    declareOne(declare.platform(), "a");
    await waitForRPCs();
    return jarsIn({ registered }).map(({ inputs }) => inputs.metadata);
  };
  const all = [...(await jarsOf("one", "dev")), ...(await jarsOf("one", "prod")), ...(await jarsOf("two", "dev"))];

  expect(new Set(all.map(({ name }) => name)).size).toBe(6);
  expect(all[2].annotations).toEqual({ "flink-hudi/owner": "one/prod" });
});

test.each([
  ["the same jars share them", false, 2],
  ["other jars have one each", true, 4],
])("two copies of the library with %s", async (_, differs, count) => {
  let copy;
  jest.isolateModules(() => {
    jest.doMock("@pulumi/pulumi", () => pulumi);
    jest.doMock("@pulumi/kubernetes", () => k8s);
    const files = jest.requireActual("../../lib/components/lifecycle/runtime-files");
    const jarFor = () => ({ base64: "b3RoZXI=", hash: "other" });
    jest.doMock("../../lib/components/lifecycle/runtime-files", () => ({
      loadRuntime: (cluster) => ({ ...files.loadRuntime(cluster), ...(differs && { jarFor }) }),
    }));
    copy = jest.requireActual("../../lib");
  });
  const deployed = await deploy(() => {
    const platform = declare.platform();
    declareOne(platform, "a", { from: copy });
    declareOne(platform, "b");
  });

  expect(copy.FlinkSqlJob).not.toBe(library.FlinkSqlJob);
  expectMounted(deployed, 4);
  expect(jarsIn(deployed)).toHaveLength(count);
});

test("the first job may wait for an Output of a later one", async () => {
  const deployed = await deploy(() => {
    const platform = declare.platform();
    let give;
    const image = new Promise((resolve) => (give = resolve));
    declareOne(platform, "a", { job: { image } });
    declareOne(platform, "b").deployment.id.apply(() => give("acme/flink"));
  });

  expectMounted(deployed, 4);
});

test("two providers of one name are refused, since only one cluster would get the jar", async () => {
  const logged = [];
  const spy = jest.spyOn(console, "error").mockImplementation((line) => logged.push(line));
  await pulumi.runtime.setMocks({ newResource: ({ name, inputs }) => ({ id: name, state: inputs }), call: () => ({}) });
  const platform = declare.platform();
  for (const name of ["a", "b"]) {
    const parent = new pulumi.ComponentResource(`acme:index:${name}`, name);
    declareOne(platform, name, { opts: { provider: new k8s.Provider("cluster", {}, { parent }) } });
  }
  while (logged.length < 2) await new Promise((resolve) => setImmediate(resolve));
  spy.mockRestore();
  process.exitCode = 0;

  expect(logged[0]).toContain('Two Kubernetes providers are named "cluster"');
});
