/**
 * Puts the engines, and the command that uses them, into private network, mount and PID namespaces. Flink and Hudi listen
 * on every address that they find. In here nothing can reach this machine's network, and nothing outlives the launcher.
 */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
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
import { logPath, statePath } from "./layout";
import { messageOf } from "./wait";

export const READY_FILE = "ready";
const RUNS_KEPT = 10;

/** What another process needs in order to enter a sandbox. */
export interface Sandbox {
  readonly launcher: number;
  readonly namespaces: number;
  readonly ownUsers: boolean;
  readonly env: Record<string, string>;
}

/** The command that runs a TypeScript file. */
export function typescript(file: string, ...args: string[]): string[] {
  return [process.execPath, "--import", pathToFileURL(require.resolve("tsx")).href, file, ...args];
}

export function jest(config: string, args: readonly string[]): string[] {
  return [process.execPath, require.resolve("jest/bin/jest"), `--config=${config}`, ...args];
}

/** Ends this process with the work's exit code, or with its error's message. */
export function exitWith(work: Promise<number | undefined>): void {
  work.then(
    (code) => code !== undefined && process.exit(code),
    (error) => {
      console.error(messageOf(error));
      process.exit(1);
    },
  );
}

/** For a sandbox's first process: starts its servers, and then runs the process's arguments as a command, if it has any. */
export async function serve(start: () => Promise<unknown>): Promise<number | undefined> {
  const [program, ...args] = process.argv.slice(2);
  const started = Date.now();
  console.error(`[sandbox] Starting; logs are in ${logPath()}`);
  await start();
  writeFileSync(statePath(READY_FILE), "");
  console.error(`[sandbox] Ready in ${Math.round((Date.now() - started) / 1000)} s`);
  return program ? exitCodeOf(spawn(program, args, { stdio: "inherit" })) : undefined;
}

export async function exitCodeOf(child: ChildProcess): Promise<number> {
  const [code, signal] = (await once(child, "close")) as [number | null, NodeJS.Signals];
  return code ?? 128 + constants.signals[signal];
}

/** Installs the parts, runs `command` in a new sandbox, and gives its exit code. */
export async function runInSandbox(
  command: string[],
  parts: readonly Part[],
  started?: (sandbox: Sandbox) => void,
): Promise<number> {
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
  const init = ["sh", "-c", '"$@"; exit $?', "sandbox", ...command];
  const child = spawn("setpriv", ["--pdeathsig=KILL", ...unshare, ...init], { stdio: "inherit", env: inside(env) });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill("SIGKILL"));
  started?.({ launcher: process.pid, namespaces: child.pid!, ownUsers, env });

  const code = await exitCodeOf(child);
  rmSync(join(folder, "state"), { recursive: true, force: true, maxRetries: 10 });
  if (code !== 0) console.error(`[sandbox] Stopped. Logs are in ${join(folder, "logs")}`);
  return code;
}

export function inside(env: Record<string, string>): NodeJS.ProcessEnv {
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
