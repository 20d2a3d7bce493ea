import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isMap, isScalar, parseDocument } from "yaml";
import { isPlainObject } from "../../util/plain";
import { didYouMean } from "../../util/suggest";
import { CommandError } from "../exit";
import { readText } from "../read-text";
import { type StackConfig, stackConfig } from "./stack-config";

/** A Pulumi project and one of its stacks, as the Pulumi CLI would run them. */
export interface Project {
  readonly name: string;
  readonly root: string;
  /** The folder that the program runs in, and its entry point from there. */
  readonly workDir: string;
  readonly entry: string;
  readonly tsconfig?: string;
  readonly stack: string;
  readonly config: StackConfig;
}

type Document = Readonly<Record<string, unknown>>;

export function readYaml(file: string): Document {
  const fault = (cause: string): CommandError => new CommandError(`Cannot read ${file}: ${cause}`);
  const document = parseDocument(readText(file), { merge: true });
  // The rest of the message quotes the file, which may hold a secret.
  if (document.errors[0]) throw fault(document.errors[0].message.split(/:?\n/)[0]!);
  // A stack's configuration values reach the program as they are written, so 1.20 has to stay "1.20".
  const config = /^Pulumi\.ya?ml$/.test(basename(file)) ? undefined : document.get("config");
  for (const { value } of isMap(config) ? config.items : []) {
    if (isScalar(value) && typeof value.value === "number") value.value = value.source;
  }
  const content: unknown = document.toJS();
  if (content !== null && !isPlainObject(content)) throw fault("it must hold a YAML mapping.");
  return content ?? {};
}

function findProjectFile(location: string): string {
  const path = resolve(location);
  if (!existsSync(path)) throw new CommandError(`${path} does not exist. Name the folder that has Pulumi.yaml.`);
  for (let folder = statSync(path).isDirectory() ? path : dirname(path); ; folder = dirname(folder)) {
    const file = ["Pulumi.yaml", "Pulumi.yml"].map((name) => join(folder, name)).find((name) => existsSync(name));
    if (file) return file;
    if (dirname(folder) === folder)
      throw new CommandError(`There is no Pulumi.yaml in ${path}, or in a folder above it.`);
  }
}

function stackFiles(folder: string): Map<string, string> {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return new Map(
    names.flatMap((file) => {
      const stack = /^Pulumi\.(.+?)(?<!\.deploy)\.ya?ml$/.exec(file)?.[1];
      return stack === undefined ? [] : [[stack, join(folder, file)] as const];
    }),
  );
}

function chooseStack(wanted: string | undefined, stacks: readonly string[]): string {
  // A stack may be named with its organization and project.
  const stack = wanted?.split("/").at(-1) ?? (stacks.length === 1 ? stacks[0]! : "dev");
  if (stacks.length === 0 || stacks.includes(stack)) return stack;
  const cause =
    wanted === undefined
      ? "The project has several stacks."
      : `There is no Pulumi.${stack}.yaml.${didYouMean(stack, stacks)}`;
  throw new CommandError(`${cause} Give --stack one of: ${stacks.join(", ")}.`);
}

export function loadProject(location: string, wantedStack: string | undefined, overrides: readonly string[]): Project {
  const file = findProjectFile(location);
  const root = dirname(file);
  const { name, runtime, main = ".", stackConfigDir = ".", config } = readYaml(file);
  const { name: language, options } = isPlainObject(runtime) ? runtime : { name: runtime, options: undefined };
  if (typeof name !== "string") throw new CommandError(`${file} has no name. Add one.`);
  if (language !== "nodejs")
    throw new CommandError(`${file} must have "runtime: nodejs": only Node programs can be rendered.`);
  const program = resolve(root, String(main));
  if (!existsSync(program)) throw new CommandError(`${file} names ${program} as main, and it does not exist.`);

  const files = stackFiles(resolve(root, String(stackConfigDir)));
  const stack = chooseStack(wantedStack, [...files.keys()]);
  const stackFile = files.get(stack);
  const isFolder = statSync(program).isDirectory();
  return {
    name,
    root,
    workDir: isFolder ? program : dirname(program),
    entry: isFolder ? "." : basename(program),
    tsconfig: isPlainObject(options) && typeof options.tsconfig === "string" ? options.tsconfig : undefined,
    stack,
    config: stackConfig(name, config, stackFile === undefined ? {} : readYaml(stackFile), overrides),
  };
}
