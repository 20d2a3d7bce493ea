/** The backfills and erasures that a change starts. */
import { jobFileIn } from "../jvm/deployed";
import { sqlChanges } from "./changes";
import type { Comparison, Ground } from "./comparison";
import type { JobRecord } from "../../formats/state/records";
import { workloadSettings } from "./settings";
import { deploymentIn } from "./snapshot";

export interface NewRepair {
  readonly ground: Ground;
  /** What reads its rows, as added lines. */
  readonly sql?: string;
}

export function newRepairs({ before, after, same }: Comparison, job: JobRecord): NewRepair[] {
  const spec = deploymentIn(after, job)?.spec;
  return ((spec && jobFileIn(spec).repairs) ?? []).flatMap(({ kind, id, table, reader }): NewRepair | [] => {
    const its = { ...job, deployment: job.deployment.replace(/[^/]+$/, reader) };
    if (deploymentIn(before, its)) return [];
    const reading = deploymentIn(after, its)?.spec;
    return {
      ground:
        kind === "erasure"
          ? ["state-at-risk", `The erasure "${id}" deletes rows of ${table} for good.`]
          : ["restart-from-savepoint", `The backfill "${id}" upserts rows into ${table}.`],
      sql: reading && sqlChanges("", `-- The ${kind} ${id}\n${workloadSettings(reading).sql}`, same),
    };
  });
}
