import { readFileSync } from "node:fs";
import { RULES_PAGE, rulesPage } from "../../tools/rules-page";

test("docs/rules.md is what `npm run build:rules` writes", () => {
  expect(readFileSync(RULES_PAGE, "utf8").replaceAll("\r\n", "\n")).toBe(rulesPage());
});
