import { statSync } from "node:fs";
import { CommandError, EXIT } from "../exit";
import type { JarOptions } from "../jvm/jars";
import { buildReport } from "./build-report";
import { comment } from "./comment";
import { withPlannedStates } from "./planner";
import { readExport } from "./read-export";
import { readRender } from "./read-render";
import type { Snapshot } from "./snapshot";

export interface DiffOptions extends JarOptions {
  readonly format: "markdown" | "json";
  readonly planner?: boolean;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    throw new CommandError(`${path} does not exist. Write it with: flink-hudi render --out ${path}`);
  }
}

export function readBefore(path: string): Snapshot {
  return isFolder(path) ? readRender(path) : readExport(path);
}

/** Returns the exit code. */
export async function diff(before: string, after: string, { format, planner, ...jars }: DiffOptions): Promise<number> {
  const earlier = readBefore(before);
  if (!isFolder(after)) throw new CommandError(`${after} is a file. <after> must be the folder of a render.`);
  const rendered = readRender(after);
  const report = buildReport(earlier, planner ? await withPlannedStates(earlier, rendered, jars) : rendered);
  console.log(format === "json" ? JSON.stringify(report, null, 2) : comment(report).trimEnd());
  return report.verdict === "refused" || report.verdict === "could-not-compare" ? EXIT.blocked : EXIT.passed;
}
