/** The cluster's process, which `launch.ts` starts in new namespaces. It runs its arguments as a command, if it has any. */
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { exitCodeOf, READY_FILE } from "./launch";
import { logPath, statePath } from "./layout";
import { startCluster } from "./start";
import { messageOf } from "../../jvm/support/wait";

async function main([program, ...args]: string[]): Promise<void> {
  const started = Date.now();
  console.error(`[cluster] Starting; logs are in ${logPath()}`);
  await startCluster();
  writeFileSync(statePath(READY_FILE), "");
  console.error(`[cluster] Ready in ${Math.round((Date.now() - started) / 1000)} s`);
  if (program) process.exit(await exitCodeOf(spawn(program, args, { stdio: "inherit" })));
}

main(process.argv.slice(2)).catch((error) => {
  console.error(`[cluster] ${messageOf(error)}`);
  process.exit(1);
});
