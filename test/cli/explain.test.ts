import { EXPLAINED } from "../../lib/rules/engine/explanation";
import { flinkHudi, folderWith } from "../support/project";

const explain = (...args) => flinkHudi(folderWith(), "explain", ...args);

test.each(["options/invalid-value", "waiver/expired", "sql/not-analysed", "flink/planner"])(
  "explain %s gives its level, reason and fix",
  (id) => {
    const { status, stdout } = explain(id);
    const { level, summary, reason, fix } = EXPLAINED.find((rule) => rule.id === id);

    expect(status).toBe(0);
    for (const part of [id, `Level: ${level}`, summary, reason, fix]) expect(stdout).toContain(part);
  },
);

test("without a rule it lists them all", () => {
  const lines = explain().stdout.trimEnd().split("\n");
  expect(lines.map((line) => line.split(" ")[0])).toEqual(EXPLAINED.map(({ id }) => id));
});

test.each([
  ["hudi/primry-key", 'Did you mean "hudi/primary-key"?'],
  ["definitions-agree", 'Did you mean "hudi/definitions-agree" or "kafka/definitions-agree"?'],
  ["constructor", "lists them all"],
])("%s is no rule, and exits 2", (id, help) => {
  expect(explain(id)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(help) });
});
