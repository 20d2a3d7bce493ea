/** What the README and Getting started show the command printing is what it prints. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, filesIn, flinkHudi, project, README_PROGRAM } from "../support/project";

const page = (name) => readFileSync(join(CHECKOUT, name), "utf8").replaceAll("\r\n", "\n");

function render(program, ...args) {
  const folder = project({ "Pulumi.yaml": "name: lake\nruntime: nodejs\n", "index.ts": program });
  return { out: join(folder, "out"), ...flinkHudi(folder, "render", "--out", "out", ...args) };
}

test("the README's pull-request comment is the start of what diff writes for its edit", () => {
  const readme = page("README.md");
  const [, from, to] = /Change `(.*?)` to `(.*?)`/.exec(readme);
  const quoted = readme.match(/^>.*\n/gm).map((line) => line.replace(/^> ?/, ""));
  const outs = [README_PROGRAM, README_PROGRAM.replace(from, to)].map((each) => render(each, "--stack", "prod").out);

  const [start] = flinkHudi(CHECKOUT, "diff", ...outs).stdout.split("\n### Resources");

  expect(`<!-- flink-hudi diff lake/prod -->\n${quoted.join("")}`).toBe(start);
});

describe("Getting started", () => {
  const text = page("docs/getting-started.md");
  const [, program] = /```ts\n(.*?)```/s.exec(text);
  const config = [...text.matchAll(/^pulumi config set (\S+) (\S+)/gm)].map(
    ([, key, value]) => `--config=${key}=${value}`,
  );

  test("its program renders with its configuration, to the path and names that later steps use", () => {
    const { status, out } = render(program, ...config);
    const files = filesIn(out);

    expect(status).toBe(0);
    expect(text).toContain(`.load("${JSON.parse(files["outputs.json"]).tablePath}")`);
    expect(files).toHaveProperty([/`([\w.-]+\.sql)`/.exec(text)[1]]);
    expect(files).toHaveProperty([`lake.${/--from=cronjob\/(\S+)/.exec(text)[1]}.cronjob.yaml`]);
  });

  test("without the line that it says to remove, the render fails with the finding that it shows", () => {
    const [, argument, finding] = /remove the `(\w+)` line.*?```\n(.*?)\n```/s.exec(text);
    const { status, output } = render(program.replace(new RegExp(`^ *${argument}:.*`, "m"), ""), ...config);

    expect(status).toBe(1);
    expect(output.split("\n")).toContain(finding);
  });
});
