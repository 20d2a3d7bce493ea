import { chmodSync, cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { diffStacks, renderStack } from "../../dist/cli/testing";
import { CHECKOUT, folderWith, project, README_PROGRAM, run, writeFiles } from "../support/project";

const EXAMPLES = join(CHECKOUT, "examples");
const programs = readdirSync(EXAMPLES).filter((name) => existsSync(join(EXAMPLES, name, "index.ts")));
const renders = new Map();

/** Renders an example, with the real outputs of those that it refers to. */
async function renderExample(name) {
  const options = { project: join(EXAMPLES, name) };
  const stacks = {};
  for (;;) {
    const result = await renderStack({ ...options, inputs: { stacks } }).catch((error) => error);
    const asked = (result.missingInputs?.join("\n") ?? result.message).matchAll(/of the stack ([^\s,]+)/g);
    const lacking = [...new Set([...asked].map(([, stack]) => stack))].filter((stack) => !(stack in stacks));
    if (lacking.length === 0) return result.jobs ? result : Promise.reject(result);
    for (const stack of lacking) stacks[stack] = (await example(folderOf(stack.split("/").at(-2)))).outputs;
  }
}

function folderOf(projectName) {
  const file = (name) => join(EXAMPLES, name, "Pulumi.yaml");
  return programs.find(
    (name) => existsSync(file(name)) && parse(readFileSync(file(name), "utf8")).name === projectName,
  );
}

function example(name) {
  if (!renders.has(name)) renders.set(name, renderExample(name));
  return renders.get(name);
}

test.each(programs)("examples/%s renders, and nothing blocks it", async (name) => {
  const stack = await example(name);

  expect([stack.blocking, stack.missingInputs]).toEqual([[], []]);
  expect(stack.manifests).not.toEqual([]);
  expect(diffStacks(stack, stack).verdict).toBe("no-restart");
});

test("the CDC example lands 40 tables within 4 cores and 16 GiB", async () => {
  const { tables, resources } = await example("cdc-tables");
  expect(Object.keys(tables)).toHaveLength(40);
  expect(resources.total.cpu).toBeLessThanOrEqual(4);
  expect(resources.total.memoryGiB).toBeLessThanOrEqual(16);
});

test("the testing helper says why a program failed, and what it takes", async () => {
  await expect(renderStack({ project: project({ "index.ts": 'throw new Error("No tables")' }) })).rejects.toThrow(
    "No tables",
  );
  expect(() => diffStacks({}, {})).toThrow("a stack that renderStack gave");
});

describe("the workflow's script", () => {
  const { jobs, env } = parse(readFileSync(join(EXAMPLES, "github-actions/flink-hudi.yml"), "utf8"));

  function runStep(programs) {
    const folder = folderWith({ "temp/output": "", "temp/summary": "" });
    for (const [side, program] of Object.entries(programs)) {
      const bin = "node_modules/.bin/flink-hudi";
      cpSync(project({ "index.ts": program }), join(folder, side), { recursive: true });
      writeFiles(join(folder, side), { [bin]: `#!/bin/sh\nexec node "${CHECKOUT}/dist/cli/main.js" "$@"\n` });
      chmodSync(join(folder, side, bin), 0o755);
    }
    const temp = join(folder, "temp");
    const variables = {
      ...env,
      RUNNER_TEMP: temp,
      GITHUB_OUTPUT: `${temp}/output`,
      GITHUB_STEP_SUMMARY: `${temp}/summary`,
    };
    const script = jobs.diff.steps.find(({ id }) => id === "diff").run;
    const { status } = run(
      folder,
      "env",
      ...Object.entries(variables).map((pair) => pair.join("=")),
      "bash",
      "-ec",
      script,
    );
    return { status, summary: readFileSync(`${temp}/summary`, "utf8"), output: readFileSync(`${temp}/output`, "utf8") };
  }

  test("fails on a refusal, and has still written the comment", () => {
    expect(runStep({ before: README_PROGRAM, after: README_PROGRAM.replace("buckets: 4", "buckets: 8") })).toEqual({
      status: 1,
      summary: expect.stringMatching(/^<!-- flink-hudi diff team\/prod -->\n.*change\/frozen-property/s),
      output: "written=true\n",
    });
  });

  test("passes a project that is new", () => {
    expect(runStep({ after: README_PROGRAM })).toMatchObject({
      status: 0,
      summary: expect.stringContaining("| added |"),
    });
  });

  test("writes no comment for a program that fails", () => {
    expect(runStep({ after: "throw new Error()" })).toEqual({ status: 2, summary: "", output: "" });
  });
});
