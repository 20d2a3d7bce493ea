// A team's own tests of its stack. Run them with `npx jest`: they need no Pulumi CLI, backend or cluster.
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { afterAll, beforeAll, expect, jest: runner, test } = require("@jest/globals");
const { diffStacks, renderStack } = require("pulumi-flink-hudi/testing");

// A render runs the program, which takes some seconds.
runner.setTimeout(120_000);

const scratch = mkdtempSync(join(tmpdir(), "tables-"));
let stack;

beforeAll(async () => {
  stack = await renderStack({ project: __dirname });
});

afterAll(() => rmSync(scratch, { recursive: true }));

test("no rule blocks the stack, and none is waived", () => {
  expect(stack.blocking).toEqual([]);
  expect(stack.waived).toEqual([]);
});

test("no card number reaches the lake", () => {
  const columns = Object.values(stack.tables).flatMap((table) => table.columns.map(({ name }) => name));
  expect(columns).not.toContain("card_number");
});

async function diffWith(from, to) {
  const schemaFile = join(scratch, "schema.sql");
  writeFileSync(schemaFile, readFileSync(join(__dirname, "schema.sql"), "utf8").replace(from, to));
  return diffStacks(stack, await renderStack({ project: __dirname, config: { schemaFile } }));
}

test("a new column restarts the job from its savepoint", async () => {
  const diff = await diffWith("`city` varchar", "`street` text, `city` varchar");

  expect(diff.verdict).toBe("restart-from-savepoint");
  expect(diff.tables.filter(({ change }) => change !== "unchanged")).toMatchObject([{ name: "cdc.shop_addresses" }]);
});

test("a column's new type is refused", async () => {
  const diff = await diffWith("`postcode` varchar(255)", "`postcode` int");

  expect(diff.tables.filter(({ verdict }) => verdict === "refused")).toMatchObject([
    { name: "cdc.shop_addresses", refusedBy: ["change/schema"] },
  ]);
});
