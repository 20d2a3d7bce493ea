import type { Job } from "../../model/workloads/job";
import { walk } from "../../syntax/tree/walk";

const LIMITER = /rate_?limit|throttl/i;

/** Whether the SQL calls a function that holds rows back, going by its name or its class's. */
export function callsRateLimiter({ script: { syntax } }: Job): boolean {
  const created = syntax.flatMap((statement) =>
    statement.kind === "create-function" && LIMITER.test(statement.className)
      ? statement.name.parts.at(-1)!.toUpperCase()
      : [],
  );
  for (const statement of syntax) {
    for (const node of walk(statement)) {
      if (node.kind === "call" && (LIMITER.test(node.name) || created.includes(node.name))) return true;
    }
  }
  return false;
}
