/** The two sides of a benchmark that compares this checkout with an earlier commit. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { cachePath, CHECKOUT } from "../../tools/engines";
import { ensure, run } from "../../tools/engines/step";

/** The release that the speed targets are set against. */
export const BASELINE = "43eec56";

const PROGRAM = "test/bench/programs/many";

export interface Build {
  /** The script of `flink-hudi`. */
  readonly command: string;
  /** A project that declares `count` pipelines with this build of the library. */
  readonly project: string;
}

const buildIn = (root: string): Build => ({ command: join(root, "dist/cli/main.js"), project: join(root, PROGRAM) });

export const CURRENT = buildIn(CHECKOUT);

const FOLDER = cachePath(`commit-${BASELINE}`);

/** Builds it once, with its own locked dependencies. That needs npm's registry, which the local cluster cannot reach. */
export function installBaseline(): Promise<void> {
  return ensure({
    title: `Commit ${BASELINE}`,
    folder: FOLDER,
    recipe: BASELINE,
    async build(scratch) {
      const archive = join(scratch, "source.tar");
      await run("git", ["archive", `--output=${archive}`, BASELINE], { cwd: CHECKOUT });
      await run("tar", ["-xf", archive], { cwd: FOLDER });
      await run("npm", ["run", "build"], { cwd: FOLDER });
    },
  });
}

/** It gets this checkout's program, so that only the library differs. */
export function baseline(): Build {
  const build = buildIn(FOLDER);
  cpSync(CURRENT.project, build.project, { recursive: true });
  return build;
}
