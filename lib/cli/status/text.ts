import { aligned, printable } from "../aligned";
import { roughly } from "./times";
import type { StackStatus } from "./types";

type Cell = string | number | undefined;

function section(heads: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "-")));
  return rows.length > 0 ? [aligned([heads, ...cells]).join("\n")] : [];
}

function indented(text: string): string {
  return printable(text).replace(/\n/g, "\n  ");
}

export function statusText({ time, jobs, tables, cronJobs, repairs, audits, problems }: StackStatus): string {
  const ago = (then?: string): Cell => then && `${roughly(Date.parse(time) - Date.parse(then))} ago`;
  return [
    ...section(
      ["JOB", "STATE", "CHECKPOINT", "LAG", "SKIPPED", "RESCUED", "LAST FAILURE", "REPORTED"],
      jobs.map((job) => [
        `${job.namespace}/${job.name}`,
        job.state,
        ago(job.lastCheckpoint),
        job.lag,
        job.skipped,
        job.rescued,
        ago(job.lastFailure?.time),
        ago(job.reported),
      ]),
    ),
    ...section(
      ["TABLE", "COMMIT", "LOG FILES", "PLANS", "OLDEST PLAN", "MAINTAINED"],
      tables.map((it) => [
        it.name,
        ago(it.lastCommit),
        it.logFiles,
        it.plans,
        ago(it.oldestPlan),
        ago(it.lastMaintenance),
      ]),
    ),
    ...section(
      ["CRONJOB", "STATE", "LAST SUCCESS"],
      cronJobs.map(({ namespace, name, state, lastSuccess }) => [`${namespace}/${name}`, state, ago(lastSuccess)]),
    ),
    ...section(
      ["REPAIR", "JOB", "TABLE", "STATE"],
      repairs.map(({ kind, id, job, table, state }) => [`${kind} ${id}`, job, table, state]),
    ),
    ...section(
      ["AUDIT OF", "RESULT", "ENDED"],
      audits.map((audit) => [audit.job, audit.result, ago(audit.time)]),
    ),
    ...problems.map(({ of, message, next }) => indented(`${of}: ${message}\nNext: ${next}`)),
    problems.length === 0 ? "No problems." : `${problems.length} ${problems.length === 1 ? "problem" : "problems"}.`,
  ].join("\n\n");
}
