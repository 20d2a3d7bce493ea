/** What a workload asks of the cluster when its arguments say nothing. */
import { cronPodOf, rendered } from "../support/pipeline";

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
