import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as pulumi from "@pulumi/pulumi";
import { ContractError, FlinkPlatform } from "../../lib";
import { formatFinding } from "../../lib/rules/engine/finding";
import { collect, declare, deploy, pipeline, refusal, rendered, unknownOutput } from "../support/pipeline";
import { Stacks } from "../support/stacks";

const levelsOf = ({ findings }, id) => findings.filter(({ rule }) => rule === id).map(({ level }) => level);
const under = (policy, changes = {}) => ({ ...changes, platform: { image: "baked", policy, ...changes.platform } });
const waive = (rule) => ({ waivers: [{ rule, reason: "Agreed" }] });
const SLOW = { schedule: "0 */6 * * *" };

const refusedCronJob = (policy, args = {}) =>
  refusal(() => {
    const platform = declare.platform({ image: "baked", policy });
    declare.cronJob({ platform, tables: [declare.table({ platform })], ...SLOW, ...args });
  });

describe("levels", () => {
  const raise = (level) => ({ levels: { "maintenance/interval": level } });

  test("a warning that is raised to an error blocks, and can be waived", async () => {
    expect(levelsOf(await rendered(under({}, { cronJob: SLOW })), "maintenance/interval")).toEqual(["warn"]);
    expect(levelsOf(await refusedCronJob(raise("error")), "maintenance/interval")).toEqual(["error"]);

    const { waived } = await rendered(
      under(raise("error"), { cronJob: { ...SLOW, ...waive("maintenance/interval") } }),
    );
    expect(waived).toMatchObject([{ rule: "maintenance/interval", level: "error" }]);
  });

  test("one that is raised to locked cannot", async () => {
    const error = await refusedCronJob(raise("locked"), waive("maintenance/interval"));
    expect(levelsOf(error, "maintenance/interval")).toEqual(["locked"]);
    expect(error.message).toContain("maintenance/interval is locked by the platform");
  });

  test("a source has no platform, so its job answers for it, once for all jobs", async () => {
    const policy = { levels: { "kafka/rate-limit": "error" } };
    const also = ({ platform, source, table }) =>
      declare.job({ platform, sources: [source], sinks: [table], suspended: true }, "second");
    const changes = under(policy, { source: { rateLimit: undefined }, also });

    expect(levelsOf(await rendered(changes), "kafka/rate-limit").filter((level) => level === "error")).toHaveLength(1);
    expect(levelsOf(await refusal(() => pipeline(changes)), "kafka/rate-limit")).toContain("error");
  });

  test("a level is never lowered, and names a rule", async () => {
    const levels = {
      "hudi/primary-key": "error",
      "kafka/group-id": "warn",
      "kafka/startup": "error",
      "kafka/ratelimit": "error",
    };
    const { problems } = await refusal(() => declare.platform({ policy: { levels } }));

    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringContaining('is "locked", and a policy only raises'),
      expect.stringContaining('is "error", and a policy only raises'),
      expect.stringContaining('Did you mean "kafka/rate-limit"?'),
    ]);
  });
});

describe("strict mode", () => {
  test("makes a warning an error, on the platform too", async () => {
    expect(levelsOf(await refusedCronJob({ strict: true }), "maintenance/interval")).toEqual(["error"]);
    expect(levelsOf(await refusal(() => declare.platform({ policy: { strict: true } })), "job/baked-image")).toEqual([
      "error",
    ]);
  });

  test("lets a rule that is not evaluated pass, even a locked one", async () => {
    const changes = under(
      { strict: true, levels: { "job/durable-state": "locked" } },
      { platform: { stateUri: unknownOutput() } },
    );

    expect(levelsOf(await rendered(changes), "job/durable-state")).toEqual(["not-evaluated"]);
    expect((await deploy(() => pipeline(changes), { preview: true })).one("FlinkDeployment")).toBeDefined();
  });

  test("fails a render on a faulty waiver, and no deployment", async () => {
    const waivers = [
      { rule: "maintenance/interval", reason: "Was", expires: "2020-01-01" },
      ...waive("no/rule").waivers,
    ];
    const changes = under({ strict: true }, { table: { compactEvery: "12 h" }, cronJob: { ...SLOW, waivers } });

    expect(levelsOf(await rendered(changes), "waiver/unknown-rule")).toEqual(["error"]);
    expect((await deploy(() => pipeline(changes))).one("CronJob")).toBeDefined();
  });
});

const ACME = {
  module: "@acme/lake-rules",
  revision: 2,
  rules: [
    {
      id: "acme/owner",
      level: "error",
      job: ({ pod }) => !pod.labels?.owner && { message: "No owner.", fix: "Add pod.labels.owner." },
    },
    {
      id: "acme/no-csv",
      level: "locked",
      source: ({ options }) => options.format === "csv" && { message: "It is CSV.", fix: "Use JSON." },
    },
  ],
};
const OWNED = { pod: { labels: { owner: "me" } } };

describe("a platform's own rules", () => {
  const acme = (changes) => under({ ruleSets: [ACME] }, changes);
  const one = (rule, changes) =>
    under({ ruleSets: [{ module: "m", rules: [{ id: "acme/x", level: "error", ...rule }] }] }, changes);
  const broken = { message: "Broken.", fix: "Mend it." };

  test("block, pass and are waived as the rule book's are", async () => {
    expect((await refusal(() => pipeline(acme()))).findings).toContainEqual({
      rule: "acme/owner",
      level: "error",
      subject: "FlinkSqlJob ticket-ingest",
      message: "No owner.",
      fix: "Add pod.labels.owner.",
    });
    expect(levelsOf(await rendered(acme({ job: OWNED })), "acme/owner")).toEqual([]);
    expect(
      levelsOf(await refusal(() => pipeline(acme({ job: OWNED, source: { format: "csv" } }))), "acme/no-csv"),
    ).toEqual(["locked"]);

    const { findings, waived } = await rendered(acme({ job: waive("acme/owner") }));
    expect(waived).toMatchObject([{ rule: "acme/owner" }]);
    expect(findings.filter(({ rule }) => rule.startsWith("waiver/"))).toEqual([]);
  });

  test("see frozen, plain JSON", async () => {
    const seen = {};
    const look = (contract) => void (seen[contract.kind] = contract);
    await rendered(
      one({ source: look, table: look, job: look, cronJob: look }, { job: { checkpoint: { interval: "30 s" } } }),
    );

    expect(Object.keys(seen).sort()).toEqual(["CompactionCronJob", "FlinkSqlJob", "HudiSinkTable", "KafkaSource"]);
    expect(JSON.parse(JSON.stringify(seen))).toEqual(seen);
    expect(seen.FlinkSqlJob).toMatchObject({
      parallelism: 4,
      checkpointIntervalMillis: 30_000,
      sinks: [{ maintenance: { retainedCommits: 480 } }],
    });
    expect(Object.isFrozen(seen.HudiSinkTable.columns[0])).toBe(true);
  });

  test("see a table under its hint", async () => {
    const table = ({ options }) => options["write.tasks"] === "8" && broken;
    const sql = "INSERT INTO dwd_ticket /*+ OPTIONS('write.tasks' = '8') */ SELECT * FROM ods_ticket";

    expect(levelsOf(await rendered(one({ table })), "acme/x")).toEqual([]);
    expect(levelsOf(await rendered(one({ table }, { job: { sql } })), "acme/x")).toEqual(["error"]);
  });

  test("are not evaluated while a value that they read is unknown, and run once it is", async () => {
    const table = ({ path }) => !path.startsWith("s3a://acme/") && broken;
    const at = (rule, warehouseUri) => rendered(one(rule, { platform: { warehouseUri } }));

    expect(levelsOf(await at({ table }, unknownOutput()), "acme/x")).toEqual(["not-evaluated"]);
    expect(levelsOf(await at({ table }, pulumi.output("s3a://acme/w")), "acme/x")).toEqual([]);
    expect(levelsOf(await at({ table }, pulumi.output("s3a://other/w")), "acme/x")).toEqual(["error"]);
    expect(levelsOf(await at({ table: ({ comment }) => !comment && broken }, unknownOutput()), "acme/x")).toEqual([
      "error",
    ]);
  });

  test.each([
    ["throws", ({ no }) => no.such, "Cannot read properties"],
    ["is async", async () => false, "It returned a Promise"],
    ["returns true", () => true, "something other than { message, fix }"],
  ])("one that %s has not passed", async (_, job, text) => {
    expect((await refusal(() => pipeline(one({ job })))).message).toContain(text);
  });

  test.each([
    [{ id: "hudi/mine", job: () => false }, "belongs to the built-in rules"],
    [{ tables: () => false }, 'Did you mean "table"?'],
    [{}, "judges nothing"],
  ])("a faulty one is refused: %j", async (rule, text) => {
    expect((await refusal(() => pipeline(one(rule)))).message).toContain(text);
  });
});

describe("a team's stack", () => {
  const stacks = new Stacks();
  const team =
    (options, changes = {}) =>
    async (reference) => {
      const platform = await FlinkPlatform.fromStack(reference("lake"), "platform", options);
      const table = declare.table({ platform });
      declare.cronJob({ platform, tables: [table], ...changes.cronJob });
      declare.job({ platform, sources: [declare.source()], sinks: [table], ...changes.job });
    };
  beforeEach(() =>
    stacks.up("lake", () => {
      const policy = { strict: true, levels: { "acme/owner": "locked" }, ruleSets: [ACME] };
      return { platform: declare.platform({ image: "baked", policy }).contract };
    }),
  );

  test("is under the platform's levels, strict mode and rules", async () => {
    const options = { ruleSets: [ACME] };

    expect(levelsOf(await stacks.refusal("team", team(options)), "acme/owner")).toEqual(["locked"]);
    expect(
      levelsOf(await stacks.refusal("team", team(options, { job: OWNED, cronJob: SLOW })), "maintenance/interval"),
    ).toEqual(["error"]);
    expect((await stacks.up("team", team(options, { job: OWNED }))).one("FlinkDeployment")).toBeDefined();
  });

  test.each([
    ["leave the rules out", [], "Install that package, and pass its rules in the ruleSets"],
    ["leave one rule out", [{ ...ACME, rules: ACME.rules.slice(1) }], "@acme/lake-rules lacks acme/owner"],
    ["use an older revision", [{ ...ACME, revision: 1 }], "needs revision 2 of @acme/lake-rules, and this stack has 1"],
  ])("cannot %s", async (_, ruleSets, text) => {
    const error = await stacks.refusal("team", team({ ruleSets }));
    expect(error).toBeInstanceOf(ContractError);
    expect(error.message).toContain(text);
  });

  test("cannot drop them by passing the bare contract", async () => {
    const { message } = await stacks.refusal("team", () => declare.table({ platform: stacks.outputs.lake.platform }));
    expect(message).toContain("cannot enforce the policy of FlinkPlatform lake of the stack lake/prod");
  });

  test("cannot lower one in its own copy of the module", async () => {
    const lowered = { ...ACME, rules: ACME.rules.map((rule) => ({ ...rule, level: "warn" })) };
    expect(levelsOf(await stacks.refusal("team", team({ ruleSets: [lowered] })), "acme/owner")).toEqual(["locked"]);
  });

  test("is told to upgrade when the platform raises a rule that its release lacks", async () => {
    stacks.outputs.lake.platform.policy.levels["hudi/from-the-future"] = "error";
    expect((await stacks.refusal("team", team({ ruleSets: [ACME] }))).message).toContain(
      "hudi/from-the-future, which this release does not have",
    );
  });
});

describe("an unused waiver", () => {
  const unusedIn = async (program) =>
    (await collect(program)).findings.filter(({ rule }) => rule === "waiver/unused").map(({ subject }) => subject);
  const COW = "hudi/streaming-needs-mor";

  test("warns, on each kind of component", async () => {
    const changes = {
      platform: { image: "baked", ...waive("job/baked-image") },
      source: waive("kafka/group-id"),
      table: waive(COW),
      job: waive("job/autoscaler"),
      cronJob: waive("maintenance/keeps-up"),
    };
    expect(await unusedIn(() => pipeline(changes))).toHaveLength(5);
    jest.clearAllMocks();
    await deploy(() => pipeline(changes));
    expect(console.warn).toHaveBeenCalledWith(expect.stringContaining(`Nothing here breaks ${COW}`));
  });

  test("is not one that a job declared later calls on", async () => {
    const program = (tableType) => async () => {
      const platform = declare.platform();
      const table = declare.table({ platform, tableType, ...waive(COW) });
      declare.cronJob({ platform, tables: [table] });
      await new Promise((resolve) => setTimeout(resolve, 50));
      declare.job({ platform, sources: [declare.source()], sinks: [table] });
    };
    expect(await unusedIn(program("COPY_ON_WRITE"))).toEqual([]);
    expect(await unusedIn(program("MERGE_ON_READ"))).toEqual(["HudiSinkTable dwd_ticket"]);
  });

  test.each([
    ["a writer in another stack", () => declare.table({ platform: declare.platform(), ...waive(COW) })],
    [
      "a CronJob in another stack",
      () => pipeline({ table: { maintainedBy: "upkeep", ...waive("maintenance/cores") }, cronJob: false }),
    ],
    ["a change, which a render cannot see", () => pipeline({ table: waive("change/schema") })],
    [
      "a rule that is not evaluated",
      () => pipeline({ platform: { stateUri: unknownOutput() }, job: waive("job/durable-state") }),
    ],
  ])("nor one for %s", async (_, program) => expect(await unusedIn(program)).toEqual([]));
});

test("a finding about a job's SQL has its place, in a file or in the string", async () => {
  const folder = mkdtempSync(join(tmpdir(), "sql-"));
  const [sqlFile, sql] = [join(folder, "job.sql"), "-- tickets\n\n  INSERT INTO dwd_tickets SELECT * FROM ods_ticket"];
  writeFileSync(sqlFile, sql);
  const findingOf = async (job) =>
    (await refusal(() => pipeline({ job }))).findings.find(({ rule }) => rule === "sql/references");
  const [inFile, inString] = [await findingOf({ sql: undefined, sqlFile }), await findingOf({ sql })];
  rmSync(folder, { recursive: true });

  expect(inFile).toMatchObject({ file: sqlFile, line: 3, column: expect.any(Number) });
  expect(formatFinding(inFile)).toContain(`at ${sqlFile}:3:${inFile.column}:`);
  expect(formatFinding(inString)).toContain(`at line 3, column ${inFile.column} of its SQL:`);
});
