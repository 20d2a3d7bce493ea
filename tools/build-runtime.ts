/**
 * Builds the jars of runtime/, which are committed so that users need no JDK.
 *
 *   npm run build:runtime              writes the jars
 *   npm run build:runtime -- --check   runs Checkstyle and the JUnit tests, and fails if a committed jar differs
 *
 * Maven compiles. The bytes depend on the sources alone: the engine installer pins javac, and the archive is written
 * here, by a compressor in plain JavaScript, in a fixed order and with a fixed date.
 */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { zipSync } from "fflate";
import { cachePath, java11Home } from "./engines";
import { installCondaEngines, installTool } from "./engines/conda";

const RUNTIME = join(__dirname, "../runtime");

/** The Maven modules whose classes each jar holds. */
const JARS = [
  { name: "flink-hudi-runtime.jar", modules: ["common", "job"], main: "flinkhudi.SqlRunner" },
  { name: "flink-hudi-maintenance.jar", modules: ["common", "maintenance"], main: "flinkhudi.maintenance.Maintenance" },
  { name: "flink-hudi-planner.jar", modules: ["planner"], main: "flinkhudi.planner.Planner" },
];

/** Maven itself runs on the machine's Java, whose certificates and mirrors the user has set up. */
async function maven(phase: "compile" | "test"): Promise<void> {
  await installCondaEngines();
  const mvn = await installTool("mvn");
  const onJava11 = [
    "-Dmaven.compiler.fork",
    `-Dmaven.compiler.executable=${join(java11Home(), "bin", "javac")}`,
    `-Djvm=${join(java11Home(), "bin", "java")}`,
  ];
  const env = {
    ...process.env,
    ...(mvn.startsWith(cachePath()) && { JAVA_HOME: join(mvn, "../../lib/jvm") }),
    // Each of these JVMs lives for seconds, so the optimizing compiler would only cost time.
    JAVA_TOOL_OPTIONS: `-XX:TieredStopAtLevel=1 ${process.env.JAVA_TOOL_OPTIONS ?? ""}`,
  };
  // An IDE leaves classes from its own compiler there.
  for (const module of readdirSync(RUNTIME, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
    rmSync(join(RUNTIME, module.name, "target"), { recursive: true, force: true });
  }
  const args = ["--batch-mode", "--no-transfer-progress", "--strict-checksums", ...onJava11, phase];
  if (spawnSync(mvn, args, { cwd: RUNTIME, env, stdio: "inherit" }).status !== 0) {
    throw new Error("Maven failed; its output is above.");
  }
}

function pack(modules: readonly string[], main: string): Uint8Array {
  const manifest = `Manifest-Version: 1.0\r\nMain-Class: ${main}\r\n\r\n`;
  const entries: Record<string, Uint8Array> = { "META-INF/MANIFEST.MF": Buffer.from(manifest) };
  for (const classes of modules.map((module) => join(RUNTIME, module, "target/classes"))) {
    for (const name of readdirSync(classes, { recursive: true, encoding: "utf8" }).sort()) {
      if (statSync(join(classes, name)).isFile()) entries[name] = readFileSync(join(classes, name));
    }
  }
  // A zip holds local time, so a local date gives the same bytes in every time zone.
  return zipSync(entries, { level: 9, mtime: new Date(2020, 0, 1, 12) });
}

async function main(): Promise<void> {
  const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
  await maven(check ? "test" : "compile");
  for (const { name, modules, main } of JARS) {
    const [file, jar] = [join(RUNTIME, name), pack(modules, main)];
    if (!check) {
      writeFileSync(file, jar);
      console.log(`Wrote ${file} (${jar.length} bytes).`);
    } else if (!readFileSync(file).equals(jar)) {
      throw new Error(`${file} is not what its sources build. Run \`npm run build:runtime\` and commit the jar.`);
    }
  }
  if (check) console.log("The committed jars match their sources.");
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
