/** What a workload asks of the cluster when its arguments say nothing. */
import { FlinkPlatform } from "../../lib";
import { collect, cronPodOf, declare, rendered } from "../support/pipeline";

test.each([
  [{}, "0 * * * *"],
  [{ compactEvery: "30 min" }, "0 * * * *"],
  [{ compactEvery: "6 h" }, "0 */3 * * *"],
  [{ compactEvery: "24 h" }, "0 */4 * * *"],
  [{ tableType: "COPY_ON_WRITE" }, "0 */4 * * *"],
])("a table with %j is maintained at %s", async (table, schedule) => {
  expect((await rendered({ table })).one("CronJob").spec.schedule).toBe(schedule);
});

test("each pod requests the disk that it uses, with no limit", async () => {
  const { one } = await rendered({ job: { taskManager: { slots: 2 } }, cronJob: { resources: { disk: "7 GiB" } } });
  const { podTemplate, taskManager } = one("FlinkDeployment").spec;
  const resources = [podTemplate, taskManager.podTemplate, cronPodOf(one("CronJob"))].map(
    ({ spec }) => spec.containers[0].resources,
  );

  expect(resources.map(({ requests }) => requests["ephemeral-storage"])).toEqual(["1Gi", "3Gi", "7Gi"]);
  expect(resources.filter(({ limits }) => limits?.["ephemeral-storage"])).toEqual([]);
});

const warningsOf = ({ findings }) =>
  findings.filter(({ level, rule }) => level !== "not-evaluated" && rule !== "job/baked-image").map(({ rule }) => rule);

test.each([
  [{ partitions: 48, rateLimit: 200 }, {}, 1],
  [{ partitions: 48, rateLimit: 5000 }, {}, 6],
  [{ partitions: 7, rateLimit: 1500 }, {}, 7],
  [{ partitions: 4, rateLimit: 1e6 }, {}, 4],
  [{ partitions: 48, rateLimit: 200 }, { parallelism: 48 }, 48],
  [{ partitions: 48, rateLimit: 200 }, { jars: [`acme:functions:1@sha256:${"0".repeat(64)}`] }, 48],
])("a source with %j under %j gets %d subtasks, and no warning", async (source, job, parallelism) => {
  const render = await rendered({ source, job });

  expect(render.one("FlinkDeployment").spec.job.parallelism).toBe(parallelism);
  expect(warningsOf(render)).toEqual([]);
});

test("a source with no rate limit gets a subtask for each partition", async () => {
  const { one } = await rendered({ source: { partitions: 48, rateLimit: undefined } });

  expect(one("FlinkDeployment").spec.job.parallelism).toBe(48);
});

const buckets = (count) => ({ index: { type: "bucket", buckets: count } });
const WHOLE = { partitionBy: [] };

test.each([
  ["small, by their facts", 12, { ...buckets(8), facts: { rows: 100_000 } }, 1],
  ["no larger than their buckets", 12, { ...buckets(8), ...WHOLE }, 4],
  ["updated in any partition", 12, buckets(8), 8],
  ["updated in a few partitions", 1, { ...buckets(8), updateWindow: "3 d" }, 3],
  ["large, with the state index", 1, { ...WHOLE, index: { type: "state" }, facts: { rows: 150_000_000 } }, 5],
  ["copied on write", 12, { ...buckets(8), tableType: "COPY_ON_WRITE" }, 1],
])("tables that are %s", async (_, count, args, cores) => {
  const { one, findings } = await collect(() => {
    const platform = declare.platform();
    const tables = Array.from({ length: count }, (_, at) => declare.table({ platform, ...args }, `t${at}`));
    declare.cronJob({ platform, tables });
  });

  expect(cronPodOf(one("CronJob")).spec.containers[0].resources.limits).toEqual({
    cpu: String(cores),
    memory: `${cores * 4}Gi`,
  });
  expect(findings.map(({ rule }) => rule)).not.toContain("maintenance/cores");
});

test("a platform for development makes what is left out small, with no warning", async () => {
  const platform = { size: "development" };
  const render = await rendered({ platform });
  const { job, jobManager, taskManager } = render.one("FlinkDeployment").spec;

  expect([job.parallelism, jobManager.resource, taskManager.resource]).toEqual([
    1,
    { cpu: 0.5, memory: "1024m" },
    { cpu: 0.5, memory: "1792m" },
  ]);
  expect(cronPodOf(render.one("CronJob")).spec.containers[0].resources.limits).toEqual({
    cpu: "500m",
    memory: "2Gi",
  });
  expect(warningsOf(render)).toEqual([]);

  const stated = await rendered({ platform, job: { parallelism: 4, jobManager: { memory: "3 GiB" } } });
  expect(stated.one("FlinkDeployment").spec).toMatchObject({
    job: { parallelism: 4 },
    jobManager: { resource: { memory: "3072m" } },
  });
  expect(warningsOf(stated)).toEqual([]);
});

test("a team's stack has its platform's size, unless it chooses another", async () => {
  const { contracts } = await rendered({ platform: { size: "development" } });
  const contract = contracts.find(({ kind }) => kind === "FlinkPlatform");
  const parallelism = async (options) => {
    const { one } = await collect(() => {
      const platform = FlinkPlatform.fromContract(contract, options);
      declare.job({ platform, sources: [declare.source()], sinks: [declare.table({ platform })] });
    });
    return one("FlinkDeployment").spec.job.parallelism;
  };

  expect([await parallelism({}), await parallelism({ size: "production" })]).toEqual([1, 4]);
});
