import { resolve } from "node:path";

/** Why a file that an argument names could not be read. */
export function unreadable(file: string, { code, message }: NodeJS.ErrnoException): string {
  const cause = code === "ENOENT" ? "There is no such file. A relative path starts at the program's folder." : message;
  return `Cannot read ${resolve(file)}. ${cause}`;
}
