import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { CHECKOUT } from "../../tools/engines";
import { scratch } from "../jvm/support/jvm";
import { report, sideBySide, type Work } from "./measure";
import { PROJECT } from "./preview";

const node = (...args: string[]) => promisify(execFile)(process.execPath, args);
const flinkHudi = (...args: string[]) => node(join(CHECKOUT, "dist/cli/main.js"), ...args);

export async function render(): Promise<void> {
  const rendering = (count: number) => (): Work => async () => {
    const out = scratch("render");
    await flinkHudi("render", PROJECT, "--out", out, "--config", `count=${count}`);
    const jobs = readdirSync(out).filter((name) => name.endsWith(".sql")).length;
    if (jobs !== count) throw new Error(`${jobs} of ${count} jobs were rendered.`);
  };
  const { many, few } = await sideBySide(1, { many: rendering(1000), few: rendering(100) });
  report("render of 1,000 pipelines, against 100", many.seconds, few.seconds, "s", { atMost: 11 });
}

export async function check(): Promise<void> {
  const { ours, nothing } = await sideBySide(21, {
    ours: () => () => flinkHudi("check", join(__dirname, "ingest.sql")),
    nothing: () => () => node("-e", "0"),
  });
  report("check of one script, against node -e 0", ours.seconds, nothing.seconds, "s", { atMost: 6 });
}
