/** What works beside a job: its backfills and erasures, and its audits. */
import { auditReportIn, auditReportNameOf, differencesIn } from "../../formats/audit-report";
import type { Cluster } from "../../live/cluster";
import { seeJob, type SeenJob } from "./jobs";
import type { AuditStatus, Problem, RepairStatus } from "./types";

export interface SeenBeside {
  readonly repairs: readonly RepairStatus[];
  readonly audits: readonly AuditStatus[];
  readonly problems: readonly Problem[];
}

/** In the order of the job's own numbers for them. */
const STAGES = ["READING", "WRITING", "DONE"] as const;

async function seeAudit(cluster: Cluster, { status }: SeenJob): Promise<Omit<SeenBeside, "repairs">> {
  const job = `${status.namespace}/${status.name}`;
  const report = auditReportIn(await cluster.configMap(status.namespace, auditReportNameOf(status.name)));
  if (!report) return { audits: [], problems: [] };
  const found = differencesIn(report);
  const result = report.error !== undefined ? "FAILED" : found.length > 0 ? "DIFFERENT" : "EQUAL";
  const problem = {
    of: job,
    kind: "audit",
    message: `Its last audit ${report.error === undefined ? `found that ${found.join("; ")}.` : `could not compare. ${report.error}`}`,
    next: `${report.error === undefined ? "Put the rows right with a backfill or an erasure" : "Remove the cause"}, and run flink-hudi audit, which also shows some of the keys.`,
  };
  return { audits: [{ job, time: report.time, result }], problems: result === "EQUAL" ? [] : [problem] };
}

export async function seeBeside(cluster: Cluster, seen: SeenJob, now: number): Promise<SeenBeside> {
  const { namespace, name, state } = seen.status;
  const all = (seen.repairs ?? []).map(({ stage, reader, ...repair }) => ({
    reader,
    status: { job: `${namespace}/${name}`, ...repair, state: STAGES[stage ?? -1] ?? "UNKNOWN" } as const,
  }));
  const reading = all.filter(({ status }) => status.state === "READING" && state !== "SUSPENDED");
  const [audit, ...readers] = await Promise.all([
    seeAudit(cluster, seen),
    ...reading.map(({ reader }) => seeJob(cluster, namespace, reader, now)),
  ]);
  // A reader that has no job yet is waiting for the table's job.
  const stuck = readers.flatMap(({ status, problems }) =>
    problems.filter(({ kind }) => kind !== "down" || status.state === "FAILED"),
  );
  return { repairs: all.map(({ status }) => status), audits: audit.audits, problems: [...stuck, ...audit.problems] };
}
