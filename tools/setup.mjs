// Makes a fresh clone ready with Node alone: installs the locked dependencies if they changed, and builds if lib did.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";

const changed = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

// npm has already installed them when it prepares the package, as it does for a git dependency.
const preparing = process.env.npm_lifecycle_event === "prepare";
// `npm install` writes its two lock files some seconds apart.
if (!preparing && changed("node_modules/.package-lock.json") < changed("package-lock.json") - 60_000) {
  run("npm ci --ignore-scripts --include=dev");
}

const sources = ["tsconfig.json", "lib", ...readdirSync("lib", { recursive: true }).map((name) => join("lib", name))];
if (changed("dist/index.js") < Math.max(...sources.map(changed))) {
  rmSync("dist", { recursive: true, force: true });
  run("npx tsc -p tsconfig.build.json --noEmitOnError");
}
