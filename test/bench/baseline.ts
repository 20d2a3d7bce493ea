/** The two sides of a benchmark that compares this checkout with the release that the speed targets are set against. */
import { join } from "node:path";
import { CHECKOUT } from "../../tools/engines";
import { onRelease, releaseHome } from "../../tools/engines/release";

const PROGRAM = "test/bench/programs/many";
const COMMAND = "dist/cli/main.js";

export interface Build {
  /** The script of `flink-hudi`. */
  readonly command: string;
  /** A project that declares `count` pipelines with this build of the library. */
  readonly project: string;
}

export const CURRENT: Build = { command: join(CHECKOUT, COMMAND), project: join(CHECKOUT, PROGRAM) };

/** It gets this checkout's program, so that only the library differs. */
export function baseline(): Build {
  return { command: join(releaseHome(), COMMAND), project: onRelease(PROGRAM) };
}
