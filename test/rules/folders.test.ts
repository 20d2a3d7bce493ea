import { readdirSync } from "node:fs";
import { join } from "node:path";
import { EXPLAINED } from "../../lib/rules/engine/explanation";
import { CASE_FILES } from "./all-cases";

const ROOT = join(__dirname, "../../lib/rules");
const prefixOf = (path) => path.split("/")[0];

/** Each rule that a file exports, alone or in a list. The engine's own lists hold every rule, so they are left out. */
const EXPORTED = readdirSync(ROOT, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== "engine")
  .flatMap(({ name: folder }) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`))
  .flatMap((file) =>
    Object.values(jest.requireActual(join(ROOT, file)))
      .flat()
      .filter((value) => value?.id && value.summary)
      .map(({ id }) => ({ file, id })),
  );

test("each rule is in the folder that the prefix of its id names", () => {
  expect(EXPORTED.filter(({ file, id }) => prefixOf(file) !== prefixOf(id))).toEqual([]);
});

test("the catalogue has each rule of those folders once, and no other", () => {
  expect(EXPLAINED.map(({ id }) => id)).toEqual([...new Set(EXPORTED.map(({ id }) => id))].sort());
});

test("each case is in the folder of its rule's prefix", () => {
  const cases = CASE_FILES.flatMap(({ file, cases }) => Object.keys(cases).map((id) => ({ file, id })));
  expect(cases.filter(({ file, id }) => prefixOf(file) !== prefixOf(id))).toEqual([]);
});
