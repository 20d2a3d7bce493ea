/** What `backfills`, `erasures` and `audit` deploy beside a job. test/jvm and test/cluster run them. */
import { declarations } from "../../lib/components/lifecycle/declaration";
import { collect, declare, jobFileOf, pipeline, refusal, rendered } from "../support/pipeline";

const COPY = "INSERT INTO dwd_ticket SELECT * FROM ods_ticket";
const backfill = (sql = COPY, id = "old") => ({ backfills: [{ id, sql }] });
const erasure = (more = {}) => ({ erasures: [{ id: "t7", table: "dwd_ticket", where: "ticket_id = 7", ...more }] });

async function deployments(job) {
  const { manifests } = await rendered({ job: { deploymentName: "ingest", ...job } });
  return manifests.filter(({ kind }) => kind === "FlinkDeployment");
}

test("each has a batch job of its own, which the job knows by name", async () => {
  const all = await deployments({ ...backfill(), ...erasure() });
  const [[job], readers] = [true, false].map((own) =>
    all.filter(({ metadata }) => (metadata.name === "ingest") === own),
  );

  expect(jobFileOf(job).repairs).toMatchObject([
    { kind: "backfill", id: "old", table: "dwd_ticket", reader: expect.stringMatching(/^ingest-backfill-/) },
    { kind: "erasure", id: "t7", table: "dwd_ticket", reader: expect.stringMatching(/^ingest-erasure-/) },
  ]);
  expect(readers.map(({ metadata }) => metadata.name).sort()).toEqual(jobFileOf(job).repairs.map((it) => it.reader));
  for (const { spec } of readers) {
    expect(spec.flinkConfiguration["execution.runtime-mode"]).toMatch(/batch/i);
    expect(JSON.stringify(spec.flinkConfiguration)).not.toContain("/lake/ingest/");
  }
});

test("adding one, with a source of its own, leaves the job's fingerprint as it was", async () => {
  const fingerprintOf = async (changes) =>
    declarations.get((await collect(() => pipeline(changes()))).result.job).model.fingerprint;
  const { result } = await collect(() => {
    const platform = declare.platform();
    const sources = [declare.source(), declare.source({ topic: "old", groupId: "old" }, "history")];
    const more = { ...backfill("INSERT INTO dwd_ticket SELECT * FROM history"), ...erasure() };
    return declare.job({ platform, sources, sinks: [declare.table({ platform })], ...more });
  });

  expect(declarations.get(result).model.fingerprint).toBe(await fingerprintOf(() => ({})));
});

test.each([
  [backfill("INSERT INTO elsewhere SELECT * FROM ods_ticket"), /backfills\[0\]\.sql[^]*The job writes dwd_ticket/],
  [backfill(`${COPY}; ${COPY}`), /Expected one INSERT INTO/],
  [backfill(COPY.replace("INTO", "OVERWRITE")), /Expected one INSERT INTO/],
  [backfill(`${COPY} WHERE status = 'open`), /Line 1, column/],
  [backfill(COPY.replace("*", "nothing, status, update_time, created_day")), /nothing/],
  [backfill(COPY, "../up"), /backfills\[0\]\.id/],
  [{ backfills: [...backfill().backfills, ...backfill().backfills] }, /Give each its own/],
  [erasure({ table: "elsewhere" }), /erasures\[0\]\.table/],
  [erasure({ where: "1 = 1); DROP TABLE dwd_ticket; --" }), /erasures\[0\]\.where/],
  [erasure({ where: "customer = 7" }), /customer/],
  [{ ...erasure(), mode: "batch" }, /erasures/],
  [{ audit: { schedule: "@daily" }, mode: "batch" }, /audit/],
])("%j is refused", async (job, message) => {
  expect((await refusal(() => pipeline({ job }))).message).toMatch(message);
});

test("a scheduled audit has a CronJob, which rests with the job, and may delete no FlinkDeployment but its own", async () => {
  const { manifests } = await rendered({
    job: { deploymentName: "ingest", suspended: true, audit: { schedule: "0 3 * * *" } },
  });
  const named = (wanted) => manifests.find(({ kind, metadata }) => kind === wanted && metadata.name === "ingest-audit");
  const { template } = named("CronJob").spec.jobTemplate.spec;
  const audit = JSON.parse(template.metadata.annotations["flink-hudi/audit.json"]);

  expect(named("CronJob").spec).toMatchObject({ schedule: "0 3 * * *", timeZone: "Etc/UTC", suspend: true });
  expect(audit.spec.job).toMatchObject({ state: "running", upgradeMode: "stateless" });
  expect(JSON.stringify(audit.spec.flinkConfiguration)).not.toContain("/lake/ingest/");
  expect(named("Role").rules).toMatchObject([
    { verbs: ["create"] },
    { verbs: ["delete"], resourceNames: [audit.metadata.name] },
  ]);
});
