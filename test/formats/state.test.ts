import { readFileSync } from "node:fs";
import { join } from "node:path";
import { indexSchema, storeIndex } from "../../lib/formats/render/index-file";
import { LAYOUT_PROPERTIES, layoutIn, storeLayout } from "../../lib/formats/state/layout";
import { jobRecordSchema, tableRecordSchema } from "../../lib/formats/state/records";
import { compareTableProposal } from "../../lib/rules/engine/compare";
import { SETTING_WORDS } from "../../lib/rules/support/layout";
import { CHECKOUT } from "../support/project";
import { renderFolder } from "../support/renders";

/** The outputs of each guard in the stack that release 0.1.0 stored. */
function released(kind) {
  const found = [];
  JSON.parse(readFileSync(join(CHECKOUT, "test/cluster/releases/fixtures/0.1.0.json"), "utf8"), (_, value) => {
    if (value?.type === `flink-hudi:index:${kind}`) found.push(value.outputs.record);
    return value;
  });
  expect(found).not.toEqual([]);
  return found;
}

const indexOf = async (changes) => JSON.parse(readFileSync(join(await renderFolder(changes), "plan.json"), "utf8"));

const frozen = (proposal, before) =>
  compareTableProposal(proposal, before).filter(({ finding }) => finding.rule === "change/frozen-property");

test("the released records are read whole, and their layout is written back under the same keys", () => {
  for (const record of released("TableGuard")) {
    expect(tableRecordSchema.parse(record)).toEqual(record);
    expect(storeLayout(layoutIn(record))).toEqual({ "CDC log": "false", ...record.layout });
  }
  for (const record of [...released("JobGuard"), ...released("WriterGuard").flat()]) {
    expect(jobRecordSchema.parse(record)).toEqual(record);
  }
});

test("an index is read whole", async () => {
  const stored = await indexOf({ job: { maxParallelism: 24, stateTtl: "1 d" } });

  expect(storeIndex(indexSchema.parse(stored))).toEqual(stored);
});

describe("a table's layout", () => {
  let proposal;
  beforeAll(async () => {
    const options = { "hoodie.datasource.write.hive_style_partitioning": true };
    const table = { options: { ...options, "hoodie.datasource.write.partitionpath.urlencode": true } };
    [{ proposal }] = indexSchema.parse(await indexOf({ table })).tables;
  });
  const recordWith = (changes) => ({
    ...proposal.record,
    layout: storeLayout({ ...layoutIn(proposal.record), ...changes }),
  });

  test("passes when it is the same", () => expect(frozen(proposal, recordWith({}))).toEqual([]));

  test.each(LAYOUT_PROPERTIES)("is guarded in its %s, whatever a message calls that", (property) => {
    const words = jest.replaceProperty(SETTING_WORDS, property, "reworded");
    const found = frozen(proposal, recordWith({ [property]: "other" }));
    words.restore();

    expect(found).toMatchObject([{ finding: { level: "locked", message: expect.stringContaining("reworded") } }]);
  });

  test("is not passed where the record has lost a key", () => {
    const layout = { ...proposal.record.layout, "bucket count": undefined };

    expect(frozen(proposal, { ...proposal.record, layout })).toMatchObject([
      { finding: { message: expect.stringContaining("from (not recorded) to 4") } },
    ]);
  });
});
