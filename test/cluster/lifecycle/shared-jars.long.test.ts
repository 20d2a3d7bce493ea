/** The ConfigMaps that a stack's workloads share, under the real engine. */
import { kubernetes } from "../local";
import { succeeded } from "../support/lake";
import { lakeName } from "../support/pipeline";
import { Sites } from "../support/sites";
import { steps } from "../support/steps";

const namespace = lakeName("jars");
const step = steps(namespace);
let stack, shared;

/** A platform with a job and a CronJob. All are in one namespace. */
const site = (name, more = {}) => ({
  name,
  platform: { namespace },
  job: { deploymentName: name },
  cronJob: { deploymentName: `${name}-upkeep` },
  ...more,
});

const isJar = (text) => /flink-hudi-(runner|maintainer)-/.test(text);
const jarSteps = (result) => result.steps.filter(({ urn }) => isJar(urn));

/** The uid of each, by its name. */
async function jars() {
  const all = (await kubernetes.list("ConfigMap", namespace)).map(({ metadata }) => [metadata.name, metadata.uid]);
  return Object.fromEntries(all.filter(([name]) => isJar(name)));
}

async function mounted() {
  const workloads = await Promise.all(["FlinkDeployment", "CronJob"].map((kind) => kubernetes.list(kind, namespace)));
  const pods = workloads.flat().map(({ spec }) => spec.podTemplate ?? spec.jobTemplate.spec.template);
  return [...new Set(pods.map(({ spec }) => spec.volumes.find(({ name }) => name === "runtime").configMap.name))];
}

const expectOnlyMountedJars = async () => expect(Object.keys(await jars()).sort()).toEqual((await mounted()).sort());

/** Where these operations on the jobs' ConfigMap, and on the jobs, come in the engine's order. */
function places(result, onJar, onJobs) {
  const where = (operation, part) =>
    result.steps.flatMap(({ op, urn }, index) => (op === operation && urn.includes(part) ? [index] : []));
  const found = [where(onJar, "flink-hudi-runner-"), where(onJobs, ":FlinkDeployment::")];
  expect(found.map(({ length }) => length)).not.toContain(0);
  return found;
}

step("two platforms' workloads are created after the two ConfigMaps that they share", async () => {
  stack = await Sites.create(namespace);
  const [jar, jobs] = places(await stack.up(site("a"), site("b")), "create", "create");
  shared = await jars();

  expect(Math.max(...jar)).toBeLessThan(Math.min(...jobs));
  expect(Object.keys(shared)).toHaveLength(2);
  await expectOnlyMountedJars();
});

step("adding, reordering, renaming and removing workloads leaves them alone", async () => {
  const renamed = site("b", { cronJob: { deploymentName: "renamed" } });

  expect(jarSteps(await stack.up(site("c"), { ...renamed, pause: true }, site("a")))).toEqual([]);
  expect(jarSteps(await stack.up(renamed, site("a")))).toEqual([]);
  expect(await jars()).toEqual(shared);
});

step("so does destroying workloads by --target, and nothing else that is destroyed can take them along", async () => {
  const { resources } = (await stack.stack.export()).deployment;
  const targets = resources.filter(({ urn }) => /::b-(job|upkeep)$/.test(urn));
  const flags = [...targets.map(({ urn }) => `--target=${urn}`), "--target-dependents", "--skip-preview"];
  await succeeded(namespace, stack.stack.destroy(...flags));

  expect((await kubernetes.list("FlinkDeployment", namespace)).map(({ metadata }) => metadata.name)).toEqual(["a"]);
  expect(await jars()).toEqual(shared);
  const stored = resources.filter(({ urn }) => isJar(urn));
  const root = resources.find(({ type }) => type === "pulumi:pulumi:Stack").urn;
  expect(stored.map(({ parent, dependencies = [] }) => [parent, ...dependencies])).toEqual([[root], [root]]);
});

step("a new ConfigMap comes before the workloads change, and the old one goes after", async () => {
  // A provider has ConfigMaps of its own, as a new jar has.
  const moved = await stack.up(site("a", { cluster: { name: "named" } }));
  const [[created], [job]] = places(moved, "create", "update");
  const [[deleted]] = places(moved, "delete", "update");

  expect([created < job, job < deleted]).toEqual([true, true]);
  await expectOnlyMountedJars();
  shared = await jars();
});

step("a stack that uses the platform has its own, and takes only those with it, after its workloads", async () => {
  const team = await Sites.create(`team-${namespace}`);
  await team.up(site("team", { platformStack: stack.reference, table: { path: "s3a://team/copy" } }));
  expect(Object.keys(await jars())).toHaveLength(4);
  await expectOnlyMountedJars();

  const [[jar], [job]] = places(await team.destroy(), "delete", "delete");
  expect(job).toBeLessThan(jar);
  expect(await jars()).toEqual(shared);

  await stack.destroy();
  expect(await jars()).toEqual({});
});

step("a job that is retained on deletion keeps its jar", async () => {
  await stack.up(site("kept", { jobOptions: { retainOnDelete: true } }), site("gone"));
  await stack.destroy();

  expect(await mounted()).toHaveLength(1);
  await expectOnlyMountedJars();
});
