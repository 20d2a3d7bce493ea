import { readdirSync } from "node:fs";
import { join } from "node:path";
import { kubernetes, PulumiStack } from "../index";

test("the real CLI previews, deploys and destroys a project folder, and writes nothing into it", async () => {
  const project = join(__dirname, "project");
  const name = `check-${Date.now()}`;
  const account = () => kubernetes.get("ServiceAccount", "default", name);
  const stack = await PulumiStack.create(project, {
    name,
    config: { account: { name, labels: { team: "no spaces" } } },
  });

  const refused = await stack.preview();
  expect(refused.exitCode).not.toBe(0);
  expect(refused.output).toContain('Invalid value: "no spaces"');

  stack.setConfig({ account: { name, labels: { team: "lake" } } });
  const up = await stack.up();
  expect(up).toMatchObject({ exitCode: 0, changes: { create: 2 } });
  expect(up.steps.map(({ type }) => type)).toEqual(["pulumi:pulumi:Stack", "kubernetes:core/v1:ServiceAccount"]);
  expect((await account())?.metadata).toMatchObject({ ...(await stack.outputs()), labels: { team: "lake" } });
  expect(await stack.preview()).toMatchObject({ exitCode: 0, changes: { same: 2 }, steps: [] });

  expect(await stack.destroy()).toMatchObject({ exitCode: 0, changes: { delete: 2 } });
  expect(await account()).toBeUndefined();
  expect((await stack.export()).deployment.resources).toBeUndefined();
  expect(readdirSync(project).sort()).toEqual(["Pulumi.yaml", "program.ts"]);
});
