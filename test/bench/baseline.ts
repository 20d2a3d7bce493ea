/** The two sides of a benchmark that compares this checkout with the release that the speed targets are set against. */
import { join } from "node:path";
import { CHECKOUT } from "../../tools/engines";
import { onRelease, releaseHome } from "../../tools/engines/release";

const PROGRAMS = "test/bench/programs";
const COMMAND = "dist/cli/main.js";

export interface Build {
  /** The package's folder. */
  readonly home: string;
  /** The script of `flink-hudi`. */
  readonly command: string;
  /** One of the programs, where it imports this build of the library. */
  readonly project: string;
}

export function current(program: string): Build {
  return { home: CHECKOUT, command: join(CHECKOUT, COMMAND), project: join(CHECKOUT, PROGRAMS, program) };
}

/** It gets this checkout's program, so that only the library differs. */
export function baseline(program: string): Build {
  return { home: releaseHome(), command: join(releaseHome(), COMMAND), project: onRelease(join(PROGRAMS, program)) };
}
