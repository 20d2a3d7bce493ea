import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { annotationsOf } from "../../model/script/annotations";
import type { Script } from "../../model/script/script";
import { decodeSql, EncodingError, sizeProblem } from "../../syntax/decode";
import { scriptOf } from "../../sql/script";
import { positionsIn, SqlTextError } from "../../syntax/tokens";
import { CommandError } from "../exit";

/** Why a file or a folder was not judged. */
export interface Unreadable {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
}

interface ScriptFile {
  readonly file: string;
  readonly script: Script;
}

export interface Input {
  readonly init?: ScriptFile;
  readonly scripts: ScriptFile[];
  readonly unreadable: Unreadable[];
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file or folder.",
  ENOTDIR: "There is no such file or folder.",
  EACCES: "Permission to read it is denied.",
  ELOOP: "It is a link that leads back to itself.",
};

function isScriptName(name: string): boolean {
  return /\.sql$/i.test(name);
}

/** A Pulumi project's folder, or its project file. */
export function isProject(path: string): boolean {
  return ["Pulumi.yaml", "Pulumi.yml"].some((name) => basename(path) === name || existsSync(join(path, name)));
}

class Reader implements Input {
  readonly scripts: Input["scripts"] = [];
  readonly unreadable: Unreadable[] = [];
  /** Whether each real path has scripts. A file that was read twice would count as a second writer of its own tables. */
  private readonly seen = new Map<string, boolean>();

  constructor(private readonly encoding?: string) {}

  readArgument(path: string): void {
    const isProjectFile = isProject(path) && /\.ya?ml$/.test(path);
    if (!isProjectFile && this.visit(path, true)) return;
    const hint = isProject(path) ? " For a Pulumi project, use render, or check --planner." : "";
    this.unreadable.push({
      file: path,
      message: `${isProjectFile ? "It is no script" : "The folder has no .sql file"}.${hint}`,
    });
  }

  /** False when there is nothing to read or to report. */
  private visit(path: string, wanted: boolean): boolean {
    try {
      const stats = statSync(path, { throwIfNoEntry: wanted });
      if (!stats || !(wanted || stats.isDirectory())) return false;
      const real = realpathSync(path);
      if (this.seen.has(real)) return this.seen.get(real)!;
      this.seen.set(real, !stats.isDirectory());
      if (stats.isDirectory()) this.seen.set(real, this.visitFolder(path));
      else this.readFile(path, stats.isFile() ? sizeProblem(stats.size) : "It is not a regular file.");
      return this.seen.get(real)!;
    } catch (error) {
      const { code, syscall, message } = error as NodeJS.ErrnoException;
      const position = error instanceof EncodingError ? error.position : undefined;
      if (syscall === undefined && !position) throw error;
      this.unreadable.push({ file: path, ...position, message: CAUSES[code ?? ""] ?? message });
      return true;
    }
  }

  private visitFolder(folder: string): boolean {
    return readdirSync(folder)
      .filter((name) => !name.startsWith(".") && name !== "node_modules")
      .sort()
      .map((name) => this.visit(join(folder, name), isScriptName(name)))
      .includes(true);
  }

  private readFile(file: string, refusal: string | undefined): void {
    if (refusal !== undefined) {
      this.unreadable.push({ file, message: refusal });
      return;
    }
    const text = decodeSql(readFileSync(file), this.encoding, "--encoding");
    const refuse = (problems: readonly { at: number; message: string }[]): void => {
      const positionOf = positionsIn(text);
      for (const { at, message } of problems) this.unreadable.push({ file, ...positionOf(at), message });
    };
    try {
      const script = scriptOf(text);
      const { problems } = annotationsOf(script);
      if (problems.length > 0) refuse(problems);
      this.scripts.push({ file, script });
    } catch (error) {
      if (!(error instanceof SqlTextError)) throw error;
      refuse([{ at: error.offset, message: error.message }]);
    }
  }
}

/**
 * The files that are named, and the `.sql` files in the folders that are, each once.
 *
 * @param init A file that is read first, and is not among the scripts even where a folder has it.
 */
export function readInput(paths: readonly string[], encoding?: string, init?: string): Input {
  const reader = new Reader(encoding);
  if (init !== undefined && statSync(init, { throwIfNoEntry: false })?.isDirectory())
    throw new CommandError(`--init: ${init} is a folder. Name one file.`);
  if (init !== undefined) reader.readArgument(init);
  if (reader.unreadable.length > 0) return { scripts: [], unreadable: reader.unreadable };
  const shared = reader.scripts.pop();
  for (const path of paths) reader.readArgument(path);
  return { init: shared, scripts: reader.scripts, unreadable: reader.unreadable };
}
