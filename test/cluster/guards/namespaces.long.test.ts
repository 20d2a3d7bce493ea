/** Workloads of one name in several places, and the rarer ways to lose a namespace. */
import { kubernetes, waitFor } from "../local";
import { scratch } from "../../jvm/support/jvm";
import { leftovers } from "../support/lake";
import { lakeName } from "../support/pipeline";
import { Sites, stands } from "../support/sites";

const ACCOUNT = { serviceAccount: { annotations: { role: "own" } } };
const site = (name, namespace, { platform, ...more } = {}) => ({
  name,
  platform: { namespace, ...platform },
  job: ACCOUNT,
  cronJob: ACCOUNT,
  ...more,
});
const operations = ({ steps }) => [...new Set(steps.map(({ op }) => op))].sort();
const kubernetesSteps = ({ steps }) => steps.filter(({ type }) => type.startsWith("kubernetes:"));
const uidsIn = (namespace) =>
  Promise.all(
    ["FlinkDeployment", "CronJob", "ServiceAccount", "Role"].map(async (kind) =>
      (await kubernetes.list(kind, namespace)).map(({ metadata }) => metadata.uid),
    ),
  );

/** Adds `other` ahead of `own`, swaps the two, and removes it. */
async function comesAndGoes(own, other) {
  const stack = await Sites.create(own.platform.namespace);
  await stack.up(own);
  const before = await uidsIn(own.platform.namespace);

  expect(operations(await stack.up(other, { ...own, pause: true }))).toEqual(["create"]);
  expect(kubernetesSteps(await stack.up(own, other))).toEqual([]);
  expect(kubernetesSteps(await stack.up(other, own))).toEqual([]);
  const removal = await stack.up(own);

  expect(operations(removal).filter((op) => op !== "discard")).toEqual(["delete"]);
  expect(removal.output).not.toContain("change/");
  expect(await uidsIn(own.platform.namespace)).toEqual(before);
  return stack;
}

test("one deploymentName in two namespaces", async () => {
  const stack = await comesAndGoes(site("east", lakeName("east")), site("west", lakeName("west")));
  await stack.destroy();
});

test("one namespace and one deploymentName on two clusters", async () => {
  const namespace = lakeName("twice");
  // The tests have one API server, so the second cluster is a folder.
  const folder = { name: "folder", args: { kubeconfig: "", renderYamlToDirectory: scratch("cluster") } };
  const east = site("east", namespace, { cluster: { name: "east" } });
  const stack = await comesAndGoes(east, site("west", namespace, { cluster: folder, platform: { claims: false } }));

  expect(operations(await stack.preview(site("west", namespace, { cluster: { name: "west" } }), east))).toEqual([
    "create",
  ]);
  await stack.destroy();
});

test("another provider for the same cluster replaces no workload", async () => {
  const namespace = lakeName("provider");
  const stack = await Sites.create(namespace);
  await stack.up(site("east", namespace));
  const before = await uidsIn(namespace);

  await stack.up(site("east", namespace, { cluster: { name: "named" } }));
  await stack.up(site("east", namespace, { cluster: { name: "renamed" } }));

  expect(await uidsIn(namespace)).toEqual(before);
  await stack.destroy();
});

test("two stacks that declare the same platform each leave the other its accounts", async () => {
  const namespace = lakeName("both");
  const stacks = await Promise.all([Sites.create(namespace), Sites.create(`other-${namespace}`)]);
  for (const stack of stacks) await stack.up({ name: "lake", platform: { namespace } });

  await stacks[0].destroy();
  expect(await stands("ServiceAccount", namespace, "lake-jobs")).toBe(true);
  await stacks[1].destroy();
  await waitFor("the namespace to be empty", async () => (await leftovers(namespace)).length === 0, 30_000);
});

test.each([
  ["changes nothing", { name: "lake" }],
  ["stops creating the namespace", { name: "lake", platform: { createNamespace: false } }],
  ["turns claims off", { name: "lake", platform: { claims: false } }],
  ["renames the platform", { name: "renamed" }],
])("a first update after release 0.1.0 that %s makes the namespace safe", async (_, { name, platform }) => {
  const namespace = lakeName("upgraded");
  const stack = await Sites.create(namespace);
  await stack.up({ name: "lake", platform: { namespace }, firstRelease: true });

  await stack.up({ name, platform: { namespace, ...platform } });
  await stack.destroy();

  expect(await stands("Namespace", "", namespace)).toBe(true);
});
