import { spawn, type SpawnOptions } from "node:child_process";
import { join, resolve } from "node:path";
import { CommandError } from "../exit";

export interface Java {
  readonly program: string;
  readonly version: number;
}

/** Java 24 has no security manager, which Hadoop needs and which keeps the planner off the network. */
const [OLDEST, NEWEST] = [11, 23];
const KEPT_LOG = 64_000;

/** `log` is the end of what it printed. */
export function runJava(
  { program }: Pick<Java, "program">,
  args: readonly string[],
  options: Pick<SpawnOptions, "env" | "cwd"> = {},
): Promise<{ ok: boolean; log: string }> {
  return new Promise((done) => {
    let log = "";
    const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => (log = (log + text).slice(-KEPT_LOG)));
    }
    child.on("error", (error) => done({ ok: false, log: `Error: ${error.message}` }));
    child.on("close", (code) => done({ ok: code === 0, log }));
  });
}

/** That of `JAVA_HOME`, else the one on `PATH`. */
export async function findJava(): Promise<Java> {
  const home = process.env.JAVA_HOME;
  const program = home ? join(resolve(home), "bin", "java") : "java";
  const { ok, log } = await runJava({ program }, ["-version"]);
  const version = Number(/ version "(?:1\.)?(\d+)/.exec(log)?.[1]);
  if (ok && version >= OLDEST && version <= NEWEST) return { program, version };
  const where = home ? `JAVA_HOME (${home})` : "PATH";
  const found = ok && version ? `Java ${version}` : "no Java that runs";
  throw new CommandError(
    `--planner needs Java ${OLDEST} to ${NEWEST}, and ${where} has ${found}. Install one (a JRE will do), and set JAVA_HOME to its folder.`,
  );
}
