/** Runs the real Pulumi CLI on a project folder. State and stack configuration stay in the run's folder. */
import { spawn } from "node:child_process";
import { appendFileSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { delimiter, dirname, join, resolve } from "node:path";
import { parse, stringify } from "yaml";
import { findOnPath, isProgram, pulumiProgram } from "../../../../tools/engines";
import { exitCodeOf, typescript } from "../../../jvm/support/sandbox";
import { kubeconfigPath, logPath } from "../layout";
import { stateFolder } from "../../../jvm/support/processes";

/** A key with no `namespace:` is the project's own. A value may be an object or an array; `undefined` unsets it. */
export type StackConfig = Readonly<Record<string, unknown>>;

export interface PulumiResult {
  readonly exitCode: number;
  /** Standard output and standard error, as a user would see them. */
  readonly output: string;
  /** How many resources each operation touched, as in `{ create: 3, same: 1 }`. */
  readonly changes: Readonly<Record<string, number>>;
  /** Each step but `same`, in the engine's order. Like `changes`, it leaves out default providers. */
  readonly steps: readonly { op: string; urn: string; type: string }[];
}

export interface ExportedResource {
  readonly urn: string;
  readonly type: string;
  readonly parent?: string;
  readonly inputs?: Record<string, unknown>;
  readonly outputs?: Record<string, unknown>;
}

interface EngineEvent {
  summaryEvent?: { resourceChanges: Record<string, number> };
  resourcePreEvent?: { metadata: PulumiResult["steps"][number] };
}

const LANGUAGE_HOST = "pulumi-language-nodejs";
const DEFAULT_PROVIDER = /::pulumi:providers:[^:]+::default(_[^:]*)?$/;

export class PulumiStack {
  /** Holds a copy of the project's name and the stack's configuration, for the commands that run no program. */
  private readonly folder = mkdtempSync(join(stateFolder("pulumi"), "stack-"));
  private readonly project: string;

  private constructor(
    /** A test may go on with another copy of the project. */
    public projectFolder: string,
    readonly name: string,
    public env: NodeJS.ProcessEnv,
  ) {
    this.project = (parse(readFileSync(join(projectFolder, "Pulumi.yaml"), "utf8")) as { name: string }).name;
  }

  /** All stacks of a run share one backend, so they can refer to each other, and a name is used once. */
  static async create(
    projectFolder: string,
    options: { name: string; config?: StackConfig; env?: NodeJS.ProcessEnv },
  ): Promise<PulumiStack> {
    const stack = new PulumiStack(resolve(projectFolder), options.name, options.env ?? {});
    writeFileSync(join(stack.folder, "Pulumi.yaml"), stringify({ name: stack.project, runtime: "nodejs" }));
    await stack.query("stack", "init", "--no-select");
    stack.setConfig(options.config ?? {});
    return stack;
  }

  get configFile(): string {
    return join(this.folder, `Pulumi.${this.name}.yaml`);
  }

  /** Keeps the keys that it is not given. */
  setConfig(values: StackConfig): void {
    const file = parse(readFileSync(this.configFile, "utf8")) as { config?: StackConfig };
    const qualified = Object.entries(values).map(
      ([key, value]) => [key.includes(":") ? key : `${this.project}:${key}`, value] as const,
    );
    writeFileSync(
      this.configFile,
      stringify({ ...file, config: { ...file.config, ...Object.fromEntries(qualified) } }),
    );
  }

  preview(...args: string[]): Promise<PulumiResult> {
    return this.operate("preview", ...args);
  }

  /** Previews first, as for a user, unless given `--skip-preview`. */
  up(...args: string[]): Promise<PulumiResult> {
    return this.operate("up", "--yes", ...args);
  }

  destroy(...args: string[]): Promise<PulumiResult> {
    return this.operate("destroy", "--yes", ...args);
  }

  async outputs<T = Record<string, unknown>>(): Promise<T> {
    return JSON.parse(await this.query("stack", "output", "--json", "--show-secrets")) as T;
  }

  async export(): Promise<{ deployment: { resources?: ExportedResource[] } }> {
    return JSON.parse(await this.query("stack", "export")) as { deployment: { resources?: ExportedResource[] } };
  }

  /** Runs any command that needs no program, such as `stack import`. Gives its standard output, or throws. */
  async query(...args: string[]): Promise<string> {
    const { exitCode, stdout, output } = await this.cli(this.folder, args);
    if (exitCode !== 0) throw new Error(`pulumi ${args.join(" ")} exited with ${exitCode}:\n${output}`);
    return stdout;
  }

  private async operate(...args: string[]): Promise<PulumiResult> {
    const eventLog = join(this.folder, "events.jsonl");
    rmSync(eventLog, { force: true });
    const flags = [`--config-file=${this.configFile}`, `--event-log=${eventLog}`];
    const { exitCode, output } = await this.cli(this.projectFolder, [...args, ...flags]);

    // A large stack's log is longer than a string can be, and most of it is debug messages.
    const events: EngineEvent[] = [];
    for await (const line of existsSync(eventLog) ? (await open(eventLog)).readLines() : []) {
      const { summaryEvent, resourcePreEvent } = JSON.parse(line) as EngineEvent;
      events.push({ summaryEvent, resourcePreEvent });
    }
    const changes = events.flatMap((event) => event.summaryEvent ?? []).at(-1)?.resourceChanges ?? {};
    const steps = events
      .flatMap((event) => event.resourcePreEvent?.metadata ?? [])
      .filter(({ op, urn }) => op !== "same" && op !== "read" && !DEFAULT_PROVIDER.test(urn))
      .map(({ op, urn, type }) => ({ op, urn, type }));
    return { exitCode, output, changes, steps };
  }

  private async cli(cwd: string, args: string[]) {
    const log = logPath(`pulumi-${this.project}-${this.name}.log`);
    appendFileSync(log, `\n$ pulumi ${args.join(" ")}\n`);
    const flags = [`--stack=${this.name}`, "--non-interactive", "--color=never"];
    const env = { ...environment(), ...this.env };
    const child = spawn(pulumiProgram("pulumi"), [...args, ...flags], { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
    let stdout = "";
    let output = "";
    child.stdout.setEncoding("utf8").on("data", (chunk: string) => (stdout += chunk));
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (chunk: string) => {
        output += chunk;
        appendFileSync(log, chunk);
      });
    }
    const exitCode = await exitCodeOf(child);
    return { exitCode, stdout, output };
  }
}

function environment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PULUMI_|JEST_|NODE_ENV$)/.test(name));
  const plugins = [dirname(pulumiProgram("pulumi-resource-kubernetes")), languageHostFolder()];
  return {
    ...Object.fromEntries(inherited),
    PATH: [...plugins, process.env.PATH].join(delimiter),
    KUBECONFIG: kubeconfigPath(),
    PULUMI_HOME: stateFolder("pulumi", "home"),
    PULUMI_BACKEND_URL: `file://${stateFolder("pulumi", "backend")}`,
    PULUMI_CONFIG_PASSPHRASE: "",
    PULUMI_SKIP_UPDATE_CHECK: "true",
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
    // Gives the operations their `--event-log`.
    PULUMI_DEBUG_COMMANDS: "true",
  };
}

/** Pulumi's own language host where this machine has it, else the stand-in. */
function languageHostFolder(): string {
  const besideCli = join(dirname(realpathSync(pulumiProgram("pulumi"))), LANGUAGE_HOST);
  const real = isProgram(besideCli) ? besideCli : findOnPath(LANGUAGE_HOST);
  if (real) return dirname(real);

  const folder = stateFolder("pulumi", "stand-in");
  if (!existsSync(join(folder, LANGUAGE_HOST))) {
    const words = typescript(join(__dirname, "language-host.ts")).map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
    writeFileSync(join(folder, LANGUAGE_HOST), `#!/bin/sh\nexec ${words.join(" ")} "$@"\n`, { mode: 0o755 });
  }
  return folder;
}
