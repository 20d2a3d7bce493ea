/** A test's own Java, for the class path of a JVM that runs jobs. */
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { exec } from "./processes";
import { javaProgram } from "../../../tools/engines";
import { engineClassPath, RUNTIME_JAR, scratch } from "./jvm";

/** @param services The class that provides each interface. */
export async function compiled(sources: string[], services: Record<string, string> = {}): Promise<string> {
  const folder = scratch("classes");
  const classPath = [RUNTIME_JAR, engineClassPath()].join(delimiter);
  await exec(javaProgram("javac"), ["-proc:none", "-cp", classPath, "-d", folder, ...sources]);
  mkdirSync(join(folder, "META-INF", "services"), { recursive: true });
  for (const [type, provider] of Object.entries(services)) {
    writeFileSync(join(folder, "META-INF", "services", type), provider);
  }
  return folder;
}
