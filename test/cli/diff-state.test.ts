/** What `diff` says of edits that leave the SQL as it is, and still concern a job's state. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { comment } from "../../lib/cli/diff/comment";
import { declare, unknownOutput } from "../support/pipeline";
import { diffOf, renderFolder, reportOf } from "../support/renders";

const SUM =
  "INSERT INTO dwd_ticket SELECT ticket_id, MAX(status), MAX(update_time), MAX(created_day) FROM ods_ticket GROUP BY ticket_id";
const job = (args) => ({ job: args });
const summed = (stateTtl, more = {}) => job({ sql: SUM, stateTtl, ...more });
const elsewhere = { source: { bootstrapServers: ["other:9092"] } };
const waived = { waivers: [{ rule: "change/ttl-shortened", reason: "Tickets close within minutes" }] };

/** A render as release 0.1.0 wrote it. */
async function olderRender(program) {
  const folder = await renderFolder(program);
  const file = join(folder, "plan.json");
  const added = ["state", "start", "brokers", "maxParallelism", "decisionByComponent"];
  const plan = JSON.parse(readFileSync(file, "utf8"), (key, value) => (added.includes(key) ? undefined : value));
  writeFileSync(file, JSON.stringify(plan));
  return folder;
}

async function expectJob(before, second, verdict, text) {
  const report = reportOf(before, await renderFolder(second));
  expect(report.jobs).toMatchObject([{ verdict }]);
  expect(comment(report).replaceAll("\\", "")).toContain(text);
}

test.each([
  [summed("forever"), summed("1 d"), "refused", "the savepoint does not fit"],
  [summed("30 d"), summed("1 h"), "refused", "is dropped"],
  [summed("30 d"), summed("1 h", waived), "state-at-risk", "is dropped"],
  [summed("1 h"), summed("30 d"), "restart-from-savepoint", "table.exec.state.ttl"],
  [{}, job({ parallelism: 128 }), "restart-from-savepoint", "parallelism"],
  [{}, job({ parallelism: 200 }), "state-at-risk", "compare with an export"],
  [job({ maxParallelism: 200 }), job({ maxParallelism: 200, parallelism: 200 }), "restart-from-savepoint", "200"],
  [{}, job({ parallelism: 721 }), "refused", "max parallelism of 720"],
  [{}, job({ acceptGaps: ["0123456789ab"] }), "state-at-risk", "rows are missing"],
  [job({ acceptGaps: ["0123456789ab"] }), {}, "restart-from-savepoint", "acceptGaps"],
  [{}, elsewhere, "restart-from-savepoint", "compares the ids"],
  [{}, { source: { bootstrapServers: [unknownOutput()] } }, "restart-from-savepoint", "compares the ids"],
])("between two renders (%#)", async (first, second, verdict, text) => {
  await expectJob(await renderFolder(first), second, verdict, text);
});

test.each([
  [summed("30 d"), summed("30 d"), "no-restart", ""],
  [job({ parallelism: 200 }), job({ parallelism: 200 }), "no-restart", ""],
  [summed("30 d"), summed("forever"), "refused", "the savepoint does not fit"],
  [summed("30 d"), summed("1 h"), "refused", "is dropped"],
  [{}, job({ parallelism: 200 }), "refused", "at a parallelism of 200"],
  [{}, elsewhere, "state-at-risk", "Deploy the upgrade"],
])("against records that say nothing of the state (%#)", async (first, second, verdict, text) => {
  await expectJob(await olderRender(first), second, verdict, text);
});

test("renaming a job whose savepoint is an Output does not apply its decision again", async () => {
  const named = (name) => () => {
    const platform = declare.platform();
    const sinks = [declare.table({ platform })];
    const restore = { for: "dc7af3c10dd6", from: { savepoint: unknownOutput() } };
    declare.job({ platform, sources: [declare.source()], sinks, deploymentName: "ingest", restore }, name);
    declare.cronJob({ platform, tables: sinks });
  };
  const { jobs } = await diffOf(named("one"), named("two"));

  expect(jobs).toMatchObject([{ change: "renamed" }]);
  expect(jobs[0].reasons.join()).not.toContain("leaves its own state");
});
