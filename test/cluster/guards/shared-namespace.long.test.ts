/** What a stack may delete, in a namespace that others use too. */
import { kubernetes, waitFor } from "../local";
import { leftovers } from "../support/lake";
import { lakeName } from "../support/pipeline";
import { Sites, stands } from "../support/sites";

const emptied = (namespace) =>
  waitFor(`${namespace} to be empty`, async () => (await leftovers(namespace)).length === 0, 30_000);

test("destroying a platform leaves another stack's job, with its Secret, its account and its claims", async () => {
  const namespace = lakeName("shared");
  const [platform, team] = await Promise.all([Sites.create(namespace), Sites.create(`team-${namespace}`)]);
  const lake = { name: "lake", platform: { namespace } };
  await platform.preview(lake);
  await platform.up(lake);
  await team.up({ name: "team", platformStack: platform.reference, job: {} });
  await kubernetes.createSecret(namespace, "keys", { key: "value" });
  const claims = async () => (await kubernetes.get("ConfigMap", namespace, "flink-hudi-claims"))?.data;
  const [claimed, all] = [await claims(), await leftovers(namespace)];

  await platform.destroy();
  const holder = () => kubernetes.get("ConfigMap", namespace, "lake-users");
  await waitFor("Kubernetes to miss an owner", async () => (await holder())?.metadata.ownerReferences.length !== 2);

  expect(await stands("Namespace", "", namespace)).toBe(true);
  expect(await stands("Secret", namespace, "keys")).toBe(true);
  const left = await leftovers(namespace);
  expect(all.filter((name) => !left.includes(name))).toEqual([expect.stringMatching(/^ConfigMap\/lake-users-/)]);
  expect(all).toEqual(expect.arrayContaining(["FlinkDeployment/ingest", "ServiceAccount/lake-jobs"]));
  expect(await claims()).toEqual(claimed);

  await team.destroy();
  await emptied(namespace);
  await platform.up(lake);
  expect(await stands("ServiceAccount", namespace, "lake-jobs")).toBe(true);
  await platform.destroy();
});

test("the first update after release 0.1.0 may change the namespace, and so may a later one", async () => {
  const [first, second, third] = ["first", "second", "third"].map(lakeName);
  const stack = await Sites.create(first);
  const lake = (namespace) => ({ name: "lake", platform: { namespace } });
  await stack.up({ ...lake(first), firstRelease: true });

  await stack.up(lake(second));
  await stack.up(lake(third));

  for (const namespace of [first, second]) expect(await stands("Namespace", "", namespace)).toBe(true);
  await emptied(second);
  await stack.destroy();
});
