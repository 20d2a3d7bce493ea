/** How `audit` follows its job, and what it prints. test/cluster has it run real ones. */
import { runAudit } from "../../lib/cli/audit/run";
import { auditText } from "../../lib/cli/audit/text";
import { rendered } from "../support/pipeline";

const none = { count: 0, samples: [] };
const REPORT = {
  time: "2026-01-10T00:00:00Z",
  tables: [
    {
      ...{ name: "lake.t", commit: "1", keys: 9, repaired: 0, unproven: 1 },
      ...{ missing: { count: 2, samples: ["id=1", "id=\u001b[2J"] }, stale: none, duplicated: none, undeleted: none },
    },
  ],
  ranges: [{ source: "s", topic: "t", partition: 0, oldest: 3, from: 5, to: 20 }],
  refused: [{ name: "sums", reason: "Its query has GROUP BY." }],
};

/** A cluster whose audit has ended by the second look, with a report unless `reports` is false. */
async function audited({ job = {}, running, reports = true } = {}) {
  const deployed = (await rendered({ job: { deploymentName: "ingest", ...job } })).one("FlinkDeployment");
  const calls = [];
  let [audit, report] = [running, { ...REPORT, run: "earlier" }];
  const cluster = {
    deployment: async (_, name) => (name === "ingest" ? deployed : audit),
    configMap: async () => {
      const data = { "audit.json": JSON.stringify(report) };
      if (reports) report = { ...REPORT, run: audit.metadata.uid };
      else audit = undefined;
      return data;
    },
    pods: async () => [],
    createDeployment: async (_, made) => {
      calls.push(["create", ...made.spec.job.args.slice(2)]);
      return (audit = { ...made, metadata: { ...made.metadata, uid: "new" } });
    },
    deleteDeployment: async () => void ((audit = undefined), calls.push(["delete"])),
  };
  return { calls, report: await runAudit(cluster, { namespace: "lake", name: "ingest", all: true, show: () => {} }) };
}

test("it waits for its own report, and then deletes its job", async () => {
  expect(await audited()).toMatchObject({ report: { run: "new" }, calls: [["create", "all"], ["delete"]] });
});

test("it joins an audit that is under way", async () => {
  const running = { metadata: { uid: "theirs" }, spec: {} };
  expect(await audited({ running })).toMatchObject({ report: { run: "theirs" }, calls: [["delete"]] });
});

test.each([
  [{ reports: false }, "was deleted"],
  [{ job: { mode: "batch" } }, "is a batch job"],
  [{ job: { sql: "INSERT INTO dwd_ticket SELECT DISTINCT * FROM ods_ticket" } }, "dwd_ticket: Its query has SELECT"],
])("with %j it says why it has no result", async (changes, words) => {
  await expect(audited(changes)).rejects.toThrow(words);
});

test("the text has the counts, the range, the samples and what was left out", () => {
  expect(auditText(REPORT).split("\n")).toEqual([
    "TABLE   KEYS  MISSING  STALE  DUPLICATED  UNDELETED  REPAIRED  UNPROVEN",
    "lake.t  9     2        0      0           0          0         1",
    "",
    "TOPIC  PARTITION  OLDEST IN KAFKA  COMPARED",
    "t      0          3                5 to 19",
    "",
    "lake.t, missing:",
    "  id=1",
    "  id= [2J",
    "",
    "sums is not audited. Its query has GROUP BY.",
    "",
    "Earlier records were read by another query, or by none. To compare them too, add --all.",
    "",
    "lake.t has 2 missing keys.",
  ]);
});
