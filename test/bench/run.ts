/** `npm run bench [-- <name> ...]`: installs what the benchmarks need, and runs them beside a local cluster. */
import { join } from "node:path";
import { withCluster } from "../cluster/local/launch";
import { typescript } from "../jvm/support/sandbox";
import { installRelease } from "../../tools/engines/release";

async function main(names: string[]): Promise<number> {
  if (names.length === 0 || names.some((name) => /^(render|preview|upserts)$/.test(name))) await installRelease();
  return withCluster(typescript(join(__dirname, "main.ts"), ...names));
}

main(process.argv.slice(2)).then(
  (code) => process.exit(code),
  (error: unknown) => {
    console.error(error);
    process.exit(1);
  },
);
