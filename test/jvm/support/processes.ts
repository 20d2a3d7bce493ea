/** Starts the cluster's programs, each with its own log and none of this machine's environment. */
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { promisify } from "node:util";
import { logPath, statePath } from "./layout";
import { GiveUp, waitFor } from "./wait";

/** For the cluster's own JVMs, which share two cores with the pods and are never busy for long. */
export const LIGHT_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"];

/** For bubblewrap, since PostgreSQL does not run as root. */
export const AS_NOBODY = ["--dev-bind", "/", "/", "--unshare-user", "--uid", "65534", "--gid", "65534"];

export const systemPath = (): string => `${process.env.PATH}:/usr/sbin:/sbin`;

export async function exec(program: string, args: string[], cwd?: string): Promise<string> {
  return (await promisify(execFile)(program, args, { cwd, env: { PATH: systemPath() } })).stdout;
}

/** Makes, and returns, a folder that is deleted after the run. */
export function stateFolder(...parts: string[]): string {
  mkdirSync(statePath(...parts), { recursive: true });
  return statePath(...parts);
}

export class Server {
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private readonly log: string;
  private running = true;
  private stopping = false;

  constructor(
    private readonly name: string,
    program: string,
    args: string[],
    env: NodeJS.ProcessEnv = {},
  ) {
    const home = stateFolder(name);
    this.log = logPath(`${name}.log`);
    const output = openSync(this.log, "a");
    this.child = spawn(program, args, {
      cwd: home,
      env: { PATH: systemPath(), HOME: home, LANG: "C.UTF-8", ...env },
      stdio: ["ignore", output, output],
      detached: true,
    });
    closeSync(output);
    this.ended = once(this.child, "exit").then(([code, signal]) => {
      this.running = false;
      if (!this.stopping) console.error(`[cluster] ${name} ended by itself (${signal ?? code}); see ${this.log}`);
    });
  }

  async ready(probe: () => unknown): Promise<this> {
    const check = () => {
      if (!this.running) throw new GiveUp(`it ended:\n${this.output().slice(-3000)}`);
      return probe();
    };
    await waitFor(`${this.name} to start`, check, 300_000);
    return this;
  }

  output(): string {
    return readFileSync(this.log, "utf8");
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    this.stopping = true;
    this.child.kill(signal);
    await this.ended;
  }
}

export async function accepts(address: { host: string; port: number }): Promise<true> {
  const socket = connect(address.port, address.host);
  await once(socket, "connect");
  socket.destroy();
  return true;
}
