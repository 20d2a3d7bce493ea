import * as pulumi from "@pulumi/pulumi";
import { collect, declare, deploy, pipeline } from "../support/pipeline";

const secondWriter = ({ platform, source, table }) =>
  declare.job({ platform, sources: [source], sinks: [table] }, "second");

test.each(["lock", "hudi", "Flink", "e"])("the secret %j changes no finding of a render", async (text) => {
  const findingsWith = async (value) => {
    const source = { options: { "properties.client.id": pulumi.secret(value) } };
    return (await collect(() => pipeline({ source, also: secondWriter }))).findings;
  };
  const findings = await findingsWith(text);

  expect(findings).toContainEqual(expect.objectContaining({ rule: "hudi/single-writer", level: "locked" }));
  expect(findings).toEqual(await findingsWith("unrelated"));
});

test("a record masks only the secrets that are in its path", async () => {
  const records = [];
  const spy = jest.spyOn(pulumi.ComponentResource.prototype, "registerOutputs").mockImplementation((outputs) => {
    if (outputs?.record?.path) records.push(outputs.record.path);
  });
  await deploy(() =>
    pipeline({
      platform: { warehouseUri: pulumi.secret("s3a://private/") },
      source: { options: { "properties.client.id": pulumi.secret("ticket") } },
    }),
  );
  spy.mockRestore();

  expect([...new Set(records)]).toEqual(["[secret]/lake/dwd_ticket"]);
});

// Last, because the resources that it leaves waiting would hold up any later test.
describe("a fault that shows only once the secrets are known", () => {
  /** What a deployment prints. A refused component's Outputs never resolve, so nothing here waits for them. */
  async function refusalOf(program) {
    const printed = new Promise((resolve) => jest.spyOn(console, "error").mockImplementation(resolve));
    await pulumi.runtime.setMocks({ newResource: ({ name }) => ({ id: name, state: {} }), call: () => ({}) });
    program();
    const text = await printed;
    process.exitCode = undefined;
    return text;
  }

  test("still blocks under its own rule and level, and shows no part of any secret", async () => {
    const text = await refusalOf(() => {
      const hadoopConfiguration = {
        "a.a": pulumi.secret("lock"),
        "a.b": pulumi.secret("hudi"),
        "a.c": pulumi.secret("acme"),
      };
      const platform = declare.platform({ hadoopConfiguration });
      declare.table({ platform, path: pulumi.secret("s3a://acme/private") }, "holding");
      declare.table({ platform, path: pulumi.output("s3a://acme/private/inner") }, "held");
    });

    expect(text).toContain("hudi/path (locked) on HudiSinkTable");
    expect(text).not.toMatch(/acme|private/);
  });
});
