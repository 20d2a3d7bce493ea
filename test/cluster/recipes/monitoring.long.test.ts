import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { kubernetes, services, waitFor } from "../local";
import { exec } from "../../jvm/support/processes";
import { promtool } from "../../../tools/engines/services";
import { scratch } from "../../jvm/support/jvm";
import { ids, ticket } from "../support/tickets";
import { Recipe } from "./recipe";

const recipe = new Recipe("monitoring", { tickets: 1 });
const { step, lake } = recipe;
const topic = recipe.tickets();

const groups = async () =>
  (await kubernetes.list("PrometheusRule", lake, "release=prometheus")).flatMap(({ spec }) => spec.groups);

step("the PodMonitor selects the job's pods, which serve every metric of the job's alerts", async () => {
  await services.start("prometheusCrds");
  await topic.send(ids(0, 100).map((id) => ticket(id, 1)));
  await recipe.up();
  await topic.arrived(recipe.path("tickets"));

  const [{ spec }] = await kubernetes.list("PodMonitor", lake, "release=prometheus");
  const pods = await kubernetes.list(
    "Pod",
    lake,
    Object.entries(spec.selector.matchLabels)
      .map((pair) => pair.join("="))
      .join(),
  );
  const urls = pods.map((pod) => {
    const { containerPort } = pod.spec.containers[0].ports.find(
      ({ name }) => name === spec.podMetricsEndpoints[0].port,
    );
    return `http://${pod.status.podIP}:${containerPort}/metrics`;
  });
  const wanted = [...new Set(JSON.stringify(await groups()).match(/flink_\w+/g))];
  expect([urls.length, wanted.length]).toEqual([2, 3]);
  await waitFor("the metrics", async () => {
    const served = (await Promise.all(urls.map(async (url) => (await fetch(url)).text()))).join("\n");
    return expect(wanted.filter((name) => !served.includes(`\n${name}{`))).toEqual([]) ?? true;
  });
});

const job = (name, values) => ({ series: `flink_${name}{namespace="${lake}",app="ingest"}`, values });
const cronJob = (name, values) => ({ series: `kube_cronjob_${name}{namespace="${lake}",cronjob="upkeep"}`, values });

/** One sample in 5 minutes, for 26 hours. */
const HEALTHY = {
  completed: job("jobmanager_job_numberOfCompletedCheckpoints", "0+5x312"),
  failed: job("jobmanager_job_numberOfFailedCheckpoints", "2x312"),
  lag: job("taskmanager_job_task_operator_pendingRecords", "50000x312"),
  created: cronJob("created", "0x312"),
  succeeded: cronJob("status_last_successful_time", "0+300x312"),
};

const CASES = [
  [{}, []],
  [{ failed: { ...HEALTHY.failed, values: "0+2x312" } }, ["FlinkHudiCheckpointsFailing"]],
  [{ completed: { ...HEALTHY.completed, values: "7x312" } }, ["FlinkHudiNoCheckpoint"]],
  [{ completed: undefined, failed: undefined, lag: undefined }, ["FlinkHudiNoCheckpoint"]],
  [{ lag: { ...HEALTHY.lag, values: "50001x312" } }, ["FlinkHudiConsumerLag"]],
  [{ succeeded: { ...HEALTHY.succeeded, values: "3600x312" } }, ["FlinkHudiMaintenanceOverdue"]],
  [{ succeeded: { ...HEALTHY.succeeded, values: "10800x312" } }, []],
  [{ succeeded: undefined }, ["FlinkHudiMaintenanceOverdue"]],
  [{ succeeded: undefined, created: { ...HEALTHY.created, values: "10800x312" } }, []],
];

step("under promtool, each alert fires for its fault and for no other", async () => {
  const folder = scratch("alerts");
  const tests = CASES.map(([change, firing]) => ({
    interval: "5m",
    input_series: Object.values({ ...HEALTHY, ...change }).filter(Boolean),
    promql_expr_test: [
      {
        expr: 'count by (alertname) (ALERTS{alertstate="firing"})',
        eval_time: "26h",
        exp_samples: firing.map((name) => ({ labels: `{alertname="${name}"}`, value: 1 })),
      },
    ],
  }));
  writeFileSync(join(folder, "rules.yml"), stringify({ groups: await groups() }));
  writeFileSync(
    join(folder, "tests.yml"),
    stringify({ rule_files: ["rules.yml"], evaluation_interval: "5m", tests }, { aliasDuplicateObjects: false }),
  );

  expect(await exec(promtool(), ["check", "rules", "rules.yml"], folder)).toContain("4 rules found");
  expect(await exec(promtool(), ["test", "rules", "tests.yml"], folder)).toContain("SUCCESS");
});
