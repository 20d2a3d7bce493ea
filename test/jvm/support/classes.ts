/** A test's own Java, for the class path of a JVM that runs jobs. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { exec } from "./processes";
import { javaProgram } from "../../../tools/engines";
import { engineClassPath, scratch } from "./jvm";

/** @param services The class that provides each interface. */
export async function compiled(sources: string[], services: Record<string, string> = {}): Promise<string> {
  const folder = scratch("classes");
  await exec(javaProgram("javac"), ["-proc:none", "-cp", engineClassPath(), "-d", folder, ...sources]);
  mkdirSync(join(folder, "META-INF", "services"), { recursive: true });
  for (const [type, provider] of Object.entries(services)) {
    writeFileSync(join(folder, "META-INF", "services", type), provider);
  }
  return folder;
}
