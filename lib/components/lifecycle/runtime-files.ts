import { readFileSync } from "node:fs";
import { join } from "node:path";
import { JAR_FILES, type Runtime, type WorkloadKind } from "../../manifests/runtime";
import { shortHash } from "../../util/hash";
import { jarListOf, type JarSet } from "../../model/versions/jar-set";
import type { Versions } from "../../model/versions/versions";
import { stackName } from "../stacks/stack-name";

const FOLDER = join(__dirname, "../../../runtime");

const jars = new Map<WorkloadKind, ReturnType<Runtime["jarFor"]>>();
const lists = new Map<string, string[]>();

function jarsOf(set: JarSet, versions: Versions): string[] {
  const name = jarListOf(set, versions);
  if (!lists.has(name))
    lists.set(
      name,
      readFileSync(join(FOLDER, "jars", name), "utf8")
        .trim()
        .split(/\s+/),
    );
  return lists.get(name)!;
}

function jarFor(kind: WorkloadKind): ReturnType<Runtime["jarFor"]> {
  if (!jars.has(kind)) {
    const base64 = readFileSync(join(FOLDER, JAR_FILES[kind]), "base64");
    jars.set(kind, { base64, hash: shortHash(base64, 8) });
  }
  return jars.get(kind)!;
}

/**
 * The owner leaves out the organization, which a render does not know: its manifests have to match the deployed ones.
 *
 * @param suffix Tells apart the owners within a stack. Two providers may lead to one cluster, so each is an owner.
 */
export function loadRuntime(suffix = ""): Runtime {
  return { owner: stackName() + suffix, jarFor, jarsOf };
}
