import { readFileSync } from "node:fs";
import { join } from "node:path";
import { facts } from "../../../lib/model/tables/facts";

test("docs/facts.md lists every fact", () => {
  const page = readFileSync(join(__dirname, "../../../docs/facts.md"), "utf8");
  const listed = /^\| Fact .*?\n\n/ms.exec(page)[0].replace(/^(\|[^|]*).*/gm, "$1");
  expect(listed.match(/(?<=`)\w+(?=`)/g).sort()).toEqual(Object.keys(facts.unwrap().shape).sort());
});
