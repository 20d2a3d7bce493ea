import type { Job } from "../../model/workloads/job";
import type { AnalysedInsert, Maybe, TableRead } from "./results";
import { allOf, not, type Step } from "./rows";

function setting({ configuration }: Job, key: string): string | undefined {
  return configuration[key]?.toLowerCase();
}

/** Whether Flink keeps each key's last row, to fill in the old rows that the source leaves out or may repeat. */
export function isNormalized(job: Job, { table, access, updates }: TableRead): boolean {
  if (access !== "scan" || updates === false || table?.primaryKey.length === 0) return false;
  const givesOldRows = /^(kafka|hudi|filesystem)$/.test(table?.options.connector ?? "");
  return !givesOldRows || setting(job, "table.exec.source.cdc-events-duplicate") === "true";
}

/** Whether Flink keeps the rows of each of the sink's keys, since their updates may arrive out of order. */
export function isMaterialized(job: Job, { target, updates, uniqueKeys }: AnalysedInsert): boolean {
  const [key, mode] = [target.table?.primaryKey, setting(job, "table.exec.sink.upsert-materialize")];
  if (key?.length === 0 || mode === "none") return false;
  const isSameKey = uniqueKeys.some((unique) => unique.every((name) => key?.includes(name)));
  return mode === "force" || (updates !== false && !isSameKey);
}

/** Whether a step of a streaming job keeps rows until `table.exec.state.ttl` drops them. */
export function keepsState(step: Step): Maybe {
  switch (step.kind) {
    case "join":
      return !step.versioned && (step.method === undefined ? undefined : step.method === "regular");
    case "aggregate":
      return allOf(not(step.windowed), step.certain || undefined);
    case "over":
      return not(step.expires);
    case "unknown":
      return undefined;
    default:
      // A Top-N's state is counted at the `over` step of its rank.
      return false;
  }
}
