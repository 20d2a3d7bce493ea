import { readFileSync } from "node:fs";
import { decodeText, EncodingError } from "../syntax/decode";
import { CommandError } from "./exit";

/** Also reads what Windows PowerShell's `>` writes, which is UTF-16 with a byte order mark. */
export function readText(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    if (error instanceof EncodingError) {
      throw new CommandError(`Cannot read ${file}, at line ${error.position.line}: ${error.message}`);
    }
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = { ENOENT: "it does not exist.", EISDIR: "it is a folder." }[code ?? ""] ?? message;
    throw new CommandError(`Cannot read ${file}: ${cause}`);
  }
}
