/** How `status` judges what a cluster holds. test/cluster has it read real jobs. */
import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { statusOf } from "../../lib/cli/status/status";
import { statusText } from "../../lib/cli/status/text";
import { DAY, HOUR, MINUTE, SECOND } from "../../lib/model/options/units";
import { collect, declare, jobFileOf } from "../support/pipeline";
import { CHECKOUT, project, README_PROGRAM } from "../support/project";

const NOW = Date.UTC(2026, 0, 10);
const ago = (millis) => NOW - millis;
const table = (more) => ({ lastCommitTime: ago(MINUTE) / SECOND, waitingLogFiles: 12, pendingPlans: 0, ...more });
const idle = (millis) => table({ lastCommitTime: ago(millis) / SECOND });
const run = (age, type, message) => ({
  metadata: { name: `upkeep-${age}`, creationTimestamp: new Date(ago(age)) },
  status: { conditions: type && [{ type, status: "True", message }] },
});
const ended = (terminated) => [{ status: { containerStatuses: [{ state: { terminated } }] } }];
const NO_IMAGE = [{ status: { containerStatuses: [{ image: "x", state: { waiting: { reason: "ErrImagePull" } } }] } }];

/** A healthy job, table and CronJob, but for the changes. */
async function status({ job, state = "RUNNING", report, deployed, cronJob, runs = [], pods = [], audit } = {}) {
  const { manifests } = await collect(() => {
    const platform = declare.platform();
    const sinks = [declare.table({ platform })];
    declare.job({ platform, sources: [declare.source()], sinks, deploymentName: "ingest", ...job });
    declare.cronJob({ platform, tables: sinks, deploymentName: "upkeep" });
  });
  const deployment = manifests.find(({ kind, metadata }) => kind === "FlinkDeployment" && metadata.name === "ingest");
  const { annotations } = deployment.spec.jobManager.podTemplate.metadata;
  const tables = [...jobFileOf(deployment).tables, { name: "other", database: "lake" }];
  annotations["flink-hudi/job.json"] = JSON.stringify({ ...jobFileOf(deployment), tables });
  const lifecycleState = job?.suspended ? "SUSPENDED" : "STABLE";
  const reconciliationStatus = { lastReconciledSpec: JSON.stringify(deployment.spec) };
  const reported = {
    ...{ time: ago(5 * SECOND), state, started: ago(DAY), lastCheckpoint: ago(20 * SECOND) },
    ...{ records: { pending: 7, skipped: 0 }, tables: { dwd_ticket: table() }, ...report },
  };
  const cluster = {
    deployment: async () =>
      deployed === null
        ? undefined
        : { ...deployment, status: { lifecycleState, jobStatus: { state }, reconciliationStatus, ...deployed } },
    configMap: async (_, name) =>
      name.endsWith("-audit")
        ? audit && { "audit.json": JSON.stringify({ run: "1", time: new Date(ago(HOUR)), ...audit }) }
        : report !== null && { "status.json": JSON.stringify(reported) },
    cronJob: async () =>
      cronJob === null ? undefined : { status: { lastSuccessfulTime: new Date(ago(9 * MINUTE)) }, ...cronJob },
    runs: async () => runs,
    pods: async (_, selector) => (selector.startsWith("job-name=") ? pods : []),
  };
  return statusOf({ manifests, jobs: { ingest: { deployment } }, tables: {} }, cluster, NOW);
}

test("a healthy stack fits one screen", async () => {
  expect(statusText(await status()).split("\n")).toEqual([
    "JOB          STATE    CHECKPOINT  LAG  SKIPPED  RESCUED  LAST FAILURE  REPORTED",
    "lake/ingest  RUNNING  20 s ago    7    0        -        -             5 s ago",
    "",
    "TABLE            COMMIT    LOG FILES  PLANS  OLDEST PLAN  MAINTAINED",
    "lake.dwd_ticket  60 s ago  12         0      -            9 min ago",
    "",
    "CRONJOB      STATE      LAST SUCCESS",
    "lake/upkeep  SUCCEEDED  9 min ago",
    "",
    "No problems.",
  ]);
});

const never = (age) => ({ status: {}, metadata: { creationTimestamp: new Date(ago(age)) } });
const planned = (age) => ({ dwd_ticket: table({ pendingPlans: 3, oldestPlanTime: ago(age) / SECOND }) });
const TWO = { dwd_ticket: idle(2 * DAY), other: table() };

const none = { count: 0, samples: [] };
const audited = (more) => ({
  tables: [
    {
      ...{ name: "lake.dwd_ticket", commit: "1", keys: 9, repaired: 0, unproven: 0 },
      ...{ missing: none, stale: none, duplicated: none, undeleted: none, ...more },
    },
  ],
});

test.each([
  ["audit", "has 2 stale keys", { audit: audited({ stale: { count: 2, samples: [] } }) }],
  ["audit", "could not compare. No checkpoint", { audit: { error: "No checkpoint" } }],
  ["missing", "no such FlinkDeployment", { deployed: null }],
  ["missing", "no such CronJob", { cronJob: null }],
  ["job", "Bad SQL", { state: "FAILED", deployed: { error: "Bad SQL" } }],
  ["down", "does not run", { state: "RESTARTING" }],
  ["failing", "offset 4", { report: { lastFailure: { time: ago(SECOND), cause: "offset 4" } } }],
  ["silent", "not reported", { report: null }],
  ["silent", "not reported", { report: { time: ago(HOUR) } }],
  ["checkpoints", "for 19 min", { report: { lastCheckpoint: ago(20 * MINUTE) } }],
  ["lag", "maxLag is 100000", { report: { records: { pending: 100_001 } } }],
  ["lag", "maxLag is 5", { job: { maxLag: 5 } }],
  ["skipped", "skipped 2", { report: { records: { skipped: 2 }, lastSkip: ago(MINUTE) } }],
  ["rescued", "3 records", { report: { records: { rescued: 3 } } }],
  ["stale", "limit is 24 h", { report: { tables: { dwd_ticket: idle(2 * DAY) } } }],
  ["stale", "limit is 1 h", { job: { staleAfter: "1 h" }, report: { tables: TWO } }],
  ["backlog", "3 compaction plans has waited for 9 h", { report: { tables: planned(9 * HOUR) } }],
  ["maintenance-overdue", "for 2 d", { cronJob: never(2 * DAY) }],
  ["maintenance-failed", "deadline", { runs: [run(HOUR, "Complete"), run(MINUTE, "Failed", "deadline"), run(0)] }],
  [
    "maintenance-failed",
    "out of memory",
    { runs: [run(0, "Failed")], pods: ended({ exitCode: 137, reason: "OOMKilled" }) },
  ],
  [
    "maintenance-failed",
    "failed. table=a status=failed error=b",
    {
      runs: [run(0, "Failed")],
      pods: ended({ exitCode: 1, message: "table=a status=failed error=b\ntable=c status=ok" }),
    },
  ],
  ["image", "cannot be pulled", { runs: [run(0)], pods: NO_IMAGE }],
])("one problem, %s, says %s", async (kind, words, changes) => {
  const { problems } = await status(changes);

  expect(problems).toMatchObject([
    { kind, message: expect.stringContaining(words), next: expect.stringMatching(/\w/) },
  ]);
});

test.each([
  ["a suspended job with an old report", { job: { suspended: true }, report: { time: 1, tables: planned(DAY) } }],
  ["a batch job that has ended", { job: { mode: "batch" }, state: "FINISHED", report: null }],
  ["a failure before the last checkpoint", { report: { lastFailure: { time: ago(HOUR), cause: "once" } } }],
  ["a job that has just started", { report: { started: ago(MINUTE), lastCheckpoint: undefined, tables: {} } }],
  ["a record skipped long ago", { report: { records: { skipped: 2 }, lastSkip: ago(HOUR) } }],
  ["one quiet table of two", { report: { tables: TWO } }],
  ["a table that has had no rows", { report: { tables: { dwd_ticket: table({ lastCommitTime: 0 }) } } }],
  ["a young plan", { report: { tables: planned(7 * HOUR) } }],
  ["a new CronJob", { cronJob: never(HOUR) }],
  ["a failed run before a good one", { runs: [run(HOUR, "Failed"), run(MINUTE, "Complete")] }],
])("%s is no problem", async (_, changes) => {
  expect((await status(changes)).problems).toEqual([]);
});

test.each([
  [undefined, "UNKNOWN"],
  [1, "WRITING"],
  [2, "DONE"],
])("an erasure at stage %s is %s, beside the last audit", async (stage, state) => {
  const job = { erasures: [{ id: "t7", table: "dwd_ticket", where: "ticket_id = 7" }] };
  const seen = await status({ job, audit: audited(), report: { tables: { dwd_ticket: table({ repair_t7: stage }) } } });

  expect(seen).toMatchObject({ repairs: [{ id: "t7", state }], audits: [{ result: "EQUAL" }], problems: [] });
  expect(statusText(seen)).toMatch(new RegExp(`t7 .*${state}`));
});

test("a cause cannot steer the terminal", async () => {
  const text = statusText(await status({ report: { lastFailure: { time: NOW, cause: "a\u001b[2J\nb" } } }));

  expect(text).toMatch(/since\. a \[2J\n {2}b\n {2}Next: .*\n\n1 problem\.$/);
});

test("the command only reads, and exits with 1 on a problem and 2 without the rights", async () => {
  let answer;
  const methods = new Set();
  const server = createServer(({ method }, response) => {
    methods.add(method);
    response.writeHead(answer, { "content-type": "application/json" }).end('{"message":"you may not get that"}');
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const cluster = { server: `http://127.0.0.1:${server.address().port}`, "insecure-skip-tls-verify": true };
  const kubeconfig = JSON.stringify({
    clusters: [{ name: "mock", cluster }],
    users: [{ name: "me", user: { token: "t" } }],
    contexts: [{ name: "mock", context: { cluster: "mock", user: "me" } }],
  });
  const cwd = project({ "index.ts": README_PROGRAM, kubeconfig });
  const command = [join(CHECKOUT, "dist/cli/main.js"), "status", "--kubeconfig=kubeconfig", "--context=mock"];
  const ask = (code) => {
    answer = code;
    return new Promise((resolve) =>
      execFile(process.execPath, command, { cwd }, (error, stdout, stderr) => resolve([error?.code, stdout + stderr])),
    );
  };

  const [missing, denied] = [await ask(404), await ask(403)];
  server.close();

  expect(missing).toEqual([1, expect.stringMatching(/ticket-ingest +MISSING[^]*2 problems/)]);
  expect(denied).toEqual([2, expect.stringMatching(/^error: The cluster cannot be read: you may not get that\n/)]);
  expect([...methods]).toEqual(["GET"]);
}, 120_000);
