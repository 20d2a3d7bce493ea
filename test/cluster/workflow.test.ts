import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, toolPath } from "../../tools/engines";

const workflow = readFileSync(join(CHECKOUT, "examples/github-actions/flink-hudi.yml"), "utf8");
const actionlint = (input) => spawnSync(toolPath("actionlint"), ["-no-color", "-"], { input, encoding: "utf8" });

test("the example workflow passes actionlint", () => {
  expect(actionlint(workflow)).toMatchObject({ status: 0, stdout: "" });
});

test("with an output misspelled, it does not", () => {
  expect(actionlint(workflow.replace("needs.diff.outputs.written", "needs.diff.outputs.writen"))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('"writen" is not defined'),
  });
});
