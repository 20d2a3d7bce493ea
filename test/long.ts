/** `npm run test:long [-- <area> ...]` runs the long tests of both tiers. An area is a folder of test/jvm or test/cluster. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { typescript } from "./jvm/support/sandbox";

const TIERS = ["cluster", "jvm"].map((tier) => {
  const files = readdirSync(join(__dirname, tier), { recursive: true, encoding: "utf8" });
  return { tier, areas: [...new Set(files.filter((file) => file.endsWith(".long.test.ts")).map(dirname))] };
});

const asked = process.argv.slice(2);
const known = [...new Set(TIERS.flatMap(({ areas }) => areas))].sort();
const unknown = asked.find((area) => !known.includes(area));
if (unknown) {
  console.error(`There is no area "${unknown}". The areas are ${known.join(", ")}.`);
  process.exit(2);
}

for (const { tier, areas } of TIERS) {
  const folders = areas.filter((area) => asked.includes(area)).map((area) => `test/${tier}/${area}/`);
  if (asked.length > 0 && folders.length === 0) continue;
  const [program, ...args] = typescript(join(__dirname, tier, "run.ts"), ...folders);
  const { status } = spawnSync(program!, args, { stdio: "inherit", env: { ...process.env, FLINK_HUDI_LONG: "1" } });
  if (status !== 0) process.exitCode = 1;
}
