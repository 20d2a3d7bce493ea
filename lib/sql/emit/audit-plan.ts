import { shortHash } from "../../util/hash";
import { tableShape } from "../../model/workloads/fingerprint";
import type { Job } from "../../model/workloads/job";
import { normalizeSql } from "../../syntax/shape";
import { type Auditable, auditable } from "../analysis/auditable";
import { withDefinitions } from "./repair-sql";

export interface AuditPlan extends Auditable {
  /**
   * For each source, a hash of what is made of its records. A checkpoint has the offset at which that last changed,
   * since the rows of earlier records would not come out the same.
   */
  readonly queries: Readonly<Record<string, string>>;
}

/** The `audit` of job.json. */
export function auditPlanOf(job: Job): AuditPlan {
  const { tables, refused } = auditable(job);
  const made = tables.map(({ name, insert, sources }) => ({
    sources,
    shape: JSON.stringify([
      normalizeSql(withDefinitions(job.script.inserts[insert]!.text, job.script)),
      tableShape(
        job.sinks.find(({ tableName }) => tableName === name)!,
        normalizeSql,
      ),
    ]),
  }));
  const queries = job.sources.flatMap((source) => {
    const shapes = made.filter(({ sources }) => sources.includes(source.tableName)).map(({ shape }) => shape);
    const hash = shortHash(JSON.stringify([tableShape(source, normalizeSql), shapes.sort()]), 12);
    return shapes.length > 0 ? [[source.tableName, hash] as const] : [];
  });
  return { tables, refused, queries: Object.fromEntries(queries) };
}
