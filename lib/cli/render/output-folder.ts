import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CommandError } from "../exit";

/** Lists what the last render wrote, so that the next removes those files and no others. */
const INDEX = ".flink-hudi-render";

export function writeOutput(folder: string, files: ReadonlyMap<string, string>): void {
  const index = join(folder, INDEX);
  try {
    mkdirSync(folder, { recursive: true });
    const earlier = new Set(existsSync(index) ? readFileSync(index, "utf8").split(/\r?\n/).filter(Boolean) : []);
    const foreign = [...files.keys()].find((name) => !earlier.has(name) && existsSync(join(folder, name)));
    if (foreign) {
      throw new CommandError(
        `${join(folder, foreign)} exists, and no render wrote it. Move it, or give --out another folder.`,
      );
    }
    for (const name of earlier) if (!files.has(name)) rmSync(join(folder, basename(name)), { force: true });
    writeFileSync(index, [...files.keys()].map((name) => `${name}\n`).join(""));
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
  } catch (error) {
    if (error instanceof CommandError) throw error;
    throw new CommandError(
      `Cannot write to ${folder}: ${(error as Error).message}. Give --out a folder that you can write to.`,
    );
  }
}
