import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { RECORDS_VARIABLE, type RenderRecord } from "../../formats/render/records";
import { CommandError } from "../exit";
import { type LogLine, Monitor, type Registered } from "./monitor";
import type { Project } from "./project";
import type { MissingInput, RenderInputs } from "./inputs";
import { loadSdk } from "./sdk";
import type { Properties } from "./wire";

export interface Evaluation {
  readonly resources: readonly Registered[];
  readonly records: readonly RenderRecord[];
  readonly outputs: Properties;
  readonly missing: readonly MissingInput[];
}

async function runNode(runner: string, project: Project, address: string, recordsFile: string): Promise<boolean> {
  const flags = {
    monitor: address,
    engine: address,
    organization: "organization",
    project: project.name,
    "root-directory": project.root,
    stack: project.stack,
    pwd: project.workDir,
    "dry-run": "true",
  };
  const loader = pathToFileURL(require.resolve("tsx")).href;
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const main = join(__dirname, "run-program.js");
  const child = spawn(process.execPath, ["--import", loader, main, runner, ...args, project.entry], {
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
      [RECORDS_VARIABLE]: recordsFile,
    },
  });
  const [code] = (await once(child, "close")) as [number | null];
  return code === 0;
}

/** Runs the program as Pulumi's language host would, against a monitor that only takes notes. */
export async function evaluateProgram(project: Project, inputs: RenderInputs): Promise<Evaluation> {
  const sdk = loadSdk(project.workDir);
  const printed = new Set<string>();
  let failed = false;
  const monitor = new Monitor(sdk, project, inputs, ({ severity, message }: LogLine) => {
    failed ||= severity === "error";
    if (!printed.has(message)) console.error(`${severity}: ${message}`);
    printed.add(message);
  });
  const scratch = await mkdtemp(join(tmpdir(), "flink-hudi-"));
  try {
    const recordsFile = join(scratch, "records.jsonl");
    await writeFile(recordsFile, "");
    const ended = await runNode(sdk.runner, project, await monitor.start(), recordsFile);
    const lines = (await readFile(recordsFile, "utf8")).split("\n").filter(Boolean);
    const records = lines.map((line) => JSON.parse(line) as RenderRecord);
    for (const record of records) if (record.type === "output") inputs.asked(record.stack, record.output);
    const warning = inputs.warning();
    if (warning) console.error(`warning: ${warning}`);
    if (!ended || failed) throw new CommandError("The program failed, so nothing was written.");
    return { resources: monitor.resources, records, outputs: monitor.outputs, missing: inputs.missing() };
  } finally {
    monitor.stop();
    await rm(scratch, { recursive: true, force: true });
  }
}
