import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import type { Report } from "../../model/arguments/schema";
import type { DatabaseSettings } from "../../model/database/arguments";
import { DumpError, type DumpTable, type Parsed } from "../../model/database/dump";
import { readMysql } from "../../model/database/mysql";
import { readPostgresql } from "../../model/database/postgresql";
import { MIB } from "../../model/options/units";
import { decodeSql, EncodingError, encodingProblem } from "../../syntax/decode";
import { positionOf } from "../../syntax/tokens";
import { unreadable } from "../lifecycle/unreadable";

const MOST_BYTES = 32 * MIB;

/** Each has its parser's package, the calls that load it and that parse `text`, and the command that writes a dump. */
const DIALECTS = {
  mysql: {
    read: readMysql,
    parser: () => require.resolve("@guanmingchiu/sqlparser-ts"),
    load: "parser.init()",
    parse: 'parser.parse(text, "mysql")',
    tool: "mysqldump --no-data",
  },
  postgresql: {
    read: readPostgresql,
    parser: () => require.resolve("libpg-query"),
    load: "parser.loadModule()",
    parse: "parser.parseSync(text)",
    tool: "pg_dump --schema-only",
  },
};

/** Both parsers are WebAssembly that loads asynchronously, and a constructor cannot wait. So they run in another process. */
function parseWith({ parser, load, parse }: (typeof DIALECTS)["mysql"], texts: readonly string[]): Parsed[] {
  const script = `
    const parser = require(process.argv[1]);
    const parsed = (text) => {
      try {
        return { tree: ${parse} };
      } catch (error) {
        return { error: error.message, offset: error.sqlDetails?.cursorPosition };
      }
    };
    const withoutPlaces = (key, value) => (key === "span" ? undefined : value ?? null);
    ${load}.then(() => console.log(JSON.stringify(JSON.parse(fs.readFileSync(0)).map(parsed), withoutPlaces)));`;
  const options = { input: JSON.stringify(texts), env: {}, encoding: "utf8", maxBuffer: Infinity } as const;
  return JSON.parse(execFileSync(process.execPath, ["--eval", script, parser()], options)) as Parsed[];
}

function tablesIn({ dialect, file, encoding }: DatabaseSettings["schema"]): DumpTable[] | string {
  const own = DIALECTS[dialect];
  const remedy = `Write it with: ${own.tool}`;
  if (statSync(file).size > MOST_BYTES)
    return `${file} is larger than ${MOST_BYTES / MIB} MiB, which is the limit. ${remedy}`;
  const text = decodeSql(readFileSync(file), encoding, "schema.encoding");
  try {
    const tables = text.trim() === "" ? [] : own.read(text, (texts) => parseWith(own, texts));
    return tables.length > 0 ? tables : `${file} creates no table. ${remedy}`;
  } catch (error) {
    if (!(error instanceof DumpError)) throw error;
    return `${file}, line ${positionOf(text, error.offset).line}: ${error.message} ${remedy}`;
  }
}

function explained(error: unknown, file: string): string {
  if (error instanceof EncodingError) return `${file}, line ${error.position.line}: ${error.message}`;
  const failure = error as NodeJS.ErrnoException;
  if (failure.syscall === undefined) throw error;
  return unreadable(file, failure);
}

/** Undefined if there is a problem, which it reports. */
export function readDump(schema: DatabaseSettings["schema"], report: Report): DumpTable[] | undefined {
  const unknown = schema.encoding === undefined ? undefined : encodingProblem(schema.encoding);
  if (unknown) return void report(["schema", "encoding"], unknown);
  try {
    const found = tablesIn(schema);
    return typeof found === "string" ? void report(["schema", "file"], found) : found;
  } catch (error) {
    return void report(["schema", "file"], explained(error, schema.file));
  }
}
