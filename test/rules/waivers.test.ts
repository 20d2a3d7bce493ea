import { deploy, pipeline, refusal, rendered } from "../support/pipeline";

const RULE = "hudi/streaming-needs-mor";
const cow = (waiver) => ({
  table: { tableType: "COPY_ON_WRITE", waivers: [{ rule: RULE, reason: "Tiny table", ...waiver }] },
});
const rulesOf = (findings, level) => findings.filter((finding) => finding.level === level).map(({ rule }) => rule);
const day = (offset) => new Date(Date.now() + offset * 86_400_000).toISOString().slice(0, 10);

test("a waiver lets an error through, and is reported with its reason", async () => {
  const { findings, waived } = await rendered(cow({ expires: day(1) }));

  expect(rulesOf(findings, "error")).toEqual([]);
  expect(waived).toEqual([
    expect.objectContaining({ rule: RULE, level: "error", reason: "Tiny table", expires: day(1) }),
  ]);
  expect((await deploy(() => pipeline(cow()))).one("FlinkDeployment")).toBeDefined();
});

test("a finding about a table and its job takes a waiver from either, but not from the platform", async () => {
  const waivers = [{ rule: RULE, reason: "Tiny table" }];
  const table = { tableType: "COPY_ON_WRITE" };

  expect(rulesOf((await rendered({ table, job: { waivers } })).findings, "error")).toEqual([]);
  expect(rulesOf((await rendered({ table, platform: { waivers } })).findings, "error")).toEqual([RULE]);
});

test("an expired waiver fails a render, and only warns in a deployment", async () => {
  const expired = cow({ expires: day(-1) });

  expect(rulesOf((await rendered(expired)).findings, "error").sort()).toEqual([RULE, "waiver/expired"]);
  jest.clearAllMocks();
  expect((await deploy(() => pipeline(expired))).one("FlinkDeployment")).toBeDefined();
  expect(console.warn).toHaveBeenCalledWith(expect.stringContaining(`The waiver of ${RULE} ended on ${day(-1)}`));
});

test("a locked rule cannot be waived", async () => {
  const waivers = [{ rule: "hudi/primary-key", reason: "Please" }];
  const { findings } = await refusal(() => pipeline({ table: { primaryKey: [], waivers } }));

  expect(rulesOf(findings, "locked")).toEqual(["hudi/primary-key"]);
  expect(rulesOf(findings, "warn")).toEqual(["waiver/locked"]);
});

test("a waiver that names no rule warns, and suggests the one that was meant", async () => {
  const { findings } = await rendered(cow({ rule: "hudi/streaming-need-mor" }));

  expect(findings.find(({ rule }) => rule === "waiver/unknown-rule").message).toContain(`Did you mean "${RULE}"?`);
  expect(rulesOf(findings, "error")).toEqual([RULE]);
});

test("a waiver needs a reason, and a real date", async () => {
  const { problems } = await refusal(() => pipeline(cow({ reason: " ", expires: "2027-02-30" })));
  expect(problems.map(({ path }) => path)).toEqual(["waivers[0].reason", "waivers[0].expires"]);
});
