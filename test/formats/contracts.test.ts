import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";
import { ContractError, FlinkPlatform, HudiSinkTable, KafkaSource } from "../../lib";
import { isPlainObject } from "../../lib/util/plain";
import { COLUMNS, cronPodOf, declare, jobFileOf, maintenanceFileOf, optionsIn, pipeline } from "../support/pipeline";
import { Stacks } from "../support/stacks";

const sqlOf = (deployment) => jobFileOf(deployment).statements.join(";\n");
const writerOptions = ({ one }) => optionsIn(sqlOf(one("FlinkDeployment")), "dwd_ticket");
const retentionIn = (options) =>
  ["clean.retain_commits", "archive.min_commits", "archive.max_commits"].map((key) => options[key]);
const blocking = ({ findings }) =>
  findings.filter(({ level }) => level === "locked" || level === "error").map(({ rule }) => rule);
const nameOf = ({ kind, metadata }) => `${kind} ${metadata.namespace}/${metadata.name}`;

let stacks;
beforeEach(() => (stacks = new Stacks()));

/** A platform stack with a source and a table, and no workload. */
const exportAll = (changes = {}) =>
  stacks.up("lake", () => {
    const platform = declare.platform(changes.platform);
    const table = declare.table({ platform, ...changes.table });
    if (changes.cronJob) declare.cronJob({ platform, tables: [table] });
    return { platform: platform.contract, source: declare.source(changes.source).contract, table: table.contract };
  });

/** A team that takes all three from there. */
const useAll =
  (changes = {}) =>
  async (reference) => {
    const lake = reference("lake");
    const platform = await FlinkPlatform.fromStack(lake, "platform", changes.platform);
    const source = await KafkaSource.fromStack(lake, "source", changes.source);
    const table = await HudiSinkTable.fromStack(lake, "table", changes.table);
    if (changes.cronJob !== false) declare.cronJob({ platform, tables: [table] });
    declare.job({ platform, sources: [source], sinks: [table], ...changes.job });
  };

/** A team with a pipeline of its own. */
const team =
  (options, { table: tableArgs, job, cronJob = true } = {}) =>
  async (reference) => {
    const platform = await FlinkPlatform.fromStack(reference("lake"), "platform", options);
    const table = declare.table({ platform, ...tableArgs });
    const tables = [table.contract];
    declare.job({ platform, sources: [declare.source()], sinks: [table], ...job });
    if (cronJob) declare.cronJob({ platform, tables: [table] });
    return { tables };
  };

const RICH = {
  platform: {
    s3: { endpoint: "http://s3:9000", region: "eu-west-1", credentialsSecret: "keys" },
    hadoopConfiguration: { "fs.s3a.connection.maximum": 200 },
    image: "mirror/flink",
    imagePullSecrets: ["pull"],
    maven: { url: "https://nexus/maven", caSecret: "ca" },
    serviceAccount: { annotations: { role: "lake" } },
    pod: {
      labels: { cost: "data" },
      tolerations: [{ key: "data", operator: "Exists" }],
      securityContext: { fsGroup: 7 },
    },
  },
  source: {
    columns: {
      ...COLUMNS,
      status: { type: "STRING", comment: "It's open" },
      sent: { type: "TIMESTAMP_LTZ(3)", metadata: "timestamp", virtual: true },
      day: { expression: "DATE_FORMAT(sent, 'yyyy')" },
    },
    watermark: { column: "sent", delay: "5 s" },
    badRecords: "skip",
  },
  table: {
    compactEvery: "3 h",
    retention: "12 h",
    updateWindow: "7 d",
    facts: { rows: 1000, rowSize: "1500 B", readerLag: "90 min", role: "fact" },
    options: { "hoodie.parquet.compression.codec": "zstd" },
  },
  job: { sql: "INSERT INTO dwd_ticket SELECT ticket_id, status, update_time, created_day FROM ods_ticket" },
};

/** What runs, less the order of options. */
function workloadsOf({ one }) {
  const [deployment, cronJob] = [one("FlinkDeployment"), one("CronJob")];
  const { podTemplate, serviceAccount, flinkConfiguration, taskManager, image } = deployment.spec;
  return {
    job: { podTemplate, serviceAccount, flinkConfiguration, taskManager, image },
    fingerprint: jobFileOf(deployment).state.fingerprint,
    sql: sqlOf(deployment).replace(/,$/gm, "").split("\n").sort(),
    maintenance: maintenanceFileOf(cronJob),
    pod: cronPodOf(cronJob).spec,
  };
}

test("a pipeline built from another stack's contracts runs what the same one in a single stack runs", async () => {
  const single = await stacks.up("team", () => void pipeline(RICH));
  await exportAll(RICH);
  const split = await stacks.up("team", useAll({ job: RICH.job }));

  expect(workloadsOf(split)).toEqual(workloadsOf(single));
  expect(split.manifests.map(({ kind }) => kind).sort()).toEqual([
    "ConfigMap",
    "ConfigMap",
    "CronJob",
    "FlinkDeployment",
  ]);
  expect(stacks.outputs.lake.table.facts).toEqual(RICH.table.facts);
});

test("arguments take a component's own contract, Outputs and all, and a copy of one as JSON", async () => {
  const expected = workloadsOf(await stacks.up("team", () => void pipeline()));
  const withContracts = ({ platform, source, table }) => {
    declare.job({ platform, sources: [source], sinks: [table] });
    declare.cronJob({ platform, tables: [table] });
  };
  const own = await stacks.up("team", () => {
    const platform = declare.platform({ warehouseUri: pulumi.output("s3a://acme/warehouse") }).contract;
    withContracts({ platform, source: declare.source().contract, table: declare.table({ platform }).contract });
  });
  await exportAll();

  expect(workloadsOf(own)).toEqual(expected);
  expect(workloadsOf(await stacks.up("team", () => withContracts(stacks.outputs.lake)))).toEqual(expected);
});

test("fields from a later release are ignored at any depth", async () => {
  await exportAll(RICH);
  const expected = workloadsOf(await stacks.up("team", useAll({ job: RICH.job })));
  const MAPS = ["options", "hadoopConfiguration", "labels", "annotations", "levels"];
  stacks.outputs.lake = JSON.parse(JSON.stringify(stacks.outputs.lake), (key, value) =>
    isPlainObject(value) && !MAPS.includes(key) ? { ...value, later: { field: [1] } } : value,
  );

  expect(workloadsOf(await stacks.up("team", useAll({ job: RICH.job })))).toEqual(expected);
});

describe("a contract that cannot be used", () => {
  test.each([
    [
      "is missing",
      (all) => ({ platfrom: all.platform }),
      'The stack lake has no output "platform". Did you mean "platfrom"?',
    ],
    ["is in a stack that was never deployed", () => ({}), "It has none. Export the contract there, and run pulumi up"],
    [
      "is too new",
      ({ platform }) => ({ platform: { ...platform, formatVersion: 2 } }),
      "format 2, from a newer pulumi-flink-hudi",
    ],
    ["is something else", () => ({ platform: "lake" }), 'The output "platform" of the stack lake is no contract'],
    ["is of another kind", ({ table }) => ({ platform: table }), "is the contract of a HudiSinkTable"],
  ])("%s", async (_, edit, message) => {
    await exportAll();
    stacks.outputs.lake = edit(stacks.outputs.lake);
    const error = await stacks.refusal("team", useAll());

    expect(error).toBeInstanceOf(ContractError);
    expect(error.message).toContain(message);
  });

  test("is too new, and given as an argument", async () => {
    await exportAll();
    const { platform, table } = stacks.outputs.lake;
    const error = await stacks.refusal("team", () =>
      declare.cronJob({ platform, tables: [{ ...table, formatVersion: 2 }] }),
    );
    expect(error.message).toContain("tables[0] of CompactionCronJob ticket-compaction is a contract of format 2");
  });

  test("has lost a field, its policy included", async () => {
    await exportAll();
    Object.assign(stacks.outputs.lake.platform, { policy: undefined, stateUri: 7 });
    const { problems, message } = await stacks.refusal("team", useAll());

    expect(problems.map(({ path }) => path).sort()).toEqual(["policy", "stateUri"]);
    expect(message).toContain("The contract of FlinkPlatform lake, from the stack lake/prod");
  });

  test("is still an Output", async () => {
    await exportAll();
    const { message } = await stacks.refusal("team", (reference) =>
      declare.table({ platform: reference("lake").getOutput("platform") }),
    );
    expect(message).toContain("await FlinkPlatform.fromStack");
  });

  test("is asked for with a misspelled option", async () => {
    await exportAll();
    expect((await stacks.refusal("team", team({ databse: "a" }))).message).toContain('Did you mean "database"?');
  });
});

describe("the rules still apply", () => {
  const waivers = [{ rule: "hudi/streaming-needs-mor", reason: "Tiny" }];

  test("to a job that writes another stack's table, under that table's waivers", async () => {
    await exportAll({ table: { tableType: "COPY_ON_WRITE" } });
    expect(blocking(await stacks.refusal("team", useAll()))).toEqual(["hudi/streaming-needs-mor"]);

    await exportAll({ table: { tableType: "COPY_ON_WRITE", waivers } });
    expect((await stacks.up("team", useAll())).one("FlinkDeployment")).toBeDefined();
  });

  test("to a contract that was edited, or written before a rule existed", async () => {
    await exportAll({ cronJob: true });
    const { options } = stacks.outputs.lake.table;
    options["write.ignore.failed"] = "true";
    expect(blocking(await stacks.refusal("team", useAll({ cronJob: false })))).toEqual(["hudi/ignore-failed"]);
    await stacks.up(
      "team",
      useAll({ cronJob: false, job: { waivers: [{ rule: "hudi/ignore-failed", reason: "Theirs" }] } }),
    );

    options["index.type"] = "INMEMORY";
    expect(blocking(await stacks.refusal("team", useAll()))).toContain("hudi/index-type");
  });

  test("to a table that is declared again at the path of an imported one", async () => {
    await exportAll();
    const error = await stacks.refusal("team", async (reference) => {
      await HudiSinkTable.fromStack(reference("lake"), "table");
      declare.table({ platform: stacks.outputs.lake.platform, index: { type: "bucket", buckets: 8 } });
    });
    expect(blocking(error)).toContain("hudi/definitions-agree");
  });

  test("a table that its own stack maintains needs no CronJob beside its writer, and takes none", async () => {
    await exportAll({ cronJob: true });
    expect((await stacks.up("team", useAll({ cronJob: false }))).one("FlinkDeployment")).toBeDefined();
    expect((await stacks.refusal("team", useAll())).message).toContain("also compacted by the stack lake/prod");
  });
});

describe("two teams on one platform", () => {
  test("share no path, state or object, given a database and a namespace each", async () => {
    await exportAll({ platform: { serviceAccount: { annotations: { role: "lake" } } } });
    const a = await stacks.up("a", team({ database: "a" }));
    const b = await stacks.up("b", team({ database: "b", namespace: "b" }));

    expect([a, b].map((each) => writerOptions(each).path)).toEqual(
      ["a", "b"].map((name) => `s3a://acme/warehouse/${name}/dwd_ticket`),
    );
    expect([a, b].map(({ one }) => jobFileOf(one("FlinkDeployment")).state.folder)).toEqual([
      "s3a://acme/flink/lake/ticket-ingest",
      "s3a://acme/flink/b/ticket-ingest",
    ]);
    expect(a.manifests.map(nameOf).filter((name) => b.manifests.map(nameOf).includes(name))).toEqual([]);
    expect([a, b].map(({ one }) => one("FlinkDeployment").spec.serviceAccount)).toEqual([
      "lake-jobs",
      "ticket-ingest-job",
    ]);
    expect(b.one("ServiceAccount").metadata).toMatchObject({ namespace: "b", annotations: { role: "lake" } });
  });

  test("a platform of a release that granted less gets a Role added, on the account that it names", async () => {
    await exportAll();
    const { jobs } = stacks.outputs.lake.platform.accounts;
    Object.assign(jobs, { name: "older-name", rules: jobs.rules.slice(0, 2) });
    const { one, manifests } = await stacks.up("a", team({ database: "a" }));

    expect(one("FlinkDeployment").spec.serviceAccount).toBe("older-name");
    expect(manifests.filter(({ kind }) => kind === "RoleBinding")).toMatchObject([
      { subjects: [{ name: "older-name" }] },
    ]);
    expect(one("Role").rules.map(({ resources }) => resources)).toContainEqual(["flinkdeployments"]);
  });

  test("workloads take the provider that fromStack was given", async () => {
    await exportAll();
    const { registered } = await stacks.up("a", (reference) =>
      team({ provider: new k8s.Provider("cluster") })(reference),
    );
    const providers = registered.filter(({ type }) => type.startsWith("kubernetes:")).map(({ provider }) => provider);
    expect(providers).toEqual(Array(4).fill(expect.stringContaining("::cluster::")));
  });
});

describe("a maintenance stack", () => {
  const upkeep =
    (...teams) =>
    async (reference) => {
      const platform = await FlinkPlatform.fromStack(reference("lake"), "platform");
      const tables = await Promise.all(teams.map((name) => HudiSinkTable.allFromStack(reference(name), "tables")));
      declare.cronJob({ platform, tables: tables.flat() });
    };
  const writer = (database, interval, table = {}) =>
    stacks.up(
      database,
      team(
        { database },
        { table: { maintainedBy: "upkeep/prod", ...table }, job: { checkpoint: { interval } }, cronJob: false },
      ),
    );
  const maintained = ({ one }) => maintenanceFileOf(one("CronJob")).tables;

  test("compacts several teams' tables, each with its writer's retention", async () => {
    await exportAll();
    const writers = [await writer("a", "10 s", { retention: "5 h" }), await writer("b", "5 min")];
    const tables = maintained(await stacks.up("upkeep", upkeep("a", "b")));

    expect(tables.map(({ name }) => name)).toEqual(["a.dwd_ticket", "b.dwd_ticket"]);
    expect(tables.map(({ options }) => retentionIn(options))).toEqual([
      ["1800", "1801", "1821"],
      ["48", "49", "69"],
    ]);
    expect(writers.map((each) => retentionIn(writerOptions(each)))).toEqual(
      tables.map(({ options }) => retentionIn(options)),
    );
  });

  test("takes the contract's numbers, though its own release would derive others", async () => {
    await exportAll();
    await writer("a", "60 s");
    Object.assign(stacks.outputs.a.tables[0].maintenance, {
      retainedCommits: 300,
      archiveMinCommits: 310,
      archiveMaxCommits: 400,
    });
    expect(retentionIn(maintained(await stacks.up("upkeep", upkeep("a")))[0].options)).toEqual(["300", "310", "400"]);
  });

  test("agrees with a writer that is declared after the contract was read", async () => {
    await exportAll();
    const written = await stacks.up("a", () => {
      const { platform } = stacks.outputs.lake;
      const table = declare.table({ platform, maintainedBy: "upkeep" });
      const tables = JSON.parse(JSON.stringify([table.contract]));
      declare.job({ platform, sources: [declare.source()], sinks: [table], checkpoint: { interval: "40 s" } });
      return { tables };
    });
    expect(retentionIn(maintained(await stacks.up("upkeep", upkeep("a")))[0].options)).toEqual(
      retentionIn(writerOptions(written)),
    );
  });

  test("is warned of a table that is left to another stack", async () => {
    await exportAll();
    await writer("a", "60 s");
    await stacks.up("other", upkeep("a"));
    expect(console.warn).toHaveBeenCalledWith(
      expect.stringContaining("left to the stack upkeep/prod, and this one is other/prod"),
    );
  });

  test("is warned of a schedule that is too slow for the writer", async () => {
    await exportAll();
    await writer("a", "60 s", { compactEvery: "1 h" });
    await stacks.up("upkeep", upkeep("a"));
    expect(console.warn).toHaveBeenCalledWith(expect.stringContaining("maintenance/keeps-up"));
  });

  test("a writer that commits too often for the retention of another stack's table is refused", async () => {
    await exportAll({ cronJob: true, table: { retention: "8 h" } });
    const error = await stacks.refusal("team", useAll({ cronJob: false, job: { checkpoint: { interval: "30 s" } } }));
    expect(blocking(error)).toEqual(["maintenance/retention-agrees"]);
  });
});

describe("secrets", () => {
  test("a secret Output stays one in the stack that reads it, and nothing else becomes one", async () => {
    await exportAll({ source: { bootstrapServers: pulumi.secret("private:9092") } });
    let secrets;
    await stacks.up("team", async (reference) => {
      const { options } = await KafkaSource.fromStack(reference("lake"), "source");
      secrets = Object.keys(options).filter((key) => pulumi.Output.isInstance(options[key]));
      expect(await pulumi.isSecret(options[secrets[0]])).toBe(true);
    });
    expect(secrets).toEqual(["properties.bootstrap.servers"]);
  });

  test("a credential is withheld, and has to be given again", async () => {
    const key = "properties.ssl.key.password";
    await exportAll({
      source: { options: { [key]: "hunter2" }, waivers: [{ rule: "job/plaintext-secret", reason: "A test" }] },
    });
    expect(JSON.stringify(stacks.outputs)).not.toContain("hunter2");
    expect((await stacks.refusal("team", useAll())).message).toContain(`credentials["${key}"]`);
    expect((await stacks.refusal("team", useAll({ source: { credentials: { topic: "x" } } }))).message).toContain(
      "withholds no such",
    );

    const { one } = await stacks.up("team", useAll({ source: { credentials: { [key]: "ours" }, groupId: "team" } }));
    expect(sqlOf(one("FlinkDeployment"))).toContain(`'${key}' = 'ours'`);
    expect(sqlOf(one("FlinkDeployment"))).toContain("'properties.group.id' = 'team'");
  });
});

/** Stacks keep their outputs for years, so these files are never edited. A new format adds one. */
describe.each(readdirSync(join(__dirname, "contracts")))("the stored contracts of %s", (file) => {
  const stored = () => JSON.parse(readFileSync(join(__dirname, "contracts", file), "utf8"));

  test("still give the pipeline that they describe", async () => {
    stacks.outputs.lake = stored();
    const deployed = await stacks.up("team", useAll({ job: RICH.job }));
    const { job, maintenance } = workloadsOf(deployed);

    expect(job).toMatchObject({
      image: "mirror/flink",
      serviceAccount: "lake-jobs",
      podTemplate: { metadata: { labels: { cost: "data" } } },
    });
    expect(writerOptions(deployed)).toMatchObject(stored().table.options);
    expect(retentionIn(maintenance.tables[0].options)).toEqual(["720", "721", "741"]);
  });

  test("have no field that today's contracts lack, so that older releases can read today's", async () => {
    const shape = (value) =>
      isPlainObject(value)
        ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shape(item)]))
        : expect.anything();
    await exportAll(RICH);
    const old = stored();
    for (const table of [old.source, old.table]) table.options = {};
    expect(stacks.outputs.lake).toMatchObject(shape(old));
  });
});
