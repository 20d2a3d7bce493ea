import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as pulumi from "@pulumi/pulumi";
import { comment } from "../../lib/cli/diff/comment";
import { COLUMNS, declare, pipeline, unknownOutput, V17 } from "../support/pipeline";
import { CHECKOUT, flinkHudi, folderWith, writeFiles } from "../support/project";
import { diffOf, renderFolder, reportOf } from "../support/renders";

const SQL = "INSERT INTO dwd_ticket SELECT * FROM ods_ticket";
const [NONE, RESTART, RISK, REFUSED, UNKNOWN] = [
  "no-restart",
  "restart-from-savepoint",
  "state-at-risk",
  "refused",
  "could-not-compare",
];

const table = (args) => ({ table: args });
const job = (args) => ({ job: args });
const eight = { index: { type: "bucket", buckets: 8 } };
const filtered = job({ sql: `${SQL} WHERE status <> 'x'` });
const unchained = job({ flinkConfiguration: { "pipeline.operator-chaining": false } });
const note = {
  source: { columns: { ...COLUMNS, note: "STRING" } },
  table: { columns: { ...COLUMNS, note: "STRING" } },
};
const waivers = (rule, expires = undefined) => [{ rule, reason: "Looked at", expires }];
const lateWarehouse = (changes = {}) => ({ ...changes, platform: { warehouseUri: unknownOutput() } });

const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const summary = (items) => items.map(({ name, change, verdict }) => `${name} ${change} ${verdict}`);
const everything = (report) => JSON.stringify(report) + comment(report);

async function restoring(changes, from, more = {}) {
  const { fingerprint } = readJson(await renderFolder(changes), "plan.json").jobs[0].plan.record;
  return { ...changes, job: { ...changes.job, restore: { for: fingerprint, from, ...more } } };
}

describe("between two renders", () => {
  const moved = job({ deploymentName: "other" });
  const savepoint = { savepoint: "s3a://acme/savepoint-1" };
  const live = job({ flinkConfiguration: { "kubernetes.operator.periodic.savepoint.interval": "1 h" } });
  const stopped = job({ suspended: true });
  const elsewhere = table({ database: "other" });

  test.each([
    ["nothing", {}, {}, undefined, NONE, NONE],
    ["a setting of the operator", {}, live, undefined, NONE, NONE],
    ["the CronJob's schedule", {}, { cronJob: { schedule: "5 * * * *" } }, undefined, NONE, NONE],
    ["the parallelism", {}, job({ parallelism: 2 }), undefined, RESTART, NONE],
    ["a comment in the SQL", {}, job({ sql: SQL.replace("*", "* /* all */") }), undefined, RESTART, NONE],
    ["the retention", {}, table({ retention: 900 }), undefined, RESTART, RESTART],
    ["suspending", {}, stopped, undefined, RESTART, NONE],
    ["a suspended job", stopped, job({ suspended: true, parallelism: 2 }), undefined, NONE, NONE],
    ["a filter", {}, filtered, undefined, RESTART, NONE],
    ["a new column", {}, note, undefined, RESTART, RESTART],
    ["a planner setting", {}, unchained, undefined, REFUSED, NONE],
    ["a planner setting, with a decision", {}, unchained, "last-savepoint", RISK, NONE],
    ["a reset", {}, {}, "committed-offsets", RISK, NONE],
    ["another savepoint", {}, {}, savepoint, RISK, NONE],
    ["the bucket count", {}, table(eight), undefined, REFUSED, REFUSED],
    ["the bucket count, recreated", {}, table({ ...eight, recreated: { reason: "Wiped" } }), undefined, RESTART, RISK],
    ["the path", {}, elsewhere, undefined, REFUSED, REFUSED],
    ["the path, read again", {}, elsewhere, "startFrom", RISK, RISK],
    ["the path, waived", {}, table({ database: "b", waivers: waivers("change/table-path") }), undefined, RISK, RISK],
    [
      "an upgrade",
      { platform: V17 },
      table({ versions: { flink: "1.20", hudi: "1.2" } }),
      "last-savepoint",
      RISK,
      RISK,
    ],
    ["a move of a running job", {}, moved, savepoint, REFUSED, NONE],
    ["a move of a suspended job", stopped, moved, savepoint, RESTART, NONE],
    ["a rule that the render breaks", {}, { source: { groupId: undefined } }, undefined, REFUSED, NONE],
  ])("%s", async (_, first, second, from, forJob, forTable) => {
    const report = await diffOf(first, from ? await restoring(second, from) : second);
    expect([report.jobs, report.tables]).toMatchObject([[{ verdict: forJob }], [{ verdict: forTable }]]);
  });

  test("each operator has an outcome, in the JSON and in the comment", async () => {
    const report = await diffOf({}, filtered);
    expect(report.jobs[0].state).toEqual([
      { operator: "source:ods_ticket", outcome: "kept", reason: "" },
      { operator: "sink:dwd_ticket", outcome: "kept", reason: expect.stringContaining("new rows only") },
    ]);
    expect(comment(report)).toContain("| `sink:dwd_ticket` | kept | A filter ahead of it changed");
    const reset = await diffOf({}, await restoring({}, "committed-offsets"));
    expect(reset.jobs[0].state.map(({ outcome }) => outcome)).toEqual(["dropped", "dropped"]);
  });

  test("what deletes rows is named: a new expireAfter, with the first date that is kept, and an erasure", async () => {
    const erasures = [{ id: "t7", table: "dwd_ticket", where: "ticket_id = 7" }];
    const report = await diffOf({}, { table: { expireAfter: "400 d" }, job: { erasures } });
    expect([...report.tables, ...report.jobs]).toMatchObject([{ verdict: RISK }, { verdict: RISK }]);
    expect((await diffOf(job({ erasures }), job({ erasures }))).verdict).toBe(NONE);
    expect(comment(report).replaceAll("\\", "")).toMatch(/to 400 d.* The first date that is kept is \d{4}-\d\d-\d\d/);
    expect(comment(report)).toContain("ticket_id = 7");
    expect((await diffOf(table({ expireAfter: "400 d" }), table({ expireAfter: "500 d" }))).verdict).toBe(RESTART);
  });

  test("a reset that is deployed is no risk again", async () => {
    const reset = await restoring({}, "startFrom");
    expect((await diffOf(reset, reset)).verdict).toBe(NONE);
    expect((await diffOf(reset, job({ ...reset.job, parallelism: 2 }))).verdict).toBe(RESTART);
  });

  test("allowNonRestoredState puts each restart at risk", async () => {
    const lax = await restoring({}, "last-savepoint", { allowNonRestoredState: true });
    expect((await diffOf(lax, job({ ...lax.job, parallelism: 2 }))).verdict).toBe(RISK);
  });

  test("a finding on a CronJob refuses the whole", async () => {
    const also = ({ platform, table: listed }) => declare.cronJob({ platform, tables: [listed] }, "second");
    expect(await diffOf({}, { also })).toMatchObject({ verdict: REFUSED, cronJobs: [{ change: "added" }] });
  });

  test("an expired waiver is shown, and refuses nothing, as in a preview", async () => {
    const waived = (expires) => ({ source: { groupId: undefined, waivers: waivers("kafka/group-id", expires) } });
    const report = await diffOf(waived("2999-01-01"), waived("2020-01-01"));

    expect(report.verdict).toBe(NONE);
    expect(report.findings.map(({ rule }) => rule).sort()).toEqual(["kafka/group-id", "waiver/expired"]);
  });

  test("only new warnings and waivers are listed", async () => {
    const waived = { source: { groupId: undefined, waivers: waivers("kafka/group-id") } };
    const baked = { platform: { image: "acme/flink:1.20-1" } };

    expect(await diffOf(waived, waived)).toMatchObject({ findings: [], waived: [] });
    expect(await diffOf(baked, waived)).toMatchObject({
      findings: [{ rule: "job/baked-image" }],
      waived: [{ rule: "kafka/group-id", reason: "Looked at" }],
    });
  });

  test("added, removed and renamed jobs and tables", async () => {
    const named = (jobName, tableName, id) => (platform) => {
      const source = declare.source({ topic: id, groupId: id, tableName: "ods_ticket" }, `source_${id}`);
      const sink = declare.table({ platform, tableName: id }, tableName);
      const sql = SQL.replace("dwd_ticket", id);
      declare.job({ platform, sources: [source], sinks: [sink], sql, deploymentName: id }, jobName);
      declare.cronJob({ platform, tables: [sink] }, `upkeep-${id}`);
    };
    const program =
      (...parts) =>
      () => {
        const platform = declare.platform();
        for (const part of parts) part(platform);
      };
    const report = await diffOf(
      program(named("one", "first", "a"), named("gone", "old", "b")),
      program(named("uno", "premier", "a"), named("fresh", "new", "c")),
    );

    expect(summary(report.jobs)).toEqual([`fresh added ${NONE}`, `uno renamed ${NONE}`, `gone removed ${RISK}`]);
    expect(summary(report.tables)).toEqual([`premier renamed ${NONE}`, `new added ${NONE}`, `old removed ${NONE}`]);
    expect(report.jobs[1].previousName).toBe("one");
  });

  test("SQL and options are told apart", async () => {
    const report = await diffOf({}, { ...note, job: { ...filtered.job, checkpoint: { interval: "30 s" } } });

    expect(report.jobs[0].sql.match(/^[+-].*(note|INSERT).*/gm)).toEqual([
      "+  `note` STRING",
      "+  `note` STRING,",
      `-${SQL};`,
      `+${filtered.job.sql};`,
    ]);
    expect(report.jobs[0].options).toContainEqual({
      key: "execution.checkpointing.interval",
      before: "1 min",
      after: "30 s",
    });
    expect(report.tables[0].options).toEqual([{ key: "columns.note", after: "STRING" }]);
  });
});

describe("a warehouse that is another resource's Output", () => {
  test.each([
    ["nothing", {}, NONE],
    ["the bucket count", table(eight), REFUSED],
    ["the key", table({ primaryKey: ["ticket_id", "created_day"] }), REFUSED],
    ["the database", table({ database: "other" }), REFUSED],
    ["a stated path that may be the old one", table({ ...eight, path: unknownOutput() }), UNKNOWN],
  ])("with a change of %s", async (_, edit, verdict) => {
    const report = await diffOf(lateWarehouse(), lateWarehouse(edit));

    expect([report.jobs, report.tables]).toMatchObject([[{ verdict }], [{ verdict }]]);
    expect(report.unknown).toContain("<unknown:lake.warehouseUri>");
  });

  test("that was a plain value cannot be compared, and still hides nothing", async () => {
    expect((await diffOf({}, lateWarehouse())).verdict).toBe(UNKNOWN);
    expect((await diffOf({}, lateWarehouse(table(eight)))).verdict).toBe(REFUSED);
  });
});

describe("readers downstream", () => {
  const created = (name, options) => `CREATE TABLE ${name} (ticket_id BIGINT) WITH (${options});`;
  const topic = (where) => created("topic", `'connector' = 'upsert-kafka', ${where}`);
  const nowhere = created("nowhere", "'connector' = 'blackhole'");
  const copy = (from, to) => `CREATE VIEW v AS SELECT ticket_id FROM ${from}; INSERT INTO ${to} SELECT * FROM v`;
  const also = ({ platform, table: tickets }) => {
    declare.job({ platform, sinks: [tickets], sql: topic("'topic' = 'out-1'") + copy("dwd_ticket", "topic") }, "near");
    const out = declare.source({ topic: undefined, topicPattern: "out-.*", groupId: "far" }, "results");
    declare.job({ platform, sources: [out], sql: nowhere + copy("results", "nowhere") }, "far");
    const sql = topic("'topic' = 'other'") + nowhere + copy("topic", "nowhere");
    declare.job({ platform, sinks: [tickets], sql }, "apart");
  };

  test.each([
    ["known", (changes) => changes],
    ["unknown", lateWarehouse],
  ])("are found through tables and topics, with the warehouse %s", async (_, warehouse) => {
    const { jobs } = await diffOf(warehouse({ also }), warehouse({ also, ...filtered }));
    expect(jobs.find(({ name }) => name === "ticket-ingest").downstream).toEqual(["far", "near"]);
  });
});

describe("against an export that the real engine wrote", () => {
  const { spec, state } = readJson(CHECKOUT, "test/cluster/releases/fixtures/0.1.0.json");
  const SECRET = { "4dabf18193072939515e22adb298388d": "1b47061264138c4ac30d75fd1eb44270" };
  const exported = (edit = undefined) => {
    const copy = JSON.parse(JSON.stringify(state));
    edit?.((type) => copy.deployment.resources.find((resource) => resource.type.endsWith(type)));
    return join(folderWith({ "state.json": JSON.stringify(copy) }), "state.json");
  };
  const rendered = (changes = {}, options = {}) =>
    renderFolder(() => {
      const platform = declare.platform({ ...spec.platform, ...changes.platform });
      const source = declare.source({ ...spec.sources.ods_ticket, ...changes.source });
      const sink = declare.table({ platform, ...spec.tables.dwd_ticket, ...changes.table });
      declare.job({ platform, sources: [source], sinks: [sink], ...spec.jobs.ingest, ...changes.job }, "ingest");
      declare.cronJob({ platform, tables: [sink], ...spec.cronJobs.upkeep }, "upkeep");
    }, options);

  test("unknown values make no change, and hide none", async () => {
    const late = { platform: { warehouseUri: unknownOutput(), stateUri: unknownOutput(), image: unknownOutput() } };
    const changes = ({ jobs, tables, cronJobs }) => [jobs, tables, cronJobs];

    // Both have whatever this release changes in a stored stack.
    expect(
      changes(reportOf(exported(), await rendered(late)))
        .flat()
        .map(({ options }) => options.map(({ key }) => key)),
    ).toEqual(
      changes(reportOf(exported(), await rendered()))
        .flat()
        .map(({ options }) => options.map(({ key }) => key)),
    );
    expect(reportOf(exported(), await rendered({ ...late, table: eight })).tables).toMatchObject([
      { verdict: REFUSED, refusedBy: ["change/frozen-property"] },
    ]);
  });

  test("a spec that is encrypted cannot be compared, but its records can", async () => {
    const file = exported((find) => (find(":FlinkDeployment").inputs.spec = { ...SECRET, ciphertext: "v1:abc" }));

    expect(reportOf(file, await rendered()).jobs).toMatchObject([
      { verdict: UNKNOWN, reasons: [expect.stringContaining("--show-secrets")] },
    ]);
    expect(reportOf(file, await rendered()).resources).toMatchObject({
      workloads: [],
      uncounted: [expect.any(String)],
    });
    expect(reportOf(file, await rendered(table(eight))).verdict).toBe(REFUSED);
  });

  test("a secret that the export shows is not repeated, even where it is replaced", async () => {
    const file = exported((find) => {
      const { inputs } = find(":FlinkDeployment");
      inputs.spec = { ...SECRET, plaintext: JSON.stringify(inputs.spec).replace("127.1.0.1:9092", "hunter2:9092") };
    });
    const report = reportOf(file, await rendered());

    expect(report.jobs[0].options).toContainEqual(
      expect.objectContaining({ key: "properties.bootstrap.servers", before: "[secret]", after: "127.1.0.1:9092" }),
    );
    expect(everything(report)).not.toContain("hunter2");
  });

  test("nor is a secret of the configuration that the program used as plain text", async () => {
    const file = exported((find) => {
      const { inputs } = find(":FlinkDeployment");
      inputs.spec = JSON.parse(JSON.stringify(inputs.spec).replace(/(?<=status = ')open|lake-ticket/g, "hunter2"));
    });
    const sql = spec.jobs.ingest.sql.replace("= 'open'", "<> '<unknown:config.status>'");
    const report = reportOf(file, await rendered({ source: { groupId: "<unknown:config.group>-b" }, job: { sql } }));

    expect(report.jobs[0].sql).toMatch(/^-.*status = '\[secret\]'/m);
    expect(everything(report)).not.toContain("hunter2");
  });

  test("a deployment that no guard has recorded is at risk", async () => {
    const file = exported((find) => [":JobGuard", ":WriterGuard"].forEach((type) => (find(type).outputs = {})));
    expect(reportOf(file, await rendered()).jobs).toMatchObject([{ verdict: RISK }]);
  });

  test("a record of a newer release cannot be compared", async () => {
    const file = exported((find) => (find(":JobGuard").outputs = { formatVersion: 2, record: "other" }));
    expect(summary(reportOf(file, await rendered()).jobs)).toEqual([`ingest unknown ${UNKNOWN}`]);
  });

  test("a difference cannot be judged while the render lacks an invoke", async () => {
    const missing = [{ name: "the result of dns:index:getZone", got: "undefined" }];
    const report = reportOf(exported(), await rendered({ source: { groupId: "undefined" } }, { missing }));

    expect(report).toMatchObject({ verdict: UNKNOWN, missingInputs: [missing[0].name] });
    expect(report.warnings).toEqual([expect.stringContaining("with another one, pipeline/stored")]);
  });
});

test("no credential reaches the output, and a change of one is still a change", async () => {
  const leaking = (secret) => () => {
    const jaas = `PlainLoginModule required username="a" password="${secret}";`;
    const env = [{ name: "DSN", value: secret }];
    pipeline({
      platform: { hadoopConfiguration: { "fs.s3a.secret.key": secret }, stateUri: `s3a://key:${secret}@acme/flink` },
      source: { options: { "properties.sasl.jaas.config": jaas }, bootstrapServers: pulumi.secret(`${secret}:9092`) },
      job: {
        flinkConfiguration: { "s3.secret-key": secret },
        sql: `CREATE TABLE t (a INT) WITH ( -- password=${secret}
          'connector' = 'jdbc', 'url' = 'jdbc:mysql://me:${secret}@db/x',
          'password' =
            '${secret}\n${secret}'); ${SQL}; INSERT INTO t /*+ OPTIONS('password'='${secret}') */ VALUES (1)`,
        transform: { deployment: ({ spec }) => void spec.podTemplate.spec.containers[0].env.push(...env) },
      },
    });
  };
  const report = await diffOf(leaking("hunter1"), leaking("hunter2"));

  expect(everything(report)).not.toContain("hunter");
  expect(report.jobs[0].options).toContainEqual({ key: "s3.secret-key", before: "[secret]", after: "[secret]" });
  expect(report.jobs[0].sql).toMatch(/^\+ +'\[secret\]/m);
});

describe("the command", () => {
  let before;
  beforeAll(async () => (before = await renderFolder({})));

  test.each([
    [job({ parallelism: 2 }), RESTART, 0],
    [table({ ...eight, recreated: { reason: "Wiped" } }), RISK, 0],
    [table(eight), REFUSED, 1],
    [lateWarehouse(), UNKNOWN, 1],
  ])("case %# prints its verdict and exits by it", async (edit, verdict, status) => {
    const after = await renderFolder(edit);
    const json = flinkHudi(before, "diff", ".", after, "--format", "json");

    expect([json.status, JSON.parse(json.stdout).verdict]).toEqual([status, verdict]);
    expect(flinkHudi(before, "diff", ".", after)).toMatchObject({ status, stdout: comment(reportOf(before, after)) });
  });

  test("against an empty stack's export, also in UTF-16, everything is added", () => {
    const folder = folderWith({ "state.json": Buffer.from('\uFEFF{ "version": 3, "deployment": {} }', "utf16le") });
    const { status, stdout } = flinkHudi(folder, "diff", "state.json", before, "--format=json");
    expect([status, summary(JSON.parse(stdout).jobs)]).toEqual([0, [`ticket-ingest added ${NONE}`]]);
  });

  test.each([
    [{}, "nowhere", "nowhere does not exist"],
    [{}, ".", "has no plan.json"],
    [{ "plan.json": '{ "formatVersion": 2 }' }, ".", "A newer pulumi-flink-hudi wrote"],
    [{ "plan.json": '{ "formatVersion": 1 }' }, ".", "is not as expected, at project"],
    [{ "state.json": "" }, "state.json", "is empty"],
    [{ "state.json": '{ "secret": hunter2' }, "state.json", "cut short or malformed"],
    [{ "state.json": '{ "secret": "hunter2" }' }, "state.json", "pulumi stack export"],
    [{ "state.json": '{ "version": 9, "deployment": {} }' }, "state.json", "too new"],
  ])("%j at %s exits 2", (files, path, cause) => {
    const result = flinkHudi(folderWith(files), "diff", path, before);

    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
    expect(result.stderr).not.toMatch(/hunter2|^\s+at /m);
  });

  test("a damaged render, an export as <after> and an unknown format exit 2", async () => {
    const damaged = await renderFolder({});
    writeFiles(damaged, { "lake.ticket-ingest.flinkdeployment.yaml": "kind: FlinkDeployment" });

    for (const args of [[damaged], ["plan.json"], [".", "--format=html"]]) {
      expect(flinkHudi(before, "diff", ".", ...args)).toMatchObject({ status: 2, stdout: "" });
    }
  });
});
