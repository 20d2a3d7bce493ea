/** One part of the cache: built once, rebuilt when its recipe changes, and never trusted when half built. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { createReadStream, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { lock } from "proper-lockfile";
import { cachePath } from "./paths";

export interface Step {
  readonly title: string;
  readonly folder: string;
  /** Everything that decides the folder's content. */
  readonly recipe: unknown;
  /** Fills `folder`, which starts empty. `scratch` is deleted afterwards. */
  build(scratch: string): Promise<void>;
}

export async function ensure(step: Step): Promise<void> {
  const marker = join(step.folder, ".installed");
  const recipe = createHash("sha256").update(JSON.stringify(step.recipe)).digest("hex");
  const installed = () => existsSync(marker) && readFileSync(marker, "utf8") === recipe;
  if (installed()) return;

  await exclusively(step.folder, async () => {
    if (installed()) return;
    rmSync(step.folder, { recursive: true, force: true });
    mkdirSync(step.folder);
    await withProgress(step.title, step.folder, (scratch) => step.build(scratch));
    writeFileSync(marker, recipe);
  });
}

/** Keeps a second installer out of `folder`. The lock of one that was killed goes stale in a minute. */
export async function exclusively(folder: string, work: () => Promise<void>): Promise<void> {
  mkdirSync(cachePath(), { recursive: true });
  const retries = { retries: 3600, factor: 1, minTimeout: 1000 };
  const release = await lock(folder, { realpath: false, stale: 60_000, retries });
  try {
    await work();
  } finally {
    await release();
  }
}

export async function withProgress(
  title: string,
  folder: string,
  work: (scratch: string) => Promise<void>,
): Promise<void> {
  const started = Date.now();
  const report = (state: string) =>
    console.error(`[install] ${title}: ${state} ${Math.round((Date.now() - started) / 1000)} s`);
  console.error(`[install] ${title} ...`);
  const ticker = setInterval(() => report("still working after"), 30_000);
  const scratch = `${folder}.scratch`;
  rmSync(scratch, { recursive: true, force: true });
  mkdirSync(scratch);
  try {
    await work(scratch);
    report("done in");
  } finally {
    clearInterval(ticker);
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Runs a program quietly; a failure carries the end of its output. */
export function run(program: string, args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  return new Promise<void>((resolve, reject) => {
    const env = { ...process.env, ...options.env };
    const child = spawn(program, args, { cwd: options.cwd, env, stdio: ["ignore", "pipe", "pipe"] });
    let tail = "";
    const keep = (chunk: Buffer) => (tail = (tail + chunk.toString()).slice(-6000));
    child.stdout.on("data", keep);
    child.stderr.on("data", keep);
    child.on("error", reject);
    const stop = () => child.kill();
    process.on("exit", stop);
    child.on("close", (code, signal) => {
      process.off("exit", stop);
      if (code === 0) resolve();
      else reject(new Error(`\`${program} ${args.join(" ")}\` ended with ${signal ?? `exit code ${code}`}:\n${tail}`));
    });
  });
}

export async function digest(file: string, algorithm: "sha1" | "sha256"): Promise<string> {
  const hash = createHash(algorithm);
  await pipeline(createReadStream(file), hash);
  return hash.digest("hex");
}

export async function verify(file: string, sha256: string): Promise<void> {
  const actual = await digest(file, "sha256");
  if (actual !== sha256) throw new Error(`${file} has SHA-256 ${actual}, and ${sha256} was expected.`);
}
