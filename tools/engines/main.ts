/** `tsx tools/engines/main.ts [jvm] [cluster] [pulumi] [services]` fills the cache and starts nothing. */
import { cachePath, install, type Part, PARTS } from "./index";

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);
  await install(names.length > 0 ? (names as Part[]) : undefined);
  console.error(`[install] The engines are in ${cachePath()}`);
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
