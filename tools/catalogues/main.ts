/** `npm run build:catalogues -- <folder>...` rewrites the option catalogues of the jars in those folders. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CATALOGUES, generate, jarsIn } from "./generate";

async function main(folders: readonly string[]): Promise<void> {
  if (folders.length === 0) throw new Error("Name the folders with one Flink release, its connectors and Hadoop.");
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", "java") : "java";
  for (const [file, text] of await generate(folders.flatMap(jarsIn), java)) {
    writeFileSync(join(CATALOGUES, file), text);
    console.log(`Wrote ${file}`);
  }
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
