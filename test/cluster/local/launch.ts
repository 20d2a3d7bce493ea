/**
 * Puts the cluster, and the command that uses it, into private network, mount and PID namespaces.
 * Nothing inside can reach this machine's network, and nothing outlives the launcher, however that ends.
 */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  cachePath,
  condaProgram,
  findOnPath,
  install,
  type Part,
  requireOnPath,
  versionPair,
} from "../../../tools/engines";
import { GiveUp, waitFor } from "../../jvm/support/wait";

export const READY_FILE = "ready";
const RUNS_KEPT = 10;

/** What `joinCluster` needs to know of the cluster that `keepCluster` started. */
interface Kept {
  readonly launcher: number;
  readonly namespaces: number;
  readonly ownUsers: boolean;
  readonly env: Record<string, string>;
}

const keptFile = () => cachePath("kept-cluster.json");

/** The command that runs a TypeScript file. */
export function typescript(file: string, ...args: string[]): string[] {
  return [process.execPath, "--import", pathToFileURL(require.resolve("tsx")).href, file, ...args];
}

/** Installs the engines, starts a cluster, runs `command` beside it, stops everything, and gives the exit code. */
export function withCluster(command: string[], parts?: Part[]): Promise<number> {
  return launch(command, parts, () => {});
}

/** Runs a cluster until `stopKeptCluster` or Ctrl-C. */
export async function keepCluster(parts?: Part[]): Promise<number> {
  if (readKept()) throw new Error("A kept cluster is running already: use --join, or --stop.");
  return launch([], parts, (kept) => writeFileSync(keptFile(), JSON.stringify(kept)));
}

export async function joinCluster(command: string[]): Promise<number> {
  const { namespaces, ownUsers, env } = requireKept();
  const ready = join(env.FLINK_HUDI_RUN!, "state", READY_FILE);
  await waitFor("the kept cluster to be ready", () => requireKept() && existsSync(ready), 300_000);
  const enter = [
    ...[`--target=${namespaces}`, "--net", "--mount", `--pid=/proc/${namespaces}/ns/pid_for_children`],
    ...(ownUsers ? ["--user", "--preserve-credentials"] : []),
  ];
  const inFolder = ["env", `--chdir=${process.cwd()}`, ...command];
  const code = await exitCodeOf(spawn("nsenter", [...enter, ...inFolder], { stdio: "inherit", env: inside(env) }));
  if (code !== 0) console.error(`[cluster] Logs are in ${join(env.FLINK_HUDI_RUN!, "logs")}`);
  return code;
}

export async function stopKeptCluster(): Promise<void> {
  process.kill(requireKept().launcher, "SIGTERM");
  await waitFor("the kept cluster to stop", () => !readKept());
}

export async function exitCodeOf(child: ChildProcess): Promise<number> {
  const [code, signal] = (await once(child, "close")) as [number | null, NodeJS.Signals];
  return code ?? 128 + constants.signals[signal];
}

async function launch(command: string[], parts: Part[] | undefined, started: (kept: Kept) => void): Promise<number> {
  const pair = versionPair().flink;
  requirePrerequisites();
  await install(parts);
  const folder = newRunFolder();
  const env = {
    FLINK_HUDI_RUN: folder,
    FLINK_HUDI_PAIR: pair,
    FLINK_HUDI_JARS: process.env.FLINK_HUDI_JARS ? resolve(process.env.FLINK_HUDI_JARS) : "",
    FLINK_HUDI_CACHE: cachePath(),
    KUBECONFIG: join(folder, "state", "kubeconfig"),
  };
  const ownUsers = process.getuid?.() !== 0;
  const unshare = [
    ...["unshare", "--net", "--mount", "--pid", "--mount-proc", "--kill-child"],
    ...(ownUsers ? ["--user", "--map-root-user"] : []),
  ];
  // A shell is PID 1 because it reaps orphans, which Node does not.
  const init = ["sh", "-c", '"$@"; exit $?', "cluster", ...typescript(join(__dirname, "main.ts"), ...command)];
  const child = spawn("setpriv", ["--pdeathsig=KILL", ...unshare, ...init], { stdio: "inherit", env: inside(env) });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill("SIGKILL"));
  started({ launcher: process.pid, namespaces: child.pid!, ownUsers, env });

  const code = await exitCodeOf(child);
  rmSync(join(folder, "state"), { recursive: true, force: true, maxRetries: 10 });
  if (code !== 0) console.error(`[cluster] Stopped. Logs are in ${join(folder, "logs")}`);
  return code;
}

function inside(env: Record<string, string>): NodeJS.ProcessEnv {
  const kubectl = findOnPath("kubectl") ? "" : `:${condaProgram("")}`;
  return {
    ...process.env,
    ...env,
    PATH: process.env.PATH + kubectl,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  };
}

function requirePrerequisites(): void {
  for (const program of ["unshare", "nsenter", "setpriv", "mount"]) requireOnPath(program, "install util-linux");
  if (!["/usr/sbin/ip", "/sbin/ip"].some(existsSync)) requireOnPath("ip", "install iproute2");
}

/** Also removes older runs: all but the newest few, and the data of any whose launcher was killed. */
function newRunFolder(): string {
  const runs = cachePath("runs");
  mkdirSync(runs, { recursive: true });
  readdirSync(runs)
    .sort()
    .reverse()
    .forEach((name, age) => {
      if (existsSync(`/proc/${name.split("_")[1]}`)) return;
      rmSync(age < RUNS_KEPT ? join(runs, name, "state") : join(runs, name), { recursive: true, force: true });
    });
  const folder = join(runs, `${new Date().toISOString().slice(0, 19).replaceAll(":", "-")}_${process.pid}`);
  for (const part of ["logs", "state"]) mkdirSync(join(folder, part), { recursive: true });
  return folder;
}

/** The file outlives its cluster, and process ids are reused, so the process must prove to be of that run. */
function readKept(): Kept | undefined {
  try {
    const kept = JSON.parse(readFileSync(keptFile(), "utf8")) as Kept;
    const environment = readFileSync(`/proc/${kept.namespaces}/environ`, "utf8").split("\0");
    return environment.includes(`FLINK_HUDI_RUN=${kept.env.FLINK_HUDI_RUN}`) ? kept : undefined;
  } catch {
    return undefined;
  }
}

function requireKept(): Kept {
  const kept = readKept();
  if (!kept) throw new GiveUp("No kept cluster is running: start one with `tsx test/cluster/run.ts --keep`.");
  return kept;
}
