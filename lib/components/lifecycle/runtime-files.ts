import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { JAR_FILES, type Runtime, type WorkloadKind } from "../../manifests/runtime";
import { shortHash } from "../../util/hash";
import type { JarSet } from "../../model/versions/jar-set";
import type { FlinkVersion } from "../../model/versions/versions";

const FOLDER = join(__dirname, "../../../runtime");

const jars = new Map<WorkloadKind, ReturnType<Runtime["jarFor"]>>();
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

function jarFor(kind: WorkloadKind): ReturnType<Runtime["jarFor"]> {
  if (!jars.has(kind)) {
    const base64 = readFileSync(join(FOLDER, JAR_FILES[kind]), "base64");
    jars.set(kind, { base64, hash: shortHash(base64, 8) });
  }
  return jars.get(kind)!;
}

export function loadRuntime(): Runtime {
  return { jarFor, jarsOf };
}
