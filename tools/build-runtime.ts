/**
 * Builds flink-hudi-runtime.jar for pods, and flink-hudi-planner.jar for `check --planner`. Both are committed, so that
 * users need no JDK.
 *
 *   npx tsx tools/build-runtime.ts           writes the jars
 *   npx tsx tools/build-runtime.ts --check   fails if a committed jar differs, or if Checkstyle objects
 *
 * The bytes depend on the sources alone: the engine installer pins javac, and the archive is written by a compressor
 * in plain JavaScript, in a fixed order and with a fixed date.
 */
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { parseArgs } from "node:util";
import { zipSync } from "fflate";
import { cachePath, flinkHome, java11Home } from "./engines";
import { installCondaEngines } from "./engines/conda";
import { installFlink } from "./engines/flink";
import { copyJars } from "./engines/maven";
import { installJars, jarAt, listedJars } from "./engines/pipeline-jars";
import { ensure } from "./engines/step";

const RUNTIME = join(__dirname, "../runtime");
const JARS = [
  { modules: ["common", "job"], file: join(RUNTIME, "flink-hudi-runtime.jar"), main: "flinkhudi.SqlRunner" },
  {
    modules: ["common", "maintenance"],
    file: join(RUNTIME, "flink-hudi-maintenance.jar"),
    main: "flinkhudi.maintenance.Maintenance",
  },
  { modules: ["planner"], file: join(RUNTIME, "flink-hudi-planner.jar"), main: "flinkhudi.planner.Planner" },
];
const sourcesOf = (module: string): string => join(RUNTIME, module, "src/main/java");
/** The older pair: what compiles against it runs on both. */
const FLINK = "1.17";
/** Of two jars with one class, the first counts, so Flink's bundle comes before Spark's. */
const LIBRARIES = [
  ...(["flink", "hive", "zookeeper"] as const).flatMap((set) => listedJars(FLINK, set)),
  listedJars(FLINK, "spark")[0]!,
  jarAt(
    "org.apache.spark:spark-core_2.12:3.4.4@sha256:b8c0bf3ab02f85cfad49fe8eae7286e031cbc9ff0d643d893cf1b36a345e92b4",
  ),
  jarAt("org.scala-lang:scala-library:2.12.17@sha256:7eefde7e3cc1937f78dc13b9e6c00746f602cff6f5621d62df2c24d922619fe0"),
];
/** Signatures of the few classes of Hudi 1.2 that the runtime extends. They are compiled against, and not shipped. */
const NEWER_HUDI = sourcesOf("hudi-1-stubs");
const CHECKSTYLE = "com.puppycrawl.tools:checkstyle:10.21.4";

function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return entries.filter((entry) => statSync(join(folder, entry)).isFile()).sort();
}

function jdk(program: string, args: string[], cwd = __dirname): void {
  try {
    execFileSync(join(java11Home(), "bin", program), args, { cwd, stdio: "inherit" });
  } catch {
    throw new Error(`${program} failed; its output is above.`);
  }
}

function compile(modules: string[], classes: string): void {
  const lib = join(flinkHome(FLINK), "lib");
  const classPath = [...filesIn(lib).map((jar) => join(lib, jar)), ...LIBRARIES.map((jar) => jar.file)].join(delimiter);
  // The two exceptions are about other people's jars: annotations and Class-Path entries that they name but lack.
  const warnings = ["-Xlint:all,-classfile,-path", "-Werror"];
  const output = ["--release", "11", "-encoding", "UTF-8", "-g:source,lines", "-proc:none", "-d", classes];
  const sources = modules.map(sourcesOf).flatMap((folder) => filesIn(folder).map((file) => join(folder, file)));
  const inputs = ["-cp", classPath, "-sourcepath", NEWER_HUDI, "-implicit:none"];
  jdk("javac", [...warnings, ...output, ...inputs, ...sources]);
}

function build(modules: string[], main: string): Uint8Array {
  const classes = mkdtempSync(join(tmpdir(), "flink-hudi-runtime-"));
  try {
    compile(modules, classes);
    const manifest = `Manifest-Version: 1.0\r\nMain-Class: ${main}\r\n\r\n`;
    const entries: Record<string, Uint8Array> = { "META-INF/MANIFEST.MF": Buffer.from(manifest) };
    for (const file of filesIn(classes)) entries[file] = readFileSync(join(classes, file));
    for (const folder of modules.map((module) => join(RUNTIME, module, "src/main/resources")).filter(existsSync)) {
      for (const file of filesIn(folder)) entries[file] = readFileSync(join(folder, file));
    }
    // A zip holds local time, so a local date gives the same bytes in every time zone.
    return zipSync(entries, { level: 9, mtime: new Date(2020, 0, 1, 12) });
  } finally {
    rmSync(classes, { recursive: true });
  }
}

async function lint(): Promise<void> {
  const folder = cachePath("checkstyle");
  await ensure({
    title: "Checkstyle (Maven Central)",
    folder,
    recipe: CHECKSTYLE,
    build: (scratch) => copyJars([CHECKSTYLE], folder, { scratch, withDependencies: true }),
  });
  const rules = join(__dirname, "../runtime/checkstyle.xml");
  jdk("java", [
    "-cp",
    join(folder, "*"),
    "com.puppycrawl.tools.checkstyle.Main",
    "-c",
    rules,
    ...new Set(JARS.flatMap((jar) => jar.modules.map(sourcesOf))),
    NEWER_HUDI,
  ]);
}

async function main(): Promise<void> {
  const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
  await installCondaEngines();
  await installFlink(FLINK);
  await installJars("the runtime's class path", LIBRARIES);
  if (check) await lint();
  for (const { modules, file, main } of JARS) {
    const jar = build(modules, main);
    if (!check) {
      writeFileSync(file, jar);
      console.log(`Wrote ${file} (${jar.length} bytes).`);
    } else if (!readFileSync(file).equals(jar)) {
      throw new Error(
        `${file} is not what its sources build. Run \`npx tsx tools/build-runtime.ts\` and commit the jar.`,
      );
    }
  }
  if (check) console.log("The committed jars match their sources.");
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
