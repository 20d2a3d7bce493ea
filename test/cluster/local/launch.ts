/** Starts the cluster in a sandbox: for one command, or to be kept for several. */
import { spawn } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cachePath, CLUSTER_PARTS } from "../../../tools/engines";
import { exitCodeOf, inside, READY_FILE, runInSandbox, type Sandbox, typescript } from "../../jvm/support/sandbox";
import { GiveUp, waitFor } from "../../jvm/support/wait";

const main = (command: string[]) => typescript(join(__dirname, "main.ts"), ...command);
const keptFile = () => cachePath("kept-cluster.json");

/** Installs the engines, starts a cluster, runs `command` beside it, stops everything, and gives the exit code. */
export function withCluster(command: string[]): Promise<number> {
  return runInSandbox(main(command), CLUSTER_PARTS);
}

/** Runs a cluster until `stopKeptCluster` or Ctrl-C. */
export async function keepCluster(): Promise<number> {
  if (readKept()) throw new Error("A kept cluster is running already: use --join, or --stop.");
  return runInSandbox(main([]), CLUSTER_PARTS, (kept) => writeFileSync(keptFile(), JSON.stringify(kept)));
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

/** The file outlives its cluster, and process ids are reused, so the process must prove to be of that run. */
function readKept(): Sandbox | undefined {
  try {
    const kept = JSON.parse(readFileSync(keptFile(), "utf8")) as Sandbox;
    const environment = readFileSync(`/proc/${kept.namespaces}/environ`, "utf8").split("\0");
    return environment.includes(`FLINK_HUDI_RUN=${kept.env.FLINK_HUDI_RUN}`) ? kept : undefined;
  } catch {
    return undefined;
  }
}

function requireKept(): Sandbox {
  const kept = readKept();
  if (!kept) throw new GiveUp("No kept cluster is running: start one with `tsx test/cluster/run.ts --keep`.");
  return kept;
}
