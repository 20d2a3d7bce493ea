/** The released commit, built with its own locked dependencies, for benchmarks and for tests of an upgrade. */
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cachePath, CHECKOUT, versionPair } from "./paths";
import { installJars, jarAt } from "./pipeline-jars";
import { ensure, run } from "./step";

export const RELEASE = "43eec56";

export const releaseHome = (): string => cachePath(`commit-${RELEASE}`);

/** This needs npm's registry, which the local cluster cannot reach. */
export async function installRelease(): Promise<void> {
  await ensure({
    title: `Commit ${RELEASE}`,
    folder: releaseHome(),
    recipe: RELEASE,
    async build(scratch) {
      const archive = join(scratch, "source.tar");
      await run("git", ["archive", `--output=${archive}`, RELEASE], { cwd: CHECKOUT });
      await run("tar", ["-xf", archive], { cwd: releaseHome() });
      await run("npm", ["run", "build"], { cwd: releaseHome() });
    },
  });
  // It has no list for a newer pair.
  const list = join(releaseHome(), `runtime/jars/flink-${versionPair().flink}.txt`);
  const jars = existsSync(list) ? readFileSync(list, "utf8").match(/\S+/g)! : [];
  await installJars(`the pods of commit ${RELEASE}`, jars.map(jarAt));
}

/** Copies one of this checkout's programs to where it imports the release, and gives that folder. */
export function onRelease(program: string): string {
  cpSync(join(CHECKOUT, program), join(releaseHome(), program), { recursive: true });
  return join(releaseHome(), program);
}
