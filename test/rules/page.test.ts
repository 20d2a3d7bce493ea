import { readFileSync } from "node:fs";
import { EXPLAINED } from "../../lib/rules/engine/explanation";
import { RULES_PAGE, rulesPage } from "../../tools/rules-page";

test("every rule gives its reason and its fix", () => {
  expect(EXPLAINED.filter(({ reason, fix }) => !reason || !fix).map(({ id }) => id)).toEqual([]);
});

test("docs/rules.md is what `npm run build:rules` writes", () => {
  expect(readFileSync(RULES_PAGE, "utf8").replaceAll("\r\n", "\n")).toBe(rulesPage());
});
