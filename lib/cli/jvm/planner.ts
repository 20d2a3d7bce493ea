/** Runs a main of the planner's jar, which reads one JSON file and writes another. */
import { mkdtemp, readFile, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { CommandError } from "../exit";
import { type Java, runJava } from "./java";

/** The JDK packages that Flink's start script opens to reflection. */
const OPENED = ["lang", "util", "io", "net", "nio", "time", "text", "util.concurrent", "util.concurrent.atomic"];

/** Gives one result for each request. */
export async function runPlanner<Result>(
  java: Java,
  jars: readonly string[],
  main: "Planner" | "States",
  requests: readonly unknown[],
): Promise<Result[]> {
  const scratch = await realpath(await mkdtemp(join(tmpdir(), "flink-hudi-planner-")));
  try {
    const [input, output] = [join(scratch, "requests.json"), join(scratch, "results.json")];
    await writeFile(input, JSON.stringify(requests));
    const flags = [
      ...["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", `-Djava.io.tmpdir=${scratch}`, "-Duser.language=en"],
      ...OPENED.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
      ...(java.version > 11 ? ["-Djava.security.manager=allow"] : []),
    ];
    // No variable of the user's reaches it, so it has no cloud credentials and no Hadoop or Hudi configuration.
    const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8", AWS_EC2_METADATA_DISABLED: "true" };
    const args = [...flags, "-cp", jars.join(delimiter), `flinkhudi.planner.${main}`, input, output];
    const { ok, log } = await runJava(java, args, { env, cwd: scratch });
    if (!ok) {
      const cause = log.match(/^(?:Exception in thread|Caused by:|Error\b).*/gm)?.at(-1) ?? "It gave no reason.";
      throw new CommandError(`Flink's planner could not run. Check that any --jars suit this Flink. ${cause}`);
    }
    return JSON.parse(await readFile(output, "utf8")) as Result[];
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
