import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Runtime, RUNTIME_FILE } from "../../manifests/runtime";
import { shortHash } from "../../util/hash";
import type { JarSet } from "../../model/versions/jar-set";
import type { FlinkVersion } from "../../model/versions/versions";

const FOLDER = join(__dirname, "../../../runtime");

let runtime: Runtime | undefined;

const lists = new Map<string, string[]>();

/** A set that is the same for both version pairs has one file. */
function jarsOf(set: JarSet, flink: FlinkVersion): string[] {
  const name = `${set}-${flink}`;
  if (!lists.has(name)) {
    const file = [name, set].map((each) => join(FOLDER, "jars", `${each}.txt`)).find(existsSync)!;
    lists.set(name, readFileSync(file, "utf8").trim().split(/\s+/));
  }
  return lists.get(name)!;
}

export function loadRuntime(): Runtime {
  if (runtime) return runtime;
  const jarBase64 = readFileSync(join(FOLDER, RUNTIME_FILE), "base64");
  return (runtime = { jarBase64, jarHash: shortHash(jarBase64, 8), jarsOf });
}
