/** The released commit, built with its own locked dependencies, for benchmarks and for tests of an upgrade. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { cachePath, CHECKOUT } from "./paths";
import { ensure, run } from "./step";

export const RELEASE = "43eec56";

export const releaseHome = (): string => cachePath(`commit-${RELEASE}`);

/** This needs npm's registry, which the local cluster cannot reach. */
export function installRelease(): Promise<void> {
  return ensure({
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
}

/** Copies one of this checkout's programs to where it imports the release, and gives that folder. */
export function onRelease(program: string): string {
  cpSync(join(CHECKOUT, program), join(releaseHome(), program), { recursive: true });
  return join(releaseHome(), program);
}
