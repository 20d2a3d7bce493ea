import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { CHECKOUT, filesIn, flinkHudi, folderWith, project, README_PROGRAM, writeFiles } from "../support/project";

const IMPORTS = 'import * as pulumi from "@pulumi/pulumi";\nimport * as k8s from "@pulumi/kubernetes";\n';

function render(folder, ...args) {
  const result = flinkHudi(folder, "render", "--out", "out", ...args);
  const files = existsSync(join(folder, "out")) ? filesIn(join(folder, "out")) : undefined;
  return { ...result, files, findings: files?.["findings.json"] && JSON.parse(files["findings.json"]).findings };
}

function edited(...replacements) {
  return replacements.reduce((text, [from, to]) => {
    expect(text).toContain(from);
    return text.replace(from, () => to);
  }, IMPORTS + README_PROGRAM);
}

test("the root project renders its manifests, SQL, contracts and findings", () => {
  const { status, files, findings, stdout } = render(folderWith(), CHECKOUT);

  expect(status).toBe(0);
  expect(parse(files["lake.ticket-ingest.flinkdeployment.yaml"]).spec.job.parallelism).toBe(4);
  expect(parse(files["lake.ticket-compaction.cronjob.yaml"]).spec.schedule).toBe("0 * * * *");
  expect(files["lake.ticket-ingest.sql"]).toContain("INSERT INTO dwd_ticket SELECT * FROM ods_ticket;");
  expect(JSON.parse(files["lake.dwd_ticket.table.contract.json"]).primaryKey).toEqual(["ticket_id"]);
  expect(findings.filter(({ level }) => level !== "not-evaluated")).toMatchObject([{ rule: "job/baked-image" }]);
  expect(findings).toContainEqual(expect.objectContaining({ rule: "hudi/hive-sync", level: "not-evaluated" }));
  expect(stdout).toContain("job/baked-image (warn) on FlinkPlatform lake");
});

test("one run shows the findings of every component, and exits 1", () => {
  const program = edited(
    ['groupId: "lake-ticket",', ""],
    ['precombineField: "update_time",', ""],
    ["new CompactionCronJob(", "void ("],
  );
  const { status, findings, files } = render(project({ "index.ts": program }));

  expect(status).toBe(1);
  expect(findings.filter(({ level }) => level === "error").map(({ rule }) => rule)).toEqual([
    "hudi/precombine-field",
    "maintenance/archive-required",
    "maintenance/clean-required",
    "maintenance/compaction-required",
    "kafka/group-id",
  ]);
  expect(files["lake.ticket-ingest.sql"]).toBeDefined();
});

test("the stack's configuration lies over the project's, and a secret is a placeholder", () => {
  const folder = project({
    "Pulumi.yaml":
      "name: team\nruntime:\n  name: nodejs\nmain: src/\nconfig:\n  topic: { default: a }\n  team:group: g\n",
    "Pulumi.dev.yaml": "config: {}\n",
    "Pulumi.prod.yaml": "config:\n  team:topic: 1.20\n  broker:\n    secure: v1:abc\n  team:more:\n    limit: 8\n",
    "src/index.ts": edited(
      ["const platform", "const config = new pulumi.Config();\nconst platform"],
      ['topic: "ods_ticket"', 'topic: config.require("topic")'],
      ['"lake-ticket"', '`${config.require("group")}-${pulumi.getStack()}`'],
      ['["kafka:9092"]', 'config.requireSecret("broker")'],
      ["rateLimit: 5000", 'rateLimit: config.requireObject("more").limit'],
    ),
  });
  const sql = render(folder, "--stack", "acme/team/prod").files["lake.ticket-ingest.sql"];

  expect(sql).toContain("'topic' = '1.20'");
  expect(sql).toContain("'properties.group.id' = 'g-prod'");
  expect(sql).toContain("'properties.bootstrap.servers' = '<unknown:ods_ticket.bootstrapServers>'");
  expect(sql).toContain("flink_hudi_rate_limit(8E0)");
  expect(render(folder, "--stack", "prd")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "prod"?'),
  });
});

test("an async ES module with other resources' Outputs renders the same twice, with named placeholders", () => {
  const folder = project({
    "package.json": '{ "type": "module" }',
    "index.ts": edited(
      [
        '"s3a://acme/warehouse"',
        'pulumi.interpolate`s3a://${new pulumi.StackReference("acme/store/prod").getOutput("bucket")}`',
      ],
      [
        "const source",
        `await new Promise((resolve) => setTimeout(resolve, 20));
        pulumi.runtime.registerResourceTransform(({ type, props, opts }) =>
          type.endsWith(":Service") ? { props: { ...props, spec: { type: "NodePort" } }, opts } : undefined);
        const broker = new k8s.core.v1.Service("broker", { metadata: { namespace: platform.namespace } });
        new k8s.core.v1.Secret("keys", { metadata: { name: "keys" }, stringData: { key: "hunter2" } });
        const source`,
      ],
      ['["kafka:9092"]', "[pulumi.interpolate`${broker.metadata.name}:9092`]"],
    ),
  });
  const { status, files, findings } = render(folder);

  expect(status).toBe(0);
  expect(files["lake.ticket-ingest.sql"]).toContain("'path' = '<unknown:lake.warehouseUri>/lake/dwd_ticket'");
  expect(files["lake.ticket-ingest.sql"]).toContain("= '<unknown:ods_ticket.bootstrapServers[0]>'");
  expect(parse(files["lake.broker.service.yaml"]).spec).toEqual({ type: "NodePort" });
  expect(JSON.stringify(files)).not.toContain("hunter2");
  expect(findings).toContainEqual(expect.objectContaining({ rule: "hudi/path", level: "not-evaluated" }));
  expect(render(folder).files).toEqual(files);
});

test("a render removes what the last one wrote, and nothing else", () => {
  const folder = project({ "index.ts": README_PROGRAM, "out/notes.yaml": "mine" });
  render(folder);
  writeFiles(folder, { "index.ts": edited(['"ticket-ingest"', '"renamed"']) });
  const { files } = render(folder);

  expect(Object.keys(files).filter((name) => /ticket-ingest|renamed\.sql|notes/.test(name))).toEqual([
    "lake.renamed.sql",
    "notes.yaml",
  ]);
});

test("a file that no render wrote is not overwritten", () => {
  const { status, stderr, files } = render(project({ "index.ts": "", "out/findings.json": "{}" }));
  expect([status, files]).toEqual([2, { "findings.json": "{}" }]);
  expect(stderr).toContain("no render wrote it");
  expect(stderr).toContain("declared nothing");
});

test("a wrong argument exits 2 with its path and no stack trace, and writes nothing", () => {
  const { status, stderr, files } = render(project({ "index.ts": edited(["partitionBy:", "partitionedBy:"]) }));

  expect([status, files]).toEqual([2, undefined]);
  expect(stderr).toContain('partitionedBy: Unknown argument. Did you mean "partitionBy"?');
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([
  [{}, [], "There is no Pulumi.yaml"],
  [{}, ["nowhere"], "does not exist"],
  [{ "Pulumi.yaml": "name: [" }, [], "Cannot read"],
  [{ "Pulumi.yaml": "name: a\nruntime: python" }, [], "only Node programs"],
  [{ "Pulumi.yaml": "name: a\nruntime: nodejs" }, [], "Run npm install"],
  [
    { "Pulumi.yaml": "name: a\nruntime: nodejs", "Pulumi.a.yaml": "", "Pulumi.b.yaml": "" },
    [],
    "Give --stack one of: a, b",
  ],
  [{}, ["--stak", "x"], "unknown option"],
])("the project %j with %j exits 2", (files, args, cause) => {
  expect(render(folderWith(files), ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

describe("--inputs", () => {
  const program = edited(
    [
      "const platform",
      `const store = new pulumi.StackReference("acme/store/prod");
      const kafka = new pulumi.StackReference("kafka", { name: "acme/kafka/prod" });
      new pulumi.StackReference("acme/unread/prod");
      const zone = (name) => pulumi.runtime.invoke("dns:index:getZone", { name }).then(({ host }) => host);
      export const token = store.getOutput("token");
      export const owner = store.getOutput("owner");
      export const hosts = [zone("a"), zone("b")];
      const platform`,
    ],
    ['"s3a://acme/warehouse"', 'pulumi.interpolate`s3a://${store.requireOutput("bucket")}`'],
    ['["kafka:9092"]', 'kafka.getOutput("brokers")'],
  );
  const renderWith = (inputs) =>
    render(project({ "index.ts": program, "inputs.json": JSON.stringify(inputs) }), "--inputs", "inputs.json");
  const named = (stderr) => stderr.match(/(?<=^ {2})(the|every) .*/gm);

  test("the file answers stack references and invokes, and each input that it lacks is named", () => {
    const { status, files, stderr } = renderWith({
      stacks: { "acme/store/prod": { bucket: "lake-1", token: "[secret]" }, "acme/kafka/prd": {} },
      invokes: [{ function: "dns:index:getZone", args: { name: "a" }, result: { host: "a.example" } }],
    });

    expect(status).toBe(0);
    expect(files["lake.ticket-ingest.sql"]).toContain("'path' = 's3a://lake-1/lake/dwd_ticket'");
    expect(JSON.parse(files["outputs.json"])).toEqual({ token: "<unknown:outputs.token>", hosts: ["a.example", null] });
    expect(named(stderr)).toEqual([
      "every output of the stack acme/unread/prod, which is unknown here",
      'the output "brokers" of the stack acme/kafka/prod, which is unknown here',
      'the output "owner" of the stack acme/store/prod, which is undefined here',
      "the result of dns:index:getZone (called with name), which is undefined here",
    ]);
    expect(stderr).toContain('Add them to inputs.json. Did you mean "acme/kafka/prd"?');
  });

  test("a program that fails for want of an output still has it named", () => {
    const { status, stderr } = renderWith({ stacks: { "acme/store/prod": {} } });
    expect(status).toBe(2);
    expect(named(stderr)).toContain('the output "bucket" of the stack acme/store/prod, which is undefined here');
  });

  test.each([
    ["stack: {}", 'Did you mean "stacks"?'],
    ["stacks: { a: hunter2 }", "stacks.a"],
    ["invokes: [{ function: f }]", "invokes[0].result"],
    ["stacks: { a: [ hunter2 }", "Cannot read inputs.yaml"],
    [undefined, "it does not exist"],
  ])("the file %j exits 2, and none of its values is repeated", (text, cause) => {
    const folder = project({ "index.ts": "", ...(text && { "inputs.yaml": text }) });
    const { status, stderr } = render(folder, "--inputs", "inputs.yaml");

    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
    expect(stderr).not.toContain("hunter2");
  });
});

test("--config lies over the stack's configuration", () => {
  const { files } = render(folderWith(), CHECKOUT, "--config", "topic=a", "--config", "ticket-ingest:partitions=2");

  expect(files["lake.ticket-ingest.sql"]).toContain("'topic' = 'a'");
  expect(parse(files["lake.ticket-ingest.flinkdeployment.yaml"]).spec.job.parallelism).toBe(2);
  expect(render(folderWith(), CHECKOUT, "--config", "topic")).toMatchObject({ status: 2 });
});

test("a program's own error keeps its stack trace, with the TypeScript line", () => {
  const program = "type Unused = 1;\n\nfunction broken(): never {\n  throw new Error();\n}\nbroken();\n";
  const { status, stderr } = render(project({ "index.ts": program }));

  expect(status).toBe(2);
  expect(stderr).toMatch(/at broken .*index\.ts:4:/);
});

test("two resources of one name exit 2, as Pulumi would fail", () => {
  const twice = `${IMPORTS}for (const _ of [1, 2]) new k8s.core.v1.ConfigMap("same");`;

  expect(render(project({ "index.ts": twice }))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Duplicate resource URN"),
  });
});

test("the resources of a package that has its own copy of Pulumi's SDK are rendered", () => {
  const program = `const first = require("@pulumi/pulumi");
    for (const file of Object.keys(require.cache)) if (/@pulumi.pulumi/.test(file)) delete require.cache[file];
    const second = require("@pulumi/pulumi");
    if (second.runtime.getMonitor().constructor === first.runtime.getMonitor().constructor) throw new Error("One copy");
    const manifest = { apiVersion: "v1", kind: "ConfigMap", metadata: { name: "theirs" } };
    new second.CustomResource("kubernetes:core/v1:ConfigMap", "theirs", manifest);`;
  const { status, stderr, files } = render(project({ "index.js": program }));

  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(parse(files["theirs.configmap.yaml"]).metadata.name).toBe("theirs");
});
