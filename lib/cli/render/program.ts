import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";
import { NOTES_VARIABLE, type RenderNote } from "../../formats/render/notes";
import { CommandError } from "../exit";
import type { MissingInput } from "./inputs";
import type { GivenInputs } from "./inputs-file";
import type { Registered } from "./monitor";
import type { Project } from "./project";
import { findSdk } from "./sdk";
import type { Properties } from "./wire";

/** What a program declared. */
export interface Evaluation {
  readonly resources: readonly Registered[];
  readonly notes: readonly RenderNote[];
  readonly outputs: Properties;
  readonly missing: readonly MissingInput[];
}

/** What the program's process is given. */
export interface Assignment {
  readonly project: Project;
  readonly sdkFolder: string;
  readonly given: GivenInputs;
  readonly resultFile: string;
}

/** What that process writes as it exits. */
export interface Result extends Omit<Evaluation, "notes"> {
  /** Whether the program logged an error. */
  readonly failed: boolean;
  /** Names the missing inputs. */
  readonly warning?: string;
}

/** Returns whether it exited with 0. */
async function runNode(project: Project, assignmentFile: string, notesFile: string): Promise<boolean> {
  const loader = pathToFileURL(require.resolve("tsx")).href;
  const child = spawn(process.execPath, ["--import", loader, join(__dirname, "run-program.js"), assignmentFile], {
    cwd: project.workDir,
    // What the program prints is kept apart from the command's own output.
    stdio: ["ignore", process.stderr, process.stderr],
    env: {
      ...process.env,
      PULUMI_CONFIG: JSON.stringify(project.config.values),
      PULUMI_CONFIG_SECRET_KEYS: JSON.stringify(project.config.secretKeys),
      PULUMI_NODEJS_TYPESCRIPT: "false",
      TSX_TSCONFIG_PATH: project.tsconfig,
      no_grpc_proxy: "127.0.0.1",
      [NOTES_VARIABLE]: notesFile,
    },
  });
  const [code] = (await once(child, "close")) as [number | null];
  return code === 0;
}

/** Runs the program in a process of its own, as Pulumi's language host would, and gives what it declared. */
export async function evaluateProgram(project: Project, given: GivenInputs): Promise<Evaluation> {
  const sdkFolder = findSdk(project.workDir);
  const scratch = await mkdtemp(join(tmpdir(), "flink-hudi-"));
  try {
    const [assignmentFile, resultFile] = [join(scratch, "assignment"), join(scratch, "result")];
    const notesFile = join(scratch, "notes.jsonl");
    await writeFile(assignmentFile, serialize({ project, sdkFolder, given, resultFile } satisfies Assignment));
    await writeFile(notesFile, "");
    const succeeded = await runNode(project, assignmentFile, notesFile);
    // A process that is killed, as for want of memory, writes none.
    const result = existsSync(resultFile) ? (deserialize(await readFile(resultFile)) as Result) : undefined;
    if (result?.warning) console.error(`warning: ${result.warning}`);
    if (!succeeded || !result || result.failed) throw new CommandError("The program failed, so nothing was written.");
    const lines = (await readFile(notesFile, "utf8")).split("\n").filter(Boolean);
    return { ...result, notes: lines.map((line) => JSON.parse(line) as RenderNote) };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
