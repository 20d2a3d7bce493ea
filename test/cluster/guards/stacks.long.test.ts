/** The examples' platform, two teams and a maintenance stack, on the real engine and API server. Jobs stay suspended. */
import { join } from "node:path";
import { kubernetes, PulumiStack } from "../local";
import { CHECKOUT } from "../../../tools/engines";
import { succeeded } from "../support/lake";
import { lakeName } from "../support/pipeline";
import { steps } from "../support/steps";

const lake = lakeName("stacks");
const step = steps(lake);
const platformStack = `organization/lake-platform/${lake}`;
const teamStack = (team) => `organization/lake-team/${team}-${lake}`;
let platform, support, billing, maintenance;

// `npm run lint` checks the examples' types.
const create = (example, name, config) =>
  PulumiStack.create(join(CHECKOUT, "examples", example), {
    name,
    config,
    env: { PULUMI_NODEJS_TRANSPILE_ONLY: "true" },
  });
const createTeam = (team, config) =>
  create("team", `${team}-${lake}`, {
    team,
    platformStack,
    maintenanceStack: `lake-maintenance/${lake}`,
    suspended: true,
    ...config,
  });
const createMaintenance = (name, ...teams) =>
  create("maintenance", name, { platformStack, teamStacks: teams.map(teamStack).join() });

const up = (stack) => succeeded(lake, stack.up("--skip-preview"));
const destroy = (stack) => succeeded(lake, stack.destroy("--skip-preview"));
const names = async (kind) => (await kubernetes.list(kind, lake)).map(({ metadata }) => metadata.name).sort();
const ledger = async () => (await kubernetes.get("ConfigMap", lake, "flink-hudi-claims")).data ?? {};

async function sqlOf(job) {
  const { spec } = await kubernetes.get("FlinkDeployment", lake, job);
  return JSON.parse(spec.jobManager.podTemplate.metadata.annotations["flink-hudi/job.json"]).statements.join("\n");
}

function expectRefused({ exitCode, output }, ...texts) {
  for (const text of texts) expect(output).toContain(text);
  expect(output).not.toMatch(/^\s+at .*:\d+/m);
  expect(exitCode).not.toBe(0);
}

beforeAll(async () => {
  platform = await create("platform", lake, { flinkVersion: "1.17", namespace: lake, image: "nowhere/flink" });
  support = await createTeam("support", { writesSharedTable: true });
  billing = await createTeam("billing", { checkpointInterval: "5 min" });
  maintenance = await createMaintenance(lake, "support", "billing");
});

step("a team is told when the platform has not been deployed", async () => {
  expectRefused(await support.preview(), `The stack ${platformStack} has no output "platform"`, "run pulumi up");
});

step("two teams run on one platform, with its account and pod settings, and share no path or object", async () => {
  await up(platform);
  await Promise.all([up(support), up(billing)]);

  expect(await names("FlinkDeployment")).toEqual(["billing-status", "support-status", "support-tickets"]);
  expect((await names("ConfigMap")).filter((name) => name.includes("-runner-"))).toHaveLength(2);
  for (const team of ["support", "billing"]) {
    expect(await sqlOf(`${team}-status`)).toContain(`'path' = 's3a://acme/warehouse/${team}/dwd_ticket_status'`);
    expect((await kubernetes.get("FlinkDeployment", lake, `${team}-status`)).spec).toMatchObject({
      serviceAccount: "lake-jobs",
      podTemplate: { metadata: { labels: { team } }, spec: { tolerations: [{ key: "data" }] } },
    });
  }
  expect(await sqlOf("support-tickets")).toContain(`'path' = 's3a://acme/warehouse/${lake}/dwd_ticket'`);
});

step("one CronJob maintains both teams' tables with their writers' retention, and a second stack cannot", async () => {
  await up(maintenance);
  const { spec } = await kubernetes.get("CronJob", lake, `team-tables-${lake}`);
  const { tables } = JSON.parse(spec.jobTemplate.spec.template.metadata.annotations["flink-hudi/maintenance.json"]);

  expect(tables.map(({ name, options }) => [name, options["clean.retain_commits"]])).toEqual([
    ["support.dwd_ticket_status", "480"],
    ["billing.dwd_ticket_status", "48"],
  ]);
  expect(await sqlOf("support-status")).toContain("'clean.retain_commits' = '480'");
  expect(await sqlOf("billing-status")).toContain("'clean.retain_commits' = '48'");
  expectRefused(
    await (await createMaintenance(`second-${lake}`, "billing")).preview(),
    "maintenance/no-overlap (locked)",
    `billing.dwd_ticket_status is already compacted by the stack organization/lake-maintenance/${lake}`,
  );
});

step("a team's new retention reaches the CronJob's Lease, though its job is suspended", async () => {
  const { spec } = await kubernetes.get("CronJob", lake, `team-tables-${lake}`);
  const { tables } = JSON.parse(spec.jobTemplate.spec.template.metadata.annotations["flink-hudi/maintenance.json"]);
  const { namespace, name } = tables[1].retention.lease;
  billing.setConfig({ checkpointInterval: "1 min" });
  await up(billing);

  const { annotations } = (await kubernetes.get("Lease", namespace, name)).metadata;
  expect(JSON.parse(annotations["flink-hudi/retention.flink"])).toMatchObject({ "clean.retain_commits": "240" });
});

step("a second writer of a table is refused, and changes nothing", async () => {
  const before = await ledger();
  billing.setConfig({ writesSharedTable: true });

  expectRefused(
    await billing.up("--skip-preview"),
    "hudi/single-writer (locked) on FlinkSqlJob billing-tickets",
    `${lake}.dwd_ticket is already written by the stack ${teamStack("support")}`,
  );
  expect(await ledger()).toEqual(before);
  expect(await names("FlinkDeployment")).not.toContain("billing-tickets");
});

step("a preview refuses a stack that would take another's job name and table", async () => {
  expectRefused(
    await (await createTeam("copy", { team: "billing" })).preview(),
    `The name "billing-status" in the namespace ${lake} is taken by the stack ${teamStack("billing")}`,
    "billing.dwd_ticket_status is already written by",
  );
});

step(
  "a table moves to another stack once its writer has been removed, and the claims then stay as they are",
  async () => {
    support.setConfig({ writesSharedTable: false });
    const deleted = (await up(support)).steps
      .filter(({ op }) => op === "delete")
      .map(({ type }) => type.split(":").at(-1));
    await up(billing);

    expect(deleted.indexOf("ConfigMapPatch")).toBeGreaterThan(deleted.indexOf("FlinkDeployment"));
    expect(await names("FlinkDeployment")).toEqual(["billing-status", "billing-tickets", "support-status"]);
    expect((await up(billing)).steps).toEqual([]);
  },
);

step("destroying a team releases its claims, and leaves the other team's objects", async () => {
  await destroy(support);

  expect(Object.values(await ledger())).not.toContain(teamStack("support"));
  expect(Object.values(await ledger()).filter((stack) => stack === teamStack("billing"))).toHaveLength(4);
  expect((await names("ConfigMap")).filter((name) => name.includes("-runner-"))).toHaveLength(1);
  await Promise.all([destroy(billing), destroy(maintenance)]);
  await destroy(platform);
});
