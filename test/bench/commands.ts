import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { scratch } from "../jvm/support/jvm";
import { RELEASE } from "../../tools/engines/release";
import { baseline, type Build, current } from "./baseline";
import { report, sideBySide, type Work } from "./measure";

const node = (...args: string[]) => promisify(execFile)(process.execPath, args);

function rendering({ command, project }: Build, count: number): () => Work {
  return () => async () => {
    const out = scratch("render");
    await node(command, "render", project, "--out", out, "--config", `count=${count}`);
    const jobs = readdirSync(out).filter((name) => name.endsWith(".sql")).length;
    if (jobs !== count) throw new Error(`${jobs} of ${count} jobs were rendered.`);
  };
}

export async function render(): Promise<void> {
  const compare = (rounds: number, count: number) =>
    sideBySide(rounds, { ours: rendering(current("many"), count), earlier: rendering(baseline("many"), count) });
  const few = await compare(3, 100);
  report(`render of 100 pipelines, against ${RELEASE}`, few.ours.seconds, few.earlier.seconds, "s", { atMost: 0.4 });
  const { ours, earlier } = await compare(1, 1000);
  report(`render of 1,000 pipelines, against ${RELEASE}`, ours.seconds, earlier.seconds, "s");
  report(`its memory, against ${RELEASE}`, ours.mib, earlier.mib, "MiB", { atMost: 0.5 });
  report("render of 1,000 pipelines, against 100", ours.seconds, few.ours.seconds, "s", { atMost: 11 });
}

export async function check(): Promise<void> {
  const { ours, nothing } = await sideBySide(21, {
    ours: () => () => node(current("many").command, "check", join(__dirname, "ingest.sql")),
    nothing: () => () => node("-e", "0"),
  });
  report("check of one script, against node -e 0", ours.seconds, nothing.seconds, "s", { atMost: 6 });
}
