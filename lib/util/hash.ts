import { createHash } from "node:crypto";

export function shortHash(content: string, digits: number): string {
  return createHash("sha256").update(content).digest("hex").slice(0, digits);
}
