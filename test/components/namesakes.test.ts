/** Things that have one name in Kubernetes, in SQL or in a placeholder, and are different things. */
import * as k8s from "@pulumi/kubernetes";
import * as pulumi from "@pulumi/pulumi";
import { readRender } from "../../lib/cli/diff/read-render";
import { asWritten, withPlaceholders } from "../../lib/model/arguments/unknown";
import { blocks } from "../../lib/rules/engine/finding";
import { collect, declare, deploy, unknownOutput } from "../support/pipeline";
import { diffOf, renderFolder } from "../support/renders";

const twoTables = (names, pathOf) => () => {
  const [platform, source] = [declare.platform(), declare.source()];
  const tables = names.map((name, index) =>
    declare.table({ platform, tableName: `t${index}`, path: pathOf(index) }, name),
  );
  const jobs = tables.map((table, index) =>
    declare.job(
      { platform, sources: [source], sinks: [table], sql: `INSERT INTO t${index} SELECT * FROM ods_ticket` },
      `job${index}`,
    ),
  );
  return { tables, jobs, cronJob: declare.cronJob({ platform, tables }) };
};

describe.each([[["订单", "用户"]], [["a b", "a_b"]]])("the tables %j", (names) => {
  test("are at two places while their paths are unknown", async () => {
    const { findings, contracts } = await collect(twoTables(names, unknownOutput));

    expect(findings.filter(blocks)).toEqual([]);
    expect(new Set(contracts.flatMap(({ path }) => path ?? [])).size).toBe(2);
  });

  test("keep a secret path secret", async () => {
    const pathOf = (index) => (index === 0 ? pulumi.secret("s3a://private/t") : pulumi.output("s3a://public/t"));
    const { result } = await deploy(twoTables(names, pathOf));

    expect(await pulumi.isSecret(result.cronJob.cronJob.spec)).toBe(true);
    expect(await Promise.all(result.tables.map(({ path }) => path.promise()))).toEqual([
      "s3a://private/t",
      "s3a://public/t",
    ]);
  });
});

test("two options whose keys differ only in punctuation keep their own values", async () => {
  const hadoopConfiguration = { "my/key": pulumi.secret("private"), "my:key": pulumi.output("public") };
  const { result } = await deploy(() => declare.platform({ hadoopConfiguration }).contract.hadoopConfiguration);

  expect(await Promise.all(Object.values(result).map((value) => value.promise()))).toEqual(["private", "public"]);
  expect(await pulumi.isSecret(result["my/key"])).toBe(true);
});

/** A platform and a pipeline whose workloads and table have the same names as every other's. */
function site(name, { cluster, platform: platformArgs, job, buckets = 4 } = {}) {
  const storage = { stateUri: `s3a://${name}/flink`, warehouseUri: `s3a://${name}/warehouse`, monitoring: {} };
  const platform = declare.platform({ ...storage, ...platformArgs }, name, {
    provider: cluster && new k8s.Provider(name),
  });
  const source = declare.source({ tableName: "ods_ticket", groupId: name }, `${name}-source`);
  const table = declare.table(
    { platform, tableName: "dwd_ticket", index: { type: "bucket", buckets } },
    `${name}-table`,
  );
  const shared = { platform, serviceAccount: { annotations: {} } };
  declare.job({ ...shared, deploymentName: "ingest", sources: [source], sinks: [table], ...job }, `${name}-job`);
  declare.cronJob({ ...shared, deploymentName: "upkeep", tables: [table] }, `${name}-upkeep`);
}

describe.each([
  ["in two namespaces", (name, more) => site(name, { platform: { namespace: name, database: "db" }, ...more })],
  ["in one namespace of two clusters", (name, more) => site(name, { cluster: true, ...more })],
])("workloads of one name %s", (_, declareSite) => {
  const east = (more) => declareSite("east", more);
  const west = (more) => declareSite("west", { buckets: 2, job: { parallelism: 2 }, ...more });

  test("have resources whose names depend on nothing else in the program", async () => {
    const namesIn = async (...sites) => {
      const { registered, findings } = await collect(() => sites.forEach((each) => each()));
      expect(findings.filter(blocks)).toEqual([]);
      return registered.filter(({ type }) => type.startsWith("kubernetes:")).map(({ type, name }) => `${type} ${name}`);
    };
    const apart = [...(await namesIn(east)), ...(await namesIn(west))].sort();

    expect(new Set(apart).size).toBe(apart.length);
    expect((await namesIn(east, west)).sort()).toEqual(apart);
    expect((await namesIn(west, east)).sort()).toEqual(apart);
  });

  test("are told apart by a diff, whatever their order", async () => {
    const changes = async (before, after) => {
      const { jobs, findings } = await diffOf(before, after);
      expect(findings.filter(blocks)).toEqual([]);
      return Object.fromEntries(jobs.map(({ name, change }) => [name, change]));
    };
    const both = () => (east(), west());

    expect(await changes(both, () => (west({ job: { parallelism: 1 } }), east()))).toEqual({
      "east-job": "unchanged",
      "west-job": "changed",
    });
    expect(await changes(both, () => west())).toEqual({ "east-job": "removed", "west-job": "unchanged" });
    expect(await changes(() => west(), both)).toEqual({ "east-job": "added", "west-job": "unchanged" });
  });
});

test("jobs on two clusters may not share a state folder", async () => {
  const shared = { cluster: true, platform: { stateUri: "s3a://both/flink" } };
  const { findings } = await collect(() => ["east", "west"].forEach((name) => site(name, shared)));

  expect(findings.filter(blocks)).toMatchObject([
    { rule: "job/name", message: expect.stringContaining("state folder") },
  ]);
});

test("a script's variables stay apart, and are shown as they were written", () => {
  const variables = ["${订单}", "${用户}", "${a:b}", "${a_b}"];

  expect(new Set(variables.map(withPlaceholders)).size).toBe(4);
  expect(variables.map(withPlaceholders).map(asWritten)).toEqual(variables);
});

test("a batch job's run does not depend on which table's placeholder got a number", async () => {
  const runWith = async (...others) => {
    const folder = await renderFolder(() => {
      const platform = declare.platform();
      const [table] = [...others, "订单"]
        .map((name, index) =>
          declare.table({ platform, tableName: name === "订单" ? "t" : `t${index}`, path: unknownOutput() }, name),
        )
        .reverse();
      const sql = "INSERT INTO t SELECT * FROM ods_ticket";
      declare.job({ platform, sources: [declare.source()], sinks: [table], sql, mode: "batch" });
    });
    return readRender(folder).index.jobs[0].proposal.record.run;
  };

  expect(await runWith("用户")).toBe(await runWith());
});
