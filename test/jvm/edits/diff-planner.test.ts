/** `flink-hudi diff --planner` as a user runs it, on SQL that the preview cannot take apart. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ConnectorTable } from "../../../lib";
import { CHECKOUT, flinkHome, javaHome, versionPair } from "../../../tools/engines";
import { declare } from "../../support/pipeline";
import { renderFolder } from "../../support/renders";

const COLUMNS = { id: "INT", n: "INT" };
const query = (call, where = "") =>
  `INSERT INTO t SELECT id, ${call}(n) FROM a WHERE id IN (SELECT id FROM a WHERE n > 0) ${where} GROUP BY id`;

const rendered = (sqlOf) =>
  renderFolder(() => {
    const platform = declare.platform({ versions: versionPair() });
    const sources = [new ConnectorTable("a", { connector: "datagen", columns: COLUMNS })];
    const sinks = [new ConnectorTable("t", { connector: "blackhole", columns: COLUMNS })];
    for (const [name, sql] of Object.entries(sqlOf))
      declare.job({ platform, sources, sinks, sql, stateTtl: "1 d" }, name);
  });

test("the planner tells a safe edit from one that changes a meaning", async () => {
  const before = await rendered({ filtered: query("SUM"), changed: query("SUM") });
  const after = await rendered({ filtered: query("SUM", "AND n < 9"), changed: query("MAX") });
  const args = [
    "diff",
    before,
    after,
    "--format",
    "json",
    "--planner",
    "--jars",
    join(flinkHome(versionPair().flink), "lib"),
  ];
  const { stdout, stderr, status } = spawnSync(process.execPath, [join(CHECKOUT, "dist/cli/main.js"), ...args], {
    env: { PATH: process.env.PATH, JAVA_HOME: javaHome() },
    encoding: "utf8",
  });
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });

  const { jobs, findings } = JSON.parse(stdout);
  const misfits = (job) => jobs.find(({ name }) => name === job).state.filter(({ outcome }) => outcome !== "kept");
  const finding = (job) => findings.find(({ rule, subject }) => rule.startsWith("change/") && subject.endsWith(job));
  expect(misfits("filtered")).toEqual([]);
  expect(finding("filtered").message).toContain("Flink's planner finds that the job's savepoint fits");
  expect(misfits("changed")).toEqual([
    { operator: "aggregate:a", outcome: "incompatible", reason: "What it computes changed." },
  ]);
  expect(finding("changed").fix).toContain('drop: ["aggregate:a"]');
});
