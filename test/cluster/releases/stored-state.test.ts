/** Each release's stored stack, under today's code. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { kubernetes } from "../local";
import { writeJson } from "../../jvm/support/jvm";
import { Pipeline, table } from "../support/pipeline";

const FIXTURES = join(__dirname, "fixtures");

test.each(readdirSync(FIXTURES))("an upgrade from %s replaces nothing, and its records still guard", async (file) => {
  const { lake, spec, state } = JSON.parse(readFileSync(join(FIXTURES, file), "utf8"));
  const pipeline = await Pipeline.open(lake, spec);
  await kubernetes.createNamespace(lake);
  await kubernetes.apply({ kind: "ConfigMap", metadata: { namespace: lake, name: "flink-hudi-claims" } });
  await pipeline.stack.query("stack", "import", "--file", writeJson("state.json", state));
  for (const { type, inputs, outputs } of state.deployment.resources) {
    if (!type.startsWith("kubernetes:") || type.includes("ConfigMap")) continue;
    await kubernetes.apply(inputs, { fieldManager: outputs.__fieldManager });
  }

  const { exitCode, output, steps } = await pipeline.preview();

  expect({ exitCode, output }).toMatchObject({ exitCode: 0 });
  // A new jar comes in a new ConfigMap.
  expect(steps.filter(({ op, type }) => op !== "update" && type !== "kubernetes:core/v1:ConfigMap")).toEqual([]);
  expect(output).not.toContain("change/");
  expect((await pipeline.preview(table({ index: { buckets: 8 } }))).output).toContain("changes from 2 to 8");

  // A namesake in another namespace, declared ahead of the stored job.
  const namespace = `${lake}-other`;
  pipeline.spec = {
    ...spec,
    tables: { ...spec.tables, other: spec.tables.dwd_ticket },
    jobs: {
      other: {
        ...spec.jobs.ingest,
        namespace,
        deploymentName: "ingest",
        writes: ["other"],
        sql: "INSERT INTO other SELECT * FROM ods_ticket",
      },
      ingest: { ...spec.jobs.ingest, writes: ["dwd_ticket"] },
    },
  };
  const beside = await pipeline.preview();
  const deployments = beside.steps.filter(({ op, type }) => op !== "update" && type.endsWith(":FlinkDeployment"));
  expect(beside).toMatchObject({ exitCode: 0 });
  expect(deployments).toMatchObject([{ op: "create", urn: expect.stringContaining(namespace) }]);
  await kubernetes.remove("FlinkDeployment", lake, "ingest");
  await pipeline.stack.query("stack", "rm", "--yes", "--force");
});
