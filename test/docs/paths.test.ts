/** The contributors' pages name source files in code spans, since the package has no source to link to. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "../support/project";

const { scripts } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));

test.each(["CONTRIBUTING.md", "docs/architecture.md"])("each path and script that %s names exists", (page) => {
  const text = readFileSync(join(CHECKOUT, page), "utf8");
  const paths = text.match(/(?<=`)(docs|examples|lib|runtime|test|tools|types)\/[\w./-]+(?=`)/g);
  const commands = text.match(/(?<=npm run )[\w:]+/g) ?? [];

  expect(paths.filter((path) => !existsSync(join(CHECKOUT, path)))).toEqual([]);
  expect(commands.filter((name) => !(name in scripts))).toEqual([]);
});
